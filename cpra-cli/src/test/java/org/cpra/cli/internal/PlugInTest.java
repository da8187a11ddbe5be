package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.io.Input;
import org.cpra.matrix.MatrixSolver;
import org.cpra.maxcut.Graph;
import org.cpra.maxcut.GraphFiles;
import org.cpra.maxcut.MaxCut;
import org.cpra.snl.Localizer;
import org.cpra.snl.Network;
import org.cpra.snl.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Outside solvers, on the command line and in the built-in problems. */
public class PlugInTest {
  @TempDir Path folder;

  /** Another solver under another name. */
  public static class Renamed implements Solver {
    private final Solver inner;

    Renamed(Solver inner) {
      this.inner = inner;
    }

    @Override
    public String name() {
      return "renamed";
    }

    @Override
    public Set<Capability> capabilities() {
      return inner.capabilities();
    }

    @Override
    public Map<String, String> parameters() {
      return inner.parameters();
    }

    @Override
    public Solver with(String parameter, String value) {
      return new Renamed(inner.with(parameter, value));
    }

    @Override
    public Optional<String> obstacle(CanonicalProblem problem) {
      return inner.obstacle(problem);
    }

    @Override
    public Result solve(CanonicalProblem problem, SolverOptions options) {
      return inner.solve(problem, options);
    }
  }

  /** Has a bug that throws what bad arguments throw. */
  public static class Faulty extends Renamed {
    public Faulty() {
      super(new MatrixSolver());
    }

    @Override
    public Result solve(CanonicalProblem problem, SolverOptions options) {
      throw new IllegalArgumentException("3 values cannot fill 2 by 2");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "matrix", "lowrank"})
  void aSolversNameChangesNothing(String name) {
    Solver solver = Solver.named(name);
    Network network = Simulation.paper(2, 12, 0.01, 1).network();
    assertThat(Localizer.using(new Renamed(solver)).locate(network).position("s3"))
        .isEqualTo(Localizer.using(solver).locate(network).position("s3"));
    Graph graph = GraphFiles.readGraph(Input.of(Path.of("../samples/petersen.txt")));
    assertThat(MaxCut.using(new Renamed(solver)).solve(graph).multipliers())
        .isEqualTo(MaxCut.using(solver).solve(graph).multipliers());
  }

  @Test
  void anInternalErrorIsNotBlamedOnTheInput() throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("META-INF/services"))
            .resolve("org.cpra.core.Solver"),
        Faulty.class.getName());
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, before)) {
      Thread.currentThread().setContextClassLoader(loader);
      Invocation plain =
          Invocation.of("maxcut", "solve", "../samples/petersen.txt", "--method", "renamed");
      assertThat(plain.status()).isEqualTo(3);
      assertThat(plain.err())
          .contains("internal error", "cannot fill", "--debug")
          .doesNotContain("  at ");
      assertThat(
              Invocation.of(
                      "maxcut",
                      "solve",
                      "../samples/petersen.txt",
                      "--method",
                      "renamed",
                      "--debug")
                  .err())
          .contains("  at org.cpra.cli.internal.PlugInTest$Faulty.solve");
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--backend mkl",
        "--threads 0",
        "--tolerance 2",
        "--max-iterations -1",
        "--time-limit 0",
        "--dim 4",
        "--method simplex",
        "--method linear --set beta=7",
        "--method matrix --form paper"
      })
  void aBadOptionIsNoInternalError(String options) {
    Invocation run =
        Invocation.of((Object[]) ("snl solve ../samples/network/ranges.csv " + options).split(" "));
    assertThat(run.status()).as(run.err()).isEqualTo(2);
  }

  @Test
  void theTerminationTellsItsReasonAndValues() {
    Invocation run =
        Invocation.of(
            "maxcut",
            "solve",
            "../samples/petersen.txt",
            "--method",
            "matrix",
            "--max-iterations",
            "0",
            "--json");
    assertThat(run.out())
        .contains(
            "\"termination\":{\"reason\":\"iteration_limit\",\"measured\":0,\"threshold\":0}");
  }
}
