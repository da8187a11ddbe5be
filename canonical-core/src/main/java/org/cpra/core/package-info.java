/**
 * Canonical problems, the solvers that take them, and their results. Start at {@link
 * org.cpra.core.CanonicalProblem} and {@link org.cpra.core.Solver}.
 */
package org.cpra.core;
