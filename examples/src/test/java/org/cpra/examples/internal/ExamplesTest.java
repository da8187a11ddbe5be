package org.cpra.examples.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemChecker;
import org.cpra.core.ProblemFamily;
import org.cpra.core.Progress;
import org.cpra.core.Quadratic;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.Status;
import org.cpra.core.Triality;
import org.cpra.model.Model;
import org.cpra.model.Solution;
import org.cpra.snl.Loss;
import org.cpra.snl.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExamplesTest {
  @Test
  void everyFamilyPassesTheChecker() {
    assertThat(ProblemFamily.all()).hasSize(11);
    for (ProblemFamily family : ProblemFamily.all()) {
      Map<String, String> parameters = new HashMap<>(family.parameters());
      parameters.replace("sensors", "12");
      parameters.put("file", family.name().equals("model") ? "../samples/pooling.lp" : "");
      assertThat(ProblemChecker.check(family.create(parameters, 1).problem()))
          .as(family.name())
          .isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "matrix", "lowrank"})
  void everySolverFindsTheDoubleWellsGlobalMinimum(String solver) {
    Result result = Solver.named(solver).solve(DoubleWell.problem(0.5));
    assertThat(result.isOptimal()).as("%s", result).isTrue();
    assertThat(result.objective()).isCloseTo(-1.0295073, within(1e-6));
    assertThat(result.x()[0]).isCloseTo(2.114908, within(1e-4));
  }

  @Test
  void theDoubleWellsThreeCriticalPointsAreTheRootsOfItsCubic() {
    List<Triality> kinds = new ArrayList<>();
    // x³ − 4x − 1 = 0, by the trigonometric formula.
    for (int k = 0; k < 3; k++) {
      double x =
          4 / Math.sqrt(3) * Math.cos((Math.acos(3 * Math.sqrt(3) / 16) - 2 * Math.PI * k) / 3);
      kinds.add(
          Triality.classify(
              DoubleWell.problem(0.5), new double[] {x}, new double[] {x * x / 2 - 2}));
    }
    assertThat(kinds)
        .containsExactly(Triality.GLOBAL_MINIMUM, Triality.LOCAL_MAXIMUM, Triality.LOCAL_MINIMUM);
  }

  @ParameterizedTest
  @ValueSource(strings = {"matrix", "lowrank"})
  void theTrustRegionSubproblemMatchesASweepOfTheCircle(String solver) {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 25; trial++) {
      double off = random.nextDouble(-2, 2);
      double[][] a = {{random.nextDouble(-3, 0), off}, {off, random.nextDouble(-3, 3)}};
      double[] c = random.doubles(2, -1, 1).toArray();
      double least =
          IntStream.range(0, 20_000)
              .mapToDouble(
                  t -> {
                    double x = 2 * Math.cos(t * Math.PI / 1e4);
                    double y = 2 * Math.sin(t * Math.PI / 1e4);
                    return a[0][0] * x * x / 2
                        + off * x * y
                        + a[1][1] * y * y / 2
                        - c[0] * x
                        - c[1] * y;
                  })
              .min()
              .orElseThrow();
      Result result = Solver.named(solver).solve(TrustRegionSubproblem.problem(a, c, 2));
      assertThat(result.isOptimal()).as("%s", result).isTrue();
      assertThat(result.objective()).isCloseTo(least, within(2e-5));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"matrix", "lowrank"})
  void theHardAndTheInteriorCaseHaveTheirClosedForms(String solver) {
    Result hard =
        Solver.named(solver)
            .solve(
                TrustRegionSubproblem.problem(
                    new double[][] {{-2, 0}, {0, 1}}, new double[] {0, 1}, 1));
    assertThat(hard.isOptimal()).as("%s", hard).isTrue();
    assertThat(hard.objective()).isCloseTo(-7.0 / 6, within(2e-6));
    assertThat(Math.abs(hard.x()[0])).isCloseTo(Math.sqrt(8) / 3, within(1e-3));
    Result inside =
        Solver.named(solver)
            .solve(
                TrustRegionSubproblem.problem(
                    new double[][] {{2, 0}, {0, 4}}, new double[] {1, 1}, 5));
    assertThat(inside.isOptimal()).as("%s", inside).isTrue();
    assertThat(inside.x()).containsExactly(new double[] {0.5, 0.25}, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"matrix", "lowrank"})
  void phaseRetrievalRecoversTheSignal(String solver) {
    for (long seed = 1; seed <= 8; seed++) {
      ProblemFamily.Instance instance =
          new PhaseRetrieval().create(new PhaseRetrieval().parameters(), seed);
      Result result = Solver.named(solver).solve(instance.problem());
      assertThat(result.isOptimal()).as("%s", result).isTrue();
      assertThat(instance.metrics().apply(result).get("error")).isLessThan(1e-4);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"matrix", "lowrank"})
  void theRadialBasisFitMatchesAGridSearchOfThePoissonLoss(String solver) {
    double[][] points = {{0}, {0.5}, {1}, {1.5}, {2}};
    double[] counts = {2, 9, 21, 16, 4};
    DoubleUnaryOperator loss =
        centre ->
            IntStream.range(0, 5)
                .mapToDouble(
                    k -> {
                      double model = 20 * Math.exp(-2 * Math.pow(centre - points[k][0], 2));
                      return model - counts[k] * Math.log(model);
                    })
                .sum();
    double best =
        IntStream.range(-20_000, 40_000)
            .mapToObj(t -> t * 1e-4)
            .min(Comparator.comparingDouble(loss::applyAsDouble))
            .orElseThrow();
    Result result = Solver.named(solver).solve(RadialBasis.problem(points, counts, 20, 0.5));
    assertThat(result.isOptimal()).as("%s", result).isTrue();
    assertThat(result.x()[0]).isCloseTo(best, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "matrix", "lowrank"})
  void aSmoothMaximumRunsOnEverySolver(String solver) {
    CanonicalProblem problem =
        CanonicalProblem.builder(1)
            .add(
                Functions.logSumExp(2, 1),
                Quadratic.squaredDistanceTo(1),
                Quadratic.squaredDistanceTo(-1))
            .sigmaFloor(0, 0)
            .build();
    Result result = Solver.named(solver).solve(problem);
    assertThat(result.isOptimal()).as("%s", result).isTrue();
    assertThat(result.objective()).isCloseTo(Math.log(1 + 2 * Math.E), within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "matrix", "lowrank"})
  void solversCanBeWarmStartedWatchedCancelledAndShared(String name) {
    Solver solver = Solver.named(name);
    CanonicalProblem problem = Simulation.paper(2, 25, 0, 1).network().problem(Loss.SQUARED);
    List<Progress> seen = new ArrayList<>();
    SolverOptions options = SolverOptions.defaults();
    Result cold = solver.solve(problem, options.withListener(seen::add));
    assertThat(seen.get(seen.size() - 1).iteration()).isEqualTo(cold.iterations());
    assertThat(solver.solve(problem, options.withStart(Start.from(cold))).iterations())
        .isLessThan(cold.iterations());
    seen.clear();
    Result cancelled =
        solver.solve(
            problem, options.withListener(seen::add).withCancellation(() -> seen.size() >= 2));
    assertThat(cancelled.status()).isEqualTo(Status.LIMIT_REACHED);
    assertThat(cancelled.message()).contains("cancelled");
    assertThat(cancelled.iterations()).isLessThanOrEqualTo(2);
    assertThat(IntStream.range(0, 4).parallel().mapToObj(t -> solver.solve(problem).x()))
        .allMatch(x -> Arrays.equals(x, cold.x()));
  }

  @ParameterizedTest
  @CsvSource({"100, 16, 400", "600, 16, 600", "100, 13, 750"})
  void haverlysProfitsAreProved(double demand, double price, double profit) {
    assertProved(Pooling.model(demand, price), profit);
  }

  @Test
  void thePackingsHaveTheirClosedForms() {
    assertProved(CirclePacking.model(3), Math.pow(Math.sqrt(6) - Math.sqrt(2), 2));
    assertProved(CirclePacking.model(5), 0.5);
  }

  @Test
  void thePowerFlowHasItsPublishedCostWhereTheRelaxationHasAGap() {
    assertProved(PowerFlow.model(50), 5812.64);
    assertThat(
            PowerFlow.model(50)
                .solve(Solver.named("matrix"), SolverOptions.defaults())
                .bound()
                .orElseThrow())
        .isLessThan(5800);
  }

  private static void assertProved(Model model, double optimum) {
    Solution solution = model.solve(SolverOptions.defaults().withProof(true));
    assertThat(solution.isOptimal()).as("%s", solution).isTrue();
    assertThat(solution.objective()).isCloseTo(optimum, within(1e-5 * optimum));
    assertThat(
            ProofsTest.verify(model.statement(), ProofsTest.text(solution)).bound().orElseThrow())
        .isCloseTo(optimum, within(1.1e-4 * optimum));
  }
}
