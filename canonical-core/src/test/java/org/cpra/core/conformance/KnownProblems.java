package org.cpra.core.conformance;

import java.util.List;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;

/** Small problems whose optima are known in closed form. */
final class KnownProblems {
  /** The root of x³/2 − 2x − 1/2 near 2.11 gives this value. */
  static final Known TILTED_WELL = new Known("tilted double well", well(0.5), -1.029507282551);

  /** The largest cut has 4 of the 5 edges, and the relaxation's has 5(1 + cos π/5)/2. */
  static final Known FIVE_CYCLE = new Known("5-cycle", fiveCycle(), -3);

  static final double FIVE_CYCLE_RELAXED = -5 * Math.cos(Math.PI / 5);

  static final List<Known> ALL =
      List.of(
          TILTED_WELL,
          FIVE_CYCLE,
          new Known("symmetric double well", well(0), 0),
          new Known(
              "x on the unit circle",
              CanonicalProblem.builder(2)
                  .objective(Quadratic.builder().b(0, -1).build())
                  .add(Functions.equality(1), Quadratic.squaredDistanceTo(0, 0))
                  .sigmaFloor(0)
                  .build(),
              -1),
          new Known(
              "a saddle in the unit disc",
              CanonicalProblem.builder(2)
                  .objective(Quadratic.builder().c(0, 0, -2).c(1, 1, 2).b(0, 1).build())
                  .add(Functions.inequality(1), Quadratic.squaredDistanceTo(0, 0))
                  .sigmaFloor(1)
                  .build(),
              -2),
          new Known(
              "exp(x²), without a floor",
              CanonicalProblem.builder(1)
                  .add(Functions.exponential(1), Quadratic.squareOf(1))
                  .build(),
              1));

  private KnownProblems() {}

  record Known(String name, CanonicalProblem problem, double optimum) {}

  private static CanonicalProblem well(double tilt) {
    return CanonicalProblem.builder(1)
        .objective(Quadratic.builder().b(0, tilt).build())
        .add(Functions.squares(1, 2), Quadratic.builder().c(0, 0, 1).build())
        .sigmaFloor(0)
        .build();
  }

  /** Σ xᵢxᵢ₊₁ with xᵢ² = 1. */
  private static CanonicalProblem fiveCycle() {
    ProblemBuilder problem = CanonicalProblem.builder(5);
    Quadratic.Builder edges = Quadratic.builder();
    for (int i = 0; i < 5; i++) {
      edges.c(i, (i + 1) % 5, 1);
      problem.add(Functions.equality(0.5), Quadratic.builder().c(i, i, 1).build());
    }
    return problem.objective(edges.build()).sigmaFloor(2, 2, 2, 2, 2).build();
  }
}
