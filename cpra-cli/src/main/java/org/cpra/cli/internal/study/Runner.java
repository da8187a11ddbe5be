package org.cpra.cli.internal.study;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.cli.internal.Main;
import org.cpra.cli.internal.report.Sentences;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Outcome;
import org.cpra.core.ProblemFamily;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.spi.Text;
import org.cpra.io.text.Csv;
import org.cpra.linalg.sparse.Parallel;

/** Runs a study's jobs. A job that fails is a row like any other. */
public final class Runner {
  private static final int RESIDUALS_KEPT = 200;

  private Runner() {}

  /**
   * Runs the jobs of one shard that are new, have failed, or have a changed input. Returns false if
   * all of its jobs fail.
   */
  public static boolean run(
      List<Job> all, int shard, int shards, ResultStore store, int jobs, Consumer<String> progress)
      throws IOException {
    Map<String, RunRow> earlier = store.begin();
    InputDigests digests = new InputDigests();
    List<Job> own =
        IntStream.range(0, all.size())
            .filter(i -> i % shards == shard - 1)
            .mapToObj(all::get)
            .toList();
    List<Job> left = new ArrayList<>();
    Set<String> remarks = new LinkedHashSet<>();
    for (Job job : own) {
      RunRow row = earlier.get(job.id());
      if (row == null || row.hasFailed() || digests.isStale(row, job)) {
        left.add(job);
      }
      if (row != null && !row.hasFailed()) {
        job.file()
            .filter(
                file ->
                    digests.isStale(row, job)
                        || (row.inputDigest().isEmpty() && isNewer(file, row)))
            .ifPresent(
                file ->
                    remarks.add(
                        file
                            + (row.inputDigest().isEmpty()
                                ? " is newer than results that do not record its content; if it has changed, delete their rows"
                                : " has changed, so its runs are repeated")));
      }
    }
    remarks.forEach(store.warnings);
    if (left.size() < own.size()) {
      progress.accept(
          "Resuming: " + (own.size() - left.size()) + " of " + own.size() + " runs are done.");
    }
    AtomicInteger failed = new AtomicInteger();
    try (ResultStore.Appender appender = store.open(shard, shards)) {
      run(
          left,
          jobs,
          row -> {
            appender.append(row);
            failed.addAndGet(row.hasFailed() ? 1 : 0);
          },
          progress,
          store.warnings);
    }
    return own.isEmpty() || failed.get() < own.size();
  }

  private static boolean isNewer(Path file, RunRow row) {
    return row.isBefore(
        new RunRow(
            Map.of(
                "finished",
                Instant.ofEpochSecond(file.toFile().lastModified() / 1000).toString())));
  }

  /** Without the rows that ran on an earlier content of one of the jobs' files. */
  public static List<RunRow> current(List<Job> all, List<RunRow> rows) {
    InputDigests digests = new InputDigests();
    Map<String, Job> byInstance =
        all.stream()
            .collect(
                Collectors.toMap(
                    job -> new RunRow(job.cells()).instance(), job -> job, (one, other) -> one));
    return rows.stream()
        .filter(
            row ->
                Optional.ofNullable(byInstance.get(row.instance()))
                    .filter(job -> digests.isStale(row, job))
                    .isEmpty())
        .toList();
  }

  /** Hands the rows over one at a time. A failure's cause is a warning. */
  public static void run(
      List<Job> all,
      int jobs,
      Consumer<RunRow> rows,
      Consumer<String> progress,
      Consumer<String> warnings) {
    InputDigests digests = new InputDigests();
    if (jobs < 1) {
      throw new UsageException("--jobs must be at least 1");
    }
    AtomicInteger done = new AtomicInteger();
    Object turn = new Object();
    Parallel.forEach(
        jobs,
        all.size(),
        i -> {
          RunRow row = execute(all.get(i), digests.of(all.get(i)));
          synchronized (turn) {
            rows.accept(row);
            progress.accept(
                "["
                    + done.incrementAndGet()
                    + "/"
                    + all.size()
                    + "] "
                    + row.instance()
                    + ", "
                    + row.configuration()
                    + ", seed "
                    + row.text("seed")
                    + ": "
                    + row.text("status"));
            if (row.hasFailed()) {
              warnings.accept(
                  row.instance() + ", " + row.configuration() + " failed: " + row.text("message"));
            }
          }
        });
  }

