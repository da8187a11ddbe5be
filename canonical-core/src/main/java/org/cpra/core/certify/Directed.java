package org.cpra.core.certify;

/** Arithmetic rounded toward +∞ or −∞. An exact result is returned as it is, and 0 × ∞ is 0. */
public final class Directed {
  /** Below this, the error of a product may itself underflow. */
  static final double TINY = 0x1p-960;

  private Directed() {}

  /** Knuth's error of the rounded sum s = a + b, which is exact. */
  public static double sumError(double a, double b, double s) {
    double virtual = s - a;
    return (a - (s - virtual)) + (b - virtual);
  }

  /** At least a + b. */
  public static double addUp(double a, double b) {
    double s = a + b;
    return Double.isInfinite(a) || Double.isInfinite(b) || sumError(a, b, s) <= 0
        ? s
        : Math.nextUp(s);
  }

  /** At most a + b. */
  public static double addDown(double a, double b) {
    return 0 - addUp(-a, -b);
  }

  /** At least ab. */
  public static double multiplyUp(double a, double b) {
    if (a == 0 || b == 0) {
      return 0;
    }
    double p = a * b;
    return Double.isInfinite(a)
            || Double.isInfinite(b)
            || (Math.abs(p) > TINY && Math.fma(a, b, -p) <= 0)
        ? p
        : Math.nextUp(p);
  }

  /** At most ab. */
  public static double multiplyDown(double a, double b) {
    return 0 - multiplyUp(-a, b);
  }

  /** For a positive divisor. */
  public static double divideUp(double a, double b) {
    double q = a / b;
    return a == 0
            || Double.isInfinite(a)
            || (Math.abs(a) > TINY && Math.abs(q) > TINY && Math.fma(q, b, -a) >= 0)
        ? q
        : Math.nextUp(q);
  }

  /** For a positive divisor. */
  public static double divideDown(double a, double b) {
    return 0 - divideUp(-a, b);
  }

  /** At least √a. */
  public static double sqrtUp(double a) {
    double root = Math.sqrt(a);
    return multiplyDown(root, root) >= a ? root : Math.nextUp(root);
  }

  /** Java's logarithm is within one ulp, which may be that of the next binade. */
  public static double logUp(double a) {
    return a == 1 ? 0 : Math.nextUp(Math.nextUp(Math.log(a)));
  }

  /**
   * A lower bound on a·d² + g·d for g from {@code gLow} to {@code gHigh}, and d from {@code low} to
   * {@code high}.
   */
  public static double least(double a, double gLow, double gHigh, double low, double high) {
    double least =
        Math.min(
            high < 0 ? Double.POSITIVE_INFINITY : leastOnRight(a, gLow, Math.max(low, 0), high),
            low > 0 ? Double.POSITIVE_INFINITY : leastOnRight(a, -gHigh, Math.max(-high, 0), -low));
    return Double.isNaN(least) ? Double.NEGATIVE_INFINITY : least;
  }

  private static double leastOnRight(double a, double g, double low, double high) {
    if (a > 0 && g < 0) {
      double vertex = divideUp(divideUp(-g, a), 2);
      if (vertex >= low && divideDown(divideDown(-g, a), 2) <= high) {
        return multiplyDown(multiplyDown(g, 0.5), vertex);
      }
    }
    return Math.min(
        multiplyDown(low, addDown(multiplyDown(a, low), g)),
        multiplyDown(high, addDown(multiplyDown(a, high), g)));
  }
}
