package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.Triality;
import org.cpra.global.Fact;
import org.cpra.io.Input;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.ConjugateGradient;
import org.cpra.maxcut.Cut;
import org.cpra.maxcut.GraphFiles;
import org.cpra.maxcut.MaxCut;
import org.cpra.model.Expression;
import org.cpra.model.Variable;
import org.cpra.snl.Localization;
import org.cpra.snl.Localizer;
import org.cpra.snl.Loss;
import org.cpra.snl.Network;
import org.cpra.snl.NetworkFiles;
import org.cpra.snl.Variance;
import org.cpra.snl.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** What the comparison of jars cannot see: released source code, flags, JSON keys and files. */
class ReleaseTest {
  private static final Path STORED = Path.of("src/test/resources/released");
  private static final Path PROOFS = STORED.resolve("proofs");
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
    assertThat(Arrays.toString(Variance.values())).isEqualTo("[AUTO, STATED, FITTED]");
    assertThat(Arrays.toString(Fact.Kind.values())).isEqualTo("[LOWER, UPPER, ROW]");
    assertThat(Arrays.toString(ConjugateGradient.End.values()))
        .isEqualTo("[CONVERGED, BOUNDARY, LIMIT]");
    assertThat(Arrays.toString(Solver.Capability.values()))
        .isEqualTo("[RELAXATION, CRITICAL_POINT, UNIT_ROWS, LARGE_RELAXATIONS, SQUARES, GLOBAL]");
    assertThat(Arrays.toString(Termination.Reason.values()))
        .isEqualTo(
            "[CONVERGED, GAP_CLOSED, SEARCH_ENDED, NO_PROGRESS, NO_DESCENT, ITERATION_LIMIT, TIME_LIMIT, "
                + "MEMORY_LIMIT, CANCELLED, NO_INTERIOR, SINGULAR_SYSTEM, NOT_FINITE, INFEASIBLE, UNBOUNDED, UNSTATED]");
  }

  @Test
  void releasedSealedTypesKeepTheirCases() {
    assertThat(org.cpra.global.Cut.class.getPermittedSubclasses())
        .extracting(Class::getSimpleName)
        .containsExactlyInAnyOrder("Product", "Triangle", "Split", "Square");
    assertThat(Expression.class.getPermittedSubclasses()).containsExactly(Variable.class);
  }

  /** The bounds are those that the release itself verified, on made-up inputs. */
  @ParameterizedTest
  @CsvFileSource(resources = "/released/proofs/bounds.csv", numLinesToSkip = 1, nullValues = "null")
  void aStoredProofStillProvesItsBound(String proof, String input, Double bound) {
    Invocation run =
        Invocation.of("verify", PROOFS.resolve(input), PROOFS.resolve(proof), "--json");
    assertThat(run.json("valid")).as(run.out()).isEqualTo("true");
    assertThat(run.json("infeasible")).isEqualTo(String.valueOf(bound == null));
    assertThat(run.json("bound").equals("null") ? null : Double.valueOf(run.json("bound")))
        .isEqualTo(bound);
    assertThat(run.out()).contains("\"sense\":", "\"problem\":", "\"leaves\":", "\"message\":");
  }

  @Test
  void theStoredProofsHaveEveryStepAndItemOfTheirFormat() throws IOException {
    Set<String> words = new HashSet<>();
    try (DirectoryStream<Path> proofs = Files.newDirectoryStream(PROOFS, "*.proof")) {
      for (Path proof : proofs) {
        assertThat(proof).content().startsWith("cpra-proof 1\n");
        Files.readAllLines(proof).forEach(line -> words.add(line.split(" ")[0]));
      }
    }
    assertThat(words)
        .contains(
            ("leaf split pair lemma rows frame sum let rewrite roots round enumerate together "
                    + "facts tangent product multiple square between cycle gram")
                .split(" "));
  }

  @Test
  void aModelKeepsItsKeysAndFiles() throws IOException {
    Invocation run =
        Invocation.of(
            "solve", PROOFS.resolve("whole.lp"), "--out", folder.resolve("solution.csv"), "--json");
    assertKeys(
        run, "termination", "reason", "measured", "threshold", "violation", "nodes", "solution");
    assertThat(folder.resolve("solution.csv"))
        .hasSameTextualContentAs(STORED.resolve("solution.csv"));
    Invocation.of(
        "solve",
        PROOFS.resolve("corner.lp"),
        "--method",
        "matrix",
        "--certificate",
        folder.resolve("measure-certificate.csv"),
        "--trace",
        folder.resolve("trace.csv"));
    assertSameLayout("measure-certificate.csv");
    assertThat(folder.resolve("trace.csv"))
        .content()
        .startsWith("stage,iteration,seconds,objective,bound,residual\n");
  }

  @Test
  void aStoredTrackIsStillWrittenAndRead() throws IOException {
    Invocation run =
        Invocation.of(
            "snl",
            "solve",
            STORED.resolve("log.csv"),
            "--anchors",
            STORED.resolve("anchors.csv"),
            "--track",
            "--truth",
            STORED.resolve("track.csv"),
            "--out",
            folder.resolve("track.csv"),
            "--json");
    assertKeys(run, "termination", "read");
    assertThat(Double.parseDouble(run.json("rmsd"))).isLessThan(1e-6);
    assertSameLayout("track.csv");
    assertKeys(
        Invocation.of(
            "snl",
            "solve",
            STORED.resolve("log.csv"),
            "--anchors",
            STORED.resolve("anchors.csv"),
            "--track",
            "--fit-offset",
            "--json"),
        "offset",
        "offset_sd");
  }

  @Test
  void samplesKeepTheirKeysAndColumns() throws IOException {
    assertKeys(
        Invocation.of(
            "qubo",
            "solve",
            PROOFS.resolve("bits.txt"),
            "--samples",
            2,
            "--out",
            folder.resolve("samples.csv"),
            "--json"),
        "termination",
        "read",
        "samples",
        "values");
    assertSameLayout("samples.csv");
  }

  @Test
  void storedKnownValuesStillJudgeAStudy() throws IOException {
    for (String file :
        List.of("known.csv", "proofs/whole.lp", "proofs/corner.lp", "proofs/convex.lp")) {
      Files.copy(STORED.resolve(file), folder.resolve(Path.of(file).getFileName()));
    }
    Path spec =
        Files.writeString(
            folder.resolve("s.study"),
            "problem = model\nmodel.file = whole.lp, corner.lp, convex.lp\nsolver = global\nglobal.relaxation = linear\nknown = known.csv\n");
    // The value for the last model is out of reach.
    assertThat(
            Invocation.of("experiment", "run", spec, "--out", folder.resolve("out"))
                .out()
                .lines()
                .skip(2))
        .hasSize(3)
        .allMatch(
            line -> line.contains("| 1 | 1 | 1 | " + (line.contains("convex") ? 0 : 1) + " |"));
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
