package org.cpra.lowrank;

/** A second-order method on a landscape, which adapts its step size from call to call. */
interface Descent {
  /** Tries one step, and returns the same point if it was rejected. */
  Landscape.Point step(Landscape landscape, Landscape.Point from);

  /** The achieved share of a predicted decrease, which rounding must not turn into a rejection. */
  static double quality(Landscape.Point from, Landscape.Point to, double predicted) {
    double noise = 1e-13 * Math.abs(from.value()) + Double.MIN_NORMAL;
    return (from.value() - to.value() + noise) / (predicted + noise);
  }
}
