package org.cpra.maxcut;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.store.Archive;
import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linear.LinearSolver;
import org.cpra.lowrank.LowRankSolver;
import org.cpra.matrix.MatrixSolver;
import org.cpra.maxcut.internal.exact.BranchAndBound;
import org.cpra.maxcut.internal.heuristic.TwoColouring;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.ProofStandard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaxCutTest {
  private static Graph graph(double[][] weights) {
    Graph.Builder graph = Graph.builder();
    for (int i = 0; i < weights.length; i++) {
      graph.vertex("v" + i);
      for (int j = 0; j < i; j++) {
        if (weights[i][j] != 0) {
          graph.edge("v" + i, "v" + j, weights[i][j]);
        }
      }
    }
    return graph.build();
  }

  /** Lower triangles: unit, signed whole or real weights in turn. */
  private static double[][] random(int n, double density, int kind, SplittableRandom random) {
    double[][] weights = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        weights[i][j] =
            random.nextDouble() > density
                ? 0
                : kind % 3 == 0
                    ? 1
                    : kind % 3 == 1 ? random.nextInt(-9, 10) : random.nextDouble(-1, 2);
      }
    }
    return weights;
  }

  private static double[][] named(String name) {
    int n = name.equals("petersen") ? 10 : Integer.parseInt(name);
    double[][] weights = new double[n][n];
    BiConsumer<Integer, Integer> join = (i, j) -> weights[Math.max(i, j)][Math.min(i, j)] = 1;
    for (int i = 0; i < n; i++) {
      if (n < 10) {
        join.accept(i, (i + 1) % n);
      } else if (i < 5) {
        join.accept(i, (i + 1) % 5);
        join.accept(i, i + 5);
        join.accept(i + 5, (i + 2) % 5 + 5);
      }
    }
    return weights;
  }

  private static double cut(double[][] weights, IntUnaryOperator side) {
    double cut = 0;
    for (int i = 0; i < weights.length; i++) {
      for (int j = 0; j < i; j++) {
        cut += side.applyAsInt(i) == side.applyAsInt(j) ? 0 : weights[i][j];
      }
    }
    return cut;
  }

  private static double bruteForce(double[][] weights) {
    return IntStream.range(0, 1 << (weights.length - 1))
        .mapToDouble(bits -> cut(weights, i -> bits >> i & 1))
        .max()
        .orElseThrow();
  }

  /**
   * The sides have the stated weight, and the multipliers pass another library's eigenvalue check.
   */
  private static void assertHonest(double[][] weights, Cut result) {
    int n = weights.length;
    double[][] slack = new double[n][n];
    for (int i = 0; i < n; i++) {
      slack[i][i] += result.multipliers().get("v" + i);
      for (int j = 0; j < i; j++) {
        slack[i][j] = weights[i][j] / 4;
        slack[j][i] = slack[i][j];
        slack[i][i] -= slack[i][j];
        slack[j][j] -= slack[i][j];
      }
    }
    assertThat(
            Arrays.stream(
                    new EigenDecomposition(new Array2DRowRealMatrix(slack)).getRealEigenvalues())
                .min()
                .orElseThrow())
        .isGreaterThan(-1e-12);
    assertThat(cut(weights, i -> result.sides().get("v" + i)))
        .isCloseTo(result.objective(), within(1e-9));
    if (!result.method().equals("branch-and-bound")) {
      assertThat(result.multipliers().values().stream().mapToDouble(y -> y).sum())
          .isCloseTo(result.bound().orElseThrow(), within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({"6, 6, 6, 0", "5, 4, 4.5225425, 1.25", "petersen, 12, 12.5, -1"})
  void knownGraphsHaveTheirRelaxationsAndStallThePapersForm(
      String name, double best, double bound, double traceOfL) {
    Graph graph = graph(named(name));
    for (String backend :
        Backends.all().stream()
            .filter(found -> found.load().isEmpty())
            .map(Backend::name)
            .toList()) {
      for (String solver : List.of("matrix", "lowrank")) {
        Cut cut =
            MaxCut.using(Solver.named(solver))
                .solve(graph, SolverOptions.defaults().withBackend(backend));
        assertThat(cut.objective()).isEqualTo(best);
        assertThat(cut.bound().orElseThrow()).isCloseTo(bound, within(1e-5));
        assertThat(cut.isOptimal()).isTrue();
        assertThat(cut.method() + cut.backend()).isEqualTo(solver + backend);
        assertHonest(named(name), cut);
      }
    }
    Result result = new MatrixSolver().solve(graph.problem());
    DenseMatrix l = result.l();
    assertThat(result.status()).isEqualTo(best == bound ? Status.OPTIMAL : Status.DUALITY_GAP);
    if (traceOfL >= 0) {
      assertThat(IntStream.range(0, l.rows()).mapToDouble(i -> l.get(i, i)).sum())
          .isCloseTo(traceOfL, within(1e-4));
    }
    if (best < bound) {
      assertThat(new MatrixSolver().with("form", "paper").solve(graph.problem()).status())
          .isEqualTo(Status.STALLED);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"matrix", "lowrank", "linear"})
  void theOptimumLiesBetweenCutAndBound(String solver) {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 60; trial++) {
      double[][] weights = random(1 + trial % 14, random.nextDouble(0.1, 1), trial / 2, random);
      Cut cut = MaxCut.using(Solver.named(solver)).solve(graph(weights));
      double best = bruteForce(weights);
      assertHonest(weights, cut);
      assertThat(best).isBetween(cut.objective() - 1e-9, cut.bound().orElseThrow() + 1e-9);
      if (cut.isOptimal()) {
        assertThat(cut.objective()).isCloseTo(best, within(1e-5));
      }
    }
  }

  @Test
  void theLinearMethodNeedsItsSafeguardOnAGraphAndCountsIt() {
    Result result = new LinearSolver().solve(graph(named("petersen")).problem());
    assertThat(result.status()).isEqualTo(Status.DUALITY_GAP);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("stalled"));
    assertThat(result.safeguardSteps()).isBetween(1, result.iterations());
  }

  @Test
  void branchAndBoundAgreesWithBruteForce() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 45; trial++) {
      double[][] weights = random(8 + trial % 9, random.nextDouble(0.2, 1), trial / 2, random);
      Cut cut = MaxCut.auto().exact().solve(graph(weights));
      assertThat(cut.isOptimal()).isTrue();
      assertThat(cut.objective()).isCloseTo(bruteForce(weights), within(1e-9));
      assertHonest(weights, cut);
    }
  }

  @Test
  void branchAndBoundFindsTheOptimumWithoutAGoodStart() {
    SplittableRandom random = new SplittableRandom(3);
    for (int trial = 0; trial < 9; trial++) {
      double[][] weights = random(17, 0.8, trial, random);
      Component component =
          Component.split(
                  graph(weights).weights,
                  new ProofStandard(graph(weights).resolution, 0, false),
                  TwoColouring::of)
              .get(0);
      SolveContext context = new SolveContext(SolverOptions.defaults());
      new BranchAndBound(component, Archive.fleeting(context, false), context, () -> {})
          .search(Long.MAX_VALUE);
      assertThat(component.isProved()).isTrue();
      assertThat(component.cut()).isCloseTo(bruteForce(weights), within(1e-9));
    }
  }

  @Test
  void aStoppedSearchStillHasAProvedBound() {
    double[][] weights = random(200, 0.1, 0, new SplittableRandom(4));
    AtomicInteger reports = new AtomicInteger();
    Cut cut =
        MaxCut.auto()
            .exact()
            .solve(
                graph(weights),
                SolverOptions.defaults()
                    .withListener(progress -> reports.incrementAndGet())
                    .withCancellation(() -> reports.get() > 6));
    assertThat(cut.status()).isEqualTo(Status.LIMIT_REACHED);
    assertThat(cut.bound().orElseThrow()).isLessThan(0.9 * graph(weights).totalWeight());
    assertHonest(weights, cut);
  }

  @Test
  void aSeedGivesOneAnswerOnAnyNumberOfThreadsAndAnnealingBeatsRounding() {
    Graph graph = graph(random(320, 0.03, 1, new SplittableRandom(5)));
    Cut cut = MaxCut.auto().solve(graph, SolverOptions.defaults().withThreads(3));
    assertThat(MaxCut.auto().solve(graph, SolverOptions.defaults().withThreads(1)).sides())
        .isEqualTo(cut.sides());
    assertThat(cut.method()).isEqualTo("lowrank");
    assertThat(cut.objective())
        .isGreaterThan(MaxCut.using(new LowRankSolver()).solve(graph).objective());
  }

  @Test
  void oddGraphsGetTheRightAnswerAndAWarning() {
    Map<String, Graph> odd =
        Map.of(
            "no edges",
            Graph.builder().vertex("a").build(),
            "negative",
            Graph.builder().edge("a", "b", -1).edge("b", "c", -2.5).edge("a", "c", -1).build(),
            "self-loop",
            Graph.builder().edge("a", "a", 7).build(),
            "repeated",
            Graph.builder().edge("a", "b", 2).edge("b", "a", -2).build());
    odd.forEach(
        (word, graph) -> {
          Cut cut = MaxCut.auto().solve(graph);
          assertThat(cut.isOptimal()).isTrue();
          assertThat(cut.objective()).isZero();
          assertThat(cut.bound()).hasValue(0);
          assertThat(cut.warnings()).anyMatch(warning -> warning.contains(word));
        });
  }

  @Test
  void modelsAgreeWithBruteForceInTheirOwnVariablesAndSign() {
    SplittableRandom random = new SplittableRandom(6);
    for (int trial = 0; trial < 40; trial++) {
      int n = 1 + trial % 13;
      boolean ising = trial % 2 == 0;
      double sign = trial % 4 < 2 ? 1 : -1;
      double[][] q = random(n, 0.7, 1 + trial / 20, random);
      BinaryModel.Builder builder = ising ? BinaryModel.ising() : BinaryModel.qubo();
      for (int i = 0; i < n; i++) {
        q[i][i] = random.nextInt(-9, 10);
        builder.linear("x" + i, q[i][i]);
        for (int j = 0; j < i; j++) {
          builder.product("x" + i, "x" + j, q[i][j]);
        }
      }
      ToDoubleFunction<IntUnaryOperator> value =
          x ->
              IntStream.range(0, n * n)
                  .mapToDouble(
                      at ->
                          q[at / n][at % n]
                              * x.applyAsInt(at / n)
                              * (at / n == at % n ? 1 : x.applyAsInt(at % n)))
                  .sum();
      double best =
          sign
              * IntStream.range(0, 1 << n)
                  .mapToDouble(
                      bits ->
                          sign
                              * value.applyAsDouble(
                                  i -> ising ? 1 - 2 * (bits >> i & 1) : bits >> i & 1))
                  .min()
                  .orElseThrow();
      Assignment found =
          MaxCut.auto().exact().solve(sign > 0 ? builder.build() : builder.build().maximized());
      assertThat(found.isOptimal()).isTrue();
      assertThat(found.objective()).isCloseTo(best, within(1e-9));
      assertThat(value.applyAsDouble(i -> found.values().get("x" + i)))
          .isCloseTo(best, within(1e-9));
      assertThat(sign * (best - found.bound().orElseThrow())).isGreaterThan(-1e-9);
    }
  }
}
