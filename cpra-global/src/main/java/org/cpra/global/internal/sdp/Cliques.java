package org.cpra.global.internal.sdp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.matrix.internal.Chordal;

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

  private Cliques() {}

  /** Empty if there are no products, or a cone would be too large. */
  static List<int[]> of(Program program, Monomials monomials, Box box) {
    int[] free = IntStream.range(0, program.variables).filter(i -> !box.isFixed(i)).toArray();
    int[] curved = Arrays.stream(free).filter(program::isCurved).toArray();
    List<int[]> sparse =
        Chordal.cliques(
                products(monomials, box),
                i -> program.isCurved(i) && !box.isFixed(i),
                LARGEST + 1,
                Cliques::cost)
            .orElse(List.of());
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

  private static Adjacency products(Monomials monomials, Box box) {
    Adjacency.Builder edges = new Adjacency.Builder();
    for (int m = monomials.variables; m < monomials.size(); m++) {
      int i = monomials.first(m);
      int j = monomials.second(m);
      if (i != j && !box.isFixed(i) && !box.isFixed(j)) {
        edges.edge(i, j);
      }
    }
    return edges.build(monomials.variables);
  }
}
