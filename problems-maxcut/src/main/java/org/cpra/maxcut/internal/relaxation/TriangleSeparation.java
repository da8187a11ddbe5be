package org.cpra.maxcut.internal.relaxation;

import java.util.ArrayList;
import java.util.List;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.MinHeap;
import org.cpra.maxcut.internal.model.Triangle;

/**
 * Finds the triangle inequalities (Barahona and Mahjoub, Math. Program. 36, 1986) that an embedding
 * violates most. It takes O(n³) time on a small graph; on a large one it sees only paths of two
 * edges.
 */
public final class TriangleSeparation {
  // Up to here a scan of all triples costs less than a round of the solver.
  private static final int ALL_TRIPLES_UP_TO = 400;

  // A hub's pairs of edges would cost the square of its degree.
  private static final int NEIGHBOURS = 30;

  // Smaller violations are within the error of a solver that is stopped early.
  private static final double NOTICEABLE = 0.02;

  private final int wanted;
  private final MinHeap mildest = new MinHeap();
  private final List<Triangle> found = new ArrayList<>();
  private double threshold = NOTICEABLE;

  private TriangleSeparation(int wanted) {
    this.wanted = wanted;
  }

  /** In a large graph, only triples with two edges are looked at. */
  public static List<Triangle> mostViolated(Adjacency graph, Embedding embedding, int wanted) {
    TriangleSeparation separation = new TriangleSeparation(wanted);
    if (graph.nodes <= ALL_TRIPLES_UP_TO) {
      separation.scanAll(graph.nodes, embedding);
    } else {
      separation.scanPaths(graph, embedding);
    }
    return separation.found;
  }

  private void scanAll(int n, Embedding embedding) {
    double[][] gram = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++) {
        gram[i][j] = embedding.product(i, j);
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++) {
        for (int k = j + 1; k < n; k++) {
          consider(i, j, k, gram[i][j], gram[i][k], gram[j][k]);
        }
      }
    }
  }

  private void scanPaths(Adjacency graph, Embedding embedding) {
    for (int i = 0; i < graph.nodes; i++) {
      int end = Math.min(graph.start[i + 1], graph.start[i] + NEIGHBOURS);
      for (int a = graph.start[i]; a < end; a++) {
        for (int b = a + 1; b < end; b++) {
          int j = graph.neighbour[a];
          int k = graph.neighbour[b];
          consider(
              i, j, k, embedding.product(i, j), embedding.product(i, k), embedding.product(j, k));
        }
      }
    }
  }

  private void consider(int i, int j, int k, double ij, double ik, double jk) {
    // Of the four sign patterns, these are the worst with equal and with opposite signs on j and k.
    double same = Math.abs(ij + ik) - jk - 1;
    double opposite = Math.abs(ij - ik) + jk - 1;
    double violation = Math.max(same, opposite);
    if (violation <= threshold) {
      return;
    }
    int s = (same > opposite ? ij + ik : ij - ik) > 0 ? -1 : 1;
    Triangle triangle =
        Triangle.of(new int[] {i, j, k}, new int[] {1, s, same > opposite ? s : -s}).orElseThrow();
    int place = found.size() < wanted ? found.size() : mildest.pop();
    if (place == found.size()) {
      found.add(triangle);
    } else {
      found.set(place, triangle);
    }
    mildest.push(violation, place);
    threshold = found.size() < wanted ? NOTICEABLE : mildest.minKey();
  }
}
