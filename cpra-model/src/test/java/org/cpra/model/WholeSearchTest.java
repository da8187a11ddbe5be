package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.cpra.core.SolverOptions;
import org.cpra.core.Termination;
import org.cpra.global.GlobalSolver;
import org.cpra.verify.Finding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The parts of the search for whole variables: each does its job alone, and is proved. */
class WholeSearchTest {
  private static final SolverOptions OPTIONS =
      SolverOptions.defaults().withThreads(1).withProof(true);
  private static final int SEEDS = 4;
  private static final String CUTS =
      "probing tightening covers rounding gomory perspective flowers shrinking";
  private static final String HEURISTICS =
      "diving exchange plunging pump undercover zoom neighbourhoods";

  /** With some switches off, and then others on. */
  private static GlobalSolver solver(String off, String on) {
    GlobalSolver solver = new GlobalSolver().with("relaxation", "linear");
    for (String name : off.split(" ")) {
      solver = solver.with(name, List.of(on.split(" ")).contains(name) ? "on" : "off");
    }
    return solver;
  }

  private static Solution verified(Model model, GlobalSolver solver, SolverOptions options) {
    Solution solution = model.solve(solver, options);
    if (solution.bound().isPresent()) {
      Finding finding = Proofs.examine(model, solution);
      assertThat(finding.verification().message()).isEqualTo("every step holds");
      assertThat(finding.verification().bound()).isEqualTo(solution.bound());
      assertThat(finding.isFeasible()).isEqualTo(solution.hasPoint());
    }
    return solution;
  }

  private static double optimum(Model model) {
    Solution solution = verified(model, new GlobalSolver(), OPTIONS);
    assertThat(solution.isOptimal()).as(solution.toString()).isTrue();
    return solution.objective();
  }

