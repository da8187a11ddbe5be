package org.cpra.global.internal.lp;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cpra.global.internal.simplex.Simplex;
import org.cpra.global.internal.simplex.SparseVector;
import org.jspecify.annotations.Nullable;

/** Keeps one linear program alive from node to node, while their frames agree. For one thread. */
public final class Workbench {
  // A multiplier below this share of the largest is rounding.
  private static final double NOISE = 1e-11;

  @Nullable NodeLp live;

  /** Whether one of the program's rows held the last vertex. */
  public boolean isActive(int row) {
    Simplex simplex = Objects.requireNonNull(live).simplex;
    return simplex.state(simplex.columns + row) != Simplex.BASIC;
  }

  /**
   * The multiples of the program's rows in a variable's row of the last tableau, by their places.
   */
  public Map<Integer, Double> tableauRow(int variable) {
    NodeLp lp = Objects.requireNonNull(live);
    SparseVector row = lp.simplex.combination(variable);
    int[] places = IntStream.range(0, row.size()).map(row::place).toArray();
    double least =
        NOISE * Arrays.stream(places).mapToDouble(r -> Math.abs(row.get(r))).max().orElse(0);
    Map<Integer, Double> multiples = new LinkedHashMap<>();
    for (int r : places) {
      if (r < lp.rows.frame.program.rows.size() && Math.abs(row.get(r)) > least) {
        multiples.put(r, -row.get(r) * lp.rows.frame.radius[variable] / lp.rows.get(r).scale());
      }
    }
    return multiples;
  }
}
