package org.cpra.examples.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cpra.examples.internal.Polynomials.minimize;
import static org.cpra.examples.internal.Polynomials.q;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Duality;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.UnboundedPath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Problems with known answers, each of a kind that is hard on scaling, interiors or rounding. */
class ClassicsTest {
  private static final List<String> RELAXING = List.of("matrix", "lowrank");

  private record Known(String name, ProblemBuilder builder, double optimum, boolean tight) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Known> solvable() {
    double c = 10000005;
    Quadratic far = Quadratic.squaredDistanceTo(c);
    return Stream.of(
        new Known(
            "far from the origin",
            minimize(1, "0")
                .add(Functions.squares(1, 1), far)
                .add(Functions.squares(9, 13.0 / 3), far),
            5,
            true),
        new Known(
            "a heavy penalty",
            minimize(2, "-0.125x", "5e9 (x - y)", "0.5 (0.5xx + 0.5yy - 2)"),
            -0.1777427,
            true),
        new Known("a tiny row", minimize(1, "xx + x", "1e-8xx = 4e-8"), 2, true),
        new Known("a tiny variable", minimize(1, "1e8xx", "xx = 1e-8"), 1, true),
        new Known("a tiny ball", minimize(1, "0.5xx - x", "xx <= 1e-8"), 5e-9 - 1e-4, true),
        new Known("a ball that is a point", minimize(1, "1000x", "xx <= 0"), 0, true),
        new Known("Rosenbrock", minimize(2, "xx - 2x + 1", "100 (xx - y)"), 0, true),
        new Known("an epigraph", minimize(2, "y", "xx - 2x - y <= 0"), -1, true),
        new Known(
            "an epigraph whose multiplier is no double",
            minimize(2, "0.3y", "xx - 2x - 0.7y <= 0"),
            -3.0 / 7,
            true),
        new Known(
            "a linear program",
            minimize(2, "x + y", "x >= 1", "y >= 1", "x + 2y >= 4.3"),
            2.65,
            true),
        new Known(
            "one with free variables",
            minimize(2, "0.3x + 0.7y", "3x + y >= 1", "x + 7y >= 3"),
            0.34,
            true),
        new Known(
            "a flat minimum far away", minimize(1, "0").add(Functions.squares(1, 0), far), 0, true),
        new Known("a hyperbola", minimize(2, "0", "0.5 (xy - 1)"), 0, true),
        new Known(
            "an independent pair",
            minimize(2, "-x - y", "xx - x = 0", "yy - y = 0", "xy = 0"),
            -1,
            true),
        new Known(
            "a steep exponential",
            minimize(1, "-30x").add(Functions.exponential(1), q("xx")),
            -35.523358,
            true),
        new Known(
            "a narrow exponential",
            minimize(1, "-x").add(Functions.exponential(1), q("1e4xx")),
            0.999975,
            true),
        new Known("a shifted double well", minimize(1, "0", "0.5 (xx - 2x - 3)"), 0, true),
        new Known("Himmelblau", minimize(2, "0", "1 (xx + y - 11)", "1 (x + yy - 7)"), 0, true));
  }

  static Stream<Known> constrained() {
    return Stream.of(
        new Known("a circle of optima", minimize(2, "-xx - yy", "xx + yy = 1"), -1, true),
        new Known(
            "a triangle's cut",
            minimize(3, "xy + yz + xz", "xx = 1", "yy = 1", "zz = 1"),
            -1,
            false),
        new Known("a convex bound", minimize(1, "0.5xx - x", "x <= 2"), -0.5, true),
        new Known(
            "the other tilt",
            minimize(1, "0.5x", "0.5 (0.5xx - 2)").sigmaFloor(0),
            -1.029507,
            true),
        new Known("a concave box", minimize(1, "-xx", "x >= -1", "x <= 2"), -4, true),
        new Known(
            "a saddle on a line", minimize(2, "-xx + 3yy - y", "x - y = 0.25"), -0.34375, true),
        new Known(
            "a singular convex program",
            minimize(2, "xx + 2xy + yy - 2x - 2y", "x + y <= 5"),
            -1,
            true),
        new Known("a flat minimum", minimize(1, "0", "1 (xx)"), 0, true),
        new Known("an unused variable", minimize(3, "-xx + z", "xx + zz <= 1"), -1.25, true),
        new Known(
            "two ellipsoids",
            minimize(2, "-4xx + 2xy - 2yy + x + y", "xx + yy <= 1", "1.5xx + 0.5yy <= 1"),
            -4,
            false),
        new Known(
            "Floudas' concave knapsack",
            minimize(
                    5,
                    "42x + 44y + 45z + 47t + 47.5u - 50xx - 50yy - 50zz - 50tt - 50uu",
                    "20x + 12y + 11z + 7t + 4u <= 40")
                .bounds(0, 0, 1)
                .bounds(1, 0, 1)
                .bounds(2, 0, 1)
                .bounds(3, 0, 1)
                .bounds(4, 0, 1),
            -17,
            false),
        new Known(
            "a knapsack",
            minimize(4, "-10x - 13y - 7z - 8t", "4x + 6y + 3z + 5t <= 10")
                .bounds(0, 0, 1)
                .bounds(1, 0, 1)
                .bounds(2, 0, 1)
                .bounds(3, 0, 1)
                .whole(0, 1, 2, 3),
            -23,
            false),
        new Known(
            "whole variables",
            minimize(2, "xx - 4.6x + yy + 2.8y", "x + y >= 1.5").whole(0, 1).constant(10),
            3.4,
            false),
        new Known(
            "two buses with a reference angle",
            minimize(
                4,
                "xx + yy - xz - yt",
                "y = 0",
                "xx + yy = 1",
                "zz + tt - xz - yt = -0.2",
                "xt - yz = -0.1"),
            0.3,
            true));
  }

