package org.cpra.maxcut.internal.model;

import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.spi.Text;

/**
 * When a cut counts as optimal: no better one can exist in the data's last decimal place; or, for
 * data without one, the gap is at rounding level. Nothing here is relative to the objective, which
 * a penalty or a dropped constant can make as large as it likes, unless the user asks for that.
 *
 * @param tolerance the relative gap that the user accepts; zero by default
 * @param centred whether the user's objective is measured from half the total weight, as a spin
 *     model's is
 */
public record ProofStandard(Resolution resolution, double tolerance, boolean centred) {
  // A gap must fall short of a whole step by more than the rounding of its own subtraction.
  private static final double WITHIN_STEP = 1 - 1e-7;

  // Rounding level, as a share of the weights. A checked factorization loses n² units of rounding.
  private static final double LEAST_ROUNDING = 1e-12;
  private static final double MOST_ROUNDING = 1e-9;

  /** The gap that is only rounding. */
  public static double rounding(WeightedGraph weights) {
    return Math.min(MOST_ROUNDING, LEAST_ROUNDING + Math.pow(weights.vertices(), 2) * Math.ulp(1.0))
        * weights.magnitude();
  }

  /** For a graph whose cuts differ by multiples of the step, which is zero if there is none. */
  OptimalityTest test(WeightedGraph weights, double step) {
    return new OptimalityTest(
        tolerance, step > 0 ? WITHIN_STEP * step - 2 * resolution.error() : rounding(weights));
  }

  /** Whether a closed gap is a proof. */
  public boolean allowsClaim() {
    return tolerance > 0 || !resolution.isTooLarge();
  }

  /** What a closed gap means, in words that follow "gap". */
  public String meaning(boolean needsTolerance) {
    if (needsTolerance) {
      return " is within the tolerance";
    }
    return resolution.unit() == 0
        ? " is at rounding level"
        : " leaves no room for a better value"
            + (resolution.error() == 0
                ? " in whole numbers"
                : " in the data's last decimal place, " + Text.brief(resolution.unit()));
  }
}
