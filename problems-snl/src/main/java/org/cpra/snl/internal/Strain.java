package org.cpra.snl.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;

/** Which nodes fit their links worse than the network's own noise explains. */
final class Strain {
  // Beyond this many links, a node's score would mostly measure how far the noise is from normal.
  private static final int MOST_DEGREES = 30;

  private final Framework framework;
  private final double[] scores;

  /**
   * Nodes whose links are off by less than {@code harmless}, as a share of their length, score
   * zero.
   */
  Strain(Framework framework, double[] x, double harmless) {
    this.framework = framework;
    Adjacency graph = framework.graph;
    double[] misfit = new double[framework.nodes];
    double[] size = new double[framework.nodes];
    for (int e = 0; e < framework.links(); e++) {
      double link = framework.misfit(x, e);
      double full = framework.weight[e] * framework.distance[e] * framework.distance[e];
      misfit[graph.from[e]] += link;
      misfit[graph.to[e]] += link;
      size[graph.from[e]] += full;
      size[graph.to[e]] += full;
    }
    double[] means = new double[framework.free];
    Arrays.setAll(means, i -> misfit[i] / graph.degree(i));
    double usual = 1.1 * Vectors.median(means) + Double.MIN_NORMAL;
    // Wilson and Hilferty's cube root makes a chi-square variable nearly normal.
    scores = new double[framework.free];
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
    return Math.sqrt(2 * Math.log(Math.max(100, framework.free)));
  }

  /** The connected groups of nodes that score above the threshold, the worst first. */
  List<int[]> clusters(double threshold) {
    List<int[]> clusters =
        new ArrayList<>(
            framework.graph.components(node -> node < scores.length && scores[node] > threshold));
    clusters.sort(
        Comparator.comparingDouble(cluster -> -Vectors.sum(Framework.pick(scores, cluster))));
    return clusters;
  }
}