  @ParameterizedTest
  @MethodSource({"solvable", "constrained"})
  void findsTheOptimumAndProvesItWhereTheRelaxationIsTight(Known known) {
    CanonicalProblem problem = known.builder.build();
    double slack = 1e-6 * Math.abs(known.optimum) + 1e-12;
    for (Solver solver : Solver.all()) {
      if (solver.obstacle(problem).isEmpty()) {
        Result result = solver.solve(problem);
        assertThat(result.bound().orElse(known.optimum))
            .as("%s: %s", known, result)
            .isLessThanOrEqualTo(known.optimum + slack);
        if (RELAXING.contains(solver.name()) || result.isOptimal()) {
          assertThat(result.objective())
              .as("%s: %s", known, result)
              .isCloseTo(known.optimum, within(slack));
          assertThat(result.isOptimal() || !known.tight).as("%s: %s", known, result).isTrue();
        }
      }
    }
  }

  @Test
  void theLinearSolverGoesOnWhereThePapersFormFallsShort() {
    Result convex =
        Solver.named("linear")
            .solve(
                minimize(1, "0.5xx - x", "x <= 2").build(),
                SolverOptions.defaults().withDescent(false));
    assertThat(convex.x()[0]).isCloseTo(1, within(1e-6));
    assertThat(convex.warnings()).singleElement().asString().contains("monotone form");
    Result well =
        Solver.named("linear")
            .with("x0", "1")
            .solve(
                minimize(1, "0.5x", "0.5 (0.5xx - 2)").build(),
                SolverOptions.defaults().withDescent(false));
    assertThat(well.objective()).isCloseTo(-1.029507, within(1e-6));
  }

  @Test
  void theFiveCycleHasLovaszTheta() {
    CanonicalProblem problem =
        minimize(
                5,
                "-x - y - z - t - u",
                "xx - x = 0",
                "yy - y = 0",
                "zz - z = 0",
                "tt - t = 0",
                "uu - u = 0",
                "xy = 0",
                "yz = 0",
                "zt = 0",
                "tu = 0",
                "ux = 0")
            .build();
    for (String name : RELAXING) {
      Result result = Solver.named(name).solve(problem);
      assertThat(result.bound().orElseThrow())
          .as("%s", result)
          .isCloseTo(-Math.sqrt(5), within(1e-5));
      assertThat(result.objective()).isCloseTo(-2, within(1e-9));
      assertThat(result.status()).isEqualTo(Status.DUALITY_GAP);
    }
  }

  @Test
  void aDroppedConstantDoesNotWidenTheTolerance() {
    double s = 1 << 20;
    // The wells of (u² − 1)² + u²/2 − u/4 for u = x − s, less the constant s²/2 + s/4.
    CanonicalProblem wells =
        CanonicalProblem.builder(1)
            .objective(Quadratic.builder().c(0, 0, 1).b(0, s + 0.25).build())
            .add(Functions.squares(2, 1), Quadratic.squaredDistanceTo(s))
            .build();
    Result worse =
        Solver.named("local").solve(wells, SolverOptions.defaults().withStart(Start.at(s - 1)));
    assertThat(worse.x()[0]).isLessThan(s);
    assertThat(worse.isOptimal()).isFalse();
    CanonicalProblem plain =
        minimize(3, "xy + yz + xz", "xx = 1", "yy = 1", "zz = 1").constant(1e12).build();
    for (String name : RELAXING) {
      assertThat(Solver.named(name).solve(plain).isOptimal()).isFalse();
      Result better = Solver.named(name).solve(wells);
      assertThat(better.x()[0]).isGreaterThan(s);
      assertThat(better.isOptimal()).isTrue();
    }
  }

  static Stream<ProblemBuilder> infeasible() {
    return Stream.of(
        minimize(1, "x", "xx = -1"),
        minimize(1, "xx", "xx = -5e-8"),
        minimize(2, "x", "x + y <= 1", "x + y >= 1.001"),
        minimize(2, "xy", "x + 2y = 1", "3x + 6y = 4"),
        minimize(2, "0", "xx + yy <= 1", "x + y >= 1.5"),
        minimize(2, "x", "xx + yy <= 1", "xy >= 0.6"),
        minimize(1, "x", "x <= 1e7", "x >= 10000000.001"),
        minimize(1, "x").bounds(0, 0.2, 0.8).whole(0),
        minimize(3, "x", "3x + 7y - z <= 0", "z - x <= -1", "2x + 7y >= 0", "y - x <= 3"));
  }

