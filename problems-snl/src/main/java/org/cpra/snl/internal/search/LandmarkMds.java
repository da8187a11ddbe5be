package org.cpra.snl.internal.search;

import java.util.SplittableRandom;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.MinHeap;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.model.RangeGraph;
import org.jspecify.annotations.Nullable;

/**
 * Multidimensional scaling of shortest paths (Shang, Ruml, Zhang and Fromherz, MobiHoc 2003), from
 * a few landmarks (de Silva and Tenenbaum, 2004). It costs one run of Dijkstra's algorithm a
 * landmark. Paths bend round holes, so it distorts a map that is not convex.
 */
final class LandmarkMds {

  // A small map can afford many landmarks. From this size on it gets few, on two threads.
  private static final int LARGE = 5000;
  private static final int LANDMARKS = 24;

  // As a share of a typical range; it parts nodes that have the same paths.
  private static final double JITTER = 0.01;

  // Values that differ by less than this share are equal, so that rounding decides nothing.
  private static final double TIE = 1e-9;

  // An eigenvector's sign is read from two entries, in a ratio that no symmetric layout cancels.
  private static final double SIGN_MIX = 0.37;

  private LandmarkMds() {}

  /** Positions for all nodes of a connected range graph, in no particular frame. */
  static double[] embed(RangeGraph ranges, int firstLandmark, int threads) {
    int n = ranges.nodes;
    int dim = ranges.dim;
    int count = Math.min(n, n < LARGE ? LANDMARKS : 4 * dim + 3);
    double[] steps = RangeGraph.pick(ranges.distance, ranges.graph.edge);
    double[][] paths = new double[count][];
    int[] landmarks = new int[count];
    double[] nearest = Vectors.filled(n, Double.POSITIVE_INFINITY);
    // Landmarks come in pairs, for two threads, each as far as can be from the earlier ones.

    for (int k = 0; k < count; k += k == 0 ? 1 : 2) {
      int first = k;
      int batch = Math.min(k == 0 ? 1 : 2, count - k);
      landmarks[k] = k == 0 ? firstLandmark : farthest(nearest, null, 0);
      if (batch == 2) {
        landmarks[k + 1] = farthest(nearest, paths[k - 1], landmarks[k]);
      }
      Parallel.forEach(
          n < LARGE ? 1 : threads,
          batch,
          t -> paths[first + t] = shortestPaths(ranges.graph, steps, landmarks[first + t]));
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
            Vectors.random(n * dim, new SplittableRandom(firstLandmark)), JITTER * ranges.typical);
    for (int c = 0; c < Math.min(dim, count) && eigen.values()[c] > TIE * eigen.values()[0]; c++) {
      double[] axis = eigen.vectors()[c];
      double scale =
          Math.copySign(0.5, axis[0] + SIGN_MIX * axis[1]) / Math.sqrt(eigen.values()[c]);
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
      if (clearance > most * (1 + TIE)) {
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
}
