package org.cpra.matrix.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Symbolic;

/**
 * The cliques of a chordal extension of a graph, by minimum degree. A matrix on that pattern is
 * semidefinite exactly when it is a sum of semidefinite blocks on them (Agler, Helton, McCullough
 * and Rodman, Linear Algebra Appl. 107, 1988).
 */
public final class Chordal {
  private Chordal() {}

  /**
   * Each is sorted, and what it shares with the earlier ones lies within one of them. A clique
   * joins its parent where one is no dearer than two.
   *
   * @param included the nodes that count, among which all edges lie
   * @param cost that of a clique, by its order
   * @return empty if one would be larger than {@code largest}
   */
  public static Optional<List<int[]>> cliques(
      Adjacency graph, IntPredicate included, int largest, IntToDoubleFunction cost) {
    int[] order = Arrays.stream(Symbolic.of(graph).order()).filter(included).toArray();
    int[] rank = new int[graph.nodes];
    for (int t = 0; t < order.length; t++) {
      rank[order[t]] = t;
    }
    // By rank: each node's later neighbours once the earlier ones are eliminated.
    int[][] later = new int[order.length][];
    IntList[] inherited = new IntList[order.length];
    Arrays.setAll(inherited, t -> new IntList());
    for (int t = 0; t < order.length; t++) {
      for (int at = graph.start[order[t]]; at < graph.start[order[t] + 1]; at++) {
        inherited[t].add(rank[graph.neighbour[at]]);
      }
      later[t] = distinctAbove(inherited[t].toArray(), t);
      if (later[t].length >= largest) {
        return Optional.empty();
      }
      for (int other : later[t]) {
        inherited[later[t][0]].add(other);
      }
    }
    List<IntList> cliques = new ArrayList<>();
    IntList[] home = new IntList[order.length];
    for (int t = order.length - 1; t >= 0; t--) {
      int size = later[t].length == 0 ? 0 : home[later[t][0]].size();
      if (size > 0
          && cost.applyAsDouble(size + 1)
              <= cost.applyAsDouble(size) + cost.applyAsDouble(later[t].length + 1)) {
        home[t] = home[later[t][0]];
      } else {
        home[t] = new IntList();
        cliques.add(home[t]);
        for (int other : later[t]) {
          home[t].add(order[other]);
        }
      }
      home[t].add(order[t]);
    }
    return Optional.of(
        cliques.stream().map(clique -> distinctAbove(clique.toArray(), -1)).toList());
  }

  private static int[] distinctAbove(int[] values, int floor) {
    Arrays.sort(values);
    IntList kept = new IntList();
    int last = floor;
    for (int value : values) {
      if (value > last) {
        kept.add(value);
        last = value;
      }
    }
    return kept.toArray();
  }
}
