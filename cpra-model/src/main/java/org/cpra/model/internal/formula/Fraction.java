package org.cpra.model.internal.formula;

import java.math.BigInteger;
import java.util.stream.DoubleStream;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.internal.program.Interval;

/**
 * top × 2^twos / odd, in lowest terms. Doubles add up to it exactly where odd is 1, as it mostly
 * is; and then its arithmetic needs none of the greatest common divisors that make a library's
 * slow.
 */
record Fraction(BigInteger top, int twos, BigInteger odd) {
  static final Fraction ZERO = new Fraction(BigInteger.ZERO, 0, BigInteger.ONE);
  static final Fraction ONE = of(1);
  private static final int DIGITS = 53;

  private static Fraction of(BigInteger top, int twos, BigInteger odd) {
    if (top.signum() == 0) {
      return ZERO;
    }
    int more = top.getLowestSetBit();
    if (odd.equals(BigInteger.ONE)) {
      return new Fraction(top.shiftRight(more), twos + more, odd);
    }
    BigInteger common = top.gcd(odd);
    return new Fraction(top.shiftRight(more).divide(common), twos + more, odd.divide(common));
  }

  static Fraction of(double value) {
    if (!Double.isFinite(value)) {
      throw new UnsuitableProblemException("a coefficient comes to " + value);
    }
    int twos = Math.getExponent(value) - DIGITS + 1;
    return of(BigInteger.valueOf((long) Math.scalb(value, -twos)), twos, BigInteger.ONE);
  }

  /** An odd number; a large one is scaled to about 1, by a power of two. */
  static Fraction multiplier(BigInteger odd) {
    return new Fraction(odd, odd.bitLength() <= Byte.SIZE ? 0 : -odd.bitLength(), BigInteger.ONE);
  }

  int sign() {
    return top.signum();
  }

  Fraction plus(Fraction other) {
    int least = Math.min(twos, other.twos);
    BigInteger first = top.shiftLeft(twos - least);
    BigInteger second = other.top.shiftLeft(other.twos - least);
    return odd.equals(other.odd)
        ? of(first.add(second), least, odd)
        : of(first.multiply(other.odd).add(second.multiply(odd)), least, odd.multiply(other.odd));
  }

  Fraction minus(Fraction other) {
    return plus(new Fraction(other.top.negate(), other.twos, other.odd));
  }

  Fraction times(Fraction other) {
    return of(top.multiply(other.top), twos + other.twos, odd.multiply(other.odd));
  }

  /** Of a fraction that is not zero. */
  Fraction inverse() {
    return new Fraction(sign() < 0 ? odd.negate() : odd, -twos, top.abs());
  }

  /** Whether it is no sum of doubles. */
  boolean isDivided() {
    return !odd.equals(BigInteger.ONE);
  }

  boolean isDouble() {
    int digits = top.abs().bitLength();
    return !isDivided()
        && digits <= DIGITS
        && twos > Double.MIN_EXPONENT - DIGITS
        && twos + digits <= Double.MAX_EXPONENT + 1;
  }

  double nearest() {
    if (isDouble()) {
      return Math.scalb(top.doubleValue(), twos);
    }
    int shift = DIGITS + 2 - top.bitLength() + odd.bitLength();
    BigInteger[] parts =
        top.abs()
            .shiftLeft(Math.max(0, shift))
            .divideAndRemainder(odd.shiftLeft(Math.max(0, -shift)));
    BigInteger digits = parts[1].signum() == 0 ? parts[0] : parts[0].setBit(0);
    return sign() * Math.scalb(digits.doubleValue(), twos - shift);
  }

  /** The doubles next to it. */
  Interval range() {
    double near = nearest();
    int side = minus(of(near)).sign();
    return new Interval(side < 0 ? Math.nextDown(near) : near, side > 0 ? Math.nextUp(near) : near);
  }

  /** Doubles that add up to it exactly, the largest first. It must not be divided. */
  double[] pieces() {
    DoubleStream.Builder pieces = DoubleStream.builder();
    for (Fraction rest = this; rest.sign() != 0; ) {
      double piece = rest.nearest();
      if (piece == 0) {
        throw new UnsuitableProblemException("a coefficient has digits below the smallest number");
      }
      pieces.add(piece);
      rest = rest.minus(of(piece));
    }
    return pieces.build().toArray();
  }

  /** The binary places of its numerator or of its denominator, whichever has more. */
  int length() {
    return Math.max(top.abs().bitLength() + Math.max(0, twos), odd.bitLength() + Math.max(0, -twos))
        - 1;
  }

  /** As a proof has it. */
  @Override
  public String toString() {
    return isDouble()
        ? Notation.number(nearest())
        : top.shiftLeft(Math.max(0, twos)) + "/" + odd.shiftLeft(Math.max(0, -twos));
  }
}
