package org.cpra.core.internal.curve;

/** tanh x. */
public record HyperbolicTangent() implements StockCurve {
  @Override
  public String name() {
    return "tanh";
  }

  @Override
  public double value(double x) {
    return StrictMath.tanh(x);
  }

  @Override
  public double slope(double x) {
    return 1 / StrictMath.cosh(x) / StrictMath.cosh(x);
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
