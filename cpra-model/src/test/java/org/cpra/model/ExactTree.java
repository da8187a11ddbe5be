package org.cpra.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A formula twice over: through the public interface, and in arithmetic of its own. Sums and
 * products are exact; quotients and roots keep 200 digits, and other functions 35. Outside a domain
 * it throws an {@link ArithmeticException}.
 */
record ExactTree(Expression expression, Function<BigDecimal[], Value> exact) {
  private static final MathContext DIGITS = new MathContext(200);

  /** A value, with the size of its largest term. */
  record Value(BigDecimal value, double largest) {
    Value(BigDecimal value) {
      this(value, Math.abs(value.doubleValue()));
    }
  }

  static ExactTree of(Variable variable, int i) {
    return new ExactTree(variable, x -> new Value(x[i]));
  }

  static ExactTree of(double number) {
    return new ExactTree(Expression.of(number), x -> new Value(new BigDecimal(number)));
  }

  Value valueAt(double[] x) {
    return exact.apply(Arrays.stream(x).mapToObj(BigDecimal::new).toArray(BigDecimal[]::new));
  }

  BigDecimal at(double[] x) {
    return valueAt(x).value;
  }

  BigDecimal at(BigDecimal[] x) {
    return exact.apply(x).value;
  }

  ExactTree plus(ExactTree other) {
    return new ExactTree(
        expression.plus(other.expression),
        x -> {
          Value a = exact.apply(x);
          Value b = other.exact.apply(x);
          return new Value(a.value.add(b.value), Math.max(a.largest, b.largest));
        });
  }

  ExactTree minus(double number) {
    return plus(of(-number));
  }

  ExactTree times(double weight) {
    return new ExactTree(
        expression.times(weight),
        x -> {
          Value a = exact.apply(x);
          return new Value(a.value.multiply(new BigDecimal(weight)), a.largest * Math.abs(weight));
        });
  }

  ExactTree times(ExactTree other) {
    return new ExactTree(
        expression.times(other.expression), x -> new Value(at(x).multiply(other.at(x))));
  }

  ExactTree over(ExactTree other) {
    return new ExactTree(
        expression.over(other.expression),
        x -> {
          Value a = exact.apply(x);
          BigDecimal b = other.at(x);
          return new Value(a.value.divide(b, DIGITS), a.largest / Math.abs(b.doubleValue()));
        });
  }

  ExactTree pow(int exponent) {
    return new ExactTree(expression.pow(exponent), x -> new Value(at(x).pow(exponent)));
  }

  ExactTree abs() {
    return new ExactTree(expression.abs(), x -> new Value(at(x).abs()));
  }

  ExactTree sqrt() {
    return new ExactTree(expression.sqrt(), x -> new Value(at(x).sqrt(DIGITS)));
  }

  ExactTree call(String name, UnaryOperator<Expression> function) {
    return new ExactTree(function.apply(expression), x -> new Value(Digits.of(name, at(x))));
  }

  ExactTree pow(ExactTree exponent) {
    return new ExactTree(
        expression.pow(exponent.expression), x -> new Value(Digits.pow(at(x), exponent.at(x))));
  }

  ExactTree extreme(boolean isMost, ExactTree other) {
    return new ExactTree(
        isMost
            ? Expression.max(expression, other.expression)
            : Expression.min(expression, other.expression),
        x -> {
          Value a = exact.apply(x);
          Value b = other.exact.apply(x);
          return new Value(
              isMost ? a.value.max(b.value) : a.value.min(b.value), Math.max(a.largest, b.largest));
        });
  }
}
