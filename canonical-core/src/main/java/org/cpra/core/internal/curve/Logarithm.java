package org.cpra.core.internal.curve;

/**
 * log x. In a variable power, which is exp(y log x), it is <i>closed</i>: log(x + δ) for δ =
 * exp(−2³⁰⁰). That changes no positive double's logarithm, and gives 0ʸ its value.
 */
public record Logarithm(boolean isClosed) implements StockCurve {
  @Override
  public String name() {
    return isClosed ? "log0" : "log";
  }

  @Override
  public double value(double x) {
    return isClosed && x == 0 ? -0x1p300 : Math.log(x);
  }

  @Override
  public double slope(double x) {
    return 1 / (x + 0);
  }

  @Override
  public double curvature(double x) {
    return -1 / (x * x);
  }

  @Override
  public double lower() {
    return 0;
  }
}
