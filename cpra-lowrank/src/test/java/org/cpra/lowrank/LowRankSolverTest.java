package org.cpra.lowrank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.Quadratic;
import org.cpra.core.Result;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.Status;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;
import org.junit.jupiter.api.Test;

class LowRankSolverTest {
  @Test
  void escapesTheLocalMinimumOfTheDoubleWellByAddingAColumn() {
    CanonicalProblem well =
        CanonicalProblem.builder(1)
            .objective(Quadratic.builder().b(0, 0.5).build())
            .add(Functions.squares(1, 2), Quadratic.builder().c(0, 0, 1).build())
            .build();
    Result result =
        new LowRankSolver().solve(well, SolverOptions.defaults().withStart(Start.at(-1.860806)));
    assertThat(result.isOptimal()).isTrue();
    assertThat(result.x()[0]).isCloseTo(2.114908, within(1e-4));
    assertThat(result.lifting().columns()).isPositive();
  }

  @Test
  void findsALeastEigenvalueUnderAnEqualityOnManyVariables() {
    int n = 300;
    Quadratic.Builder a = Quadratic.builder();
    for (int i = 0; i < n; i++) {
      a.c(i, i, -1).c(i, (i + 1) % n, -1);
    }
    Result result =
        new LowRankSolver()
            .solve(
                CanonicalProblem.builder(n)
                    .objective(a.build())
                    .add(Functions.equality(2), Quadratic.squaredDistanceTo(new double[n]))
                    .build());
    assertThat(result.bound().orElseThrow()).isBetween(-3.00001, -3.0);
    assertThat(result.status()).isIn(Status.OPTIMAL, Status.DUALITY_GAP);
  }

  @Test
  void theHessianMatchesFiniteDifferencesOfTheGradient() {
    CanonicalProblem problem =
        CanonicalProblem.builder(3)
            .objective(Quadratic.squareOf(1, -1, 2))
            .add(
                Functions.logSumExp(2, 1),
                Quadratic.squareOf(1, 1, 0),
                Quadratic.builder().c(1, 2, 1).b(0, 1).build())
            .add(Functions.equality(1), Quadratic.squaredDistanceTo(1, 0, 0))
            .build();
    FactoredLagrangian lagrangian =
        new FactoredLagrangian(
            CompiledProblem.of(problem),
            problem.function(),
            0,
            new double[] {0, 0, 1},
            new double[] {0, 0, 0.3},
            2,
            new SolveContext(SolverOptions.defaults()));
    SplittableRandom random = new SplittableRandom(1);
    double[] y = Vectors.random(6, random);
    double[] way = Vectors.random(6, random);
    double[] product = new double[6];
    FactoredLagrangian.Point up = lagrangian.at(Vectors.plus(y, 1e-6, way), 2);
    FactoredLagrangian.Point down = lagrangian.at(Vectors.plus(y, -1e-6, way), 2);
    lagrangian.hessian(lagrangian.at(y, 2)).apply(way, product);
    assertThat((up.value() - down.value()) / 2e-6)
        .isCloseTo(Vectors.dot(lagrangian.at(y, 2).gradient(), way), within(1e-7));
    assertThat(Vectors.scale(Vectors.plus(up.gradient(), -1, down.gradient()), 1 / 2e-6))
        .containsExactly(product, within(1e-6));
  }
}
