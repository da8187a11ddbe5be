package org.cpra.maxcut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.cpra.core.Proof;
import org.cpra.core.Result;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.global.Checkpoint;
import org.cpra.global.internal.store.Archive;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.exact.Enumeration;
import org.cpra.maxcut.internal.exact.ExactSearch;
import org.cpra.maxcut.internal.exact.KeptComponents;
import org.cpra.maxcut.internal.heuristic.OneFlipSearch;
import org.cpra.maxcut.internal.heuristic.Portfolio;
import org.cpra.maxcut.internal.heuristic.Samples;
import org.cpra.maxcut.internal.heuristic.TwoColouring;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.ProofStandard;
import org.cpra.maxcut.internal.model.WeightedGraph;
import org.cpra.maxcut.internal.relaxation.RootRelaxation;

/**
 * One max-cut run from start to end: split, relax, then search or branch. Each stage improves the
 * components' cuts and bounds, and returns its account of itself.
 */
final class MaxCutPipeline {
  // The relaxation's share of a time limit, if a search follows and if only rounding does.
  private static final double SHARE_BEFORE_SEARCH = 0.45;
  private static final double SHARE_ALONE = 0.95;

  // Roundings of the relaxation, if the cut matters and if only the bound does.
  private static final int HYPERPLANES = 50;
  private static final int FEW_HYPERPLANES = 3;

  // Past so many components, tiny ones are enumerated, or all reduced, before any relaxation. A
  // report sums over them all, so only the first few get their own.
  private static final int RELAXED_COMPONENTS = 100;
  private static final int REPORTED_COMPONENTS = 10;
  // Under a proof, a larger component is reduced before it is relaxed.
  private static final int RELAXED_WHOLE = 2000;
  // A relaxation's size is its edges, and so many for each vertex. Below the first size it always
  // runs, and below the second if there is time to set it up; beyond, only if it is asked for or
  // there is time to solve it. The times are cautious, in seconds for each unit.
  private static final double SETUP_BY_VERTEX = 8;
  private static final double ALWAYS_RELAXED = 4e5;
  private static final double USUALLY_RELAXED = 2e6;
  private static final double SETUP_SECONDS = 3e-6;
  private static final double SOLVING_SECONDS = 5e-5;
  // The share of the search's time that is kept for samples.
  private static final double SAMPLING_SHARE = 0.15;
  private static final int BYTES_A_SAMPLE = 400;

  private final MaxCut settings;
  private final WeightedGraph weights;
  private final Translation user;
  private final ProofStandard standard;
  private final SolveContext context;
  private final List<Component> components;
  private final Archive archive;
  private final long nodeLimit;
  private final ExactSearch exact;
  private final AtomicInteger reports = new AtomicInteger();

  /** What has run so far, and the status that holds unless the gap is closed. */
  private record Account(
      Status status, Termination termination, String method, int iterations, List<String> story) {
    Account then(Status newStatus, Termination newTermination, String words) {
      return new Account(
          newStatus,
          newTermination,
          method,
          iterations,
          Stream.concat(story.stream(), Stream.of(words)).toList());
    }
  }

  MaxCutPipeline(MaxCut settings, Translation user, SolverOptions options) {
    this.settings = settings;
    this.user = user;
    Checkpoint checkpoint = settings.checkpoint;
    if (checkpoint != null && settings.goal != MaxCut.Goal.PROOF) {
      throw new IllegalArgumentException("only an exact search has a checkpoint");
    }
    boolean countsNodes = checkpoint != null && options.hasIterationLimit();
    nodeLimit = countsNodes ? options.iterationLimit() : Long.MAX_VALUE;
    context =
        new SolveContext(
            countsNodes
                ? options.withIterationLimit(SolverOptions.defaults().iterationLimit())
                : options);
    weights = user.weights();

    standard =
        new ProofStandard(
            user.resolution(),
            options.hasGapTolerance() ? options.gapTolerance() : 0,
            user.centred());
    components = Component.split(weights, standard, TwoColouring::of);
    archive = Archive.open(checkpoint, this::subject, context);
    exact = new ExactSearch(archive, context, this::report);
  }

  private Archive.Subject subject() {
    String digest = KeptComponents.digest(weights, Vectors.range(weights.vertices()));
    return new Archive.Subject(
        user.statement().problem() + " " + digest,
        Map.of("the tolerance", Double.toString(standard.tolerance())),
        false);
  }

  Answer solve() {
    user.warnings().forEach(context::warn);
    if ((double) settings.samples * (weights.vertices() + BYTES_A_SAMPLE)
        > SolveContext.usableBytes() / 2) {
      throw new UnsuitableProblemException("so many samples do not fit in the memory");
    }
    components.forEach(component -> KeptComponents.follow(component, archive));
    if (!settings.start.isEmpty()) {
      begin();
    }
    report();
    List<Component> open =
        components.stream()
            .filter(component -> settings.solver != null || !component.isProved())
            .toList();
    List<Component> relaxed = new ArrayList<>();
    List<Component> later = new ArrayList<>();
    for (int c = 0; c < open.size(); c++) {
      (!archive.isResumed() && isRelaxed(open.get(c), c) ? relaxed : later).add(open.get(c));
    }
    later.stream()
        .filter(component -> component.weights().vertices() <= Enumeration.MOST)
        .forEach(exact::reduce);
    Account account = relax(relaxed);
    if (searches() && !gap().isClosed()) {
      account =
          settings.goal == MaxCut.Goal.PROOF
              ? branch(account, Set.copyOf(relaxed))
              : search(account);
    }
    return answer(account);
  }

