package org.cpra.core.internal.curve;

/** x log x, which is convex only if it is kept whole. */
public record Entropy() implements StockCurve {
  @Override
  public String name() {
    return "xlogx";
  }

  @Override
  public double value(double x) {
    return x == 0 ? -0.0 : x * Math.log(x);
  }

  @Override
  public double slope(double x) {
    return 1 + Math.log(x);
  }

  @Override
  public double curvature(double x) {
    return 1 / x;
  }

  @Override
  public double lower() {
    return 0;
  }
}
