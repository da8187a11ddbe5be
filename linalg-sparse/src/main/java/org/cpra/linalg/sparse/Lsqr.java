package org.cpra.linalg.sparse;

import java.util.function.BooleanSupplier;
import org.cpra.linalg.LinearOperator;

/**
 * LSQR for min ‖A x − b‖ (Paige and Saunders, ACM TOMS 8, 1982). A step costs a product with A and
 * one with Aᵀ. There is no preconditioner, so the steps needed grow with A's condition number.
 */
public final class Lsqr {
  private Lsqr() {}

  /** Stops once ‖r‖ ≤ tolerance ‖b‖, or ‖Aᵀr‖ ≤ tolerance ‖A‖ ‖r‖, or at the limit. */
  public static double[] solve(
      LinearOperator matrix,
      int unknowns,
      double[] b,
      double tolerance,
      int limit,
      BooleanSupplier stop) {
    double[] x = new double[unknowns];
    double[] u = b.clone();
    double[] v = new double[unknowns];
    double[] left = new double[b.length];
    double[] right = new double[unknowns];
    double initial = normalize(u);
    matrix.applyTransposed(u, v);
    double alpha = normalize(v);
    double[] w = v.clone();
    double residual = initial;
    double diagonal = alpha;
    double norm = alpha;
    for (int k = 0; alpha > 0 && k < limit && !stop.getAsBoolean(); k++) {
      matrix.apply(v, left);
      Vectors.addScaled(Vectors.scale(u, -alpha), 1, left);
      double beta = normalize(u);
      matrix.applyTransposed(u, right);
      Vectors.addScaled(Vectors.scale(v, -beta), 1, right);
      alpha = normalize(v);
      double rho = Math.hypot(diagonal, beta);
      double cosine = diagonal / rho;
      double sine = beta / rho;
      Vectors.addScaled(x, cosine * residual / rho, w);
      Vectors.addScaled(Vectors.scale(w, -sine * alpha / rho), 1, v);
      diagonal = -cosine * alpha;
      residual *= sine;
      norm = Math.max(norm, Math.hypot(alpha, beta));
      if (residual <= tolerance * initial || Math.abs(diagonal) <= tolerance * norm) {
        break;
      }
    }
    return x;
  }

  private static double normalize(double[] vector) {
    double norm = Vectors.norm(vector);
    if (norm > 0) {
      Vectors.scale(vector, 1 / norm);
    }
    return norm;
  }
}
