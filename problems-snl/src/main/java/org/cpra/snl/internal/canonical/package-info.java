/** Localization as a canonical problem, and the way back from a relaxation to positions. */
package org.cpra.snl.internal.canonical;
