package org.cpra.verify;

import java.util.OptionalDouble;

/**
 * All that a proof file shows. Values are in the user's own sense and units.
 *
 * @param verification its bound
 * @param objective at its point; empty unless that has one
 * @param violation the most by which that point misses anything; empty without a point
 * @param isFeasible whether it has a point whose misses are all tolerated
 * @param negligibleGap the absolute gap that counts as none
 * @param isUnbounded whether it has a path along which the objective improves without end
 * @param roundedBound what a file of version 1 proves, where its problem had been rounded; the
 *     verification then has no finite bound
 */
public record Finding(
    Verification verification,
    OptionalDouble objective,
    OptionalDouble violation,
    boolean isFeasible,
    double negligibleGap,
    boolean isUnbounded,
    OptionalDouble roundedBound) {
  // What the last digits of a bound and of an objective can differ by, as a share of them.
  private static final double ROUNDING = 1e-12;

  /** That of a proof which shows nothing beside its verification. */
  public static Finding without(Verification verification) {
    OptionalDouble none = OptionalDouble.empty();
    return new Finding(verification, none, none, false, 0, false, none);
  }

  /**
   * Whether the point is feasible, and its gap at most that share of its objective, or negligible.
   */
  public boolean isOptimal(double tolerance) {
    double value = objective.orElse(Double.NaN);
    return isFeasible
        && Math.abs(value - verification.bound().orElse(Double.NaN))
            <= (tolerance + ROUNDING) * Math.abs(value) + negligibleGap;
  }
}
