package org.cpra.core.internal.curve;

import org.cpra.core.Curve;

/** The x at which a curve's value can lie from low to high. */
public record Preimage(Curve f, double low, double high) {
  // An end that was found in plain arithmetic steps back by so many times the curve's accuracy.
  private static final double BACK = 100;
  private static final double LEAST_STEP = 1e-100;

  // A curve that passes the level several times needs several tries to find the first.
  private static final int TRIES = 4;

  /** Whether no x of the range has such a value. */
  public boolean misses(double from, double to) {
    double pole = poleIn(from, to);
    if (Double.isNaN(pole)) {
      boolean isUndefined =
          (to == f.lower() && Double.isInfinite(f.value(to)))
              || (from == f.upper() && Double.isInfinite(f.value(from)));
      return isUndefined
          || from > f.upper()
          || to < f.lower()
          || new Tilted(f, 1, 0).least(from, to).value() > high
          || new Tilted(f, -1, 0).least(from, to).value() > -low;
    }
    double gap = Tan.GAP * Math.abs(pole);
    return (Math.max(-low, high) + 1) * gap < 0.1
        && to - from < f.period()
        && (from > pole - gap || misses(from, pole - gap))
        && (to < pole + gap || misses(pole + gap, to));
  }

  /** The first; NaN if there is none, or none is known well. */
  private double poleIn(double from, double to) {
    double pole =
        f instanceof Tan && Math.max(-from, to) < Tilted.FAR ? Tan.nextPole(from) : Double.NaN;
    return pole <= to + Tan.GAP / 2 * Math.abs(to) ? pole : Double.NaN;
  }

  /** A point such that all from the one end up to it misses; NaN if none is found. */
  public double trim(double end, double other) {
    double side = Math.signum(other - end);
    double value = f.value(end);
    if (!(value < low || value > high)) {
      return Double.NaN;
    }
    double sign = value < low ? 1 : -1;
    double level = value < low ? low : high;
    double far = Math.abs(other - end) > f.period() ? end + side * f.period() : other;
    double pole = poleIn(Math.min(end, far), Math.max(end, far));
    if (!Double.isNaN(pole)) {
      double beyond = pole + 2 * side * Tan.GAP * Math.abs(pole);
      if (side * (other - beyond) > 0 && misses(Math.min(end, beyond), Math.max(end, beyond))) {
        return beyond;
      }
      far = pole - 2 * side * Tan.GAP * Math.abs(pole);
    }
    for (int t = 0; t < TRIES && side * (far - end) > 0; t++) {
      double top = new Tilted(f, -sign, 0).least(Math.min(end, far), Math.max(end, far)).at();
      far = Crossing.of(x -> sign * (f.value(x) - level), x -> sign * f.slope(x), end, top);
      far -=
          side
              * (BACK
                      * f.accuracy()
                      * (Math.abs(far) + (level == 0 ? 0 : Math.abs(level / f.slope(far))))
                  + LEAST_STEP);
      if (side * (far - end) > 0 && misses(Math.min(end, far), Math.max(end, far))) {
        return far;
      }
    }
    return Double.NaN;
  }
}
