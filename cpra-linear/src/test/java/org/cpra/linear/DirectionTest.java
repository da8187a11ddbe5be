package org.cpra.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.SolverOptions;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.SolveContext;
import org.junit.jupiter.api.Test;

class DirectionTest {
  private static CanonicalProblem problem(SplittableRandom random) {
    ProblemBuilder builder = CanonicalProblem.builder(4);
    for (int k = 0; k < 9; k++) {
      builder.add(
          k == 0 ? Functions.equality(2) : Functions.squares(random.nextDouble(0.5, 2), 1),
          Quadratic.squareOf(random.doubles(4, -1, 1).toArray()));
    }
    return builder.sigmaFloor(new double[9]).build();
  }

  private static LinearIterate iterate(CanonicalProblem problem, String direction, long seed) {
    Parameters parameters = new Parameters();
    for (var entry :
        new LinearSolver()
            .with("direction", direction)
            .with("lsqr-tolerance", "1e-14")
            .parameters()
            .entrySet()) {
      parameters = parameters.choice(entry.getKey(), entry.getValue());
    }
    SplittableRandom random = new SplittableRandom(seed);
    return new LinearIterate(
        new Equations(
            problem,
            CompiledProblem.of(problem),
            new double[9],
            parameters,
            new SolveContext(SolverOptions.defaults())),
        random.doubles(4, -1, 1).toArray(),
        random.doubles(9, 0, 1).toArray(),
        random.doubles(9, 0.05, 3).toArray(),
        random.doubles(9, 1.5, 3).toArray(),
        0.3);
  }

  @Test
  void theExactDirectionIsLsqrs() {
    for (long seed = 0; seed < 20; seed++) {
      CanonicalProblem problem = problem(new SplittableRandom(seed));
      LinearIterate exact =
          iterate(problem, "exact", seed)
              .direction()
              .orElseThrow()
              .at()
              .apply(0.5)
              .orElseThrow()
              .point()
              .get();
      LinearIterate lsqr =
          iterate(problem, "lsqr", seed)
              .direction()
              .orElseThrow()
              .at()
              .apply(0.5)
              .orElseThrow()
              .point()
              .get();
      assertThat(exact.x).containsExactly(lsqr.x, within(1e-8));
      for (int block = 0; block < 5; block++) {
        assertThat(exact.h.all().get(block)).containsExactly(lsqr.h.all().get(block), within(1e-7));
      }
    }
  }

  @Test
  void slopesMatchFiniteDifferencesAndTheSafeguardAlwaysDescends() {

    for (long seed = 0; seed < 200; seed++) {
      LinearIterate point = iterate(problem(new SplittableRandom(seed)), "exact", seed);
      for (var ray : List.of(point.direction().orElseThrow(), point.safeguard().orElseThrow())) {
        assertThat(
                (ray.at().apply(1e-7).orElseThrow().change()
                        - ray.at().apply(-1e-7).orElseThrow().change())
                    / 2e-7)
            .isCloseTo(ray.slope(), within(1e-4 * (1 + Math.abs(ray.slope()))));
      }
      assertThat(point.safeguard().orElseThrow().slope()).isNegative();
    }
  }

  @Test
  void saysWhyItDoesNotApplyAndRefusesBadParameters() {
    CanonicalProblem problem =
        CanonicalProblem.builder(2)
            .add(Functions.squares(1, 1), Quadratic.builder().c(0, 1, 1).build())
            .build();
    assertThat(new LinearSolver().obstacle(problem).orElseThrow()).contains("sigmaFloor");
    assertThatThrownBy(() -> new LinearSolver().solve(problem))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new LinearSolver().with("beta", "2")).hasMessageContaining("below 1");
    assertThatThrownBy(() -> new LinearSolver().with("bta", "0.1")).hasMessageContaining("beta");
  }
}
