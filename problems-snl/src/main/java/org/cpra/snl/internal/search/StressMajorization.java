package org.cpra.snl.internal.search;

import java.util.Arrays;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Factorization;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.snl.internal.model.RangeGraph;

/**
 * Stress majorization (de Leeuw, 1977; Gansner, Koren and North, Graph Drawing 2004): keeps each
 * link's direction, gives it its measured length, and solves for the positions that agree best. It
 * costs one factorization of the Laplacian, and a solve a round. It smooths a map quickly, but
 * ignores the weights and converges slowly.
 */
final class StressMajorization {
  // Holds a map without anchors in place, and is too weak to bend it.
  private static final double RIDGE = 1e-9;

  // A smaller solve ends before a second thread has started.
  private static final int PARALLEL_FROM_NODES = 5000;

  private StressMajorization() {}

  /** The first round also carries the fixed nodes to their places. */
  static void majorize(
      RangeGraph ranges, double[] x, double[] fixed, int rounds, SolveContext context) {
    int dim = ranges.dim;
    int free = ranges.free;
    Adjacency graph = ranges.graph;

    BlockMatrix laplacian = new BlockMatrix(ranges.inner(), 1);
    Arrays.fill(laplacian.offDiagonal, -1);
    Arrays.setAll(laplacian.diagonal, i -> graph.degree(i) + RIDGE);
    Factorization factor = ranges.factorization(x, 1, context);
    boolean factored = factor.factor(laplacian, context::shouldStop);
    for (int round = 0; factored && round < rounds && !context.shouldStop(); round++) {
      double[][] right = new double[dim][ranges.nodes];
      for (int e = 0; e < ranges.links(); e++) {
        int i = graph.from[e];
        int j = graph.to[e];
        double stretch = ranges.distance[e] / (ranges.length(x, e) + 1e-200);
        for (int c = 0; c < dim; c++) {
          double bar = stretch * (x[i * dim + c] - x[j * dim + c]);
          right[c][i] += bar + (j < free ? 0 : fixed[j * dim + c]);
          right[c][j] -= bar - (i < free ? 0 : fixed[i * dim + c]);
        }
      }
      Parallel.forEach(
          free < PARALLEL_FROM_NODES ? 1 : context.threads(),
          dim,
          c -> {
            for (int i = 0; i < free; i++) {
              right[c][i] += RIDGE * x[i * dim + c];
            }
            right[c] = factor.solve(Arrays.copyOf(right[c], free));
          });
      for (int i = 0; i < x.length; i++) {
        x[i] = i < free * dim ? right[i % dim][i / dim] : fixed[i];
      }
    }
    System.arraycopy(fixed, free * dim, x, free * dim, x.length - free * dim);
  }
}
