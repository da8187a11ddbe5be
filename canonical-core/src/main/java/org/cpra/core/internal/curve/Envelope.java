package org.cpra.core.internal.curve;

import org.cpra.core.Curve;

/**
 * Seeks the line below sign·f on a range that cuts off a point by most. Where f is convex that is a
 * tangent, where it is concave the chord, and across a break a chord that touches the curve.
 *
 * @param unit the slope of a line that is diagonal in the relaxation's own units
 */
public record Envelope(Curve f, double sign, double from, double to, double unit) {
  private static final int EXCHANGES = 8;

  // A line that is far steeper than the diagonal says little more than the range does.
  private static final double[] STEEPNESS = {1e1, 1e3, 1e5, 1e7};

  /**
   * sign·f(x) ≥ slope·x + offset.
   *
   * @param depth by how much the point lies below it, in units of the curve's value
   */
  public record Line(double slope, double offset, double depth) {
    private Line or(Line other) {
      return other.depth > depth ? other : this;
    }
  }

  /** For a point whose height is to be compared with sign·f. Its depth may be negative. */
  public Line under(double x, double height) {
    double own = sign * f.slope(x);
    Line best = new Line(0, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY);
    if (Double.isFinite(own)) {
      Tilted.Low low = least(own);
      best = best.or(line(own, low, x, height));
      double gap = sign * f.value(x) - (own * x + low.value());
      if (Math.abs(own) <= STEEPNESS[0] * unit && gap < 1e-3 * best.depth) {
        return best;
      }
    }
    for (double most : STEEPNESS) {
      best =
          Math.abs(own) > most * unit
              ? best.or(line(Math.copySign(most * unit, own), x, height))
              : best;
    }
    if (!Double.isFinite(to - from)) {
      double limit = sign * f.slope(Double.isFinite(to) ? from : to);
      return best.or(line(Double.isFinite(limit) ? limit : 0, x, height));
    }
    double left = from;
    double right = to;
    for (int t = 0; t < EXCHANGES && left < right; t++) {
      double chord = sign * (f.value(right) - f.value(left)) / (right - left);
      if (!Double.isFinite(chord)) {
        break;
      }
      Tilted.Low low = least(chord);
      best = best.or(line(chord, low, x, height));
      if (!(low.at() != left && low.at() != right)) {
        break;
      }
      left = low.at() <= x ? low.at() : left;
      right = low.at() <= x ? right : low.at();
    }
    return best;
  }

  private Tilted.Low least(double slope) {
    return new Tilted(f, sign, -slope).least(from, to);
  }

  private Line line(double slope, double x, double height) {
    return line(slope, least(slope), x, height);
  }

  private Line line(double slope, Tilted.Low low, double x, double height) {
    double miss = slope * x + low.value() - height;
    return new Line(slope, low.value(), miss / Math.max(1, Math.abs(slope) / unit));
  }
}
