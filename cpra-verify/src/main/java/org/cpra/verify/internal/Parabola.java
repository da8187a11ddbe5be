package org.cpra.verify.internal;

/** a·y² + g·y, for some g in an interval. */
record Parabola(double a, Interval g) {
  /** A lower bound on it over a range. */
  double least(Interval y) {
    return Math.min(
        y.high() < 0
            ? Double.POSITIVE_INFINITY
            : leastRightOfZero(g.low(), Math.max(0, y.low()), y.high()),
        y.low() >= 0 && y.high() >= 0
            ? Double.POSITIVE_INFINITY
            : leastRightOfZero(-g.high(), Math.max(0, -y.high()), -y.low()));
  }

  private double leastRightOfZero(double slope, double from, double to) {
    if (a > 0 && slope < 0) {
      Interval vertex = Interval.of(-slope).over(Interval.of(a)).times(Interval.of(0.5));
      if (vertex.high() >= from && vertex.low() <= to) {
        return Interval.productBelow(Interval.productBelow(slope, 0.5), vertex.high());
      }
    }
    return Math.min(below(slope, from), below(slope, to));
  }

  private double below(double slope, double y) {
    return Interval.productBelow(y, Interval.sumBelow(Interval.productBelow(a, y), slope));
  }

  /** A range that holds every y of the given one at which it can be at most the room. */
  Interval within(double room, Interval y) {
    return new Interval(-new Parabola(a, g.negated()).last(room, y.negated()), last(room, y));
  }

  private double last(double room, Interval y) {
    double slope = y.high() > 0 && room >= 0 ? g.low() : g.high();
    boolean rises = a == 0 && slope > 0 && Double.isFinite(slope);
    if (!(rises && g.low() > 0) && least(Interval.of(y.high())) <= room) {
      return y.high();
    }
    if (a == 0) {
      return Math.min(
          y.high(), rises ? -Interval.quotientBelow(-room, slope) : room < 0 ? 0 : y.high());
    }
    if (a > 0 && g.low() >= 0 && room <= 0 && y.high() > 0) {
      // The square of a small y would underflow, and so hide that it is positive.
      return y.low() < 0 ? last(room, new Interval(y.low(), 0)) : 0;
    }
    // Bisection over the doubles themselves. From the second on, it is proved to exceed the room.
    long open = rank(Double.doubleToLongBits(y.low()));
    long ruledOut = rank(Double.doubleToLongBits(y.high()));
    while (open + 1 < ruledOut) {
      long middle = (open >> 1) + (ruledOut >> 1) + (open & ruledOut & 1);
      if (least(new Interval(Double.longBitsToDouble(rank(middle)), y.high())) > room) {
        ruledOut = middle;
      } else {
        open = middle;
      }
    }
    return Double.longBitsToDouble(rank(ruledOut));
  }

  /** From a double's bits to its place among all doubles, and back. */
  static long rank(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }
}
