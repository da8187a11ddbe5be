package org.cpra.maxcut.internal;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.Vectors;

/**
 * Improves the cuts of the unproved components by rounds of simulated annealing, each round longer
 * than the last. Runs start afresh or reheat the best cut, in turn.
 */
public record Annealing(List<Component> components, Run run, Runnable onGain) {
  private static final int RUNS_A_ROUND = 4;
  private static final double FIXED_WORK = 6e8;

  /** A fixed amount of work, times the effort, so that a seed gives one answer. */
  public void forFixedWork(double effort) {
    double size =
        components.stream()
            .filter(component -> !component.isProved())
            .mapToDouble(
                component -> 8.0 * component.vertices.length + component.weights.weight().length)
            .sum();
    double longest = Math.max(30, Math.min(effort * FIXED_WORK / size / RUNS_A_ROUND, 20 * size));
    for (int round = 0; round < 3; round++) {
      double sweeps = longest / Math.pow(4, 2 - round);
      round(round, RUNS_A_ROUND, share -> sweep -> sweep / sweeps);
    }
  }

  /** Until the time limit or a proof. Runs are paced by the clock, so the last one ends cold. */
  public void untilTimeLimit() {
    double seconds = 0.02;
    for (int round = 0;
        run.secondsLeft() > 0.02
            && !run.shouldStop()
            && !components.stream().allMatch(Component::isProved);
        round++) {
      double allotted = Math.min(seconds, run.secondsLeft() - 0.01);
      seconds = Math.max(seconds, Math.min(2 * seconds, run.secondsLeft() / 4));
      round(
          round,
          run.threads(),
          share -> {
            double begun = run.seconds();
            return sweep -> (run.seconds() - begun) / (allotted * share);
          });
    }
  }

  /** The pace maps a component's share of the edges to the progress of a run on it. */
  private void round(int round, int runs, DoubleFunction<IntToDoubleFunction> pace) {
    List<Component> open = components.stream().filter(component -> !component.isProved()).toList();
    double edges = open.stream().mapToDouble(component -> component.weights.weight().length).sum();
    byte[][][] found = new byte[runs][open.size()][];
    Parallel.forEach(
        run.threads(),
        runs,
        r -> {
          SplittableRandom random =
              new SplittableRandom(run.options.seed() * 1_000_003 + round * 1009L + r);
          for (int c = 0; c < open.size(); c++) {
            found[r][c] =
                anneal(
                    open.get(c),
                    (round + r) % 3 == 2,
                    pace.apply(open.get(c).weights.weight().length / edges),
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
    if (run.shouldStop()) {
      return spins;
    }
    for (int i = 0; !reheat && i < spins.length; i++) {
      spins[i] = (byte) (random.nextBoolean() ? 1 : -1);
    }
    // A spin glass freezes near half the root mean square field; the weakest vertices freeze last.
    double[] squares = component.weights.sums(w -> w * w);
    double usual = Math.sqrt(Vectors.sum(squares) / squares.length);
    double weak = Math.min(usual, Math.sqrt(Vectors.median(squares)));
    new Flips(component.weights)
        .anneal(
            spins,
            (reheat ? 0.25 : 0.42) * usual,
            0.05 * weak,
            sweep -> run.shouldStop() ? 1 : progress.applyAsDouble(sweep),
            random.nextLong());
    return spins;
  }
}
