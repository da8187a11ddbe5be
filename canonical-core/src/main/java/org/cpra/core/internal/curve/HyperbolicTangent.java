package org.cpra.core.internal.curve;

/** tanh x. */
public record HyperbolicTangent() implements StockCurve {
  @Override
  public String name() {
    return "tanh";
  }

  @Override
  public double value(double x) {
    return Math.tanh(x);
  }

  @Override
  public double slope(double x) {
    return 1 / Math.cosh(x) / Math.cosh(x);
  }

  @Override
  public double curvature(double x) {
    return -2 * value(x) * slope(x);
  }

  @Override
  public double nextBreak(double x) {
    return StockCurve.zeroAbove(x);
  }
}
