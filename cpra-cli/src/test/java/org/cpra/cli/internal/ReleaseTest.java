package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.Triality;
import org.cpra.io.Input;
import org.cpra.linalg.DenseMatrix;
import org.cpra.maxcut.Cut;
import org.cpra.maxcut.GraphFiles;
import org.cpra.maxcut.MaxCut;
import org.cpra.snl.Localization;
import org.cpra.snl.Localizer;
import org.cpra.snl.Loss;
import org.cpra.snl.Network;
import org.cpra.snl.NetworkFiles;
import org.cpra.snl.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the comparison of jars cannot see: released source code, flags, JSON keys and files. */
class ReleaseTest {
  private static final Path STORED = Path.of("src/test/resources/released");
  private static final List<String> COMMON_KEYS =
      List.of(
          "status",
          "message",
          "method",
          "backend",
          "iterations",
          "seconds",
          "objective",
          "bound",
          "gap",
          "optimal",
          "warnings");

  @TempDir Path folder;

  /** These switches have no default, so a new constant would stop them from compiling. */
  @Test
  void releasedEnumsKeepTheirConstantsInOrder() {
    for (Status status : Status.values()) {
      assertThat(
              switch (status) {
                case OPTIMAL -> 0;
                case CRITICAL_POINT -> 1;
                case DUALITY_GAP -> 2;
                case LIMIT_REACHED -> 3;
                case STALLED -> 4;
                case NO_INTERIOR -> 5;
                case BREAKDOWN -> 6;
              })
          .isEqualTo(status.ordinal());
    }
    assertThat(Arrays.toString(CanonicalFunction.Role.values()))
        .isEqualTo("[PENALTY, EQUALITY, INEQUALITY]");
    assertThat(Arrays.toString(Triality.values()))
        .isEqualTo("[GLOBAL_MINIMUM, LOCAL_MAXIMUM, LOCAL_MINIMUM, NOT_DECIDED]");
    assertThat(Arrays.toString(Verdict.values())).isEqualTo("[LOCATED, AMBIGUOUS, UNDETERMINED]");
    assertThat(Arrays.toString(Loss.values())).isEqualTo("[RANGE, SQUARED]");
  }

  /** Has only the released methods, as has its result. */
  private record ReleasedSolver(Solver inner) implements Solver {
    @Override
    public String name() {
      return "outside";
    }

    @Override
    public Map<String, String> parameters() {
      return Map.of();
    }

    @Override
    public Solver with(String parameter, String value) {
      throw new IllegalArgumentException(parameter);
    }

    @Override
    public Optional<String> obstacle(CanonicalProblem problem) {
      return Optional.empty();
    }

    @Override
    public Result solve(CanonicalProblem problem, SolverOptions options) {
      Result r = inner.solve(problem, options);
      return new ReleasedResult(
          r.status(),
          "done",
          name(),
          r.backend(),
          r.iterations(),
          r.seconds(),
          r.objective(),
          r.warnings(),
          r.x(),
          r.sigma(),
          r.relaxedX(),
          r.lifting(),
          r.certificate(),
          0);
    }
  }

  private record ReleasedResult(
      Status status,
      String message,
      String method,
      String backend,
      int iterations,
      double seconds,
      double objective,
      List<String> warnings,
      double[] x,
      double[] sigma,
      double[] relaxedX,
      DenseMatrix lifting,
      Optional<Certificate> certificate,
      int safeguardSteps)
      implements Result {}

  @Test
  void aSolverWrittenForTheReleaseServesBothProblems() {
    Solver solver = new ReleasedSolver(Solver.named("matrix"));
    Cut cut =
        MaxCut.using(solver)
            .solve(GraphFiles.readGraph(Input.of(Path.of("../samples/petersen.txt"))));
    assertThat(cut.method()).isEqualTo("outside");
    assertThat(cut.bound().orElseThrow()).isCloseTo(12.5, within(1e-5));
    Localization found = Localizer.using(solver).locate(storedNetwork());
    assertThat(found.status()).isEqualTo(Status.OPTIMAL);
    assertThat(found.position("t")).containsExactly(new double[] {3.0149, 4.0048}, within(1e-3));
  }

  @Test
  void everyReleasedFlagIsStillOffered() throws IOException {
    for (String line : Files.readAllLines(STORED.resolve("flags.txt"))) {
      String[] commandAndFlags = line.split(": ");
      String help = Invocation.of((Object[]) (commandAndFlags[0] + " --help").split(" ")).out();
      assertThat(help.split("[\\s=]+")).as(line).contains(commandAndFlags[1].split(" "));
    }
  }

  @Test
  void aLocalizationKeepsItsKeysAndFiles() throws IOException {
    Invocation run =
        Invocation.of(
            "snl",
            "solve",
            STORED.resolve("ranges.csv"),
            "--anchors",
            STORED.resolve("anchors.csv"),
            "--truth",
            STORED.resolve("positions.csv"),
            "--out",
            folder.resolve("positions.csv"),
            "--certificate",
            folder.resolve("link-certificate.csv"),
            "--json");
    assertKeys(run, "sensors", "links", "rmsd", "outliers", "variance_factor", "reasons");
    assertThat(Double.parseDouble(run.json("rmsd"))).isLessThan(1e-6);
    assertThat(NetworkFiles.readTruth(Input.of(STORED.resolve("positions.csv")), storedNetwork()))
        .containsOnlyKeys("t", "=u");
    assertSameLayout("positions.csv");
    assertSameLayout("link-certificate.csv");
  }

  @Test
  void aCutKeepsItsKeysAndFiles() throws IOException {
    assertKeys(
        Invocation.of(
            "maxcut",
            "solve",
            "../samples/petersen.txt",
            "--out",
            folder.resolve("cut.csv"),
            "--certificate",
            folder.resolve("cut-certificate.csv"),
            "--json"),
        "cut");
    assertSameLayout("cut.csv");
    assertSameLayout("cut-certificate.csv");
    assertKeys(Invocation.of("qubo", "solve", "../samples/petersen.txt", "--json"));
  }

  private static Network storedNetwork() {
    return NetworkFiles.read(STORED.resolve("ranges.csv"), STORED.resolve("anchors.csv"));
  }

  private static void assertKeys(Invocation run, String... own) {
    Stream.concat(COMMON_KEYS.stream(), Stream.of(own))
        .forEach(key -> assertThat(run.out()).contains("\"" + key + "\":"));
  }

  /** The same header, ids and words, with numbers in the same cells. */
  private void assertSameLayout(String file) throws IOException {
    UnaryOperator<String> layout = text -> text.replaceAll(",-?\\d[-\\d.E]*", ",#");
    assertThat(layout.apply(Files.readString(folder.resolve(file))))
        .isEqualTo(layout.apply(Files.readString(STORED.resolve(file))));
  }
}