  @ParameterizedTest
  @MethodSource("infeasible")
  void anInfeasibleProblemHasACertificate(ProblemBuilder builder) {
    CanonicalProblem problem = builder.build();
    for (String name : List.of("matrix", "lowrank", "local")) {
      Result result = Solver.named(name).solve(problem);
      assertThat(result.termination().reason())
          .as("%s", result)
          .isEqualTo(Termination.Reason.INFEASIBLE);
      assertThat(result.violation().orElseThrow().isTolerated()).isFalse();
      assertThat(
              Certificate.check(problem, result.certificate().orElseThrow().sigma())
                  .orElseThrow()
                  .bound())
          .isEqualTo(Double.POSITIVE_INFINITY);
    }
  }

  static Stream<ProblemBuilder> unbounded() {
    return Stream.of(
        minimize(1, "-x", "x >= 0"),
        minimize(2, "-xx + yy", "y <= 1"),
        minimize(2, "-x - y", "0.3x - 0.7y <= 1", "0.9y - 0.5x <= 2"),
        minimize(2, "-x", "2x - 3y = 1"),
        minimize(2, "-x", "xx - y <= 0"),
        minimize(2, "-x", "1 (yy - 1)"),
        minimize(2, "y - x").add(Functions.exponential(1), q("y")));
  }

  @ParameterizedTest
  @MethodSource("unbounded")
  void anUnboundedProblemHasAPath(ProblemBuilder builder) {
    CanonicalProblem problem = builder.build();
    for (String name : List.of("matrix", "lowrank", "local")) {
      Result result = Solver.named(name).solve(problem);
      assertThat(result.termination().reason())
          .as("%s", result)
          .isEqualTo(Termination.Reason.UNBOUNDED);
      assertThat(Duality.primal(problem, result.unboundedPath().orElseThrow().at(1e6)))
          .isLessThan(-1e3);
      assertThat(result.bound()).isEmpty();
    }
  }

  @Test
  void anUnboundedRelaxationIsNoUnboundedProblem() {
    CanonicalProblem problem = minimize(2, "xy", "x >= 1", "y >= 1").build();
    for (String name : RELAXING) {
      Result result = Solver.named(name).solve(problem);
      assertThat(result.objective()).isCloseTo(1, within(1e-9));
      assertThat(result.status()).as("%s", result).isEqualTo(Status.CRITICAL_POINT);
      assertThat(result.unboundedPath()).isEmpty();
    }
    assertThat(
            new UnboundedPath(new double[] {1, 1}, new double[] {1, -1}, new double[2])
                .proves(problem))
        .isFalse();
  }

  @Test
  void aFeasibleStartIsNeverLostAndTheDescentCanBeSwitchedOff() {
    CanonicalProblem problem = minimize(3, "xy + yz + xz", "xx = 1", "yy = 1", "zz = 1").build();
    for (String name : RELAXING) {
      SolverOptions bare = SolverOptions.defaults().withDescent(false);
      assertThat(Solver.named(name).solve(problem, bare).objective()).isInfinite();
      assertThat(Solver.named(name).solve(problem, bare.withStart(Start.at(1, 1, -1))).objective())
          .isEqualTo(-1);
    }
  }

  @Test
  void theLocalSolverStaysInItsValley() {
    CanonicalProblem problem = DoubleWell.problem(0.5);
    Result left =
        Solver.named("local").solve(problem, SolverOptions.defaults().withStart(Start.at(-2)));
    assertThat(left.x()[0]).isCloseTo(-1.860806, within(1e-6));
    assertThat(left.sigma()[0]).isCloseTo(-0.268701, within(1e-6));
    assertThat(left.status()).isEqualTo(Status.CRITICAL_POINT);
    assertThat(
            Solver.named("local")
                .solve(problem, SolverOptions.defaults().withStart(Start.at(2)))
                .isOptimal())
        .isTrue();
  }

  @Test
  void theBuildersRoundingAndInteriorAreUsed() {
    CanonicalProblem problem =
        minimize(3, "xy + yz + xz + 0.1x + 0.2y + 0.3z", "xx = 1", "yy = 1", "zz = 1")
            .interior(2, 2, 2)
            .rounding(x -> Arrays.stream(x).map(value -> value < 0 ? -1 : 1).toArray())
            .build();
    assertThat(problem.interior().orElseThrow()).containsExactly(2, 2, 2);
    assertThat(
            Solver.named("matrix")
                .solve(problem, SolverOptions.defaults().withDescent(false))
                .objective())
        .isCloseTo(-1.4, within(1e-12));
  }
}
