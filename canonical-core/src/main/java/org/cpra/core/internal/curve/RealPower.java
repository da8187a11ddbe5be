package org.cpra.core.internal.curve;

/** xᵖ, for p other than 0 and 1. Unless p is whole and positive, x must not be negative. */
public record RealPower(double exponent) implements StockCurve {
  @Override
  public String name() {
    return exponent == 0.5 ? "sqrt" : "pow";
  }

  @Override
  public double value(double x) {
    return exponent == 0.5 ? Math.sqrt(x + 0) : Math.pow(x + 0, exponent);
  }

  @Override
  public double slope(double x) {
    // The rounding of p − 1 would be magnified by log x.
    double quotient = value(x) / x;
    return exponent
        * (Double.isFinite(quotient) && Math.abs(value(x)) >= Double.MIN_NORMAL
            ? quotient
            : Math.pow(x + 0, exponent - 1));
  }

  @Override
  public double curvature(double x) {
    return exponent * (exponent - 1) * Math.pow(x + 0, exponent - 2);
  }

  @Override
  public double nextBreak(double x) {
    return exponent % 2 == 1 ? StockCurve.zeroAbove(x) : Double.POSITIVE_INFINITY;
  }

  @Override
  public double lower() {
    return exponent > 0 && exponent % 1 == 0 ? Double.NEGATIVE_INFINITY : 0;
  }
}
