package org.cpra.core.internal.curve;

/** sin x. */
public record Sine() implements StockCurve {
  @Override
  public String name() {
    return "sin";
  }

  @Override
  public double value(double x) {
    return Math.sin(x);
  }

  @Override
  public double slope(double x) {
    return Math.cos(x);
  }

  @Override
  public double curvature(double x) {
    return -value(x);
  }

  @Override
  public double nextBreak(double x) {
    return StockCurve.multipleAbove(x, 0);
  }

  @Override
  public double period() {
    return 2 * Math.PI;
  }
}
