package org.cpra.core.internal.curve;

/** |x|. */
public record Absolute() implements StockCurve {
  @Override
  public String name() {
    return "abs";
  }

  @Override
  public double value(double x) {
    return Math.abs(x);
  }

  @Override
  public double slope(double x) {
    return Math.signum(x);
  }

  @Override
  public double curvature(double x) {
    return 0;
  }

  @Override
  public double nextBreak(double x) {
    return StockCurve.zeroAbove(x);
  }
}
