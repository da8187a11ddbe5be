/**
 * Changes of variables that make a problem easy on the solvers. No proof rests on them: each σ is
 * carried back and checked on the problem as it was given.
 */
package org.cpra.core.internal.presolve;
