package org.cpra.core.internal.program;

import java.util.Optional;

/**
 * A condition on a few variables that no quadratic row states. Relaxations know it only by its
 * supporting planes, and leaving it out can only weaken a bound.
 */
public interface Link {
  /** Σ weights·variables ≤ limit, on a box and on those within it. */
  record Support(int link, double[] weights, double limit) {}

  /** The first is its value, and the others are its arguments. */
  int[] variables();

  /**
   * At least Σ weights·variables, wherever it holds in the box. Bounds rest on this alone. A cone
   * takes that limit as one more weight, and only confirms it.
   */
  double most(double[] weights, Box box);

  /**
   * By how much the value exceeds what the arguments give it, as far as the link forbids that. The
   * point has one entry for each of its variables.
   */
  double excess(double[] point);

  /** Numbers that tell it from any other link of its class on the same variables. */
  double[] constants();

  /** The weights of a plane that may cut off the point. Each variable has such a unit. */
  Optional<double[]> separate(double[] point, double[] units, Box box);
}
