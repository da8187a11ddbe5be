/** The settings that all parts of the global solver read. */
package org.cpra.global.internal;
