package org.cpra.verify.internal;

/**
 * One variable's coordinate y, with x = centre + radius·y, and a range that y is known to lie in.
 * With a radius of zero, y is 0.
 */
public record Frame(double centre, double radius, Interval range) {
  static final Frame PLAIN = new Frame(0, 1, Interval.ALL);

  Interval toY(Interval x) {
    return radius == 0
        ? (x.isWithin(Interval.of(centre)) ? Interval.of(0) : Interval.ALL)
        : x.minus(Interval.of(centre)).over(Interval.of(radius));
  }

  /** End by end, so that an empty range is not turned around. */
  Interval toX(Interval y) {
    return new Interval(
            Interval.productBelow(y.low(), radius), -Interval.productBelow(-y.high(), radius))
        .plus(Interval.of(centre));
  }
}
