package org.cpra.cli.internal.solve;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.cli.internal.shell.Values;
import org.cpra.core.Listener;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.spi.SolveContext;
import org.cpra.io.Input;
import org.cpra.io.text.Outputs;
import org.cpra.linalg.Backends;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that every {@code solve} takes. */
public final class SolveFlags {
  // What the launcher and the JVM have used before the clock starts, and what output will need.
  private static final double OVERHEAD_SECONDS = 0.2;

  // However long reading took, the solver gets this share of the limit.
  private static final double LEAST_SHARE = 0.1;

  // Decades, which still fit in a count of nanoseconds.
  private static final double LONGEST_SECONDS = 1e9;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "auto (default), linear, matrix, lowrank, local or global.")
  String method = "auto";

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "auto (default), ejml, la4j or openblas.")
  String backend = "auto";

  @Option(
      names = "--out",
      paramLabel = "F",
      description = "Write the answer here, not to standard output.")
  public @Nullable Path out;

  @Option(
      names = "--certificate",
      paramLabel = "F",
      description = "Write the multipliers that prove the bound.")
  public @Nullable Path certificate;

  @Option(
      names = "--proof",
      paramLabel = "F",
      description = "Write a proof of the bound, for 'cpra verify'.")
  public @Nullable Path proof;

  @Option(names = "--report", paramLabel = "F.html", description = "Write a self-contained page.")
  public @Nullable Path report;

  @Option(names = "--trace", paramLabel = "F.csv", description = "Write a row for each iteration.")
  @Nullable Path trace;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      converter = Values.Seconds.class,
      description = "End with the best answer so far. Also 5m, 2h or 1d.")
  @Nullable Double timeLimit;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      description = "Limit a solver's iterations (2000), or a global search's nodes (none).")
  @Nullable Integer iterationLimit;

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description =
          "The relative gap that counts as closed (1e-6; 1e-4 for solve and snl solve --exact).")
  public @Nullable Double tolerance;

  @Option(names = "--seed", paramLabel = "N", description = "Seed the random choices (1).")
  long seed = 1;

  @Option(names = "--threads", paramLabel = "N", description = "All processors by default.")
  int threads = SolverOptions.defaults().threads();

  @Option(
      names = "--direction",
      paramLabel = "WAY",
      description = "For --method linear: exact (default) or lsqr.")
  @Nullable String direction;

  @Option(
      names = "--form",
      paramLabel = "FORM",
      description = "For --method matrix: auto (default), schur, cliques or paper.")
  @Nullable String form;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Set a parameter of the method; 'cpra list' shows them.")
  Map<String, String> parameters = new LinkedHashMap<>();

  @Mixin public InputFlags files = new InputFlags();

  @Option(names = "--json", description = "Print one JSON object on standard output.")
  boolean json;

  @Option(names = "--quiet", description = "Print no progress and no summary.")
  boolean quiet;

  private final List<Path> further = new ArrayList<>();

  public Input input(Path path) {
    return files.table(path);
  }

  /** Adds an output of the command's own, before they are checked. */
  public void addOutput(@Nullable Path file) {
    further.addAll(present(file));
  }

  private List<Path> outputs() {
    return Stream.concat(present(out, certificate, proof, report, trace).stream(), further.stream())
        .toList();
  }

  public void checkOutputs(@Nullable Path... inputs) {
    if (present(inputs).stream().filter(path -> path.toString().equals("-")).count() > 1) {
      throw new UsageException("only one file can come from standard input");
    }
    List<Path> read = present(inputs);
    read.replaceAll(path -> path.toString().equals("-") ? Path.of("/dev/stdin") : path);
    Outputs.check(outputs(), read);
  }

  /** Whether a file is sent to standard output. */
  boolean usesStandardOutput() {
    return outputs().stream().anyMatch(Outputs::isStandardOutput);
  }

  private static List<Path> present(@Nullable Path... paths) {
    List<Path> present = new ArrayList<>();
    for (Path path : paths) {
      if (path != null) {
        present.add(path);
      }
    }
    return present;
  }

  /** The solver with its parameters; none for {@code auto}. */
  public Optional<Solver> solver() {
    Map<String, String> all = new LinkedHashMap<>(parameters);
    if (direction != null) {
      all.put("direction", direction);
    }
    if (form != null) {
      all.put("form", form);
    }
    if (method.equalsIgnoreCase("auto")) {
      if (!all.isEmpty()) {
        throw new UsageException("the auto method has no parameters; name a method with --method");
      }
      return Optional.empty();
    }
    return Optional.of(UsageException.guard(() -> configure(Solver.named(method), all)));
  }

  private static Solver configure(Solver plain, Map<String, String> settings) {
    Solver solver = plain;
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      solver = solver.with(setting.getKey(), setting.getValue());
    }
    return solver;
  }

  public SolverOptions options(Console console, Listener listener) {
    SolverOptions options =
        UsageException.guard(this::checkedOptions)
            .withListener(listener)
            .withCancellation(console::isInterrupted);
    console.beginSolving();
    return timeLimit == null ? options : options.withTimeLimit(timeLeft(timeLimit, console));
  }

  private SolverOptions checkedOptions() {
    SolverOptions options =
        SolverOptions.defaults()
            .withBackend(
                SolveContext.isAutomatic(backend) ? backend : Backends.named(backend).name())
            .withThreads(threads)
            .withSeed(seed)
            .withProof(proof != null);
    options = iterationLimit == null ? options : options.withIterationLimit(iterationLimit);
    return tolerance == null ? options : options.withGapTolerance(tolerance);
  }

  /** The limit covers the whole process, so what reading took comes off it. */
  private static Duration timeLeft(double limit, Console console) {
    if (!(limit > 0)) {
      throw new UsageException("the time limit must be a positive number of seconds");
    }
    double whole = Math.min(LONGEST_SECONDS, limit);
    return Duration.ofMillis(
        (long)
            (1000 * Math.max(LEAST_SHARE * whole, whole - console.seconds() - OVERHEAD_SECONDS)));
  }
}
