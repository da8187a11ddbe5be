package org.cpra.core.internal.curve;

import org.cpra.core.Curve;
import org.cpra.core.certify.Directed;

/**
 * g(x) = a·f(x) + b·x. Its least value on a range is minus a conjugate of f there, and is the one
 * thing that is proved about a curve: b = 0 gives a range, and any other b a line of an envelope.
 * It gives way by the curve's accuracy, and so leaves room for a checker of proofs.
 */
public record Tilted(Curve f, double a, double b) {
  // Beyond this, the breaks of a periodic function are no longer known well.
  static final double FAR = 0x1p41;

  // Smaller values may have underflowed, and larger ones overflowed.
  private static final double TINY = 1e-280;
  private static final double HUGE = 1e290;

  // A stationary point is bracketed by this share of itself, and then by ever more.
  private static final double BRACKET = 1e-7;
  private static final double WIDENING = 64;

  private static final double GRAIN = 16;
  private static final int MOST_PIECES = 1000;

  /** At most g on a range, and about where g is least. */
  public record Low(double value, double at) {
    private Low or(Low other) {
      return other.value < value ? other : this;
    }
  }

  /** On the part of the range within the domain; +∞ if there is none. */
  public Low least(double low, double high) {
    double from = Math.max(low, f.lower());
    double to = Math.min(high, f.upper());
    if (from > to) {
      return new Low(Double.POSITIVE_INFINITY, from);
    }
    double end = b > 0 ? from : to;
    Low line = new Low(Directed.multiplyDown(b, end), end);
    if (a == 0 || !Double.isFinite(f.period())) {
      return a == 0 ? line : byPieces(from, to);
    }
    boolean isFar = !(Math.max(-from, to) < FAR);
    if (f instanceof Tan
        && from < to
        && (isFar || Tan.nextPole(from) <= to + Tan.GAP / 2 * Math.abs(to))) {
      return new Low(Double.NEGATIVE_INFINITY, end);
    }
    if (isFar && from < to) {
      double own = new Tilted(f, a, 0).byPieces(0, 2 * f.period()).value;
      return new Low(Directed.addDown(own, line.value - f.accuracy() * Math.abs(line.value)), end);
    }
    // Each further period only rises.
    double reach = 1.01 * f.period();
    return b > 0
        ? byPieces(from, Math.min(to, from + reach))
        : byPieces(Math.max(from, to - reach), to);
  }

  private Low byPieces(double from, double to) {
    Low least = new Low(below(from), from);
    double start = from;
    for (int piece = 0; start < to; piece++) {
      double end = Math.min(to, f.nextBreak(start));
      if (piece == MOST_PIECES || !(end > start)) {
        return new Low(Double.NEGATIVE_INFINITY, start);
      }
      least = least.or(new Low(below(end), end));
      // The slope is monotone here, so only one that rises through zero leaves a minimum inside.
      int first = f instanceof Absolute ? 1 : sign(start);
      int last = sign(end);
      if (first < 0 && last > 0) {
        least =
            least.or(
                tangent(Crossing.of(this::slope, x -> a * f.curvature(x), start, end), start, end));
      } else if (b != 0 && first <= 0 && last >= 0) {
        least = least.or(tangent(first == 0 ? start : end, start, end));
      }
      start = end;
    }
    return least;
  }

  /** From a point of about no slope, on a piece where the slope is monotone. */
  private Low tangent(double t, double start, double end) {
    double reach = Math.max(bracket(t, -1, t - start), bracket(t, 1, end - t));
    // A checker brackets it by doubles.
    double grain = Math.abs(a * f.curvature(t)) * Math.ulp(t) * (GRAIN * Math.ulp(t));
    double value =
        below(t)
            - 2 * (Math.abs(slope(t)) + slopeError()) * reach
            - (Double.isFinite(grain) ? grain : 0);
    return new Low(Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value, t);
  }

  /** How far to one side g surely rises again, unless the piece ends before. */
  private double bracket(double t, int side, double room) {
    double step =
        Math.max(Double.MIN_NORMAL, BRACKET * (t == 0 ? 1 : Math.min(f.period(), Math.abs(t))));
    while (step < room && sign(t + side * step) != side) {
      step *= WIDENING;
    }
    return Math.min(step, room);
  }

  private double slope(double x) {
    return a * f.slope(x) + b;
  }

  private double slopeError() {
    return 2 * f.accuracy() * Math.abs(b);
  }

  /** That of the slope; zero where rounding hides it. */
  private int sign(double x) {
    double slope = b == 0 ? Math.signum(a) * f.slope(x) : slope(x);
    return slope > slopeError() ? 1 : slope < -slopeError() ? -1 : 0;
  }

  /** At most g(x), or its limit. */
  private double below(double x) {
    if (Double.isInfinite(x) && b != 0) {
      return sign(x) == Math.signum(x) ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    double value = Math.signum(a) * f.value(x);
    double lever = Math.abs(x * f.slope(x));
    value = Math.min(value, HUGE);
    // Rounding never changes the sign of a stock function, not even that of a zero.
    double error =
        f.accuracy()
            * (Math.abs(value)
                + (Double.isFinite(lever) && !(f instanceof StockCurve) ? lever : 0));
    double lowered =
        Math.abs(value) > TINY || error > TINY
            ? value - error
            : Math.copySign(1, value) > 0 ? 0 : -2 * TINY;
    double tilt = Directed.multiplyDown(b, x);
    double sum =
        Directed.addDown(
            Directed.multiplyDown(Math.abs(a), lowered), tilt - f.accuracy() * Math.abs(tilt));
    return Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum;
  }
}
