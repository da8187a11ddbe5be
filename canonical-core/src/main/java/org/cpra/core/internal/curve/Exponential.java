package org.cpra.core.internal.curve;

/** eˣ. */
public record Exponential() implements StockCurve {
  @Override
  public String name() {
    return "exp";
  }

  @Override
  public double value(double x) {
    return Math.exp(x);
  }

  @Override
  public double slope(double x) {
    return value(x);
  }

  @Override
  public double curvature(double x) {
    return value(x);
  }
}
