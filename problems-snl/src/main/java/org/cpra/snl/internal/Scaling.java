package org.cpra.snl.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.MinHeap;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/** A start from landmark multidimensional scaling of shortest paths, and its smoothing. */
final class Scaling {
  private Scaling() {}

  /** Positions for all nodes of a connected framework, in no particular frame. */
  static double[] embed(Framework framework, int firstLandmark, int threads) {
    int n = framework.nodes;
    int dim = framework.dim;
    int count = Math.min(n, n < 5000 ? 24 : 4 * dim + 3);
    double[] steps = Framework.pick(framework.distance, framework.graph.edge);
    double[][] paths = new double[count][];
    int[] landmarks = new int[count];
    double[] nearest = Vectors.filled(n, Double.POSITIVE_INFINITY);
    // Landmarks come in pairs, each as far as can be from the earlier ones, so two threads can
    // work.
    for (int k = 0; k < count; k += k == 0 ? 1 : 2) {
      int first = k;
      int batch = Math.min(k == 0 ? 1 : 2, count - k);
      landmarks[k] = k == 0 ? firstLandmark : farthest(nearest, null, 0);
      if (batch == 2) {
        landmarks[k + 1] = farthest(nearest, paths[k - 1], landmarks[k]);
      }
      Parallel.forEach(
          n < 5000 ? 1 : threads,
          batch,
          t -> paths[first + t] = shortestPaths(framework.graph, steps, landmarks[first + t]));
      for (int t = k; t < k + batch; t++) {
        for (int i = 0; i < n; i++) {
          nearest[i] = Math.min(nearest[i], paths[t][i]);
        }
      }
    }
    double[] means = new double[count];
    double[][] gram = new double[count][count];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        gram[a][b] = Math.pow(paths[a][landmarks[b]], 2);
        means[a] += gram[a][b] / count;
      }
    }
    double mean = Vectors.sum(means) / count;
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        gram[a][b] = (means[a] + means[b] - mean - gram[a][b]) / 2;
      }
    }
    Eigen eigen = Eigen.of(gram);
    double[] x =
        Vectors.scale(
            Vectors.random(n * dim, new SplittableRandom(firstLandmark)), 0.01 * framework.typical);
    for (int c = 0; c < Math.min(dim, count) && eigen.values()[c] > 1e-9 * eigen.values()[0]; c++) {
      double[] axis = eigen.vectors()[c];
      double scale = Math.copySign(0.5, axis[0] + 0.37 * axis[1]) / Math.sqrt(eigen.values()[c]);
      for (int a = 0; a < count; a++) {
        for (int i = 0; i < n; i++) {
          x[i * dim + c] += scale * axis[a] * (means[a] - paths[a][i] * paths[a][i]);
        }
      }
    }
    return x;
  }

  /**
   * The node farthest from the landmarks; given some paths, one that they show is far from a rival
   * too.
   */
  private static int farthest(double[] nearest, double @Nullable [] paths, int rival) {
    int farthest = 0;
    double most = -1;
    for (int i = 0; i < nearest.length; i++) {
      double clearance =
          paths == null ? nearest[i] : Math.min(nearest[i], Math.abs(paths[i] - paths[rival]));
      if (clearance > most * (1 + 1e-9)) {
        most = clearance;
        farthest = i;
      }
    }
    return farthest;
  }

  private static double[] shortestPaths(Adjacency graph, double[] steps, int source) {
    double[] path = Vectors.filled(graph.nodes, Double.POSITIVE_INFINITY);
    MinHeap heap = new MinHeap();
    path[source] = 0;
    heap.push(0, source);
    while (!heap.isEmpty()) {
      double length = heap.minKey();
      int node = heap.pop();
      for (int at = graph.start[node]; length == path[node] && at < graph.start[node + 1]; at++) {
        int other = graph.neighbour[at];
        if (length + steps[at] < path[other]) {
          path[other] = length + steps[at];
          heap.push(path[other], other);
        }
      }
    }
    return path;
  }

  /**
   * Stress majorization: keeps each link's direction, gives it its measured length, and solves for
   * the positions that agree best. The first round also carries the fixed nodes to their places.
   */
  static void majorize(Framework framework, double[] x, double[] fixed, int rounds, Run run) {
    int dim = framework.dim;
    int free = framework.free;
    Adjacency graph = framework.graph;
    double ridge = 1e-9;
    BlockMatrix laplacian = new BlockMatrix(framework.inner(), 1);
    Arrays.fill(laplacian.offDiagonal, -1);
    Arrays.setAll(laplacian.diagonal, i -> graph.degree(i) + ridge);
    Ldlt factor = framework.factorization(x, 1, run);
    boolean factored = factor.factor(laplacian, run::shouldStop);
    for (int round = 0; factored && round < rounds && !run.shouldStop(); round++) {
      double[][] right = new double[dim][framework.nodes];
      for (int e = 0; e < framework.links(); e++) {
        int i = graph.from[e];
        int j = graph.to[e];
        double stretch = framework.distance[e] / (framework.length(x, e) + 1e-200);
        for (int c = 0; c < dim; c++) {
          double bar = stretch * (x[i * dim + c] - x[j * dim + c]);
          right[c][i] += bar + (j < free ? 0 : fixed[j * dim + c]);
          right[c][j] -= bar - (i < free ? 0 : fixed[i * dim + c]);
        }
      }
      Parallel.forEach(
          free < 5000 ? 1 : run.threads(),
          dim,
          c -> {
            for (int i = 0; i < free; i++) {
              right[c][i] += ridge * x[i * dim + c];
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
