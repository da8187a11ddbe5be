package org.cpra.verify.internal;

import java.util.Arrays;
import java.util.List;

/** The links that hold a convex side of some node, and know no more of it. */
final class Cones {
  private static final String COUNT = "a support has another number of weights";

  // Exponents may add up to this much more than 1. Below the second number, that raises a power by
  // less than the third share.
  static final double EXCESS = 2e-15;
  private static final double LARGE = 1e200;
  private static final double RISE = 3e-12;

  private Cones() {}

  /**
   * c·Π vᵇ = 1, over its variables and then the number 1. The b add up to zero, and the first that
   * is negative is alone in that, so the inequality of the means applies.
   */
  record Mean(List<Integer> variables, List<Interval> powers, Interval logFactor) implements Link {
    @Override
    public double most(double[] weights, Knowledge known) {
      int one = variables.size();
      Flaw.unless(weights.length == one + 1, COUNT);
      Interval sum = logFactor.negated();
      boolean hasApex = false;
      for (int t = 0; t <= one; t++) {
        Interval b = powers.get(t);
        Interval weight = Interval.of(t < one ? -weights[t] : weights[t]);
        boolean holds = t == 0 || t == one || known.variable(variables.get(t)).range().low() >= 0;
        if (t == one && hasApex && b.low() <= 0) {
          holds =
              weight.low() >= 0
                  && (b.low() == 0
                      || (b.low() >= -EXCESS
                          && powers.get(0).low() < 0
                          && known.variable(variables.get(0)).range().high() <= LARGE));
          sum = sum.minus(Interval.of(b.low() == 0 ? 0 : RISE));
        } else {
          Interval ratio = b.low() > 0 ? weight.over(b) : weight.negated().over(b.negated());
          holds &= ratio.low() > 0 && (b.low() > 0 || !hasApex);
          hasApex |= b.low() < 0;
          sum = sum.plus(b.times(ratio.log()));
        }
        if (!holds) {
          return Double.POSITIVE_INFINITY;
        }
      }
      return sum.low() >= 0 ? weights[one] : Double.POSITIVE_INFINITY;
    }
  }

  /** z·y = Σ cₖuₖ² + c₀, in z, y and the u, where z is not negative unless y is. */
  record Rotated(List<Integer> variables, List<Double> squares) implements Link {
    @Override
    public double most(double[] weights, Knowledge known) {
      Flaw.unless(weights.length == variables.size() + 1, COUNT);
      double limit = weights[variables.size()];
      Interval sum = Interval.of(0);
      for (int k = 0; k < squares.size(); k++) {
        Interval weight =
            Interval.of(k + 1 < squares.size() ? weights[k + 2] : Math.min(0, limit)).abs();
        Interval square =
            weight.over(Interval.of(-weights[0])).times(weight.over(Interval.of(-weights[1])));
        sum = weight.high() == 0 ? sum : sum.plus(square.over(Interval.of(squares.get(k))));
      }
      return weights[0] < 0
              && weights[1] < 0
              && known.variable(variables.get(1)).range().low() >= 0
              && sum.high() <= 4
          ? limit
          : Double.POSITIVE_INFINITY;
    }
  }

  /** The value and the argument of a function's link, each times the third variable. */
  record Scaled(List<Integer> variables, Link base) implements Link {
    @Override
    public double most(double[] weights, Knowledge known) {
      Flaw.unless(weights.length == 3, COUNT);
      Interval y = known.variable(variables.get(2)).range();
      double slope = -Interval.sumBelow(-base.most(Arrays.copyOf(weights, 2), known), -weights[2]);
      return y.low() >= 0 ? -Interval.of(-slope).leastProduct(y) : Double.POSITIVE_INFINITY;
    }
  }
}
