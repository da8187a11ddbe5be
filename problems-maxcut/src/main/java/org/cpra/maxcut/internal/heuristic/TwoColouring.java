package org.cpra.maxcut.internal.heuristic;

import org.cpra.linalg.sparse.Adjacency;
import org.cpra.maxcut.internal.model.WeightedGraph;

/** A first cut in linear time, which is the best one if it can cut exactly the positive edges. */
public final class TwoColouring {
  private TwoColouring() {}

  /** The vertices must be in breadth-first order, so that each has its spin by its turn. */
  public static byte[] of(WeightedGraph weights) {
    Adjacency graph = weights.graph();
    byte[] spins = new byte[graph.nodes];
    spins[0] = 1;
    for (int i = 0; i < spins.length; i++) {
      for (int at = graph.start[i]; at < graph.start[i + 1]; at++) {
        if (spins[graph.neighbour[at]] == 0) {
          spins[graph.neighbour[at]] =
              (byte) (weights.weight()[graph.edge[at]] > 0 ? -spins[i] : spins[i]);
        }
      }
    }
    new OneFlipSearch(weights).descend(spins);
    return spins;
  }
}
