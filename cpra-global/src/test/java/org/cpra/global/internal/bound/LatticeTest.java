package org.cpra.global.internal.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.List;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.internal.program.Program;
import org.cpra.global.Examples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatticeTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  /** On whole variables from −100 to 100, or open, with the constant 0.25. */
  @ParameterizedTest
  @CsvSource({
    "6, 4, 100, 2",
    "0.3, 0.9, 100, 0.3",
    "0.0002, 1, 100, 0.0002",
    "6, 4, Infinity, 2",
    "0.3, 0.9, Infinity, 0",
    "0.3, 0.9, 1e7, 0",
    "1, 0.00001, 100, 0",
    "1e14, 1, 100, 0"
  })
  void aBoundRisesToTheNextValueThatTheObjectiveCanTake(
      double slope, double product, double reach, double step) {
    Program program =
        Program.of(
            CanonicalProblem.builder(2)
                .objective(Quadratic.builder().b(0, -slope).c(0, 1, product).constant(0.25).build())
                .bounds(0, -reach, reach)
                .bounds(1, -reach, reach)
                .whole(0, 1)
                .atMost(Examples.sum(2), 1)
                .build());
    Lattice lattice = Lattice.of(program, program.bounds);
    assertThat(lattice.step()).isEqualTo(step);
    for (int x = -100; x <= 100; x++) {
      for (int y : new int[] {-100, 1, 99}) {
        double[] point = {x, y};
        BigDecimal value = Exact.of(program.objective, i -> Exact.of(point[i])).at();
        double near = value.doubleValue();
        for (double bound :
            new double[] {Math.nextDown(near), near - 0.9 * step - Math.ulp(near)}) {
          assertThat(new BigDecimal(lattice.raise(bound))).isLessThanOrEqualTo(value);
          assertThat(lattice.raise(bound)).isCloseTo(near, within(1e-9 + 4 * Math.ulp(near)));
        }
        if (step > 0) {
          double below = lattice.below(lattice.raise(near + step / 2));
          assertThat(new BigDecimal(below).add(new BigDecimal(0.25))).isGreaterThanOrEqualTo(value);
          assertThat(below + 0.25).isCloseTo(near, within(1e-9));
        }
      }
    }
    assertThat(lattice.raise(INF)).isEqualTo(INF);
    assertThat(lattice.below(INF)).isNaN();
  }

  @Test
  void aContinuousVariableOrATermOfVLeavesNoLattice() {
    ProblemBuilder builder =
        CanonicalProblem.builder(2)
            .objective(Examples.sum(2))
            .bounds(0, 0, 5)
            .bounds(1, 0.5, 5)
            .whole(0);
    for (CanonicalProblem problem :
        List.of(
            builder.build(),
            builder.whole(1).add(Functions.squares(1, 0.5), Examples.sum(2)).build())) {
      assertThat(Lattice.of(Program.of(problem), Program.of(problem).bounds).raise(0.5))
          .isEqualTo(0.5);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 3, 9, 2", "0.5, 3, 9, 2", "2, 3, 9, 1.2", "1, 3.5, 9, 1.2", "1, 3, 8.5, 1.2"})
  void aContinuousObjectiveWithOnlyWholeLimitsHasALattice(
      double weight, double limit, double upper, double raised) {
    CanonicalProblem problem =
        CanonicalProblem.builder(2)
            .objective(Quadratic.builder().b(1, -1).build())
            .bounds(0, 0, 5)
            .bounds(1, 0, upper)
            .whole(0)
            .add(Functions.inequality(-limit), Quadratic.builder().b(0, 1).b(1, weight).build())
            .build();
    assertThat(Lattice.of(Program.of(problem), Program.of(problem).bounds).raise(1.2))
        .isEqualTo(raised);
  }
}
