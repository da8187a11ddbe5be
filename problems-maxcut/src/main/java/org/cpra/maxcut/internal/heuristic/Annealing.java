package org.cpra.maxcut.internal.heuristic;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.model.Component;

/**
 * Improves the cuts of the unproved components by rounds of simulated annealing, each round longer
 * than the last. Runs start afresh or reheat the best cut, in turn. The temperatures are those of a
 * spin glass, and suit weights of one scale.
 */
public record Annealing(List<Component> components, SolveContext context, Runnable onGain) {
  // Fixed, so that the number of threads cannot change the answer.
  private static final int RUNS_A_ROUND = 4;

  // The last round's work, in edge visits: a few seconds. Each earlier round does a quarter as
  // much.
  private static final double FIXED_WORK = 6e8;
  private static final int FIXED_ROUNDS = 3;

  // Testing a vertex costs about as much as visiting this many edges.
  private static final double VERTEX_WORK = 8;

  // Fewer sweeps are a mere quench, and a tiny graph needs no more than this for each unit of work.
  private static final double LEAST_SWEEPS = 30;
  private static final double MOST_SWEEPS_BY_SIZE = 20;

  // Seconds: the first round, which may already find a proof, and what is left for the last
  // descent.
  private static final double FIRST_ROUND = 0.02;
  private static final double SPARE = 0.01;

  // Temperatures over the root mean square field. A spin glass freezes near a half; a reheated cut
  // must keep its outline; and the weakest vertices freeze last.
  private static final double HOT = 0.42;
  private static final double REHEATED = 0.25;
  private static final double COLD = 0.05;

  // One run in this many reheats the best cut.
  private static final int REHEAT_EVERY = 3;

  /** A fixed amount of work, times the effort, so that a seed gives one answer. */
  public Termination forFixedWork(double effort) {
    double size =
        components.stream()
            .filter(component -> !component.isProved())
            .mapToDouble(
                component ->
                    VERTEX_WORK * component.weights().vertices()
                        + component.weights().weight().length)
            .sum();
    double longest =
        Math.max(
            LEAST_SWEEPS,
            Math.min(effort * FIXED_WORK / size / RUNS_A_ROUND, MOST_SWEEPS_BY_SIZE * size));
    for (int round = 0; round < FIXED_ROUNDS; round++) {
      double sweeps = longest / Math.pow(4, FIXED_ROUNDS - 1 - round);
      round(round, RUNS_A_ROUND, share -> sweep -> sweep / sweeps);
    }
    int runs = FIXED_ROUNDS * RUNS_A_ROUND;
    return context.shouldStop()
        ? context.interruption()
        : new Termination(Termination.Reason.SEARCH_ENDED, runs, runs, "annealed");
  }

  /** Until the time limit or a proof. Runs are paced by the clock, so the last one ends cold. */
  public void untilTimeLimit() {
    double seconds = FIRST_ROUND;
    for (int round = 0;
        context.secondsLeft() > FIRST_ROUND
            && !context.shouldStop()
            && !components.stream().allMatch(Component::isProved);
        round++) {
      double allotted = Math.min(seconds, context.secondsLeft() - SPARE);
      seconds = Math.max(seconds, Math.min(2 * seconds, context.secondsLeft() / 4));
      round(
          round,
          context.threads(),
          share -> {
            double begun = context.seconds();
            return sweep -> (context.seconds() - begun) / (allotted * share);
          });
    }
  }

  /** The pace maps a component's share of the edges to the progress of a run on it. */
  private void round(int round, int runs, DoubleFunction<IntToDoubleFunction> pace) {
    List<Component> open = components.stream().filter(component -> !component.isProved()).toList();
    double edges =
        open.stream().mapToDouble(component -> component.weights().weight().length).sum();
    byte[][][] found = new byte[runs][open.size()][];
    Parallel.forEach(
        context.threads(),
        runs,
        r -> {
          SplittableRandom random =
              new SplittableRandom(context.options().seed() * 1_000_003 + round * 1009L + r);
          for (int c = 0; c < open.size(); c++) {
            found[r][c] =
                anneal(
                    open.get(c),
                    (round + r) % REHEAT_EVERY == REHEAT_EVERY - 1,
                    pace.apply(open.get(c).weights().weight().length / edges),
                    random);
          }
        });
    for (byte[][] cuts : found) {
      for (int c = 0; c < open.size(); c++) {
        open.get(c).offer(cuts[c]);
      }
    }
    onGain.run();
  }

  private byte[] anneal(
      Component component, boolean reheat, IntToDoubleFunction progress, SplittableRandom random) {
    byte[] spins = component.spins();
    if (context.shouldStop()) {
      return spins;
    }
    for (int i = 0; !reheat && i < spins.length; i++) {
      spins[i] = (byte) (random.nextBoolean() ? 1 : -1);
    }

    double[] squares = component.weights().sums(w -> w * w);
    double usual = Math.sqrt(Vectors.sum(squares) / squares.length);
    double weak = Math.min(usual, Math.sqrt(Vectors.median(squares)));
    new OneFlipSearch(component.weights())
        .anneal(
            spins,
            (reheat ? REHEATED : HOT) * usual,
            COLD * weak,
            sweep -> context.shouldStop() ? 1 : progress.applyAsDouble(sweep),
            random.nextLong());
    return spins;
  }
}
