package org.cpra.global.internal.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.global.internal.model.Box;
import org.cpra.global.internal.model.Program;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.MinHeap;

/**
 * The variables of each cone. By Grone's theorem, the cliques of a chordal extension of the graph
 * of products say as much as one dense cone (Vandenberghe and Andersen, Found. Trends Optim. 1,
 * 2015).
 */
final class Cliques {
  // Up to here one cone is cheap, and gives a column to every product of two rows.
  private static final int ALWAYS_DENSE = 40;
  private static final int ALL_VARIABLES = 100;
  // Overlapping cones converge more slowly, so they must save this factor.
  private static final double SAVING = 3;
  // A larger cone would make each step take seconds.
  private static final int LARGEST = 500;
  // The elimination keeps a bit for each pair of variables.
  private static final int MOST_VARIABLES = 20_000;

  private Cliques() {}

  /** Empty if there are no products, or a cone would be too large. */
  static List<int[]> of(Program program, Box box) {
    int[] free = IntStream.range(0, program.variables).filter(i -> !box.isFixed(i)).toArray();
    int[] curved = Arrays.stream(free).filter(program::isCurved).toArray();
    List<int[]> sparse =
        curved.length == 0 || program.variables > MOST_VARIABLES
            ? List.of()
            : eliminate(program, box, curved);
    if (sparse.isEmpty()
        || (curved.length > ALWAYS_DENSE && SAVING * cost(sparse) < cost(curved.length))) {
      return sparse;
    }
    BitSet inLinearRow = new BitSet();
    Arrays.stream(program.linearRows())
        .flatMap(k -> Arrays.stream(program.rows.get(k).first))
        .forEach(inLinearRow::set);
    return List.of(
        free.length > ALL_VARIABLES
            ? curved
            : Arrays.stream(free).filter(i -> program.isCurved(i) || inLinearRow.get(i)).toArray());
  }

  /** The arithmetic in one step on these cones. */
  static double cost(List<int[]> cliques) {
    return cliques.stream().mapToDouble(clique -> cost(clique.length)).sum();
  }

  private static double cost(int order) {
    return (order + 1.0) * (order + 1) * (order / 2.0 + 50);
  }

  /**
   * By least degree. A clique then joins the one that its neighbours go on to, where one cone is no
   * dearer than two.
   */
  private static List<int[]> eliminate(Program program, Box box, int[] curved) {
    int[][] neighbours = program.monomials.neighbours();
    BitSet[] later = new BitSet[program.variables];
    MinHeap heap = new MinHeap();
    for (int i : curved) {
      later[i] = new BitSet();
      Arrays.stream(neighbours[i]).filter(j -> !box.isFixed(j)).forEach(later[i]::set);
      heap.push(later[i].cardinality(), i);
    }
    int[] rank = new int[program.variables];
    IntList order = new IntList();
    while (!heap.isEmpty()) {
      double degree = heap.minKey();
      int i = heap.pop();
      if (rank[i] == 0 && degree == later[i].cardinality()) {
        if (degree > LARGEST) {
          return List.of();
        }
        order.add(i);
        rank[i] = order.size();
        for (int j : later[i].stream().toArray()) {
          later[j].or(later[i]);
          later[j].clear(i);
          later[j].clear(j);
          heap.push(later[j].cardinality(), j);
        }
      }
    }
    List<BitSet> cliques = new ArrayList<>();
    int[] home = new int[program.variables];
    for (int t = order.size() - 1; t >= 0; t--) {
      int i = order.get(t);
      int parent = later[i].stream().reduce((a, b) -> rank[a] < rank[b] ? a : b).orElse(-1);
      int size = parent < 0 ? 0 : cliques.get(home[parent]).cardinality();
      later[i].set(i);
      if (parent >= 0 && cost(size + 1) <= cost(size) + cost(later[i].cardinality())) {
        home[i] = home[parent];
        cliques.get(home[i]).set(i);
      } else {
        home[i] = cliques.size();
        cliques.add(later[i]);
      }
    }
    return cliques.stream().map(clique -> clique.stream().toArray()).toList();
  }
}
