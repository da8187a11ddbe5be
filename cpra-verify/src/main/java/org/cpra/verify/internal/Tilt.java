package org.cpra.verify.internal;

import java.util.function.DoublePredicate;

/** g(x) = a·f(x) + b·x, which is bounded piece by piece, as its slope is monotone on each. */
record Tilt(Elementary f, double a, double b) {
  // Up to here, multiples of π are known to 2⁻⁹. A dip that this hides is less than the share of
  // the tilt by which each value gives way.
  private static final double FAR = 0x1p42;
  private static final double GIVE = 0x1p-51;

  // A pole of the tangent lies within this share of where it is computed.
  private static final double POLE = 1e-13;

  // More than a period.
  private static final double TURN = 6.3;

  /** The values on the part of a range that is in the domain. */
  static Interval range(Elementary f, Interval x) {
    return new Interval(new Tilt(f, 1, 0).least(x), 0 - new Tilt(f, -1, 0).least(x));
  }

  /** The first that may lie in a moderate range; NaN if there is none. */
  static double pole(Elementary f, Interval x) {
    double pole =
        f.kind() == Elementary.Kind.TAN && x.reach() < FAR && x.low() < x.high()
            ? Elementary.multipleOfPi(x.low() - POLE * Math.abs(x.low()), 0.5)
            : Double.NaN;
    return pole <= x.high() + POLE * Math.abs(x.high()) ? pole : Double.NaN;
  }

  double least(Interval range) {
    Interval x = f.clip(range);
    double line = Interval.of(b).leastProduct(x);
    if (a == 0 || x.low() > x.high()) {
      return x.low() > x.high() ? Double.POSITIVE_INFINITY : line;
    }
    if (f.isPeriodic() && x.low() < x.high()) {
      if (x.reach() >= FAR || !Double.isNaN(pole(f, x))) {
        return f.kind() == Elementary.Kind.TAN
            ? Double.NEGATIVE_INFINITY
            : Interval.sumBelow(line, -Math.abs(a));
      }
      x =
          b > 0
              ? new Interval(x.low(), Math.min(x.high(), x.low() + TURN))
              : new Interval(Math.max(x.low(), x.high() - TURN), x.high());
    }
    double least = below(x.low());
    for (double start = x.low(); start < x.high(); ) {
      double end = Math.min(x.high(), f.nextBreak(start));
      least = Math.min(least, below(end));
      if (f.kind() != Elementary.Kind.ABS && slope(start).low() < 0 && slope(end).high() > 0) {
        least = Math.min(least, inside(start, end));
      }
      start = end;
    }
    return least;
  }

  /** Up to the first point g surely falls, and from the second on it surely rises. */
  private double inside(double start, double end) {
    double first = last(start, end, x -> slope(x).high() <= 0);
    double second = -last(-end, -first, x -> slope(-x).low() >= 0);
    double width = -Interval.sumBelow(first, -second);
    Interval slopes = slope(first).or(slope(second));
    return Math.max(
        Interval.sumBelow(below(first), Interval.productBelow(Math.min(0, slopes.low()), width)),
        Interval.sumBelow(
            below(second), Interval.productBelow(Math.min(0, -slopes.high()), width)));
  }

  /** The last point that passes the test; else the first end. */
  private static double last(double from, double to, DoublePredicate test) {
    long passes = Parabola.rank(Double.doubleToLongBits(from));
    long fails = Parabola.rank(Double.doubleToLongBits(to));
    while (passes + 1 < fails) {
      long middle = (passes >> 1) + (fails >> 1) + (passes & fails & 1);
      if (test.test(Double.longBitsToDouble(Parabola.rank(middle)) + 0)) {
        passes = middle;
      } else {
        fails = middle;
      }
    }
    return Double.longBitsToDouble(Parabola.rank(passes)) + 0;
  }

  private Interval slope(double x) {
    return f.slope(x + 0).times(Interval.of(a)).plus(Interval.of(b));
  }

  private double below(double x) {
    if (Double.isInfinite(x) && b != 0) {
      boolean rises = x > 0 ? slope(x).low() > 0 : slope(x).high() < 0;
      return rises ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    double tilt = Interval.productBelow(b, x);
    return Interval.sumBelow(
        f.value(x + 0).leastProduct(Interval.of(a)), tilt - GIVE * Math.abs(tilt));
  }
}