  private byte[] spins(double[] multipliers) {
    byte[] spins = new byte[weights.vertices()];
    Arrays.fill(spins, (byte) 1);
    components.forEach(component -> component.export(spins, multipliers));
    return spins;
  }

  private void begin() {
    byte[] start = user.encode(settings.start, spins(new double[weights.vertices()]));
    if (settings.start.size() < user.names().size()) {
      context.warn(
          "the start leaves out "
              + Text.count(user.names().size() - settings.start.size(), "name"));
    }
    new OneFlipSearch(weights).descend(start);
    components.forEach(component -> component.offerFrom(start));
  }

  private boolean searches() {
    return settings.goal != MaxCut.Goal.BOUND
        && (settings.goal != MaxCut.Goal.CUT || settings.solver == null);
  }

  private boolean isRelaxed(Component component, int place) {
    int size = component.weights().vertices();
    if (settings.goal != MaxCut.Goal.SEARCH
        && (settings.goal != MaxCut.Goal.PROOF || size <= RELAXED_WHOLE)
        && !affords(component)) {
      return false;
    }
    return switch (settings.goal) {
      case SEARCH -> false;
      case PROOF ->
          settings.solver != null || (place < RELAXED_COMPONENTS && size <= RELAXED_WHOLE);
      default -> settings.solver != null || place < RELAXED_COMPONENTS || size > Enumeration.MOST;
    };
  }

  private boolean affords(Component component) {
    double size =
        SETUP_BY_VERTEX * component.weights().vertices() + component.weights().weight().length;
    boolean wanted = settings.solver != null || settings.goal == MaxCut.Goal.BOUND;
    boolean affords =
        size < ALWAYS_RELAXED
            || (size * SETUP_SECONDS < context.secondsLeft()
                && (wanted
                    || size < USUALLY_RELAXED
                    || (Double.isFinite(context.secondsLeft())
                        && size * SOLVING_SECONDS < context.secondsLeft())));
    if (!affords) {
      context.warn(
          "no relaxation of this size was tried, so the bound is the trivial one; "
              + (wanted ? "it needs a longer time limit" : "--bound-only tries one"));
    }
    return affords;
  }

  private Account relax(List<Component> open) {
    Termination termination = new Termination(Termination.Reason.SEARCH_ENDED, "coloured");
    Status status = Status.DUALITY_GAP;
    String method = components.stream().allMatch(Component::isProved) ? "colouring" : "search";
    int iterations = 0;
    List<String> story = List.of();
    double total = total(Component::cut);
    for (int c = 0; c < open.size(); c++) {
      if (c > 0 && context.shouldStop()) {
        return new Account(Status.LIMIT_REACHED, context.interruption(), method, iterations, story);
      }
      double others = total - open.get(c).cut();
      Result result = relax(open.get(c), cut -> user.ofCut().applyAsDouble(others + cut));
      total = others + open.get(c).cut();
      iterations += result.iterations();
      if (c == 0) {
        method = result.method();
        termination = result.termination();
        story = List.of("relaxation: " + termination.message());
      }
      if (!result.isOptimal() && result.status() != Status.DUALITY_GAP) {
        status = result.status() == Status.BREAKDOWN ? Status.STALLED : result.status();
        termination = result.termination();
      }
      if (c < REPORTED_COMPONENTS || c == open.size() - 1) {
        report();
      }
    }
    return new Account(status, termination, method, iterations, story);
  }

  private Result relax(Component component, DoubleUnaryOperator reported) {
    RootRelaxation relaxation =
        RootRelaxation.solve(
            component,
            settings.solver != null
                ? settings.solver
                : RootRelaxation.defaultSolver(component.weights()),
            new RootRelaxation.Effort(
                settings.accuracy,
                searches() ? SHARE_BEFORE_SEARCH : SHARE_ALONE,
                settings.goal == MaxCut.Goal.BOUND ? FEW_HYPERPLANES : HYPERPLANES),
            context,
            reported);
    relaxation.multipliers().ifPresent(component::certify);
    component.offer(relaxation.spins());
    RootRelaxation.fromCut(component, context).ifPresent(component::certify);
    return relaxation.result();
  }

  private Account search(Account before) {
    Portfolio portfolio = new Portfolio(components, context, this::report);
    if (Double.isFinite(context.secondsLeft())) {
      portfolio.untilTimeLimit(settings.samples > 1 ? SAMPLING_SHARE : 0);
      return before.then(
          Status.LIMIT_REACHED,
          context.interruption(),
          "searched until "
              + (gap().isClosed()
                  ? "a proof"
                  : context.options().isCancelled() ? "cancelled" : "the time limit"));
    }
    Termination ended = portfolio.forFixedWork(1);
    return ended.reason() == Termination.Reason.CANCELLED
        ? before.then(Status.LIMIT_REACHED, ended, "searched until cancelled")
        : before.then(
            before.status,
            before.status == Status.DUALITY_GAP ? ended : before.termination,
            "searched");
  }

