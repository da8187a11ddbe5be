package org.cpra.core.internal.descent;

import java.util.ArrayList;
import java.util.List;

/**
 * Accepts a trial point that lowers either the violation θ or the barrier function φ, and is not
 * worse in both than an earlier one. The constants are Wächter and Biegler's (Math. Program. 106,
 * 2006).
 */
final class Filter {
  private static final double MARGIN = 1e-5;
  private static final double ARMIJO = 1e-8;
  private static final double SLOPE_POWER = 2.3;
  private static final double VIOLATION_POWER = 1.1;

  // θ is small below this share of its first value, and is never let above the reciprocal.
  private static final double SMALL = 1e-4;

  // The relative rounding of φ.
  private static final double NOISE = 1e-14;

  private final List<Score> earlier = new ArrayList<>();
  private final double scale;

  /** How good a point is. */
  record Score(double theta, double phi) {}

  Filter(double firstTheta) {
    scale = Math.max(1, firstTheta);
  }

  /** For a new barrier function. */
  void clear() {
    earlier.clear();
  }

  /** The slope is that of φ along the whole step, of which that length was taken. */
  boolean accepts(Score from, Score to, double slope, double length) {
    if (!(to.theta < scale / SMALL && Double.isFinite(to.phi))
        || earlier.stream().anyMatch(old -> !improves(old, to))) {
      return false;
    }
    if (from.theta <= SMALL * scale
        && slope < 0
        && length * Math.pow(-slope, SLOPE_POWER) > Math.pow(from.theta, VIOLATION_POWER)) {
      return to.phi <= from.phi + ARMIJO * length * slope + NOISE * Math.abs(from.phi);
    }
    return improves(from, to) && earlier.add(from);
  }

  private static boolean improves(Score old, Score next) {
    return next.theta < (1 - MARGIN) * old.theta
        || next.phi <= old.phi - MARGIN * old.theta + NOISE * Math.abs(old.phi);
  }
}
