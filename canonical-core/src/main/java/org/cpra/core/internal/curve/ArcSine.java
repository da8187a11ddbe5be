package org.cpra.core.internal.curve;

/** asin x. */
public record ArcSine() implements StockCurve {
  @Override
  public String name() {
    return "asin";
  }

  @Override
  public double value(double x) {
    return Math.asin(x);
  }

  @Override
  public double slope(double x) {
    return 1 / Math.sqrt((1 - x) * (1 + x));
  }

  @Override
  public double curvature(double x) {
    return x * slope(x) / (1 - x * x);
  }

  @Override
  public double nextBreak(double x) {
    return StockCurve.zeroAbove(x);
  }

  @Override
  public double lower() {
    return -1;
  }

  @Override
  public double upper() {
    return 1;
  }
}
