/**
 * The solver {@code linear}: potential reduction with bounds on σ in place of the semidefinite
 * cone.
 */
package org.cpra.linear;
