/** The stock functions of one variable, and what follows from any such function on a range. */
package org.cpra.core.internal.curve;
