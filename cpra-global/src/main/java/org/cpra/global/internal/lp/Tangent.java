package org.cpra.global.internal.lp;

import org.cpra.core.CanonicalFunction;
import org.cpra.core.internal.program.Penalty;
import org.cpra.linalg.sparse.Vectors;

/**
 * The inequality V(ξ) ≥ σᵀξ − V*(σ) for one term of V. A mean of several such σ lies in the domain
 * of V* and does at least as well, so the certificate needs only that mean.
 *
 * @param value V where the tangent touches
 */
record Tangent(Penalty term, double[] sigma, double conjugate, double value) {
  // The point of contact is pulled in by halves, across the range of a double, and then placed more
  // finely.
  private static final int HALVINGS = 1000;
  private static final int BISECTIONS = 8;

  static Tangent inside(Penalty term) {
    double[] sigma = term.interior();
    CanonicalFunction function = term.function();
    return new Tangent(
        term, sigma, function.conjugate(sigma), function.value(function.conjugateGradient(sigma)));
  }

  /**
   * At ξ; or, if V is higher there than the ceiling, on the way to it, where the slope is still of
   * use.
   */
  static Tangent toward(Penalty term, double[] xi, double floor, double headroom) {
    CanonicalFunction function = term.function();
    double[] base = function.conjugateGradient(function.interior());
    double[] way = Vectors.plus(xi, -1, base);
    double ceiling = Math.max(floor, function.value(base)) + headroom;
    double share = 1;
    for (int t = 0;
        t < HALVINGS && !(function.value(Vectors.plus(base, share, way)) <= ceiling);
        t++) {
      share /= 2;
    }
    double step = share;
    for (int t = 0; t < BISECTIONS && share < 1; t++) {
      step /= 2;
      share += function.value(Vectors.plus(base, share + step, way)) <= ceiling ? step : 0;
    }
    double[] contact = Vectors.plus(base, share, way);
    double[] sigma = term.inside(function.gradient(contact));
    return new Tangent(term, sigma, function.conjugate(sigma), function.value(contact));
  }
}
