package org.cpra.maxcut.internal.heuristic;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.maxcut.internal.model.Component;

/**
 * Improves the cuts of the unproved components by rounds of runs, each round longer than the last.
 * At first {@link Annealing}, {@link EjectionChains} and {@link TabuSearch} get equal shares; then
 * those that did best get nearly all.
 */
public final class Portfolio {
  // Fixed, so that the number of threads cannot change the answer.
  private static final int RUNS_A_ROUND = 4;
  // The last round's work, in edge visits: a few seconds. Each earlier round does a quarter as
  // much.
  private static final double FIXED_WORK = 6e8;
  private static final int FIXED_ROUNDS = 3;
  // Fewer sweeps are a mere quench, and a tiny graph needs no more than this for each unit of work.
  private static final double LEAST_SWEEPS = 30;
  private static final double MOST_SWEEPS_BY_SIZE = 20;
  // Seconds: the first round, which may already find a proof, and what is left for the last
  // descent.
  private static final double FIRST_ROUND = 0.02;
  private static final double SPARE = 0.01;
  // What the last descent and the answer take, for each unit of size.
  private static final double SECONDS_TO_END = 1e-7;
  // And what a first round takes to be more than a quench.
  private static final double FIRST_SECONDS = 2e-7;
  // The trial goes on until it has had these rounds, and this share of a time limit.
  private static final int LEAST_TRIALS = 2;
  private static final double TRIAL = 0.1;
  // The share of a later round for a search that lost it.

  private static final double LOSER = 0.04;
  // Above this many vertices tabu moves are too slow; above that, a trial is too short to tell
  // anything.
  private static final int TABU_UP_TO = 5000;
  private static final int TRIAL_UP_TO = 100_000;
  // One run in this many goes on from the best cut, which annealing heats only this far.
  private static final int REHEAT_EVERY = 3;
  private static final double REHEATED = 0.6;

  /** The kinds of search. */
  enum Kind {
    ANNEALING,
    CHAINS,
    TABU
  }

  private final List<Component> components;
  private final SolveContext context;
  private final Runnable onGain;
  private final Map<Component, Temperatures> temperatures = new ConcurrentHashMap<>();
  // By kind, the most that one of its runs in the trial has cut.
  private final Map<Kind, Double> records = new EnumMap<>(Kind.class);

  public Portfolio(List<Component> components, SolveContext context, Runnable onGain) {
    this.components = components.stream().filter(component -> !component.isProved()).toList();
    this.context = context;
    this.onGain = onGain;
    int largest =
        this.components.stream()
            .mapToInt(component -> component.weights().vertices())
            .max()
            .orElse(0);
    Arrays.stream(Kind.values())
        .limit(largest > TRIAL_UP_TO ? 1 : largest > TABU_UP_TO ? 2 : 3)
        .forEach(kind -> records.put(kind, Double.NEGATIVE_INFINITY));
  }

  private static double size(Component component) {
    return Annealing.sweepWork(component.weights().vertices(), component.weights().weight().length);
  }

  private boolean isOver() {
    return context.shouldStop() || components.stream().allMatch(Component::isProved);
  }

  /** A fixed amount of work, times the effort, so that a seed gives one answer. */
  public Termination forFixedWork(double effort) {
    double size = components.stream().mapToDouble(Portfolio::size).sum();
    double longest =
        size
            * Math.max(
                LEAST_SWEEPS,
                Math.min(effort * FIXED_WORK / size / RUNS_A_ROUND, MOST_SWEEPS_BY_SIZE * size));
    for (int round = 0; round < FIXED_ROUNDS && !isOver(); round++) {
      double allotted = longest / Math.pow(4, FIXED_ROUNDS - 1 - round);
      round(
          round,
          round < FIXED_ROUNDS - 1,
          RUNS_A_ROUND,
          share -> work -> work / (allotted * share));
    }
    int runs = FIXED_ROUNDS * RUNS_A_ROUND;
    return context.shouldStop()
        ? context.interruption()
        : new Termination(Termination.Reason.SEARCH_ENDED, runs, runs, "annealed");
  }

