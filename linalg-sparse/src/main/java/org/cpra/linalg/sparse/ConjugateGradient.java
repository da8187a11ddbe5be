package org.cpra.linalg.sparse;

import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

/**
 * Preconditioned conjugate gradients for A x = b, truncated as by Steihaug (SIAM J. Numer. Anal.
 * 20, 1983): on negative curvature, or on leaving a ball in the preconditioner's norm, it stops on
 * the boundary. A step costs one product and one preconditioning, and the steps needed grow with
 * the root of the condition number.
 *
 * @param tolerance the factor by which the residual must fall, in the preconditioner's dual norm
 * @param radius the ball's radius; infinite for a plain solve
 */
public record ConjugateGradient(double tolerance, int limit, double radius, BooleanSupplier stop) {
  /** A plain solve. */
  public ConjugateGradient(double tolerance, int limit) {
    this(tolerance, limit, Double.POSITIVE_INFINITY, () -> false);
  }

  /** Why the iteration ended. */
  public enum End {

    /** The residual fell far enough. */
    CONVERGED,

    /** It met negative curvature, or the ball's edge. */
    BOUNDARY,

    /** It ran out of steps, or was stopped. */
    LIMIT
  }

  /** The iterate, its norm, and by how much it lowers ½xᵀAx − bᵀx. */
  public record Solution(double[] x, double norm, double decrease, int iterations, End end) {}

  /** Iterates from x = 0. */
  public Solution solve(
      SymmetricOperator matrix, UnaryOperator<double[]> preconditioner, double[] b) {
    double[] x = new double[b.length];
    double[] residual = b.clone();
    double[] image = new double[b.length];
    double[] direction = preconditioner.apply(residual).clone();
    double rho = Vectors.dot(residual, direction);
    double goal = tolerance * tolerance * rho;
    // Inner products of the iterate and the direction in the preconditioner's norm.
    double xx = 0;
    double xd = 0;
    double dd = rho;
    double decrease = 0;
    int k = 0;
    for (; rho > goal && k < limit && !stop.getAsBoolean(); k++) {
      matrix.apply(direction, image);
      double curvature = Vectors.dot(direction, image);
      double step = rho / curvature;
      if (!(curvature > 0) || xx + step * (2 * xd + step * dd) >= radius * radius) {
        step =
            Double.isInfinite(radius)
                ? 0
                : (Math.sqrt(xd * xd + dd * (radius * radius - xx)) - xd) / dd;
        Vectors.addScaled(x, step, direction);
        return new Solution(
            x, radius, decrease + step * (rho - step * curvature / 2), k + 1, End.BOUNDARY);
      }
      Vectors.addScaled(x, step, direction);
      Vectors.addScaled(residual, -step, image);
      xx += step * (2 * xd + step * dd);
      decrease += step * rho / 2;
      double[] preconditioned = preconditioner.apply(residual);
      double next = Vectors.dot(residual, preconditioned);
      double beta = next / rho;
      rho = next;
      for (int i = 0; i < direction.length; i++) {
        direction[i] = preconditioned[i] + beta * direction[i];
      }
      xd = beta * (xd + step * dd);
      dd = rho + beta * beta * dd;
    }
    return new Solution(x, Math.sqrt(xx), decrease, k, rho <= goal ? End.CONVERGED : End.LIMIT);
  }
}
