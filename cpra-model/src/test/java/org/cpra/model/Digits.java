package org.cpra.model;

import java.math.BigDecimal;
import java.math.MathContext;
import org.apache.commons.math3.dfp.Dfp;
import org.apache.commons.math3.dfp.DfpField;

/** The stock functions to 50 digits, by another library. Outside a domain they throw. */
final class Digits {
  private static final DfpField FIELD = new DfpField(56);
  private static final MathContext CONTEXT = new MathContext(54);

  private Digits() {}

  static BigDecimal of(String name, BigDecimal argument) {
    Dfp x = dfp(argument);
    double size = Math.abs(argument.doubleValue());
    boolean isDefined =
        switch (name) {
          case "log", "log10" -> argument.signum() > 0;
          case "asin", "acos" -> argument.abs().compareTo(BigDecimal.ONE) <= 0;
          case "exp", "sinh", "cosh" ->
              size < 2000 || (name.equals("exp") && argument.signum() < 0);
          case "sin", "cos", "tan" -> size < 1e20;
          default -> true;
        };
    if (!isDefined) {
      throw new ArithmeticException(name);
    }
    return decimal(
        switch (name) {
          case "exp" -> size > 2000 ? dfp(new BigDecimal("1e-900")) : x.exp();
          case "log" -> x.log();
          case "log10" -> x.log().divide(FIELD.newDfp(10).log());
          case "sin" -> x.sin();
          case "cos" -> x.cos();
          case "tan" -> x.tan();
          case "asin" -> arcSine(x);
          case "acos" -> FIELD.getPi().divide(2).subtract(arcSine(x));
          case "atan" -> x.atan();
          case "sinh" -> size < 1e-20 ? x : x.sinh();
          case "cosh" -> x.cosh();
          default -> size < 1e-20 ? x : size > 100 ? FIELD.newDfp(argument.signum()) : x.tanh();
        });
  }

  private static Dfp arcSine(Dfp x) {
    return x.divide(x.multiply(x).negate().add(1).sqrt().add(1)).atan().multiply(2);
  }

  static BigDecimal pow(BigDecimal base, BigDecimal exponent) {
    if (base.signum() == 0 && exponent.signum() >= 0) {
      return exponent.signum() == 0 ? BigDecimal.ONE : base;
    }
    return of("exp", of("log", base).multiply(exponent));
  }

  private static Dfp dfp(BigDecimal value) {
    BigDecimal rounded = value.round(CONTEXT);
    return value.signum() == 0
        ? FIELD.getZero()
        : FIELD.newDfp(rounded.unscaledValue() + ".0e" + -rounded.scale());
  }

  private static BigDecimal decimal(Dfp value) {
    if (value.isNaN() || value.isInfinite()) {
      throw new ArithmeticException("overflow");
    }
    return new BigDecimal(value.toString());
  }
}
