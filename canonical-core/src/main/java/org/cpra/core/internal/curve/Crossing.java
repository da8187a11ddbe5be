package org.cpra.core.internal.curve;

import java.util.function.DoubleUnaryOperator;

/** Finds where a function passes zero upward, by Newton's method within a shrinking bracket. */
final class Crossing {
  private static final int STEPS = 200;
  private static final double SETTLED = 1e-15;

  private Crossing() {}

  /** About such a point. The function is negative at the first end, and either end may be open. */
  static double of(DoubleUnaryOperator f, DoubleUnaryOperator slope, double from, double to) {
    double below = from;
    double above = to;
    double x = middle(from, to);
    double last = Double.POSITIVE_INFINITY;
    for (int t = 0; t < STEPS && x != below && x != above; t++) {
      double value = f.applyAsDouble(x);
      below = value < 0 ? x : below;
      above = value < 0 ? above : x;
      double rate = slope.applyAsDouble(x);
      double step = value == 0 ? 0 : value / rate;
      if (Math.abs(step) <= SETTLED * Math.abs(x) && Double.isFinite(rate)) {
        return x;
      }
      boolean isInside = Math.min(below, above) < x - step && x - step < Math.max(below, above);
      double next = isInside && Math.abs(step) < last / 2 ? x - step : middle(below, above);
      last = Math.abs(next - x);
      x = next;
    }
    return Double.isFinite(below) ? below : above;
  }

  /** Ends of very different sizes are halved by their exponents. */
  private static double middle(double a, double b) {
    double small = Math.min(Math.abs(a), Math.abs(b));
    double large = Math.max(Math.abs(a), Math.abs(b));
    if (large < 0x1p8 * small || (large < 0x1p8 && large > 0x1p-8)) {
      return a + (b - a) / 2;
    }
    if (Math.signum(a) == -Math.signum(b)) {
      return 0;
    }
    // Each step moves away from 1 by at most a power, since most crossings lie near it.
    double low =
        large > 1
            ? Math.max(small, 1)
            : Math.max(small, Math.max(large * large * large, Double.MIN_VALUE));
    double high =
        Math.min(large, large > 1 ? Math.min(0x1p8 * low * low * low, Double.MAX_VALUE) : 1);
    return Math.copySign(Math.sqrt(low) * Math.sqrt(high), a + b);
  }
}
