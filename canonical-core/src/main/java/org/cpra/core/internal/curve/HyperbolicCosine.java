package org.cpra.core.internal.curve;

/** cosh x. */
public record HyperbolicCosine() implements StockCurve {
  @Override
  public String name() {
    return "cosh";
  }

  @Override
  public double value(double x) {
    return Math.cosh(x);
  }

  @Override
  public double slope(double x) {
    return Math.sinh(x);
  }

  @Override
  public double curvature(double x) {
    return value(x);
  }
}
