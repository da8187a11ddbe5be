package org.cpra.maxcut.internal.heuristic;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.model.WeightedGraph;

/**
 * Local search by single flips: descent, and simulated annealing (Kirkpatrick, Gelatt and Vecchi,
 * Science 220, 1983). A sweep costs the vertices, plus the edges of those that flip. It cannot move
 * a tightly bound group as one. Not for two threads.
 */
public final class OneFlipSearch {
  // A gain below this share of the largest weight is the drift of the fields, and could cycle.
  private static final double DRIFT = 1e-12;

  // A table of this size stays in the fastest cache.
  private static final int TABLE_BITS = 12;
  // Exponential variates: a flip that loses d is taken when d is below the temperature times one.
  private static final double[] EXPONENTIAL =
      IntStream.range(0, 1 << TABLE_BITS)
          .mapToDouble(t -> -Math.log((t + 0.5) / (1 << TABLE_BITS)))
          .toArray();

  private final int[] start;
  private final int[] neighbour;
  private final double[] weight;
  private final double negligible;
  // The weighted sum of the neighbours' spins; a flip gains spin times field.
  private final double[] field;

  public OneFlipSearch(WeightedGraph weights) {
    Adjacency graph = weights.graph();
    start = graph.start;
    neighbour = graph.neighbour;
    weight = new double[neighbour.length];
    field = new double[graph.nodes];
    for (int at = 0; at < weight.length; at++) {
      weight[at] = weights.weight()[graph.edge[at]];
    }
    negligible = DRIFT * Vectors.maxAbs(weight);
  }

  private void load(byte[] spins) {
    for (int i = 0; i < field.length; i++) {
      double sum = 0;
      for (int at = start[i]; at < start[i + 1]; at++) {
        sum += weight[at] * spins[neighbour[at]];
      }
      field[i] = sum;
    }
  }

  private void flip(byte[] spins, int i) {
    spins[i] = (byte) -spins[i];
    double change = 2 * spins[i];
    for (int at = start[i], end = start[i + 1]; at < end; at++) {
      field[neighbour[at]] += change * weight[at];
    }
  }

  /** Flips until no single flip gains. */
  public void descend(byte[] spins) {
    load(spins);
    for (boolean moved = true; moved; ) {
      moved = false;
      for (int i = 0; i < field.length; i++) {
        if (spins[i] * field[i] > negligible) {
          flip(spins, i);
          moved = true;
        }
      }
    }
  }

  /**
   * Cools linearly between two temperatures, as {@code progress} goes from 0 to 1 over the sweeps.
   */
  void anneal(byte[] spins, double hot, double cold, IntToDoubleFunction progress, long seed) {
    load(spins);
    long state = seed;
    for (int sweep = 0; ; sweep++) {
      double done = progress.applyAsDouble(sweep);
      if (done >= 1) {
        break;
      }
      state = sweep(spins, hot + (cold - hot) * done, state);
    }
    descend(spins);
  }

  private long sweep(byte[] spins, double temperature, long seed) {
    long state = seed;
    for (int i = 0; i < field.length; i++) {
      state = state * 6364136223846793005L + 1442695040888963407L;
      if (spins[i] * field[i] + temperature * EXPONENTIAL[(int) (state >>> (64 - TABLE_BITS))]
          > 0) {
        flip(spins, i);
      }
    }
    return state;
  }
}