  @ParameterizedTest
  @CsvSource({
    "covers, KNAPSACKS, 0.8",
    "gomory, KNAPSACKS, 0.9",
    "rounding, LOTS, 0.2",
    "probing, DEPOTS, 0.1",
    "perspective, SQUARED_DEPOTS, 0.1",
    "flowers, QUARTIC, 0.6"
  })
  void aCutLeavesAtMostThatShareOfTheRootsGap(String cut, Textbook kind, double share) {
    double with = 0;
    double without = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Model model = kind.model(seed);
      double optimum = optimum(model);
      with +=
          Math.abs(
              rootBound(model, cut.equals("perspective") ? "probing perspective" : cut) - optimum);
      without += Math.abs(rootBound(model, "") - optimum);
    }
    assertThat(without).isGreaterThan(0.01);
    assertThat(with / without).isLessThan(share);
  }

  private static double rootBound(Model model, String cuts) {
    GlobalSolver solver =
        solver(CUTS + " triangles relaxed-point " + HEURISTICS, cuts)
            .with("probes", "1")
            .with("starts", "0");
    return verified(model, solver, OPTIONS.withIterationLimit(1)).bound().orElseThrow();
  }

  /** By Smith's rule, each pair of jobs can take its own better order. */
  @Test
  void aBigMIsLoweredToWhatItsRowNeeds() {
    for (int seed = 0; seed < SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int[] lengths = random.ints(4, 5, 30).toArray();
      int[] weights = IntStream.range(0, 4).map(i -> random.nextInt(1, 9)).toArray();
      int least = 0;
      for (int i = 0; i < 4; i++) {
        for (int j = 0; j < i; j++) {
          least += Math.min(weights[i] * lengths[j], weights[j] * lengths[i]);
        }
      }
      Solution solution =
          verified(
              Textbook.JOBS.model(seed),
              solver(CUTS, "tightening"),
              OPTIONS.withIterationLimit(100));
      assertThat(solution.isOptimal()).as(solution.toString()).isTrue();
      assertThat(solution.objective()).isCloseTo(least, within(1e-4 * least));
      assertThat(Proofs.text(solution)).contains("lemma");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "plunging, KNAPSACKS, 0.1",
    "plunging, PARTITION, 0.3",
    "pump, DEPOTS, 0.2",
    "plunging zoom, BLEND, 0.032",
    "plunging undercover, PRICED_PARTITION, 0.6"
  })
  void aHeuristicFindsAFairPointAtTheRoot(String heuristic, Textbook kind, double error) {
    double with = 0;
    double without = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Model model = kind.model(seed);
      double optimum = optimum(model);
      String rest = heuristic.substring(0, Math.max(0, heuristic.indexOf(' ')));
      with += Math.min(1, Math.abs(rootValue(model, heuristic) / optimum - 1)) / SEEDS;
      without += Math.min(1, Math.abs(rootValue(model, rest) / optimum - 1)) / SEEDS;
    }
    assertThat(error).isStrictlyBetween(with, without);
  }

  private static double rootValue(Model model, String heuristics) {
    GlobalSolver solver = solver(CUTS + " " + HEURISTICS, heuristics).with("starts", "0");
    return verified(model, solver, OPTIONS.withIterationLimit(1)).objective();
  }

  @ParameterizedTest
  @EnumSource
  void aSearchThatIsCancelledAnywhereKeepsAProofOfItsBound(Textbook kind) {
    Model model = kind.model(0);
    double optimum = optimum(model);
    for (int polls = 1; polls < 3000; polls *= 3) {
      AtomicInteger left = new AtomicInteger(polls);
      Solution solution =
          verified(
              model,
              new GlobalSolver(),
              OPTIONS.withCancellation(() -> left.decrementAndGet() < 0));
      double bound = solution.bound().orElse(optimum);
      assertThat(model.value(1) * (bound - optimum)).isLessThanOrEqualTo(1e-6 * Math.abs(optimum));
      assertThat(left.get()).as("polls after the cancellation").isGreaterThan(-200);
    }
  }

  @Test
  void aLinearProgramHasItsDuals() {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x", 0, Double.POSITIVE_INFINITY);
    Variable y = m.variable("y", 0, Double.POSITIVE_INFINITY);
    m.maximize(x.times(3).plus(y.times(5)))
        .subjectTo(y.times(2).atMost(12), x.times(3).plus(y.times(2)).atMost(18));
    Solution solution = verified(m.build(), new GlobalSolver(), OPTIONS);
    assertThat(solution.objective()).isEqualTo(36);
    assertThat(solution.result().sigma())
        .containsExactly(new double[] {1.5, 1, 0, 0}, within(1e-6));
    assertThat(solution.result().certificate().orElseThrow().bound()).isCloseTo(-36, within(1e-6));
  }

  /** No direction of doubles runs along both equations. */
  @Test
  void aRayMayNeedMoreDigitsThanADouble() {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x");
    Variable y = m.variable("y");
    Variable z = m.variable("z");
    m.minimize(x)
        .subjectTo(
            x.times(0.1).plus(y.times(0.7)).minus(z.times(1.3)).equalTo(1),
            x.times(1.9).minus(y.times(0.3)).plus(z.times(0.11)).equalTo(2));
    Model model = m.build();
    Solution solution = model.solve(OPTIONS);
    assertThat(Proofs.examine(model, solution).isUnbounded()).isTrue();
    assertThat(Proofs.text(solution)).containsPattern("direction .*\\d/\\d");
  }

  @Test
  void anEquationWithoutWholeSolutionsIsInfeasibleOnOpenRanges() {
    ModelBuilder m = Model.builder();
    Variable x = m.integer("x", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    Variable y = m.integer("y", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    m.minimize(x).subjectTo(x.times(6).minus(y.times(15)).equalTo(7));
    Solution solution = verified(m.build(), new GlobalSolver(), OPTIONS.withIterationLimit(100));
    assertThat(solution.termination().reason()).isEqualTo(Termination.Reason.INFEASIBLE);
  }
}
