package org.cpra.core.internal.curve;

import org.cpra.core.Curve;

/** A function that proofs know, by its name. */
public sealed interface StockCurve extends Curve
    permits Absolute,
        ArcCosine,
        ArcSine,
        ArcTangent,
        Cosine,
        Entropy,
        Exponential,
        HyperbolicCosine,
        HyperbolicSine,
        HyperbolicTangent,
        Logarithm,
        RealPower,
        Sine,
        Tan {
  @Override
  default double nextBreak(double x) {
    return Double.POSITIVE_INFINITY;
  }

  /** For a function whose only break is at zero. */
  static double zeroAbove(double x) {
    return x < 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  /** The least (k + offset)π above x, for a whole k. */
  static double multipleAbove(double x, double offset) {
    double k = Math.floor(x / Math.PI - offset);
    for (int t = 0; t < 2 && (k + offset) * Math.PI <= x; t++) {
      k++;
    }
    return (k + offset) * Math.PI;
  }
}
