package org.cpra.examples.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.linalg.sparse.Vectors;
import org.junit.jupiter.api.Test;

/**
 * Every solver on seeded families, against an independent multistart. {@code -Dcases=N} runs more
 * of them, {@code -Dfirst=S} others, and the counts are printed.
 */
class FamiliesTest {
  private static final int CASES = Integer.getInteger("cases", 120);
  private static final int FIRST = Integer.getInteger("first", 0);
  private static final List<String> SOLVERS =
      List.of("matrix", "lowrank", "linear", "local", "global");

  private final Map<String, List<String>> misses = new TreeMap<>();
  private final Map<String, Integer> trials = new TreeMap<>();
  private final AtomicLong slowest = new AtomicLong();

  @Test
  void solversProveWhatIsTightAndClaimNothingFalse() {
    IntStream.range(FIRST, FIRST + CASES)
        .parallel()
        .mapToObj(seed -> Families.create(seed, 1 << 20))
        .forEach(this::solve);
    trials.forEach(
        (what, count) ->
            System.out.println(
                what
                    + ": missed "
                    + misses.get(what).size()
                    + " of "
                    + count
                    + " "
                    + misses.get(what).stream().limit(4).toList()));
    System.out.println("global's slowest well-scaled problem: " + slowest + " ms");
    for (String solver : SOLVERS) {
      assertMissesAtMost(solver + " is honest", 0);
    }
    for (String solver : List.of("matrix", "lowrank")) {
      assertMissesAtMost(solver + " proves a tight problem", 0.05);
      assertMissesAtMost(solver + " finds a feasible point", 0.01);
    }
    assertMissesAtMost("linear does not stall", 0.02);
    assertMissesAtMost("global finds the optimum", 0.01);
    assertMissesAtMost("global proves a well-scaled problem", 0.05);
  }

  private void solve(Families.Case example) {
    Reference reference = Reference.of(example.plain(), 1);
    CanonicalProblem problem = example.given().problem();
    boolean wellScaled = Vectors.maxAbs(example.shift()) == 0 && example.factor() == 1;
    for (String name : SOLVERS) {
      if (Solver.named(name).obstacle(problem).isPresent()) {
        continue;
      }
      Result result =
          Solver.named(name)
              .solve(problem, SolverOptions.defaults().withThreads(1).withIterationLimit(2000));
      slowest.accumulateAndGet(
          name.equals("global") && wellScaled ? (long) (1000 * result.seconds()) : 0, Math::max);
      double[] x = example.toPlain(result.x());
      double slack = 1e-5 * (1 + Math.abs(reference.value()));
      boolean feasible = Double.isFinite(result.objective());
      boolean optimal = example.plain().value(x) <= reference.value() + slack;
      boolean honest =
          (!feasible || Vectors.maxAbs(example.plain().misses(x)) < 1e-5)
              && (!result.isOptimal() || optimal)
              && result.unboundedPath().isEmpty()
              && !(result.bound().orElse(Double.NaN) / example.factor()
                  > reference.value() + slack + 0.01 * Vectors.norm(example.shift()) / (1 << 20));
      String label =
          example.name() + (Boolean.getBoolean("verbose") ? " " + result.message() + "\n" : "");
      count(name + " is honest", honest, label);
      count(name + " finds the optimum", feasible && optimal, label);
      if (reference.tight()) {
        count(name + " proves a tight problem", result.isOptimal(), label);
      }
      if (wellScaled) {
        count(name + " finds a feasible point", feasible, label);
        count(name + " proves a well-scaled problem", result.isOptimal(), label);
        count(
            name + " does not stall",
            result.status() != Status.STALLED && result.status() != Status.BREAKDOWN,
            label);
      }
    }
  }

  private synchronized void count(String what, boolean met, String label) {
    trials.merge(what, 1, Integer::sum);
    misses.computeIfAbsent(what, key -> new ArrayList<>()).addAll(met ? List.of() : List.of(label));
  }

  private void assertMissesAtMost(String what, double share) {
    assertThat(misses.get(what))
        .as(what)
        .hasSizeLessThanOrEqualTo((int) (share * trials.get(what)));
  }
}
