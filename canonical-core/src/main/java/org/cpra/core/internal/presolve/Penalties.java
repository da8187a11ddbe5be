package org.cpra.core.internal.presolve;

import org.cpra.core.CanonicalFunction;
import org.cpra.linalg.sparse.ScalarMatrices;

/**
 * Each term of V around the ξ that it favours.
 *
 * @param targets that ξ; zero for a constraint, whose limit the rows have already lost
 * @param curvatures V's there
 * @param units the change in ξ that about doubles V; zero where V vanishes, as a square does
 */
record Penalties(double[] targets, double[] curvatures, double[] units) {
  static Penalties of(CanonicalFunction function) {
    int m = function.size();
    double[] inside = function.interior();
    double[] targets = function.conjugateGradient(inside);
    double[] curvatures = ScalarMatrices.diagonal(function.hessian(targets));
    Penalties penalties = new Penalties(new double[m + 1], new double[m + 1], new double[m + 1]);
    for (int k = 0; k < m; k++) {
      if (function.role(k) == CanonicalFunction.Role.PENALTY) {
        penalties.targets[k] = targets[k];
        penalties.curvatures[k] = curvatures[k];
        penalties.units[k] = curvatures[k] > 0 ? Math.abs(inside[k]) / curvatures[k] : 0;
      }
    }
    return penalties;
  }
}
