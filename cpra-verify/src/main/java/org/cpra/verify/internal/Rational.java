package org.cpra.verify.internal;

import java.math.BigDecimal;
import java.math.BigInteger;

/** A fraction in lowest terms, with a positive bottom. */
public record Rational(BigInteger top, BigInteger bottom) implements Comparable<Rational> {
  static final Rational ZERO = new Rational(BigInteger.ZERO, BigInteger.ONE);
  static final Rational ONE = new Rational(BigInteger.ONE, BigInteger.ONE);
  private static final int DIGITS = 53;

  /** The bottom must not be zero. */
  static Rational of(BigInteger top, BigInteger bottom) {
    if (top.signum() == 0) {
      return ZERO;
    }
    // Most bottoms are powers of two, which need no greatest common divisor.
    int twos = Math.min(top.getLowestSetBit(), bottom.getLowestSetBit());
    if (bottom.signum() > 0 && bottom.getLowestSetBit() == bottom.bitLength() - 1) {
      return new Rational(top.shiftRight(twos), bottom.shiftRight(twos));
    }
    BigInteger common = top.gcd(bottom).multiply(BigInteger.valueOf(bottom.signum()));
    return new Rational(top.divide(common), bottom.divide(common));
  }

  static Rational of(double value) {
    Flaw.unless(Double.isFinite(value), "a number is not finite");
    int exponent = Math.getExponent(value) - DIGITS + 1;
    BigInteger digits = BigInteger.valueOf((long) Math.scalb(value, -exponent));
    return of(
        digits.shiftLeft(Math.max(0, exponent)), BigInteger.ONE.shiftLeft(Math.max(0, -exponent)));
  }

  public static Rational of(BigDecimal value) {
    BigDecimal plain = value.setScale(Math.max(0, value.scale()));
    return of(plain.unscaledValue(), BigInteger.TEN.pow(plain.scale()));
  }

  boolean isWhole() {
    return top.mod(bottom).signum() == 0;
  }

  int sign() {
    return top.signum();
  }

  Rational negated() {
    return new Rational(top.negate(), bottom);
  }

  Rational plus(Rational other) {
    return of(
        top.multiply(other.bottom).add(other.top.multiply(bottom)), bottom.multiply(other.bottom));
  }

  Rational times(Rational other) {
    return of(top.multiply(other.top), bottom.multiply(other.bottom));
  }

  Rational pow(int exponent) {
    return new Rational(top.pow(exponent), bottom.pow(exponent));
  }

  Rational inverse() {
    Flaw.unless(sign() != 0, "a divisor is zero");
    return of(bottom, top);
  }

  @Override
  public int compareTo(Rational other) {
    return top.multiply(other.bottom).compareTo(other.top.multiply(bottom));
  }

  /** The largest double that is at most this; −∞ if there is none. */
  double below() {
    int shift = DIGITS + 2 - top.bitLength() + bottom.bitLength();
    BigInteger digits =
        top.shiftLeft(Math.max(0, shift)).divide(bottom.shiftLeft(Math.max(0, -shift)));
    double value =
        Math.nextUp(
            Math.min(Math.scalb(digits.doubleValue(), -shift), Math.nextDown(Double.MAX_VALUE)));
    while (Double.isFinite(value) && of(value).compareTo(this) > 0) {
      value = Math.nextDown(value);
    }
    return value + 0;
  }

  Interval range() {
    return new Interval(below(), 0 - negated().below());
  }

  Ball toBall() {
    double large = below();
    return Double.isFinite(large)
        ? Ball.of(plus(of(-large)).range()).add(large)
        : Ball.of(Interval.ALL);
  }
}
