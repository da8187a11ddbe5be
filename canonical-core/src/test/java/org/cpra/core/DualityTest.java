package org.cpra.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DualityTest {
  private static CanonicalProblem well(double tilt) {
    return CanonicalProblem.builder(1)
        .objective(Quadratic.builder().b(0, tilt).build())
        .add(Functions.squares(1, 2), Quadratic.builder().c(0, 0, 1).build())
        .build();
  }

  @ParameterizedTest
  @CsvSource({
    "0.236417, 2.114908, -1.029507, GLOBAL_MINIMUM",
    "-0.268701, -1.860806, 0.966503, LOCAL_MINIMUM",
    "-1.967716, -0.254102, 2.063004, LOCAL_MAXIMUM"
  })
  void criticalPairsHaveNoGapAndTheirOwnKind(double sigma, double x, double value, Triality kind) {
    assertThat(Duality.primal(well(0.5), new double[] {x})).isCloseTo(value, within(1e-6));
    assertThat(Duality.complementary(well(0.5), new double[] {x}, new double[] {sigma}))
        .isCloseTo(value, within(1e-6));
    assertThat(Duality.dual(well(0.5), new double[] {sigma})).isCloseTo(value, within(1e-6));
    assertThat(Triality.classify(well(0.5), new double[] {x}, new double[] {sigma}))
        .isEqualTo(kind);
    assertThat(Certificate.check(well(0.5), new double[] {sigma}).isPresent())
        .isEqualTo(kind == Triality.GLOBAL_MINIMUM);
  }

  @Test
  void bothMinimaOfTheSymmetricWellAreGlobalThoughGIsSingular() {
    assertThat(Triality.classify(well(0), new double[] {2}, new double[] {0}))
        .isEqualTo(Triality.GLOBAL_MINIMUM);
    assertThat(Triality.classify(well(0), new double[] {-2}, new double[] {0}))
        .isEqualTo(Triality.GLOBAL_MINIMUM);
    assertThat(Certificate.check(well(0), new double[] {0}).orElseThrow().bound()).isZero();
  }

  @Test
  void decidesNothingOffACriticalPointOrAtASaddle() {
    assertThat(Triality.classify(well(0.5), new double[] {1}, new double[] {0.5}))
        .isEqualTo(Triality.NOT_DECIDED);
    CanonicalProblem hat =
        CanonicalProblem.builder(2)
            .objective(Quadratic.builder().b(0, 0.5).build())
            .add(Functions.squares(1, 2), Quadratic.builder().c(0, 0, 1).c(1, 1, 1).build())
            .build();
    assertThat(Triality.classify(hat, new double[] {-1.860806, 0}, new double[] {-0.268701}))
        .isEqualTo(Triality.NOT_DECIDED);
  }

  @Test
  void aCertificateNeverExceedsAnyValueAndEqualsTheDual() {
    SplittableRandom random = new SplittableRandom(1);
    int proved = 0;
    for (int trial = 0; trial < 300; trial++) {
      CanonicalProblem problem =
          CanonicalProblem.builder(2)
              .add(Functions.ranges(1, 1), Quadratic.squaredDistanceTo(1, 0))
              .add(Functions.squares(2, 3), Quadratic.squareOf(random.nextDouble(), 1))
              .add(Functions.exponential(1), Quadratic.builder().c(0, 1, 1).b(1, 1).build())
              .build();
      double[] sigma = random.doubles(3, -0.3, 0.7).toArray();
      Optional<Certificate> certificate = Certificate.check(problem, sigma);
      if (certificate.isPresent()) {
        proved++;
        assertThat(sigma[0]).isLessThan(0.5);
        assertThat(certificate.get().bound())
            .isCloseTo(Duality.dual(problem, sigma), withinPercentage(1e-6))
            .isLessThan(Duality.primal(problem, random.doubles(2, -2, 2).toArray()));
      }
    }
    assertThat(proved).isBetween(30, 200);
  }

  @Test
  void aMissedConstraintMakesTheObjectiveInfinite() {
    CanonicalProblem ball =
        CanonicalProblem.builder(1).add(Functions.inequality(1), Quadratic.squareOf(1)).build();
    assertThat(Duality.primal(ball, new double[] {1})).isZero();
    assertThat(Duality.primal(ball, new double[] {1.001})).isInfinite();
  }
}
