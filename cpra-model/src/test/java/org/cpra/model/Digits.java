package org.cpra.model;

import java.math.BigDecimal;
import java.math.MathContext;
import org.apache.commons.math3.dfp.Dfp;
import org.apache.commons.math3.dfp.DfpField;

/** The stock functions to some 35 digits, by another library. Outside a domain they throw. */
final class Digits {
  private static final DfpField FIELD = new DfpField(56);
  private static final MathContext CONTEXT = new MathContext(54);

  /** There is a value, but this class cannot find it. */
  static final class TooLarge extends ArithmeticException {
    private static final long serialVersionUID = 1;
  }

  private Digits() {}

  static BigDecimal of(String name, BigDecimal argument) {
    Dfp x = dfp(argument);
    double size = Math.abs(argument.doubleValue());
    if (size
        > (name.matches("exp|sinh|cosh")
            ? 2e4
            : name.matches("sin|cos|tan") ? 1e18 : Double.POSITIVE_INFINITY)) {
      throw new TooLarge();
    }
    boolean isDefined =
        switch (name) {
          case "log", "log10" -> argument.signum() > 0;
          case "asin", "acos" -> argument.abs().compareTo(BigDecimal.ONE) <= 0;

          default -> true;
        };
    if (!isDefined) {
      throw new ArithmeticException(name);
    }
    return decimal(
        switch (name) {
          case "exp" -> x.exp();
          case "log" -> x.log();
          case "log10" -> x.log().divide(FIELD.newDfp(10).log());
          case "sin" -> x.sin();
          case "cos" -> x.cos();
          case "tan" -> x.tan();
          case "asin" -> arcSine(x);
          case "acos" -> arcSine(x.negate().add(1).divide(2).sqrt()).multiply(2);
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
      throw new TooLarge();
    }
    return new BigDecimal(value.toString());
  }
}
