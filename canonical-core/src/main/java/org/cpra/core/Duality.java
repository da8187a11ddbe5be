package org.cpra.core;

import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.cpra.core.internal.Evaluator;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Vectors;

/** The three functions of canonical duality: P, Ξ and Pᵈ. */
public final class Duality {

  private Duality() {}

  /** P(x), which is +∞ where x has a {@linkplain #violation violation} that is not tolerated. */
  public static double primal(CanonicalProblem problem, double[] x) {
    return new Evaluator(problem).at(x).objective();
  }

  /**
   * The constraint that x misses most, for its tolerance; empty if it misses none at all. The
   * tolerance is what the constraint can change by when each xᵢ moves by 1e-7 of its size. That
   * size is |xᵢ|, but at most the distance along xᵢ to the problem's farthest feature, such as a
   * vertex or a bound.
   */
  public static Optional<Violation> violation(CanonicalProblem problem, double[] x) {
    return new Evaluator(problem).at(x).violation();
  }

  /** The total complementarity function Ξ(x, σ) = σᵀΛ(x) − V*(σ) + ½xᵀAx − cᵀx. */
  public static double complementary(CanonicalProblem problem, double[] x, double[] sigma) {
    return Vectors.dot(sigma, problem.lambda(x))
        - problem.function().conjugate(sigma)
        + new Evaluator(problem).quadraticPart(x).value(0);
  }

  /**
   * Pᵈ(σ) = −½FᵀG⁻¹F + eᵀσ − V*(σ), for any invertible G(σ) small enough to be held dense; NaN for
   * a singular one. This is no bound: see {@link Certificate}.
   */
  public static double dual(CanonicalProblem problem, double[] sigma) {
    SparseMatrix g = problem.g(sigma);
    int d = problem.copies();
    double[] f = problem.f(sigma);
    double[][] dense = new double[g.rows()][g.rows()];
    for (int i = 0; i < dense.length; i++) {
      for (int j = 0; j < dense.length; j++) {
        dense[i][j] = g.get(i, j);
      }
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(dense, false), Double.MIN_NORMAL).getSolver();
    if (!solver.isNonSingular()) {
      return Double.NaN;
    }
    double value = complementary(problem, new double[f.length], sigma);
    for (int j = 0; j < d; j++) {
      ArrayRealVector column = new ArrayRealVector(Vectors.columns(f, d, j, 1), false);
      value -= column.dotProduct(solver.solve(column)) / 2;
    }
    return value;
  }
}