  private Account branch(Account before, Set<Component> relaxed) {
    for (Component component : components) {
      if (!component.isProved()) {
        for (Component kernel : exact.reduce(component)) {
          // So that a search which is stopped has a bound.
          if (!relaxed.contains(component)
              && !archive.isResumed()
              && kernel.weights().vertices() > RELAXED_WHOLE / 2
              && !context.shouldStop()
              && affords(kernel)) {
            relax(kernel, cut -> Double.NaN);
          }
        }
      }
    }
    ExactSearch.Tally tally = exact.branch(nodeLimit);
    Termination termination =
        tally.limit().orElse(context.shouldStop() ? context.interruption() : before.termination);
    return new Account(before.status, termination, "branch-and-bound", tally.nodes(), before.story)
        .then(
            Status.LIMIT_REACHED,
            termination,
            "reduced, and explored "
                + Text.count(tally.nodes(), "node")
                + (gap().isClosed() ? "" : ", " + termination.message()));
  }

  private Answer answer(Account account) {
    double[] y = new double[weights.vertices()];
    List<byte[]> found = List.of(spins(y));
    if (settings.samples > 1) {
      found = Samples.of(weights, found.get(0), settings.samples, context);
      byte[] best = found.get(0);
      components.forEach(component -> component.offerFrom(best));
    }
    if (found.size() < settings.samples) {
      context.warn("only " + Text.count(found.size(), "distinct answer") + " found");
    }
    OptionalLong open = archive.close(gap().isClosed() ? 0 : exact.open());
    Map<String, Integer> places = new HashMap<>();
    List<Sample> samples =
        found.stream()
            .map(user.decode())
            .map(
                decoded ->
                    new Sample(
                        user.evaluate().applyAsDouble(decoded),
                        new NamedValues<>(user.names(), places, decoded::applyAsInt)))
            .toList();
    double objective = samples.get(0).objective();
    boolean bounded = settings.goal != MaxCut.Goal.SEARCH || gap().isClosed();
    Optional<Proof> proof =
        context.options().proof() && bounded
            ? Optional.of(
                user.statement()
                    .proof(
                        exact.lemmas(components),
                        user.resolution().error(),
                        user.decode().apply(found.get(0))))
            : Optional.empty();
    double bound = bound();
    Account last =
        bounded
            ? weigh(account, "gap " + Text.brief(Math.abs(bound - objective)))
            : account.then(
                account.status == Status.DUALITY_GAP ? Status.CRITICAL_POINT : account.status,
                account.termination,
                "no bound was sought");
    OptionalDouble claimed = bounded ? OptionalDouble.of(bound) : OptionalDouble.empty();
    context.requireProof(proof, claimed, 0);
    return new Answer(
        last.status,
        String.join("; ", last.story),
        last.termination,
        last.method,
        context.backendName(),
        last.iterations,
        context.seconds(),
        objective,
        claimed,
        proof,
        open,
        context.warnings(),
        samples.get(0).values(),
        new NamedValues<>(user.names(), places, i -> y[i]),
        samples);
  }

  private Account weigh(Account account, String words) {
    OptimalityTest.Gap gap = gap();
    if (gap.isClosed() && !standard.allowsClaim()) {
      context.warn(
          "the weights are whole, but too large for their sums to be exact, so no answer is called optimal; a tolerance accepts one at rounding level");
      return account.then(
          Status.DUALITY_GAP,
          gap.termination(account.termination),
          words + " is at rounding level, which may hide a better whole value");
    }
    return account.then(
        gap.status(account.status),
        gap.termination(account.termination),
        words
            + (gap.isClosed()
                ? standard.meaning(components.stream().anyMatch(Component::needsTolerance))
                : " remains"));
  }

  private OptimalityTest.Gap gap() {
    OptimalityTest.Gap gap = new OptimalityTest.Gap(0, 0);
    for (Component component : components) {
      gap = gap.and(component.gap());
    }
    return gap;
  }

  private double total(ToDoubleFunction<Component> value) {
    double total = 0;
    for (Component component : components) {
      total += value.applyAsDouble(component);
    }
    return total;
  }

  /** In the user's terms, and beyond every rounding on the way there. */
  private double bound() {
    double total = total(Component::bound);
    // Without a positive edge, nothing has been added up.
    return user.ofCut()
        .applyAsDouble(total == 0 && !user.centred() ? 0 : total + user.resolution().error());
  }

  private void report() {
    double cut = user.ofCut().applyAsDouble(total(Component::cut));
    double bound = settings.goal == MaxCut.Goal.SEARCH ? Double.NaN : bound();
    context.report("search", reports.getAndIncrement(), cut, bound, Math.abs(bound - cut));
  }
}
