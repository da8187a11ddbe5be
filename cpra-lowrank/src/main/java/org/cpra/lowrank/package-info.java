/** The solver {@code lowrank}: the semidefinite relaxation in factored form, for large problems. */
package org.cpra.lowrank;
