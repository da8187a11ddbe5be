package org.cpra.core.internal.curve;

/** tan x, the one function with poles inside its domain. */
public record Tan() implements StockCurve {
  /** Half the width of the gap that is left around a pole, as a share of its place. */
  static final double GAP = 1e-12;

  /** The first pole whose gap ends above x. */
  static double nextPole(double x) {
    return StockCurve.multipleAbove(x - GAP / 2 * Math.abs(x), 0.5);
  }

  @Override
  public String name() {
    return "tan";
  }

  @Override
  public double value(double x) {
    return Math.tan(x);
  }

  @Override
  public double slope(double x) {
    return 1 + value(x) * value(x);
  }

  @Override
  public double curvature(double x) {
    return 2 * value(x) * slope(x);
  }

  @Override
  public double nextBreak(double x) {
    return StockCurve.multipleAbove(2 * x, 0) / 2;
  }

  @Override
  public double period() {
    return Math.PI;
  }
}
