package org.cpra.global;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.Result;
import org.cpra.core.SolverOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each part of the search earns its place: on four generated models the solver meets a limit with
 * it, and misses that limit without it. Other parts that could stand in are switched off.
 */
class StrengthTest {
  private static final SolverOptions OPTIONS =
      SolverOptions.defaults().withGapTolerance(1e-4).withThreads(1);
  private static final Map<String, Double> OPTIMA = new HashMap<>();

  /** A word is a setting, or a switch to turn off. */
  private static GlobalSolver solver(String words) {
    GlobalSolver solver = new GlobalSolver().with("relaxation", "linear");
    for (String word : words.strip().isEmpty() ? new String[0] : words.strip().split(" ")) {
      String[] setting = (word + "=off").split("=");
      solver = solver.with(setting[0], setting[1]);
    }
    return solver;
  }

  private static void assertNeeds(
      String part, String others, double limit, ToDoubleBiFunction<GlobalSolver, Long> measure) {
    ToDoubleFunction<GlobalSolver> mean =
        solver ->
            LongStream.range(0, 4).mapToDouble(seed -> measure.applyAsDouble(solver, seed)).sum()
                / 4;
    assertThat(mean.applyAsDouble(solver(others))).as("with it").isLessThanOrEqualTo(limit);
    assertThat(mean.applyAsDouble(solver(others + " " + part)))
        .as("without it")
        .isGreaterThan(limit);
  }

  /** How far a value is from the optimum, as a share of it. */
  private static double distance(Generated model, long seed, double value) {
    double optimum =
        OPTIMA.computeIfAbsent(
            model + " " + seed,
            key -> new GlobalSolver().solve(model.apply(seed), OPTIONS).objective());
    return Math.abs(value / optimum - 1);
  }

  @ParameterizedTest
  @CsvSource({
    "envelopes, '', BILINEAR, 5",
    "tangents, '', SWITCHED, 10",
    "splits, '', WHOLE_POINT, 5",
    "row-products, triangles, SLICE, 3",
    "triangles, '', DENSE, 3",
    "propagation, '', FACTORS, 1000",
    "shrinking, '', CONCAVE, 400",
    "sums-of-squares, '', WHOLE_FIT, 100",
    "lattice, '', KNAPSACK, 10",
    "ellipsoid, shrinking, WELLS, 320",
    "fractional, '', WHOLE_FIT, 100",
    "violation, triangles row-products, SLICE, 15",
    "probes=1, triangles, BITS, 100",
    "relaxed-point, diving plunging pump, SWITCHED, 50",
    "diving, relaxed-point, KNAPSACK, 5"
  })
  void nodesToAProof(String part, String others, Generated model, int limit) {
    assertNeeds(
        part,
        others,
        limit,
        (solver, seed) -> {
          Result result = solver.solve(model.apply(seed), OPTIONS.withIterationLimit(4 * limit));
          return result.isOptimal() ? result.iterations() : Double.POSITIVE_INFINITY;
        });
  }

  @ParameterizedTest
  @CsvSource({
    "envelopes, triangles shrinking, BILINEAR, 0.01",
    "tangents, '', SWITCHED, 0.65",
    "splits, '', WHOLE_POINT, 1e-4",
    "row-products, triangles, SLICE, 1e-3",
    "triangles, '', DENSE, 1e-3",
    "triangles, relaxation=semidefinite, DENSE, 1e-3",
    "shrinking, '', CONCAVE, 1",
    "lattice, '', KNAPSACK, 1e-9"
  })
  void gapAtTheRoot(String part, String others, Generated model, double limit) {
    assertNeeds(
        part,
        others,
        limit,
        (solver, seed) ->
            distance(
                model,
                seed,
                solver
                    .solve(model.apply(seed), OPTIONS.withIterationLimit(1))
                    .bound()
                    .orElseThrow()));
  }

  @ParameterizedTest
  @CsvSource({"exchange, '', BITS, 0.02", "diving, '', BITS, 0.02"})
  void bestPointAtTheRoot(String part, String others, Generated model, double limit) {
    assertNeeds(
        part,
        others,
        limit,
        (solver, seed) ->
            distance(
                model,
                seed,
                solver.solve(model.apply(seed), OPTIONS.withIterationLimit(1)).objective()));
  }

  @Test
  void randomStartsFindAGoodPointBeforeAnyRelaxation() {
    assertNeeds(
        "starts=0",
        "",
        0.05,
        (solver, seed) -> {
          List<Double> targets = new ArrayList<>();
          Separator watcher =
              node -> {
                targets.add(node.search().target());
                return List.of();
              };
          solver
              .withSeparator(watcher)
              .solve(Generated.BITS.apply(seed), OPTIONS.withIterationLimit(1));
          return distance(Generated.BITS, seed, targets.get(0));
        });
  }

  @Test
  void splittingAnOpenRangeGivesABound() {
    assertNeeds(
        "open-ranges",
        "shrinking violation widest",
        0.5,
        (solver, seed) ->
            solver
                    .solve(Generated.FAR_ROOT.apply(seed), OPTIONS.withIterationLimit(200))
                    .bound()
                    .isPresent()
                ? 0
                : 1);
  }

  /** The objective is a free variable above a quadratic, and only a whole search finds a point. */
  @Test
  void theSemidefiniteTreeJoinsOnceAPointClosesTheBox() {
    int n = 18;
    SplittableRandom random = new SplittableRandom(2);
    double[] weights = random.ints(n, 100, 1000).asDoubleStream().toArray();
    Quadratic.Builder above = Quadratic.builder().b(n, 1);
    ProblemBuilder builder =
        CanonicalProblem.builder(n + 1).objective(Quadratic.builder().b(n, -1).build());
    for (int i = 0; i < n; i++) {
      builder.bounds(i, 0, 1).whole(i);
      for (int j = 0; j < i; j++) {
        above.c(i, j, random.nextGaussian());
      }
    }
    builder
        .atMost(above.build(), 0)
        .equalTo(
            Quadratic.of(new double[n][n], weights, 0), -Arrays.stream(weights).limit(n / 2).sum());
    // Only the cones hold the square of a bit.
    AtomicBoolean onCones = new AtomicBoolean();
    List<Double> first = new ArrayList<>();
    Result result =
        solver("relaxation=auto starts=0")
            .withSeparator(
                node -> {
                  onCones.compareAndSet(false, !Double.isNaN(node.product(0, 0)));
                  return List.of();
                })
            .solve(
                builder.build(),
                OPTIONS
                    .withCancellation(onCones::get)
                    .withListener(progress -> first.add(progress.objective())));
    assertThat(first.get(0)).isNaN();
    assertThat(onCones).as(result.message()).isTrue();
  }
}
