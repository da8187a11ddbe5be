/**
 * The solver {@code matrix}: potential reduction on the semidefinite relaxation, with dense
 * matrices.
 */
package org.cpra.matrix;
