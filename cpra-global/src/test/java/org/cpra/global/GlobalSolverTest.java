package org.cpra.global;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Duality;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Progress;
import org.cpra.core.Quadratic;
import org.cpra.core.Result;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.Status;
import org.cpra.core.Termination.Reason;
import org.cpra.global.internal.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GlobalSolverTest {
  private static final int CASES = Integer.getInteger("cases", 60);
  private static final GlobalSolver SOLVER = new GlobalSolver();
  private static final SolverOptions OPTIONS = SolverOptions.defaults().withGapTolerance(1e-4);

  @ParameterizedTest
  @ValueSource(strings = {"linear", "semidefinite"})
  void agreesWithEnumerationOnWholeVariables(String relaxation) {
    for (int seed = 0; seed < CASES; seed++) {
      CanonicalProblem problem = Examples.mixture(seed, true);
      double least = Examples.least(problem, 1);
      Result result = SOLVER.with("relaxation", relaxation).solve(problem);
      if (Double.isFinite(least)) {
        assertThat(result.status()).as("%d: %s", seed, result).isEqualTo(Status.OPTIMAL);
        assertThat(result.objective())
            .as("%d", seed)
            .isCloseTo(least, within(1e-5 * (1 + Math.abs(least))));
        assertThat(result.bound().orElseThrow())
            .as("%d", seed)
            .isLessThanOrEqualTo(least + 1e-12 * Math.abs(least));
      } else {
        assertThat(result.termination().reason()).as("%d", seed).isEqualTo(Reason.INFEASIBLE);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "auto"})
  void noPointOfAGridBeatsAProvedOptimum(String relaxation) {
    for (int seed = 0; seed < CASES; seed++) {
      CanonicalProblem problem = Examples.mixture(seed, false);
      double least = Examples.least(problem, 2);
      Result result = SOLVER.with("relaxation", relaxation).solve(problem, OPTIONS);
      assertThat(result.isOptimal() || result.termination().reason() == Reason.INFEASIBLE)
          .as("%d: %s", seed, result)
          .isTrue();
      assertThat(result.bound().orElseThrow())
          .as("%d", seed)
          .isLessThanOrEqualTo(least + 1e-12 * Math.abs(least));
      assertThat(result.objective()).isEqualTo(Duality.primal(problem, result.x()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "semidefinite"})
  void agreesWithEnumerationOnBits(String relaxation) {
    CanonicalProblem problem = Examples.bits(13, 5);
    double least =
        IntStream.range(0, 1 << 13)
            .mapToDouble(
                code ->
                    Duality.primal(
                        problem, IntStream.range(0, 13).mapToDouble(i -> code >> i & 1).toArray()))
            .min()
            .orElseThrow();
    Result result = SOLVER.with("relaxation", relaxation).solve(problem);
    assertThat(result.isOptimal()).isTrue();
    assertThat(result.objective()).isCloseTo(least, within(1e-9));
  }

  @Test
  void packsThreePointsAsGeometrySays() {
    Result result = SOLVER.solve(Examples.packing(3), OPTIONS);
    assertThat(result.isOptimal()).isTrue();
    assertThat(-result.objective()).isCloseTo(8 - 4 * Math.sqrt(3), within(1e-6));
    assertThat(result.iterations()).isGreaterThan(1);
  }

  @Test
  void theTreeIsTheSameOnAnyNumberOfThreads() {
    List<Result> results =
        IntStream.of(1, 2, 5)
            .mapToObj(
                threads ->
                    SOLVER.solve(
                        Examples.packing(6), OPTIONS.withThreads(threads).withIterationLimit(300)))
            .toList();
    for (Result result : results) {
      assertThat(result.termination().reason()).isEqualTo(Reason.ITERATION_LIMIT);
      assertThat(result.iterations()).isEqualTo(results.get(0).iterations());
      assertThat(result.bound()).isEqualTo(results.get(0).bound());
      assertThat(result.x()).isEqualTo(results.get(0).x());
    }
  }

  @Test
  void aCancelledSearchKeepsItsPointAndItsOpenBound() {
    List<Progress> reports = new ArrayList<>();
    AtomicBoolean cancelled = new AtomicBoolean();
    Result result =
        SOLVER.solve(
            Examples.packing(6),
            OPTIONS
                .withCancellation(cancelled::get)
                .withListener(
                    progress -> {
                      reports.add(progress);
                      cancelled.set(progress.iteration() > 5);
                    }));
    assertThat(result.status()).isEqualTo(Status.LIMIT_REACHED);
    assertThat(result.termination().reason()).isEqualTo(Reason.CANCELLED);
    assertThat(result.objective()).isBetween(-13.0 / 36 - 1e-6, 0.0);
    assertThat(result.bound().orElseThrow()).isBetween(-2.0001, -13.0 / 36);
    assertThat(reports.stream().map(Progress::bound).filter(Double::isFinite).toList())
        .isNotEmpty()
        .isSorted();
  }

  @Test
  void findsABoxWhereTheProblemStatesNone() {
    // The first has a gap at the root. The second is a triangle in which no single row bounds a
    // variable.
    CanonicalProblem wells =
        CanonicalProblem.builder(2)
            .add(Functions.squares(2, 1), Quadratic.squareOf(1, 0))
            .add(Functions.squares(2, 1), Quadratic.squareOf(0, 1))
            .add(Functions.squares(2, 0), Quadratic.builder().c(0, 1, 1).build())
            .build();
    CanonicalProblem triangle =
        CanonicalProblem.builder(2)
            .objective(Quadratic.builder().c(0, 0, -2).c(1, 1, -2).build())
            .atMost(Examples.sum(2), 3)
            .atMost(Quadratic.builder().b(0, 2).b(1, -1).build(), 3)
            .atMost(Quadratic.builder().b(0, -1).b(1, 2).build(), 3)
            .build();
    Map.of(wells, 2.0 / 3, triangle, -18.0)
        .forEach(
            (problem, optimum) -> {
              Result result = SOLVER.solve(problem);
              assertThat(result.isOptimal()).as(result.message()).isTrue();
              assertThat(result.objective()).isCloseTo(optimum, within(1e-6));
            });
  }

  @Test
  void dataThatMissesOnlyByItsLastDigitIsStillSolved() {
    // In doubles, 0.1 + 0.2 is above 0.3.
    Result result =
        SOLVER.solve(
            CanonicalProblem.builder(2)
                .objective(Quadratic.builder().c(0, 1, -1).build())
                .atMost(Examples.sum(2), 0.3)
                .bounds(0, 0.1, 1)
                .bounds(1, 0.2, 1)
                .build());
    assertThat(result.isOptimal()).as(result.message()).isTrue();
    assertThat(result.bound().orElseThrow()).isBetween(-0.0200001, result.objective());
  }

  @Test
  void provesWhereASmoothMaximumIsSaturated() {
    // At x = 2 the slope rounds to exactly 1, which is the edge of the domain of V*.
    Result result =
        SOLVER.solve(
            CanonicalProblem.builder(1)
                .objective(Quadratic.builder().c(0, 0, -80).build())
                .add(Functions.logSumExp(1, 2), Quadratic.builder().b(0, -50).build())
                .bounds(0, -1, 2)
                .whole(0)
                .build());
    assertThat(result.isOptimal()).as(result.message()).isTrue();
    assertThat(result.objective()).isCloseTo(-60, within(1e-9));
  }

  /**
   * x is 0 or far out, and the far root is the better one. No row gives either variable a range.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e6, 1e9, 1e12})
  void neverInventsABox(double far) {
    CanonicalProblem problem =
        CanonicalProblem.builder(2)
            .objective(Quadratic.builder().b(0, 1 / far).build())
            .equalTo(Quadratic.builder().c(0, 1, 1).build(), 0)
            .equalTo(Quadratic.builder().c(0, 0, 2).c(0, 1, 1).b(0, far).build(), 0)
            .build();
    // Without heuristics, no point at the far root can hold the bound down.
    Result result =
        SOLVER
            .with("starts", "0")
            .with("diving", "off")
            .solve(problem, OPTIONS.withIterationLimit(500).withStart(Start.at(new double[2])));
    assertThat(result.bound()).as(result.message()).isPresent();
    assertThat(result.bound().getAsDouble()).isBetween(-1.001, -1 + 1e-12);
    assertThat(result.x()[0]).isCloseTo(far, withinPercentage(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "semidefinite"})
  void aLongChainAgreesWithDynamicProgramming(String relaxation) {
    int n = 150;
    SplittableRandom random = new SplittableRandom(3);
    Quadratic.Builder objective = Quadratic.builder();
    ProblemBuilder builder = CanonicalProblem.builder(n);
    double[] best = {0, 0};
    for (int i = 0; i < n; i++) {
      double slope = random.nextDouble(-1, 1);
      double coupling = i == 0 ? 0 : random.nextDouble(-2, 2);
      objective.b(i, -slope).c(i, Math.max(0, i - 1), coupling);
      builder.bounds(i, 0, 1);
      best =
          new double[] {Math.min(best[0], best[1]), slope + Math.min(best[0], best[1] + coupling)};
    }
    Result result =
        SOLVER
            .with("relaxation", relaxation)
            .solve(builder.objective(objective.build()).build(), OPTIONS);
    assertThat(result.isOptimal()).isTrue();
    assertThat(result.objective()).isCloseTo(Math.min(best[0], best[1]), withinPercentage(0.01));
  }

  @Test
  void pluginsAreHeardButCannotFalsifyTheAnswer() {
    AtomicInteger separations = new AtomicInteger();
    AtomicInteger branchings = new AtomicInteger();
    Result result =
        SOLVER
            .withSeparator(
                node -> {
                  separations.incrementAndGet();
                  return List.of(
                      new Cut.Split(0, 0),
                      new Cut.Triangle(0, 0, 1, -1),
                      new Cut.Triangle(0, 1, 3, 1),
                      new Cut.Square(99, 0),
                      new Cut.Square(0, Double.NaN),
                      new Cut.Product(Fact.row(0), Fact.lower(0)),
                      new Cut.Product(Fact.upper(0), Fact.row(-1)));
                })
            .withHeuristic(
                (node, random) ->
                    List.of(new double[] {0, 0, 0, 0, 0, 0, 9}, new double[] {Double.NaN}))
            .withBranchingRule(
                node -> {
                  branchings.incrementAndGet();
                  return Optional.of(new BranchingRule.Branch(0, 0.5));
                })
            .solve(Examples.packing(3), OPTIONS);
    assertThat(separations.get()).isPositive();
    assertThat(branchings.get()).isPositive();
    assertThat(result.isOptimal()).isTrue();
    assertThat(-result.objective()).isCloseTo(8 - 4 * Math.sqrt(3), within(1e-6));
  }

  @Test
  void aHeuristicsPointIsTaken() {
    // 1009 × 2003: a needle that no rounding finds at the root.
    CanonicalProblem factors =
        CanonicalProblem.builder(2)
            .objective(Examples.sum(1))
            .equalTo(Quadratic.builder().c(0, 1, 1).build(), 2021027)
            .bounds(0, 2, 1e6)
            .bounds(1, 2, 1e6)
            .whole(0, 1)
            .build();
    Result result =
        SOLVER
            .withHeuristic((node, random) -> List.of(new double[] {1009, 2003}))
            .solve(factors, OPTIONS.withIterationLimit(1));
    assertThat(result.x()).containsExactly(1009, 2003);
  }

  /** With every built-in part switched off, a researcher's own three solve a knapsack. */
  @Test
  void pluginsSeeTheRowsAndTheBestPointAndCanStandInForTheBuiltInOnes() {
    GlobalSolver bare = SOLVER.with("relaxation", "linear");
    for (String name :
        Stream.of(Settings.CUTS, Settings.HEURISTICS, Settings.RULES)
            .flatMap(List::stream)
            .toList()) {
      bare = bare.with(name, "off");
    }
    CanonicalProblem problem = Examples.bits(12, 4);
    Set<Boolean> sawBest = ConcurrentHashMap.newKeySet();
    GlobalSolver own =
        bare.withSeparator(GlobalSolverTest::allEnvelopes)
            .withHeuristic(
                (node, random) -> {
                  SearchState search = node.search();
                  assertThat(search.formulation().rows())
                      .singleElement()
                      .matches(row -> row.limit() == 6 && row.size() == 12);
                  search
                      .best()
                      .ifPresent(
                          x ->
                              sawBest.add(
                                  search.formulation().objective().at(x) >= search.target()));
                  SearchState.Sandbox sandbox = search.sandbox();
                  // The row leaves no room for a seventh bit.
                  assertThat(IntStream.range(0, 7).mapToObj(i -> sandbox.narrow(i, 1, 1)).toList())
                      .contains(false);
                  assertThatThrownBy(() -> search.mostPromising(Map.of()))
                      .isInstanceOf(IllegalStateException.class);
                  return List.of(
                      IntStream.range(0, 12).mapToDouble(i -> Math.rint(node.x(i))).toArray());
                })
            .withBranchingRule(
                node ->
                    node.search()
                        .mostPromising(
                            IntStream.range(0, 12)
                                .boxed()
                                .collect(
                                    Collectors.toMap(
                                        i -> new BranchingRule.Branch(i, 0.5), i -> 1.0))));
    Result result = own.solve(problem);
    assertThat(result.iterations()).isLessThan(bare.solve(problem).iterations() / 2);
    assertThat(result.isOptimal()).as(result.message()).isTrue();
    assertThat(result.objective()).isCloseTo(SOLVER.solve(problem).objective(), within(1e-9));
    assertThat(sawBest).containsExactly(true);
  }

  private static List<Cut> allEnvelopes(RelaxedNode node) {
    List<Cut> cuts = new ArrayList<>();
    for (int i = 0; i < node.search().formulation().columns().size(); i++) {
      for (int j : node.search().formulation().columns().get(i).partners()) {
        for (Fact fact : List.of(Fact.lower(i), Fact.upper(i))) {
          cuts.addAll(
              List.of(new Cut.Product(fact, Fact.lower(j)), new Cut.Product(fact, Fact.upper(j))));
        }
      }
    }
    return cuts;
  }

  /** A switch or a constant may cost nodes, or the proof, but never the truth. */
  @Test
  void noSettingMakesAClaimFalse() {
    int seed = 0;
    for (Map.Entry<String, String> parameter : SOLVER.parameters().entrySet()) {
      String usual = parameter.getValue();
      for (String value :
          usual.equals("on")
              ? List.of("off")
              : usual.equals("auto")
                  ? List.<String>of()
                  : usual.contains(".") ? List.of("1e-9", "0.999") : List.of("0", "1")) {
        for (boolean whole : new boolean[] {true, false}) {
          CanonicalProblem problem = Examples.mixture(seed++, whole);
          double least = Examples.least(problem, 1);
          Result result =
              SOLVER.with(parameter.getKey(), value).solve(problem, OPTIONS.withIterationLimit(50));
          assertThat(result.bound().orElseThrow())
              .as("%s=%s", parameter.getKey(), value)
              .isLessThanOrEqualTo(least + 1e-12 * Math.abs(least));
        }
      }
    }
    assertThatThrownBy(() -> SOLVER.with("probes", "2.5")).hasMessageContaining("whole number");
  }
}
