package org.cpra.global.internal.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Symbolic;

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
  static List<int[]> of(Program program, Monomials monomials, Box box) {
    int[] free = IntStream.range(0, program.variables).filter(i -> !box.isFixed(i)).toArray();
    int[] curved = Arrays.stream(free).filter(program::isCurved).toArray();
    List<int[]> sparse =
        curved.length == 0 || program.variables > MOST_VARIABLES
            ? List.of()
            : eliminate(monomials, box, curved);
    if (sparse.isEmpty()
        || (curved.length > ALWAYS_DENSE && SAVING * cost(sparse) < cost(curved.length))) {
      return sparse;
    }
    BitSet inLinearRow = new BitSet();
    program.linearRows().forEach(row -> Arrays.stream(row.variables()).forEach(inLinearRow::set));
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
   * By minimum degree. A clique then joins the one that its neighbours go on to, where one cone is
   * no dearer than two.
   */
  private static List<int[]> eliminate(Monomials monomials, Box box, int[] curved) {
    Adjacency.Builder edges = new Adjacency.Builder();
    BitSet[] later = new BitSet[monomials.variables];
    Arrays.stream(curved).forEach(i -> later[i] = new BitSet());
    for (int m = later.length; m < monomials.size(); m++) {
      int i = monomials.first(m);
      int j = monomials.second(m);
      if (i != j && !box.isFixed(i) && !box.isFixed(j)) {
        edges.edge(i, j);
        later[i].set(j);
        later[j].set(i);
      }
    }
    int[] order =
        Arrays.stream(Symbolic.of(edges.build(later.length)).order())
            .filter(i -> later[i] != null)
            .toArray();
    int[] rank = new int[later.length];
    for (int t = 0; t < order.length; t++) {
      int i = order[t];
      rank[i] = t;
      if (later[i].cardinality() > LARGEST) {
        return List.of();
      }
      for (int j : later[i].stream().toArray()) {
        later[j].or(later[i]);
        later[j].clear(i);
        later[j].clear(j);
      }
    }
    List<BitSet> cliques = new ArrayList<>();
    int[] home = new int[later.length];
    for (int t = order.length - 1; t >= 0; t--) {
      int i = order[t];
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