  /**
   * Until a proof, or until only that share of the time is left. Runs are paced by the clock, so
   * the last one ends cold.
   */
  public void untilTimeLimit(double kept) {
    double size = components.stream().mapToDouble(Portfolio::size).sum();
    double reserve = SPARE + SECONDS_TO_END * size + kept * context.secondsLeft();
    components.stream().takeWhile(component -> !context.shouldStop()).forEach(this::temperatures);
    double whole = context.secondsLeft() - reserve;
    double seconds = Math.max(FIRST_ROUND, Math.min(whole, FIRST_SECONDS * size));
    for (int round = 0; context.secondsLeft() - reserve > FIRST_ROUND && !isOver(); round++) {
      double left = context.secondsLeft() - reserve;
      double begin = context.seconds();
      double allotted = left < 1.5 * seconds ? left : seconds;
      round(
          round,
          whole - left < TRIAL * whole || round < LEAST_TRIALS,
          context.threads(),
          share -> {
            double begun = context.seconds();
            return work -> (context.seconds() - begun) / (allotted * share);
          });
      // On a huge graph, a run that is too short for a few sweeps overruns its time.
      seconds =
          Math.max(
              Math.max(seconds, Math.min(2 * seconds, left / 4)),
              Math.min(left / 4, 2 * (context.seconds() - begin - allotted)));
    }
  }

  /** The pace maps a share of a run to the progress of that part, by its work. */
  private void round(
      int round, boolean isTrial, int runs, DoubleFunction<DoubleUnaryOperator> pace) {
    List<Component> open = components.stream().filter(component -> !component.isProved()).toList();
    double size = open.stream().mapToDouble(Portfolio::size).sum();
    double settled =
        components.stream().filter(Component::isProved).mapToDouble(Component::cut).sum();
    double record = Collections.max(records.values());
    ToDoubleFunction<Kind> share =
        kind -> isTrial || records.getOrDefault(kind, record) >= record ? 1 : LOSER;
    double shares = records.keySet().stream().mapToDouble(share).sum();
    for (Kind kind : List.copyOf(records.keySet())) {
      double own = share.applyAsDouble(kind) / shares;
      boolean polishes = share.applyAsDouble(kind) < 1;
      byte[][][] found = new byte[runs][open.size()][];
      Parallel.forEach(
          context.threads(),
          runs,
          r -> {
            SplittableRandom random =
                new SplittableRandom(context.options().seed() * 1_000_003 + round * 1009L + r);
            boolean goesOn =
                polishes || (!isTrial && (round + r) % REHEAT_EVERY == REHEAT_EVERY - 1);
            for (int c = 0; c < open.size(); c++) {
              found[r][c] =
                  run(
                      kind,
                      open.get(c),
                      goesOn,
                      pace.apply(own * size(open.get(c)) / size),
                      random);
            }
          });
      for (byte[][] cuts : found) {
        IntStream.range(0, open.size()).forEach(c -> open.get(c).offer(cuts[c]));
        double total =
            settled
                + IntStream.range(0, open.size())
                    .mapToDouble(c -> open.get(c).weights().cut(cuts[c]))
                    .sum();

        if (isTrial) {
          records.merge(kind, total, Math::max);
        }
      }
    }
    onGain.run();
  }

  private Temperatures temperatures(Component component) {
    return temperatures.computeIfAbsent(
        component,
        key ->
            Temperatures.of(
                new OneFlipSearch(key.weights()), new SplittableRandom(context.options().seed())));
  }

  private byte[] run(
      Kind kind,
      Component component,
      boolean goesOn,
      DoubleUnaryOperator progress,
      SplittableRandom random) {
    if (context.shouldStop()) {
      return component.spins();
    }
    OneFlipSearch search = new OneFlipSearch(component.weights());

    DoubleUnaryOperator pace = work -> context.shouldStop() ? 1 : progress.applyAsDouble(work);
    search.descend(goesOn ? component.spins() : search.random(random));
    byte[] spins =
        switch (kind) {
          case ANNEALING ->
              Annealing.run(
                  search, temperatures(component).from(goesOn ? REHEATED : 1), pace, random);
          case CHAINS -> EjectionChains.run(search, pace, random, gain -> {});
          case TABU -> TabuSearch.run(search, pace, random, gain -> {});
        };
    search.descend(spins);
    return spins;
  }

  static boolean suitsTabu(int vertices) {
    return vertices <= TABU_UP_TO;
  }
}
