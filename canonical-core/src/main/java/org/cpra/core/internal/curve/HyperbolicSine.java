package org.cpra.core.internal.curve;

/** sinh x. */
public record HyperbolicSine() implements StockCurve {
  @Override
  public String name() {
    return "sinh";
  }

  @Override
  public double value(double x) {
    return Math.sinh(x);
  }

  @Override
  public double slope(double x) {
    return Math.cosh(x);
  }

  @Override
  public double curvature(double x) {
    return value(x);
  }

  @Override
  public double nextBreak(double x) {
    return StockCurve.zeroAbove(x);
  }
}
