package org.cpra.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.Quadratic;
import org.cpra.core.Result;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixSolverTest {
  private static CanonicalProblem well(double tilt) {
    return CanonicalProblem.builder(1)
        .objective(Quadratic.builder().b(0, tilt).build())
        .add(Functions.squares(1, 2), Quadratic.builder().c(0, 0, 1).build())
        .build();
  }

  @ParameterizedTest
  @ValueSource(strings = {"schur", "paper"})
  void solvesTheDoubleWellWithLGoingToZero(String form) {
    Result result = new MatrixSolver().with("form", form).solve(well(0.5));
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.x()[0]).isCloseTo(2.114908, within(1e-6));
    assertThat(result.objective()).isCloseTo(-1.0295073, within(1e-7));
    assertThat(result.l().get(0, 0)).isLessThan(1e-6);
  }

  @Test
  void findsAMinimumOfTheSymmetricWellThoughGIsSingular() {
    Result result = new MatrixSolver().solve(well(0));
    assertThat(result.isOptimal()).isTrue();
    assertThat(Math.abs(result.x()[0])).isCloseTo(2, within(1e-5));
    assertThat(result.bound().orElseThrow()).isCloseTo(0, within(1e-12));
  }

  @Test
  void findsAnInteriorThatNoGuessReaches() {
    // G = [[−1, 5 + σ₁], [5 + σ₁, −1]] + σ₀ diag(1, −0.9) + σ₂ diag(−1, 1) needs σ₀ > 20.
    CanonicalProblem problem =
        CanonicalProblem.builder(2)
            .objective(Quadratic.builder().c(0, 0, -1).c(1, 1, -1).c(0, 1, 5).b(0, 1).build())
            .add(Functions.squares(1, 0), Quadratic.builder().c(0, 0, 1).c(1, 1, -0.9).build())
            .add(Functions.squares(1, 0), Quadratic.builder().c(0, 1, 1).build())
            .add(Functions.squares(1, 0), Quadratic.builder().c(0, 0, -1).c(1, 1, 1).build())
            .build();
    Result result = new MatrixSolver().solve(problem);
    assertThat(result.status()).isIn(Status.OPTIMAL, Status.DUALITY_GAP);
    assertThat(result.sigma()[0]).isGreaterThan(20);
    assertThat(result.bound().orElseThrow()).isLessThanOrEqualTo(result.objective());
  }

  @Test
  void saysThatNoInteriorExists() {
    Result result =
        new MatrixSolver()
            .solve(
                CanonicalProblem.builder(2)
                    .objective(Quadratic.builder().b(0, 1).build())
                    .add(Functions.squares(1, 1), Quadratic.builder().c(0, 1, 1).build())
                    .build());
    assertThat(result.status()).isEqualTo(Status.NO_INTERIOR);
    assertThat(result.termination().reason()).isEqualTo(Termination.Reason.UNBOUNDED);
    assertThat(result.bound()).isEmpty();
  }

  @Test
  void refusesWhatIsTooLargeWithTheMemoryAndTheRemedy() {
    CanonicalProblem large =
        CanonicalProblem.builder(200_000)
            .add(Functions.squares(1, 1), Quadratic.squareOf(1))
            .build();
    assertThatThrownBy(() -> new MatrixSolver().with("form", "schur").solve(large))
        .hasMessageContaining("4480 GB")
        .hasMessageContaining("lowrank");
    assertThat(new MatrixSolver().with("form", "paper").obstacle(large).orElseThrow())
        .contains("stops at 1500");
  }

  @Test
  void theSchurComplementEqualsItsDefinition() {
    SplittableRandom random = new SplittableRandom(1);
    int n = 9;
    List<Quadratic> measures =
        List.of(
            Quadratic.squareOf(random.doubles(n).toArray()),
            Quadratic.builder().c(0, 1, 2).c(3, 8, -1).c(4, 4, 3).b(5, 1).build(),
            Quadratic.builder().c(1, 1, 1).c(1, 2, 3).c(2, 2, -1).build());
    CompiledProblem structure =
        new CompiledProblem(n, 1, Quadratic.builder().build(), 3, measures::get);
    DenseMatrix[] pair = new DenseMatrix[2];
    for (int t = 0; t < 2; t++) {
      pair[t] = new DenseMatrix(n, n, random.doubles(n * n).toArray());
      pair[t].mirrorLower();
    }
    double[] jacobian = structure.jacobian(random.doubles(n).toArray(), 1);
    DenseMatrix schur = new SchurComplement(structure).form(pair[0], pair[1], jacobian, 1);
    for (int k = 0; k < 3; k++) {
      for (int l = 0; l <= k; l++) {
        double[][] units = new double[2][3];
        units[0][k] = 1;
        units[1][l] = 1;
        double[] row = new double[n];
        structure.addTransposed(jacobian, 1, units[0], row);
        double expected = structure.rowTimes(l, jacobian, 1, Dense.times(pair[1], row, 1));
        double[] product =
            ScalarMatrices.times(
                structure.combination(units[0]),
                Dense.times(
                    pair[0],
                    ScalarMatrices.times(structure.combination(units[1]), pair[1].data(), n),
                    n),
                n);
        for (int i = 0; i < n; i++) {
          expected += product[i * n + i];
        }
        assertThat(schur.get(k, l)).isCloseTo(expected, within(1e-9));
      }
    }
  }
}
