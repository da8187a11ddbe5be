/**
 * How a table is understood. {@link org.cpra.io.internal.Weighing} tries each header, format and
 * use of the columns, and the other classes are its evidence.
 */
package org.cpra.io.internal;
