package org.cpra.snl.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.model.RangeGraph;

/** Which nodes fit their links worse than the network's own noise explains. */
final class NodeResiduals {
  // Beyond this many links, a node's score would mostly measure how far the noise is from normal.
  private static final int MOST_DEGREES = 30;

  // A chi-square's mean lies about this far above its median, at a node's usual degree.
  private static final double MEAN_OVER_MEDIAN = 1.1;

  // A small map is held to the odds of this many nodes, or its noise would always stand out.
  private static final int LEAST_POPULATION = 100;

  private final RangeGraph ranges;
  private final double[] scores;

  /**
   * Nodes whose links are off by less than {@code harmless}, as a share of their length, score
   * zero.
   */
  NodeResiduals(RangeGraph ranges, double[] x, double harmless) {
    this.ranges = ranges;
    Adjacency graph = ranges.graph;
    double[] misfit = new double[ranges.nodes];
    double[] size = new double[ranges.nodes];
    for (int e = 0; e < ranges.links(); e++) {
      double link = ranges.misfit(x, e);
      double full = ranges.weight[e] * ranges.distance[e] * ranges.distance[e];
      misfit[graph.from[e]] += link;
      misfit[graph.to[e]] += link;
      size[graph.from[e]] += full;
      size[graph.to[e]] += full;
    }
    double[] means = new double[ranges.free];
    Arrays.setAll(means, i -> misfit[i] / graph.degree(i));
    double usual = MEAN_OVER_MEDIAN * Vectors.median(means) + Double.MIN_NORMAL;
    // Wilson and Hilferty's cube root (1931) makes a chi-square variable nearly normal.
    scores = new double[ranges.free];
    for (int i = 0; i < scores.length; i++) {
      double variance = 2.0 / (9 * Math.min(MOST_DEGREES, graph.degree(i)));
      scores[i] =
          misfit[i] <= harmless * harmless * size[i]
              ? 0
              : (Math.cbrt(means[i] / usual) - 1 + variance) / Math.sqrt(variance);
    }
  }

  /** In standard deviations. */
  double score(int node) {
    return scores[node];
  }

  /** The score that chance alone reaches about once in this many nodes, or in a hundred. */
  double chance() {
    return Math.sqrt(2 * Math.log(Math.max(LEAST_POPULATION, ranges.free)));
  }

  /** The connected groups of nodes that score above the threshold, the worst first. */
  List<int[]> clusters(double threshold) {
    List<int[]> clusters =
        new ArrayList<>(
            ranges.graph.components(node -> node < scores.length && scores[node] > threshold));
    clusters.sort(
        Comparator.comparingDouble(cluster -> -Vectors.sum(RangeGraph.pick(scores, cluster))));
    return clusters;
  }
}
