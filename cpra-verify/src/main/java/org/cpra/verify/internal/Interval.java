package org.cpra.verify.internal;

/**
 * The numbers from low to high. Each operation rounds outward, and leaves an exact result as it is.
 * As usual for the ends of ranges, 0 × ∞ is 0.
 */
public record Interval(double low, double high) {
  static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** Below this size, the error of a product or a quotient need not be a double. */
  static final double TINY = 0x1p-965;

  static Interval of(double value) {
    return new Interval(value, value);
  }

  boolean isWithin(Interval other) {
    return low >= other.low && high <= other.high;
  }

  /** The smallest that holds both. */
  Interval or(Interval other) {
    return new Interval(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** The largest size. */
  double reach() {
    return Math.max(-low, high);
  }

  Interval abs() {
    return new Interval(Math.max(0, Math.max(low, -high)), reach());
  }

  Interval negated() {
    return new Interval(-high, -low);
  }

  Interval plus(Interval other) {
    return new Interval(sumBelow(low, other.low), -sumBelow(-high, -other.high));
  }

  Interval minus(Interval other) {
    return plus(other.negated());
  }

  Interval times(Interval other) {
    return new Interval(leastProduct(other), -leastProduct(other.negated()));
  }

  double leastProduct(Interval other) {
    return Math.min(
        Math.min(productBelow(low, other.low), productBelow(low, other.high)),
        Math.min(productBelow(high, other.low), productBelow(high, other.high)));
  }

  /** Everything, unless the divisor is positive and finite. */
  Interval over(Interval divisor) {
    return divisor.low > 0 && Double.isFinite(divisor.high)
        ? new Interval(
            quotientBelow(low, low > 0 ? divisor.high : divisor.low),
            -quotientBelow(-high, high < 0 ? divisor.high : divisor.low))
        : ALL;
  }

  /** Of the part that is not negative. The library's root is rounded correctly. */
  Interval sqrt() {
    return new Interval(
        low > 0 ? Math.nextDown(Math.sqrt(low)) : 0, high > 0 ? Math.nextUp(Math.sqrt(high)) : 0);
  }

  /** The library's exponential errs by less than one unit in the last place. */
  Interval exp() {
    return new Interval(
        low == 0 ? 1 : Math.max(0, Math.nextDown(Math.nextDown(StrictMath.exp(low)))),
        high == 0 ? 1 : Math.nextUp(Math.nextUp(StrictMath.exp(high))));
  }

  /**
   * For numbers that are not negative. The library's logarithm errs by less than one unit in the
   * last place.
   */
  Interval log() {
    return new Interval(
        low == 1 ? 0 : Math.nextDown(Math.nextDown(StrictMath.log(low))),
        high == 1 ? 0 : Math.nextUp(Math.nextUp(StrictMath.log(high))));
  }

  /**
   * What rounding has taken from a + b to give the sum (Knuth's two-sum); NaN after an overflow.
   */
  static double lost(double a, double b, double sum) {
    double second = sum - a;
    double first = sum - second;
    return (a - first) + (b - second);
  }

  static double sumBelow(double a, double b) {
    double sum = a + b;
    return below(sum, lost(a, b, sum) >= 0);
  }

  static double productBelow(double a, double b) {
    double product = a * b;
    return a == 0 || b == 0
        ? 0
        : below(product, Math.abs(product) >= TINY && Math.fma(a, b, -product) >= 0);
  }

  /** For a positive and finite b. */
  static double quotientBelow(double a, double b) {
    double quotient = a / b;
    return a == 0
        ? 0
        : below(
            quotient,
            Math.min(Math.abs(a), Math.abs(quotient)) >= TINY && Math.fma(-quotient, b, a) >= 0);
  }

  /** So a lower end is never NaN or +∞. */
  private static double below(double rounded, boolean isLowEnough) {
    return Double.isNaN(rounded)
        ? Double.NEGATIVE_INFINITY
        : isLowEnough ? rounded : Math.nextDown(rounded);
  }
}
