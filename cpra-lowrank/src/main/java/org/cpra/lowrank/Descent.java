package org.cpra.lowrank;

/** A second-order method on a factored Lagrangian, which adapts its step size from call to call. */
interface Descent {

  /** The usual quality above which the next step may grow. */
  double GOOD = 0.75;

  /** The usual quality below which it shrinks. */
  double POOR = 0.25;

  /** The relative rounding of a long sum. */
  double NOISE = 1e-13;

  /** Tries one step, and returns the same point if it was rejected. */
  FactoredLagrangian.Point step(FactoredLagrangian lagrangian, FactoredLagrangian.Point from);

  /** The achieved share of a predicted decrease, which rounding must not turn into a rejection. */
  static double quality(
      FactoredLagrangian.Point from, FactoredLagrangian.Point to, double predicted) {
    double noise = NOISE * Math.abs(from.value()) + Double.MIN_NORMAL;
    return (from.value() - to.value() + noise) / (predicted + noise);
  }
}
