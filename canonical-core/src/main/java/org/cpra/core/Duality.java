package org.cpra.core;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Vectors;

/** The three functions of canonical duality: P, Ξ and Pᵈ. */
public final class Duality {
  private static final double FEASIBILITY = 1e-7;

  private Duality() {}

  /** P(x), which is +∞ where x misses a constraint by more than 1e-7 (1 + |t|). */
  public static double primal(CanonicalProblem problem, double[] x) {
    CanonicalFunction function = problem.function();
    double[] xi = problem.lambda(x);
    double[] targets = function.conjugateGradient(function.interior());
    for (int k = 0; k < xi.length; k++) {
      double excess =
          switch (function.role(k)) {
            case PENALTY -> 0;
            case EQUALITY -> Math.abs(xi[k] - targets[k]);
            case INEQUALITY -> xi[k] - targets[k];
          };
      if (excess > FEASIBILITY * (1 + Math.abs(targets[k]))) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return function.value(xi) + quadraticPart(problem, x);
  }

  /** The total complementarity function Ξ(x, σ) = σᵀΛ(x) − V*(σ) + ½xᵀAx − cᵀx. */
  public static double complementary(CanonicalProblem problem, double[] x, double[] sigma) {
    return Vectors.dot(sigma, problem.lambda(x))
        - problem.function().conjugate(sigma)
        + quadraticPart(problem, x);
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

  private static double quadraticPart(CanonicalProblem problem, double[] x) {
    double[] zero = new double[problem.function().size()];
    SparseMatrix a = problem.g(zero);
    int d = problem.copies();
    double value = -Vectors.dot(problem.f(zero), x);
    for (int i = 0; i < a.rows(); i++) {
      for (int at = a.rowStarts()[i]; at < a.rowStarts()[i + 1]; at++) {
        value += a.values()[at] * Vectors.dot(x, i * d, x, a.columnIndices()[at] * d, d) / 2;
      }
    }
    return value;
  }
}
