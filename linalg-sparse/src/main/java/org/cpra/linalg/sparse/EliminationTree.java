package org.cpra.linalg.sparse;

/**
 * The elimination tree of an ordered graph, renumbered in postorder, with the number of entries in
 * each column of the Cholesky factor (Gilbert, Ng and Peyton, SIAM J. Matrix Anal. Appl. 15, 1994),
 * in nearly linear time. This prices an ordering before any memory is spent on it.
 */
final class EliminationTree {
  final int[] order;
  final int[] position;
  final int[] parent;
  final int[] count;

  EliminationTree(Adjacency graph, int[] initial) {
    int n = graph.nodes;
    int[] initialParent = parents(graph, initial);
    int[] rank = postorder(initialParent);
    order = new int[n];
    parent = new int[n];
    for (int j = 0; j < n; j++) {
      order[rank[j]] = initial[j];
      parent[rank[j]] = initialParent[j] < 0 ? -1 : rank[initialParent[j]];
    }
    position = inverse(order);
    count = columnCounts(graph);
  }

  double flops() {
    double flops = 0;
    for (int entries : count) {
      flops += (double) entries * entries;
    }
    return flops;
  }

  double entries() {
    double total = 0;
    for (int entries : count) {
      total += entries;
    }
    return total;
  }

  private static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int j = 0; j < inverse.length; j++) {
      inverse[permutation[j]] = j;
    }
    return inverse;
  }

  private static int[] parents(Adjacency graph, int[] order) {
    int[] position = inverse(order);
    int[] parent = MinimumDegree.none(graph.nodes);
    int[] shortcut = MinimumDegree.none(graph.nodes);
    for (int j = 0; j < graph.nodes; j++) {
      for (int at = graph.start[order[j]]; at < graph.start[order[j] + 1]; at++) {
        int i = position[graph.neighbour[at]];
        while (i >= 0 && i < j) {
          int up = shortcut[i];
          shortcut[i] = j;
          if (up < 0) {
            parent[i] = j;
          }
          i = up;
        }
      }
    }
    return parent;
  }

  /** Each node's rank in the postorder that keeps siblings in their order. */
  private static int[] postorder(int[] parent) {
    int n = parent.length;
    int[] size = new int[n];
    for (int j = 0; j < n; j++) {
      size[j]++;
      if (parent[j] >= 0) {
        size[parent[j]] += size[j];
      }
    }
    int[] rank = new int[n];
    int[] nextFree = new int[n + 1];
    nextFree[n] = n - 1;
    for (int j = n - 1; j >= 0; j--) {
      int up = parent[j] < 0 ? n : parent[j];
      rank[j] = nextFree[up];
      nextFree[up] -= size[j];
      nextFree[j] = rank[j] - 1;
    }
    return rank;
  }

  /**
   * Row i of the factor is a subtree: add 1 at its leaves, −1 where their paths join and above i.
   */
  private int[] columnCounts(Adjacency graph) {
    int n = graph.nodes;
    int[] delta = new int[n];
    int[] lastSeen = MinimumDegree.none(n);
    int[] set = Vectors.range(n);
    for (int j = 0; j < n; j++) {
      visit(j, j, lastSeen, set, delta);
      for (int at = graph.start[order[j]]; at < graph.start[order[j] + 1]; at++) {
        int row = position[graph.neighbour[at]];
        if (row > j) {
          visit(row, j, lastSeen, set, delta);
        }
      }
      if (parent[j] >= 0) {
        set[j] = parent[j];
        delta[parent[j]]--;
      }
    }
    for (int j = 0; j < n; j++) {
      if (parent[j] >= 0) {
        delta[parent[j]] += delta[j];
      }
    }
    return delta;
  }

  private static void visit(int row, int column, int[] lastSeen, int[] set, int[] delta) {
    delta[column]++;
    int join = lastSeen[row];
    lastSeen[row] = column;
    if (join >= 0) {
      while (set[join] != join) {
        set[join] = set[set[join]];
        join = set[join];
      }
      delta[join]--;
    }
  }
}
