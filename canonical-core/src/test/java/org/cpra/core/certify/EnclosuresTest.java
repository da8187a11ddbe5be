package org.cpra.core.certify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Functions;
import org.cpra.core.Quadratic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnclosuresTest {
  private final SplittableRandom random = new SplittableRandom(1);

  private double wild(int decades) {
    return random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-decades, decades + 1));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 10, 100, 160})
  void theExactSumLiesInside(int decades) {
    for (int trial = 0; trial < 200; trial++) {
      Enclosures sum = new Enclosures(1);
      BigDecimal exact = BigDecimal.ZERO;
      for (int t = 0; t < 6; t++) {
        double a = wild(decades);
        double b = wild(decades);
        double c = wild(decades / 2);
        sum.add(0, a, b, c);
        sum.add(0, -a * b, c);
        exact =
            exact
                .add(new BigDecimal(a).multiply(new BigDecimal(b)).multiply(new BigDecimal(c)))
                .subtract(
                    Double.isFinite(a * b)
                        ? new BigDecimal(a * b).multiply(new BigDecimal(c))
                        : BigDecimal.ZERO);
      }
      assertThat(
              Double.isInfinite(sum.lower(0)) || new BigDecimal(sum.lower(0)).compareTo(exact) <= 0)
          .isTrue();
      assertThat(
              Double.isInfinite(sum.upper(0)) || new BigDecimal(sum.upper(0)).compareTo(exact) >= 0)
          .isTrue();
    }
  }

  @Test
  void noPointOfAParabolaIsBelowItsLeast() {
    for (int trial = 0; trial < 5000; trial++) {
      double a = wild(3);
      double g = wild(3);
      double low = wild(3);
      double high = low + Math.abs(wild(3));
      double least = Directed.least(a, g, g, low, high);
      BigDecimal attained =
          Stream.of(low, high, Math.max(low, Math.min(high, -g / (2 * a))))
              .map(BigDecimal::new)
              .map(d -> d.multiply(d.multiply(new BigDecimal(a)).add(new BigDecimal(g))))
              .min(BigDecimal::compareTo)
              .orElseThrow();
      assertThat(new BigDecimal(least)).isLessThanOrEqualTo(attained);
      assertThat(least).isCloseTo(attained.doubleValue(), withinPercentage(1e-6));
    }
  }

  /**
   * Gram matrices of too few vectors are singular, so rounding makes about half of them indefinite.
   */
  @Test
  void aMatrixThatOnlyRoundsToDefiniteProvesNothing() {
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      double a = random.nextDouble(0.1, 1);
      double b = random.nextDouble(0.1, 1);
      CanonicalProblem problem =
          CanonicalProblem.builder(2)
              .objective(Quadratic.squareOf(a, b))
              .add(Functions.squares(1, 0), Quadratic.builder().build())
              .build();
      BigDecimal determinant =
          new BigDecimal(2 * a * a)
              .multiply(new BigDecimal(2 * b * b))
              .subtract(new BigDecimal(2 * b * a).pow(2));
      assertThat(Certificate.check(problem, new double[1]).isPresent())
          .isEqualTo(determinant.signum() >= 0);
      refused += determinant.signum() < 0 ? 1 : 0;
    }
    assertThat(refused).isBetween(50, 150);
  }

  /** Three scales do not fit two doubles, so each sum has a head, a tail and a radius. */
  @Test
  void everyReadingOfASumIsTrueAndSharp() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 500; trial++) {
      Enclosures part = new Enclosures(1);
      BigDecimal exact = BigDecimal.ZERO;
      double big = 1e40 * random.nextGaussian();
      double middle = 1e20 * random.nextGaussian();
      for (double value :
          new double[] {
            big, middle, random.nextGaussian(), -big * (trial % 2), -middle * (trial % 2)
          }) {
        part.add(0, value);
        exact = exact.add(new BigDecimal(value));
      }
      double factor = random.nextGaussian();
      Enclosures sum = new Enclosures(1);
      sum.add(0, factor, part, 0);
      BigDecimal rest =
          exact.multiply(new BigDecimal(factor)).subtract(new BigDecimal(sum.value(0)));
      assertThat(rest.abs()).isLessThanOrEqualTo(new BigDecimal(sum.error(0)));
      assertThat(sum.error(0)).isLessThan(1e6 + Math.ulp(sum.value(0)));
      assertThat(new BigDecimal(sum.beyond(0, sum.value(0)))).isLessThanOrEqualTo(rest);
      assertThat(sum.beyond(0, sum.value(0))).isCloseTo(rest.doubleValue(), within(1e11));
    }
  }

  @Test
  void whatCancelsIsExactAndWhatUnderflowsIsNot() {
    Enclosures sums = new Enclosures(3);
    DoubleStream.of(1e20, 1, 2, -1e20).forEach(value -> sums.add(0, value));
    assertThat(List.of(sums.value(0), sums.error(0))).containsExactly(3.0, 0.0);
    sums.add(1, 1e-200, 1e-200);
    sums.add(2, 1e-200, 1e-200, 1e300);
    assertThat(sums.upper(1)).isPositive();
    assertThat(sums.upper(2)).isGreaterThan(1e-100);
  }

  @Test
  void aLogarithmIsRoundedUp() {
    BigDecimal ofTwo = new BigDecimal("0.69314718055994530941723212145817657");
    for (int power = -40; power <= 40; power++) {
      double above = Directed.logUp(Math.scalb(1.0, power));
      assertThat(
              new BigDecimal(above)
                  .subtract(ofTwo.multiply(BigDecimal.valueOf(power)))
                  .doubleValue())
          .isBetween(0.0, 2e-14 * Math.abs(Integer.signum(power)));
    }
  }
}
