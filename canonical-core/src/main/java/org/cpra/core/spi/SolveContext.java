package org.cpra.core.spi;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Outcome;
import org.cpra.core.Progress;
import org.cpra.core.Proof;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.Termination;
import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Engine;

/**
 * The state of one solve that is not mathematics: its clock, limits, back end, progress reports and
 * warnings. Threads of that solve may share it.
 */
public final class SolveContext {
  // Below this much arithmetic, a native library takes longer to load than it saves.
  private static final double NATIVE_FROM_FLOPS = 3e9;
  // The rest of the heap is left to the problem itself, and to the collector.
  private static final double USABLE_HEAP = 0.8;
  // What a result names when CPRA's own loops did most of the arithmetic.
  private static final String BUILT_IN = "builtin";
  private static final List<Backend> FOUND = Backends.all();

  private static final String ABOUT_PROOF = "the proof file ";
  private static final double PROOF_ROUNDING = 1e-9;

  private final SolverOptions options;
  private final long started = System.nanoTime();
  private final double limit;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<Backend> found;
  // Each back end in the order in which it was taken up, and the last one that a nested solve
  // named.
  private final List<Engine> engines = new ArrayList<>();
  private String nestedBackend = BUILT_IN;
  private boolean mayUpgrade;

  /** Starts the clock. An unknown back end is an {@link IllegalArgumentException}. */
  public SolveContext(SolverOptions options) {
    this(options, FOUND);
  }

  SolveContext(SolverOptions options, List<Backend> found) {
    this.options = options;
    this.found = found;
    Optional<Duration> timeLimit = options.timeLimit();
    limit =
        timeLimit.isPresent()
            ? timeLimit.get().toSeconds() + timeLimit.get().toNanosPart() / 1e9
            : Double.POSITIVE_INFINITY;
    mayUpgrade = isAutomatic(options.backend());
    engines.add(new Engine(choose(mayUpgrade ? "ejml" : options.backend()), !mayUpgrade));
  }

