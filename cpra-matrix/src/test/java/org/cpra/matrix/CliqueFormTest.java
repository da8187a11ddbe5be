package org.cpra.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.Result;
import org.cpra.core.SolverOptions;
import org.cpra.core.Termination;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.matrix.internal.Chordal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CliqueFormTest {
  private static final SolverOptions RELAXED = SolverOptions.defaults().withDescent(false);

  /** Σ xᵢxᵢ₊₁ around a cycle, with xᵢ² = 1. */
  private static CanonicalProblem cycle(int n) {
    ProblemBuilder problem = CanonicalProblem.builder(n);
    Quadratic.Builder edges = Quadratic.builder();
    for (int i = 0; i < n; i++) {
      edges.c(i, (i + 1) % n, 1);
      problem.add(Functions.equality(1), Quadratic.builder().c(i, i, 2).build());
    }
    return problem.objective(edges.build()).build();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "ejml", "la4j"})
  void aLongOddCycleGetsItsClosedFormBoundOnCliquesUnasked(String backend) {
    int n = 501;
    CanonicalProblem problem = cycle(n);
    Result result = new MatrixSolver().solve(problem, RELAXED.withBackend(backend));
    double relaxed = -n * Math.cos(Math.PI / n);
    assertThat(result.message()).contains("cliques");
    assertThat(result.bound().orElseThrow()).isBetween(relaxed - 1e-6 * n, relaxed);
    assertThat(Certificate.check(problem, result.sigma()).orElseThrow().bound())
        .isCloseTo(relaxed, within(1e-6 * n));
    assertThat(backend.equals("auto") || result.backend().equals(backend)).isTrue();
  }

  @Test
  void cliquesAndTheSchurComplementGiveTheSameBound() {
    SplittableRandom random = new SplittableRandom(5);
    int compared = 0;
    for (int trial = 0; trial < 25; trial++) {
      int n = 1 + random.nextInt(30);
      ProblemBuilder builder = CanonicalProblem.builder(n);
      Quadratic.Builder objective = Quadratic.builder();
      for (int i = 0; i < n; i++) {
        objective.c(i, random.nextInt(n), random.nextGaussian()).b(i, random.nextGaussian());
        builder.add(
            List.of(Functions.equality(1), Functions.inequality(2), Functions.squares(3, 1))
                .get(random.nextInt(3)),
            Quadratic.builder()
                .c(i, i, 2)
                .b(random.nextInt(n), random.nextDouble(-0.3, 0.3))
                .build());
      }
      CanonicalProblem problem = builder.objective(objective.build()).build();
      Result dense = new MatrixSolver().with("form", "schur").solve(problem, RELAXED);
      double bound = dense.bound().orElseThrow();
      double slack = 1e-5 * (1 + Math.abs(bound));
      boolean isExact = dense.termination().reason() == Termination.Reason.CONVERGED;
      compared += isExact ? 1 : 0;
      assertThat(
              new MatrixSolver()
                  .with("form", "cliques")
                  .solve(problem, RELAXED)
                  .bound()
                  .orElseThrow())
          .as("trial %d", trial)
          .isBetween(bound - slack, isExact ? bound + slack : Double.MAX_VALUE);
    }
    assertThat(compared).isGreaterThan(20);
  }

  @Test
  void cliquesCoverEveryEdgeAndMeetTheEarlierOnesWithinOne() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 200; trial++) {
      int n = 1 + random.nextInt(40);
      Adjacency.Builder graph = new Adjacency.Builder();
      Set<List<Integer>> uncovered = new HashSet<>();
      for (int e = 0; e < 3 * n; e++) {
        int i = e < n ? e : random.nextInt(n);
        int j = e < n ? e : random.nextInt(n);
        uncovered.add(List.of(i, j));
        if (i != j) {
          graph.edge(i, j);
        }
      }
      List<Set<Integer>> cliques =
          Chordal.cliques(graph.build(n), i -> true, n, size -> 30 + Math.pow(size, 3))
              .orElseThrow()
              .stream()
              .map(clique -> Arrays.stream(clique).boxed().collect(Collectors.toSet()))
              .toList();
      Set<Integer> seen = new HashSet<>();
      for (int c = 0; c < cliques.size(); c++) {
        uncovered.removeIf(cliques.get(c)::containsAll);
        List<Integer> shared = cliques.get(c).stream().filter(i -> !seen.add(i)).toList();
        assertThat(
                shared.isEmpty()
                    || cliques.subList(0, c).stream()
                        .anyMatch(earlier -> earlier.containsAll(shared)))
            .isTrue();
      }
      assertThat(uncovered).isEmpty();
    }
  }
}
