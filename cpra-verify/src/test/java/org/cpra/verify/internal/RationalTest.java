package org.cpra.verify.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Against BigDecimal. */
class RationalTest {
  private static final MathContext DIGITS = new MathContext(2000);

  private static double draw(SplittableRandom random) {
    return Math.scalb(
        random.nextInt(3) == 0 ? random.nextInt(1, 9) : random.nextGaussian(),
        random.nextInt(4) == 0 ? random.nextInt(-1000, 1000) : 0);
  }

  @Test
  void itsRangeIsTheDoublesNextToIt() {
    SplittableRandom random = new SplittableRandom(1);
    for (int t = 0; t < 2000; t++) {
      double[] v = {draw(random), draw(random), draw(random), draw(random)};
      Interval range =
          Rational.of(v[0])
              .times(Rational.of(v[1]))
              .plus(Rational.of(v[2]))
              .times(Rational.of(v[3]).inverse())
              .range();
      BigDecimal exact =
          new BigDecimal(v[0])
              .multiply(new BigDecimal(v[1]))
              .add(new BigDecimal(v[2]))
              .divide(new BigDecimal(v[3]), DIGITS);
      assertThat(
              range.low() == Double.NEGATIVE_INFINITY
                  || new BigDecimal(range.low()).compareTo(exact) <= 0)
          .isTrue();
      assertThat(
              range.high() == Double.POSITIVE_INFINITY
                  || new BigDecimal(range.high()).compareTo(exact) >= 0)
          .isTrue();
      assertThat(range.high()).isLessThanOrEqualTo(Math.nextUp(range.low()) + 0);
    }
  }

  @Test
  void quotientsAndRootsKeepThirtyDigits() {
    SplittableRandom random = new SplittableRandom(2);
    for (int t = 0; t < 500; t++) {
      double a = Math.exp(10 * random.nextGaussian());
      double b = random.nextGaussian();
      BigDecimal exact =
          new BigDecimal(a)
              .sqrt(MathContext.DECIMAL128)
              .divide(new BigDecimal(b), MathContext.DECIMAL128);
      Interval rest = Ball.of(a).sqrt().over(Ball.of(b)).add(-exact.doubleValue()).range();
      double unit = Math.abs(exact.doubleValue());
      assertThat(exact.subtract(new BigDecimal(exact.doubleValue())).doubleValue())
          .isBetween(rest.low() - 1e-32 * unit, rest.high() + 1e-32 * unit);
      assertThat(rest.high() - rest.low()).isLessThan(1e-29 * unit);
    }
  }
}
