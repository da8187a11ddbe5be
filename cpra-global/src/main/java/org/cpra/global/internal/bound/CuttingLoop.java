package org.cpra.global.internal.bound;

import java.util.function.BooleanSupplier;

/**
 * The one cutting-plane loop (Kelley, J. SIAM 8, 1960): it solves a relaxation and adds cuts, until
 * the node closes or its bound tails off. It minimizes.
 *
 * @param rounds the most solves
 * @param least the solves after the first that are made before it may tail off; a window or more
 * @param window the rounds over which the pace is measured
 * @param ahead it tails off once that pace would not close the gap in so many more windows
 */
public record CuttingLoop(int rounds, int least, int window, double ahead) {
  /** One node's relaxation. */
  public interface Round {
    /** Returns the relaxation's value; +∞ if further cuts are of no use. */
    double solve();

    /** Adds cuts after that round, counted from 0, and says whether to go on. */
    boolean separate(int round, double gap);

    /** Whether the value is near enough to the relaxation's own for its pace to count. */
    default boolean hasSettled(int round, double gap) {
      return true;
    }
  }

  /** It solves at least once. Without a finite target, the gap is the value's own size. */
  public void run(Round client, double target, BooleanSupplier stop) {
    double[] recent = new double[window];
    double best = Double.NEGATIVE_INFINITY;
    for (int round = 0; ; round++) {
      double value = client.solve();
      best = value > best ? value : best;
      double gap = Double.isFinite(target) ? target - best : Math.abs(best);
      boolean tailing = round >= least && !(ahead * (best - recent[round % window]) > gap);
      recent[round % window] = best;
      if (best >= target
          || round + 1 >= rounds
          || (tailing && client.hasSettled(round, gap))
          || stop.getAsBoolean()
          || !client.separate(round, gap)) {
        return;
      }
    }
  }
}
