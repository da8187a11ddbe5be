package org.cpra.core.internal.program;

import org.cpra.core.certify.Directed;

/** The numbers from low to high, with arithmetic that is rounded outward (Moore, 1966). */
public record Interval(double low, double high) {
  public static final Interval ALL =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  public static Interval of(double value) {
    return new Interval(value, value);
  }

  /** At most the product of any value from a up to b with any from c up to d. */
  public static double leastProduct(double a, double b, double c, double d) {
    if (a >= 0 || b <= 0) {
      return a >= 0
          ? Directed.multiplyDown(c < 0 ? b : a, c)
          : Directed.multiplyDown(d > 0 ? a : b, d);
    }
    return Math.min(Directed.multiplyDown(a, d), Directed.multiplyDown(b, c));
  }

  public Interval plus(Interval other) {
    return new Interval(Directed.addDown(low, other.low), Directed.addUp(high, other.high));
  }

  public Interval times(Interval other) {
    return new Interval(
        leastProduct(low, high, other.low, other.high),
        0 - leastProduct(-high, -low, other.low, other.high));
  }

  public Interval and(Interval other) {
    return new Interval(Math.max(low, other.low), Math.min(high, other.high));
  }

  public Interval abs() {
    return new Interval(Math.max(0, Math.max(low, -high)), Math.max(-low, high));
  }

  public boolean excludesZero() {
    return low > 0 || high < 0;
  }
}
