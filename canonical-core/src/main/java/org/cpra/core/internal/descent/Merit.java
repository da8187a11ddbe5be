package org.cpra.core.internal.descent;

import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.NormalPattern;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * The augmented Lagrangian of a problem (Rockafellar, Math. Program. 5, 1973).
 *
 * @param limits each constraint's right-hand side
 * @param fixed the variables that may not move
 * @param multipliers the estimate of each constraint's σ
 */
record Merit(
    Landscape landscape,
    CanonicalFunction function,
    double[] limits,
    boolean[] fixed,
    double[] multipliers,
    double penalty) {
  /** A point with the merit's value there, and the σ whose Ξ has the same gradient. */
  record Evaluated(double[] x, double[] xi, double[] sigma, double value, double objective) {}

  Merit with(double[] newMultipliers, double newPenalty) {
    return new Merit(landscape, function, limits, fixed, newMultipliers, newPenalty);
  }

  Evaluated at(double[] x) {
    double[] xi = landscape.lambda(x);
    double[] sigma = function.gradient(xi).clone();
    double objective = function.value(xi) + landscape.objective(x);
    double value = objective;
    for (int k = 0; k < xi.length; k++) {
      if (function.role(k) != Role.PENALTY) {
        double excess = xi[k] - limits[k];
        boolean active = function.role(k) == Role.EQUALITY || multipliers[k] + penalty * excess > 0;
        sigma[k] = active ? multipliers[k] + penalty * excess : 0;
        value +=
            active
                ? excess * (multipliers[k] + penalty * excess / 2)
                : -multipliers[k] * multipliers[k] / (2 * penalty);
      }
    }
    return new Evaluated(
        x,
        xi,
        sigma,
        Double.isNaN(value + Vectors.maxAbs(xi)) ? Double.POSITIVE_INFINITY : value,
        objective);
  }

  /** ∇ₓΞ, on the variables that may move. */
  double[] gradient(BlockMatrix g, double[] sigma, double[] x) {
    double[] gradient = landscape.gradient(g, sigma, x);
    for (int i = 0; i < x.length; i++) {
      gradient[i] = fixed[i] ? 0 : gradient[i];
    }
    return gradient;
  }

  /** With the penalty on each equality, and on each inequality that pushes back. */
  SparseMatrix weights(Evaluated at) {
    return NormalPattern.weights(
        function, at.xi, k -> function.role(k) == Role.EQUALITY || at.sigma[k] > 0 ? penalty : 0);
  }

  /** The largest miss of a constraint; given σ, also the largest lack of complementarity. */
  double violation(double[] xi, double[] sigma) {
    double worst = 0;
    for (int k = 0; k < xi.length; k++) {
      double excess = xi[k] - limits[k];
      worst =
          Math.max(
              worst,
              switch (function.role(k)) {
                case PENALTY -> 0;
                case EQUALITY -> Math.abs(excess);
                case INEQUALITY -> Math.abs(Math.max(excess, -sigma[k]));
              });
    }
    return worst;
  }
}