  /** Whether the name leaves the choice to CPRA, and so is no provider's. */
  public static boolean isAutomatic(String backend) {
    return backend.equals("auto") || backend.equals(BUILT_IN);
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

  /** What the caller asked for. */
  public SolverOptions options() {
    return options;
  }

  /** The back end for about that much dense arithmetic. */
  public synchronized Engine backend(double flops) {
    if (mayUpgrade && flops >= NATIVE_FROM_FLOPS) {
      mayUpgrade = false;
      found.stream().filter(Backend::isNative).forEach(this::upgrade);
    }
    return engines.get(engines.size() - 1);
  }

  private void upgrade(Backend candidate) {
    if (!backend(0).isNative()) {
      Optional<String> failure = candidate.load();
      if (failure.isPresent()) {
        String other = backend(0).name();
        warn(candidate.name() + " cannot load (" + failure.get() + "); going on with " + other);
      } else {
        engines.add(new Engine(candidate, false));
      }
    }
  }

  /**
   * Who has done most of the factorizations and products: a back end, or {@code builtin} for CPRA's
   * own loops.
   */
  public synchronized String backendName() {
    Engine busiest = Collections.max(engines, Comparator.comparingDouble(Engine::providerFlops));
    return busiest.isExclusive()
            || busiest.providerFlops() > engines.stream().mapToDouble(Engine::ownFlops).sum()
        ? busiest.name()
        : nestedBackend;
  }

  /** How many threads the solve may use. */
  public int threads() {
    return options.threads();
  }

  /** The time since the solve began. */
  public double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  /** Infinite without a time limit. */
  public double secondsLeft() {
    return limit - seconds();
  }

  /** Whether the solve is cancelled or out of time. It is cheap enough for inner loops. */
  public boolean shouldStop() {
    return options.isCancelled() || (limit < Double.POSITIVE_INFINITY && secondsLeft() <= 0);
  }

  /**
   * Why the solve must end, once {@link #shouldStop} says so: a cancellation, or the time limit.
   */
  public Termination interruption() {
    return options.isCancelled()
        ? new Termination(Termination.Reason.CANCELLED, "cancelled")
        : new Termination(Termination.Reason.TIME_LIMIT, seconds(), limit, "time limit reached");
  }

  /** The limit, if any, that ends a solve which has taken that many iterations. */
  public Optional<Termination> limitReached(int iterations) {
    if (shouldStop()) {
      return Optional.of(interruption());
    }
    int most = options.iterationLimit();
    Termination.Reason reason = Termination.Reason.ITERATION_LIMIT;
    return iterations < most
        ? Optional.empty()
        : Optional.of(new Termination(reason, iterations, most, "iteration limit reached"));
  }

  /** Sends the listener a {@link Progress}. A solver's main stage comes last. */
  public synchronized void report(
      String stage, int iteration, double objective, double bound, double residual) {
    options
        .listener()
        .onProgress(new Progress(stage, iteration, seconds(), objective, bound, residual));
  }

  /** Notes a fallback or an oddity for the result. A repeated warning counts once. */
  public synchronized void warn(String warning) {
    warnings.add(warning);
  }

  /**
   * Warns if the options ask for a proof, and it is missing or falls short of the bound by more
   * than rounding, or a thousandth of the gap that counts as none.
   */
  public void requireProof(Optional<Proof> proof, OptionalDouble bound, double negligibleGap) {
    if (options.proof() && proof.isEmpty()) {
      warn(
          ABOUT_PROOF
              + (bound.isEmpty()
                  ? "is missing, as no bound was proved"
                  : "is missing, as this method's steps were not recorded"));
    }
    if (proof.isPresent() && bound.isPresent()) {
      double reached = proof.get().bound();
      double claimed = bound.getAsDouble();
      if (Math.abs(reached - claimed)
          > PROOF_ROUNDING * Math.min(Math.abs(reached), Math.abs(claimed))
              + negligibleGap / 1000) {
        warn(ABOUT_PROOF + "reaches only the bound " + Text.digits(reached, 10));
      }
    }
  }

  /** The warnings so far, in order. */
  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Options for a solve within this one: on this clock, with a share of the time left. */
  public synchronized SolverOptions nested(double share) {
    SolverOptions nested =
        options.withListener(
            p -> report(p.stage(), p.iteration(), p.objective(), p.bound(), p.residual()));
    return Double.isInfinite(limit)
        ? nested
        : nested.withTimeLimit(Duration.ofNanos((long) (Math.max(0, secondsLeft()) * share * 1e9)));
  }

  /**
   * Takes over the name of a nested solve's back end, and its warnings but for those on its proof.
   */
  public synchronized void absorb(Outcome nested) {
    absorb(nested.warnings(), nested.backend());
  }

  synchronized void absorb(List<String> nestedWarnings, String backend) {
    nestedWarnings.stream()
        .filter(warning -> !warning.startsWith(ABOUT_PROOF))
        .forEach(warnings::add);
    nestedBackend = backend.equals(BUILT_IN) ? nestedBackend : backend;
  }

  /** The options' warm start, checked against the problem's sizes. */
  public Optional<Start> start(CanonicalProblem problem) {
    int measures = problem.function().size();
    int variables = problem.variables();
    if (options.start().isPresent()) {
      Start start = options.start().get();
      int sigmas = start.sigma().length;
      DenseMatrix lifting = start.lifting();
      if (start.x().length != variables
          || (sigmas != 0 && sigmas != measures)
          || (lifting.columns() > 0 && lifting.rows() != variables / problem.copies())) {
        String sizes = variables + " variables and " + measures + " measures";
        throw new IllegalArgumentException("the start does not fit a problem of " + sizes);
      }
    }
    return options.start();
  }

  /** Whether that many doubles fit in the heap. */
  public static boolean fits(double doubles) {
    return Double.BYTES * doubles < usableBytes();
  }

  /** How much of the heap a solve may plan to fill. */
  public static double usableBytes() {
    return USABLE_HEAP * Runtime.getRuntime().maxMemory();
  }
}
