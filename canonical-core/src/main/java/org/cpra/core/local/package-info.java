/** The solver {@code local}. */
package org.cpra.core.local;