  private static RunRow execute(Job job, String digest) {
    Map<String, String> cells = new HashMap<>(job.cells());
    cells.putAll(
        Map.of(
            "run",
            job.id() + (digest.isEmpty() ? "" : "-" + digest),
            "cpra_version",
            Main.version(),
            "java_version",
            Runtime.version().toString(),
            "machine",
            machine()));
    try {
      solve(job, cells);
    } catch (UnsuitableProblemException e) {
      cells.put("status", "not_applicable");
      cells.put("message", cause(e));
    } catch (RuntimeException
        | OutOfMemoryError
        | StackOverflowError
        | LinkageError
        | AssertionError e) {
      cells.put("status", "failed");
      cells.put("message", cause(e));
    }
    cells.put("finished", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    return new RunRow(cells);
  }

  private static String cause(Throwable thrown) {
    String message =
        Objects.requireNonNullElse(thrown.getMessage(), thrown.getClass().getSimpleName());
    return thrown instanceof NumberFormatException
        ? "a parameter is not a number of the right kind: "
            + message.replace("For input string: ", "")
        : thrown instanceof OutOfMemoryError ? "it ran out of memory" : message;
  }

  private static void solve(Job job, Map<String, String> cells) {
    ProblemFamily.Instance instance = job.family().create(job.parameters(), job.seed());
    CanonicalProblem problem = instance.problem();
    Solver solver = job.configured();
    cells.put("n", Integer.toString(problem.variables()));
    cells.put("m", Integer.toString(problem.function().size()));
    Optional<String> obstacle = solver.obstacle(problem);
    if (obstacle.isPresent()) {
      cells.put("status", "not_applicable");
      cells.put("message", obstacle.get());
      return;
    }
    // A preparatory stage's residuals give way to those of the stage that follows it.
    Map<Integer, String> residuals = new TreeMap<>();
    AtomicReference<String> stage = new AtomicReference<>("");
    SolverOptions options =
        job.options()
            .withListener(
                progress -> {
                  if (!progress.stage().equals(stage.getAndSet(progress.stage()))) {
                    residuals.clear();
                  }
                  if (progress.iteration() < RESIDUALS_KEPT) {
                    residuals.putIfAbsent(progress.iteration(), Text.brief(progress.residual()));
                  }
                });
    ProblemFamily.Run run =
        Optional.of(job.solver())
            .filter(Method::isFull)
            .flatMap(
                method ->
                    job.family()
                        .solve(
                            job.parameters(), job.seed(), method.name().equals("exact"), options))
            .orElseGet(
                () -> {
                  Result found = solver.solve(problem, options);
                  return new ProblemFamily.Run(found, instance.metrics().apply(found));
                });
    Outcome result = run.outcome();
    Map<String, String> metrics = new TreeMap<>();
    run.metrics().forEach((name, value) -> metrics.put(name.replace(' ', '_'), Csv.number(value)));
    cells.putAll(
        Map.of(
            "status",
            Sentences.status(result),
            "backend",
            result.backend(),
            "iterations",
            Integer.toString(result.iterations()),
            "safeguard_steps",
            Integer.toString(result instanceof Result canonical ? canonical.safeguardSteps() : 0),
            "seconds",
            Csv.number(result.seconds()),
            "objective",
            Csv.number(result.objective()),
            "bound",
            Csv.number(result.bound().orElse(Double.NaN)),
            "gap",
            Csv.number(result.gap().orElse(Double.NaN)),
            "metrics",
            Job.describe(metrics),
            "residuals",
            String.join(" ", residuals.values())));
    cells.put(
        "message",
        Stream.concat(Stream.of(result.message()), result.warnings().stream())
            .collect(Collectors.joining("; ")));
  }

  private static String machine() {
    String host =
        System.getenv()
            .getOrDefault("SLURMD_NODENAME", System.getenv().getOrDefault("HOSTNAME", ""));
    return (host
            + " "
            + System.getProperty("os.name")
            + " "
            + System.getProperty("os.arch")
            + " "
            + Runtime.getRuntime().availableProcessors()
            + " cores")
        .strip();
  }
}
