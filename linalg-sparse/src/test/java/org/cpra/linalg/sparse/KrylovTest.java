package org.cpra.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.cpra.linalg.Backends;
import org.cpra.linalg.SparseMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KrylovTest {
  private static final int ORDER = 60;
  private static final SymmetricOperator SECOND_DIFFERENCE =
      (x, y) ->
          Arrays.setAll(
              y, i -> 2 * x[i] - (i > 0 ? x[i - 1] : 0) - (i + 1 < x.length ? x[i + 1] : 0));

  @Test
  void conjugateGradientsFindTheParabola() {
    double[] expected = new double[ORDER];
    Arrays.setAll(expected, i -> (i + 1.0) * (ORDER - i) / 2);
    assertThat(
            new ConjugateGradient(1e-13, 200)
                .solve(SECOND_DIFFERENCE, r -> r, Vectors.filled(ORDER, 1))
                .x())
        .containsExactly(expected, within(1e-8));
  }

  @Test
  void conjugateGradientsStopOnTheBoundary() {
    var solution =
        new ConjugateGradient(1e-13, 200, 1500, () -> false)
            .solve(SECOND_DIFFERENCE, r -> r, Vectors.filled(ORDER, 1));
    double[] image = new double[ORDER];
    SECOND_DIFFERENCE.apply(solution.x(), image);
    assertThat(Vectors.norm(solution.x())).isCloseTo(1500, within(1e-8));
    assertThat(solution.decrease())
        .isCloseTo(Vectors.sum(solution.x()) - Vectors.dot(image, solution.x()) / 2, within(1e-7));
  }

  @Test
  void lsqrFitsALine() {
    SparseMatrix.Builder design = SparseMatrix.builder(4, 2);
    for (int i = 0; i < 4; i++) {
      design.add(i, 0, 1).add(i, 1, i + 1);
    }
    assertThat(
            Lsqr.solve(
                Backends.named("la4j").operator(design.build()),
                2,
                new double[] {6, 5, 7, 10},
                1e-14,
                50,
                () -> false))
        .containsExactly(new double[] {3.5, 1.4}, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(ints = {70, 400})
  void lanczosFindsTheLeastEigenvalueEvenPastTheOrder(int steps) {
    assertThat(
            Lanczos.least(SECOND_DIFFERENCE, Vectors.random(ORDER, new SplittableRandom(1)), steps)
                .value())
        .isCloseTo(2 - 2 * Math.cos(Math.PI / (ORDER + 1)), within(1e-9));
  }
}
