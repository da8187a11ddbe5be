package org.cpra.core.internal.curve;

/** atan x. */
public record ArcTangent() implements StockCurve {
  @Override
  public String name() {
    return "atan";
  }

  @Override
  public double value(double x) {
    return Math.atan(x);
  }

  @Override
  public double slope(double x) {
    return 1 / (1 + x * x);
  }

  @Override
  public double curvature(double x) {
    return -2 * x * slope(x) * slope(x);
  }

  @Override
  public double nextBreak(double x) {
    return StockCurve.zeroAbove(x);
  }
}
