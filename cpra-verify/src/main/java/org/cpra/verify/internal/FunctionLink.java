package org.cpra.verify.internal;

import java.util.List;

/** value = f(argument). */
record FunctionLink(int value, Elementary f, int argument) implements Link {
  // Within this share of a pole, the tangent is at least half the reciprocal of that distance.
  private static final double GAP = 5e-13;

  @Override
  public List<Integer> variables() {
    return List.of(value, argument);
  }

  @Override
  public double most(double[] weights, Knowledge known) {
    Flaw.unless(weights.length == 2, "a support needs one weight for each variable");
    return -new Tilt(f, -weights[0], -weights[1]).least(known.variable(argument).range());
  }

  /** Keeps that part of the argument's range, if the rest gives no value that is left. */
  void narrow(Knowledge known, Interval kept) {
    Interval x = known.variable(argument).range();
    Interval z = known.variable(value).range();
    Flaw.unless(
        (kept.low() <= x.low() || misses(new Interval(x.low(), Math.min(kept.low(), x.high())), z))
            && (kept.high() >= x.high()
                || misses(new Interval(Math.max(kept.high(), x.low()), x.high()), z)),
        "the link does not rule out what is cut off");
    known.narrow(argument, f.clip(kept));
    if (known.isRefuted() || misses(known.variable(argument).range(), z)) {
      known.refute();
    } else {
      known.narrow(value, Tilt.range(f, known.variable(argument).range()));
    }
  }

  private boolean misses(Interval x, Interval z) {
    double pole = Tilt.pole(f, x);
    if (Double.isNaN(pole)) {
      return f.isUndefinedOn(x)
          || new Tilt(f, 1, 0).least(x) > z.high()
          || new Tilt(f, -1, 0).least(x) > -z.low();
    }
    double gap = GAP * Math.abs(pole);
    return (z.reach() + 1) * gap < 0.25
        && x.high() - x.low() < 4
        && misses(new Interval(x.low(), pole - gap), z)
        && misses(new Interval(pole + gap, x.high()), z);
  }
}
