package org.cpra.core.internal;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cpra.core.Outcome;
import org.cpra.core.Progress;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import org.cpra.linalg.DenseMatrix;

/** The state of one solve that is not mathematics: its clock, limits, back end and warnings. */
public final class Run {
  // Below this much arithmetic, a native library takes longer to load than it saves.
  private static final double NATIVE_FROM_FLOPS = 3e9;
  private static final List<Backend> FOUND = Backends.all();

  public final SolverOptions options;
  private final long started = System.nanoTime();
  private final double limit;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<Backend> found;
  private Backend backend;
  private boolean mayUpgrade;

  public Run(SolverOptions options) {
    this(options, FOUND);
  }

  Run(SolverOptions options, List<Backend> found) {
    this.options = options;
    this.found = found;
    Optional<Duration> timeLimit = options.timeLimit();
    limit =
        timeLimit.isPresent()
            ? timeLimit.get().toSeconds() + timeLimit.get().toNanosPart() / 1e9
            : Double.POSITIVE_INFINITY;
    mayUpgrade = options.backend().equals("auto");
    backend = choose(mayUpgrade ? "ejml" : options.backend());
  }

  private Backend choose(String name) {
    for (Backend candidate : found) {
      if (candidate.name().equals(name) && candidate.load().isEmpty()) {
        return candidate;
      }
    }
    if (!mayUpgrade) {
      return Backends.named(name);
    }
    return found.stream()
        .filter(candidate -> candidate.load().isEmpty())
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "no linear algebra back end is on the class path; add org.cpra:linalg-ejml"));
  }

  /** The back end for about that much dense arithmetic. */
  public synchronized Backend backend(double flops) {
    if (mayUpgrade && flops >= NATIVE_FROM_FLOPS) {
      mayUpgrade = false;
      for (Backend candidate : found) {
        if (candidate.isNative() && !backend.isNative()) {
          Optional<String> failure = candidate.load();
          if (failure.isEmpty()) {
            backend = candidate;
          } else {
            warn(
                candidate.name()
                    + " cannot load ("
                    + failure.get()
                    + "); going on with "
                    + backend.name());
          }
        }
      }
    }
    return backend;
  }

  public synchronized String backendName() {
    return backend.name();
  }

  public int threads() {
    return options.threads();
  }

  public double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  /** Infinite without a time limit. */
  public double secondsLeft() {
    return limit - seconds();
  }

  public boolean shouldStop() {
    return options.isCancelled() || (limit < Double.POSITIVE_INFINITY && secondsLeft() <= 0);
  }

  /** Says which limit ended the run. */
  public String stopReason() {
    return options.isCancelled() ? "cancelled" : "time limit reached";
  }

  public synchronized void report(
      String stage, int iteration, double objective, double bound, double residual) {
    options
        .listener()
        .onProgress(new Progress(stage, iteration, seconds(), objective, bound, residual));
  }

  public synchronized void warn(String warning) {
    warnings.add(warning);
  }

  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Options for a solve within this one: on this clock, with a share of the time left. */
  public synchronized SolverOptions nested(double share) {
    SolverOptions nested =
        options
            .withBackend(mayUpgrade ? "auto" : backend.name())
            .withListener(
                p -> report(p.stage(), p.iteration(), p.objective(), p.bound(), p.residual()));
    return Double.isInfinite(limit)
        ? nested
        : nested.withTimeLimit(Duration.ofNanos((long) (Math.max(0, secondsLeft()) * share * 1e9)));
  }

  /** Takes over a nested solve's warnings, and its back end if that was upgraded. */
  public synchronized void absorb(Outcome nested) {
    warnings.addAll(nested.warnings());
    if (mayUpgrade && !nested.backend().equals(backend.name())) {
      backend = choose(nested.backend());
      mayUpgrade = false;
    }
  }

  /** The options' warm start, checked against the problem's sizes. */
  public Optional<Start> start(Structure structure) {
    options
        .start()
        .ifPresent(
            start -> {
              int sigmas = start.sigma().length;
              DenseMatrix lifting = start.lifting();
              if (start.x().length != structure.c.length
                  || (sigmas != 0 && sigmas != structure.measures)
                  || (lifting.columns() > 0 && lifting.rows() != structure.nodes)) {
                throw new IllegalArgumentException(
                    "the start does not fit a problem of "
                        + structure.c.length
                        + " variables and "
                        + structure.measures
                        + " measures");
              }
            });
    return options.start();
  }

  /** Whether that many doubles fit in the heap. */
  public static boolean fits(double doubles) {
    return 8 * doubles < 0.8 * Runtime.getRuntime().maxMemory();
  }
}
