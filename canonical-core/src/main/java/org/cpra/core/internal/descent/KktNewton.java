package org.cpra.core.internal.descent;

import static org.cpra.core.internal.descent.InteriorPoint.LARGE_MULTIPLIERS;

import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.NormalPattern;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * Newton's method on the KKT conditions, stabilized as by Wright (Comput. Optim. Appl. 11, 1998),
 * so that dependent constraints do not slow it. It runs to rounding level, at a factorization a
 * step, and converges only from nearby.
 */
final class KktNewton {
  // The active constraints' weight, about the root of the precision: the linear rate is its
  // reciprocal.
  private static final double WEIGHT = 1e8;

  // Enough for the linear convergence at a degenerate minimum, such as that of x⁴.
  private static final int MOST_STEPS = 100;

  // Steps without a gain that end it. The first may be one that finds the active set.
  private static final int PATIENCE = 2;
  private static final double GAIN = 0.9;

  private KktNewton() {}

  /** A pair, the largest error in its KKT conditions, and the steps taken. */
  record Pair(double[] x, double[] sigma, double residual, int steps) {}

  /** The best pair met. */
  static Pair polish(
      Merit merit, NewtonMatrix matrix, double[] start, double[] multipliers, int limit) {
    Landscape landscape = merit.landscape();
    CanonicalFunction function = merit.function();
    double[] x = start;
    double[] sigma = multipliers.clone();
    Pair best = new Pair(start, multipliers, Double.POSITIVE_INFINITY, 0);
    // Large multipliers raise the curvature and the rounding of the gradient, and mark a row that
    // is scaled down.
    double size = Math.max(1, InteriorPoint.meanSize(multipliers) / LARGE_MULTIPLIERS);
    int steps = 0;
    for (int idle = 0; ; steps++) {
      double[] xi = landscape.lambda(x);
      double[] slopes = function.gradient(xi);
      double[] excess = Vectors.plus(xi, -1, merit.limits());
      boolean[] active = new boolean[xi.length];
      for (int k = 0; k < xi.length; k++) {
        active[k] =
            function.role(k) == Role.EQUALITY
                || (function.role(k) == Role.INEQUALITY && sigma[k] + excess[k] > 0);
        sigma[k] =
            function.role(k) == Role.PENALTY
                ? slopes[k]
                : !active[k]
                    ? 0
                    : function.role(k) == Role.EQUALITY ? sigma[k] : Math.max(0, sigma[k]);
        excess[k] = active[k] ? excess[k] : 0;
      }
      BlockMatrix g = landscape.g(sigma, x);
      double[] gradient = merit.gradient(g, sigma, x);
      double residual = Math.max(Vectors.maxAbs(gradient) / size, merit.violation(xi, sigma));
      // At rounding level a later pair is better, in the rows that the noise of others hides.
      boolean gained =
          residual < best.residual
              || residual < Math.min(LocalDescent.TOLERANCE, 2 * best.residual);
      idle = residual < GAIN * best.residual ? 0 : idle + 1;
      best = gained ? new Pair(x, sigma.clone(), residual, 0) : best;
      Optional<NewtonMatrix.Factored> factored =
          idle > PATIENCE || !(residual > 0) || steps >= Math.min(limit, MOST_STEPS)
              ? Optional.empty()
              : matrix.factor(
                  g,
                  landscape.jacobian(x),
                  NormalPattern.weights(
                      function,
                      xi,
                      k ->
                          active[k]
                              ? WEIGHT
                                  * Math.max(size, Math.abs(multipliers[k]) / LARGE_MULTIPLIERS)
                              : 0),
                  merit.fixed(),
                  Math.min(residual, 1 / WEIGHT));
      if (factored.isEmpty()) {
        return new Pair(best.x, best.sigma, best.residual, steps);
      }
      NewtonMatrix.Change step = factored.get().step(gradient, excess);
      x = Vectors.plus(x, 1, step.x());
      sigma = Vectors.plus(sigma, 1, step.sigma());
    }
  }
}
