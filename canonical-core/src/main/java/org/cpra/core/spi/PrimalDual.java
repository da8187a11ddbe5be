package org.cpra.core.spi;

import org.cpra.core.CanonicalProblem;
import org.cpra.linalg.DenseMatrix;

/**
 * Where a method stopped. The arrays are not copied.
 *
 * @param x the primal point, before any rounding
 * @param sigma the multipliers
 * @param lifting R with 2L = RRᵀ, a row for each row of G₀ and the longest column first; it may
 *     have no columns
 */
public record PrimalDual(double[] x, double[] sigma, DenseMatrix lifting) {
  /** For a method that has no L. */
  public static PrimalDual of(CanonicalProblem problem, double[] x, double[] sigma) {
    return new PrimalDual(x, sigma, new DenseMatrix(problem.variables() / problem.copies(), 0));
  }
}
