package org.cpra.verify.internal;

import java.util.List;

/**
 * A running sum, which lies within a radius of two doubles added together. It keeps some 30 digits,
 * since the terms of a proof cancel to almost nothing.
 */
public final class Ball {
  private double large;
  private double small;
  private double radius;

  // What adding to the small part has lost, which later terms may yet cancel.
  private double trace;

  static Ball of(double value) {
    return new Ball().add(value);
  }

  static Ball of(Interval range) {
    double middle = range.low() / 2 + range.high() / 2;
    return Double.isFinite(middle)
        ? of(middle).widen(range.minus(Interval.of(middle)).reach())
        : new Ball().widen(Double.POSITIVE_INFINITY);
  }

  /** log Σ exp, without an overflow. */
  static Ball logSumExp(List<Ball> exponents) {
    double most = exponents.stream().mapToDouble(Ball::middle).max().orElse(0);
    Interval sum = Interval.of(0);
    for (Ball exponent : exponents) {
      sum = sum.plus(of(-most).add(exponent, 1).range().exp());
    }
    return of(sum.log()).add(most);
  }

  Ball add(double value) {
    double sum = large + value;
    addSmall(Interval.lost(large, value, sum));
    large = sum;
    return this;
  }

  private void addSmall(double value) {
    double sum = small + value;
    double lost = Interval.lost(small, value, sum);
    small = sum;
    if (lost != 0) {
      widen(Math.abs(Interval.lost(trace, lost, trace + lost)));
      trace += lost;
    }
  }

  /** Before it is read. Where the two parts have cancelled, the trace now fits beside them. */
  private Ball settled() {
    if (trace != 0) {
      double sum = large + small;
      double rest = Interval.lost(large, small, sum);
      large = sum;
      small = rest + trace;
      widen(Math.abs(Interval.lost(rest, trace, small)));
      trace = 0;
    }
    return this;
  }

  Ball add(double a, double b) {
    if (a != 0 && b != 0) {
      double product = a * b;
      add(product);
      addSmall(Math.fma(a, b, -product));
      widen(
          Math.abs(product) < Interval.TINY && Math.abs(a) != 1 && Math.abs(b) != 1
              ? Double.MIN_VALUE
              : 0);
    }
    return this;
  }

  Ball add(Ball a, double b) {
    return add(a.settled().large, b)
        .add(a.small, b)
        .widen(-Interval.productBelow(a.radius, -Math.abs(b)));
  }

  Ball add(Ball a, Ball b) {
    add(a, b.settled().large).add(a, b.small);
    return b.radius == 0 ? this : widen(-Interval.productBelow(b.radius, -a.range().reach()));
  }

  /** Adds an unknown of at most that size. */
  Ball widen(double size) {
    radius = size == 0 ? radius : Math.nextUp(radius + size);
    return this;
  }

  Ball pow(int exponent) {
    Ball power = this;
    for (int k = 1; k < exponent; k++) {
      power = new Ball().add(power, this);
    }
    return power;
  }

  /** Two steps of long division, and what their remainder allows. */
  Ball over(Ball divisor) {
    double least = divisor.range().abs().low();
    if (!(least > 0)) {
      return of(Interval.ALL);
    }
    Ball quotient = of(middle() / divisor.middle());
    quotient.add(-remainder(quotient, divisor).middle() / divisor.middle());
    return quotient.widen(
        -Interval.quotientBelow(-remainder(quotient, divisor).range().reach(), least));
  }

  /** One Newton step, and what its remainder allows; of a ball around zero, only the upper part. */
  Ball sqrt() {
    if (!(range().low() > 0)) {
      return of(range().sqrt());
    }
    Ball root = of(Math.sqrt(middle()));
    root.add(-remainder(root, root).middle() / (2 * root.middle()));
    return root.widen(
        -Interval.quotientBelow(-remainder(root, root).range().reach(), root.range().low()));
  }

  /** a·b less this. */
  private Ball remainder(Ball a, Ball b) {
    return new Ball().add(a, b).add(this, -1);
  }

  public double middle() {
    return settled().large + small;
  }

  /** How far the sum can lie from its middle. */
  public double radius() {
    double reach = settled().radius + Math.abs(Interval.lost(large, small, middle()));
    return Double.isNaN(reach) ? Double.POSITIVE_INFINITY : reach;
  }

  Interval range() {
    return Double.isFinite(settled().large + small + radius)
        ? new Interval(
            lowWithout(0), -Interval.sumBelow(-large, Interval.sumBelow(-small, -radius)))
        : Interval.ALL;
  }

  /** A lower bound on the sum less one of its terms, without the rounding of the whole. */
  double lowWithout(double term) {
    double rest = settled().large - term;
    return Double.isFinite(rest + small + radius)
        ? Interval.sumBelow(
            rest,
            Interval.sumBelow(Interval.sumBelow(Interval.lost(large, -term, rest), small), -radius))
        : Double.NEGATIVE_INFINITY;
  }

  boolean isZero() {
    return settled().radius == 0 && large + small == 0;
  }
}
