package org.cpra.global.internal.lp;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.simplex.Simplex;
import org.cpra.global.internal.simplex.SparseVector;
import org.jspecify.annotations.Nullable;

/** Keeps one linear program alive from node to node, while their frames agree. For one thread. */
public final class Workbench implements Relaxation.Workspace {
  // A multiplier below this share of the largest is rounding.
  private static final double NOISE = 1e-11;

  @Nullable NodeLp live;

  /** The last vertex's multipliers, by measure. */
  public double[] duals() {
    NodeLp lp = Objects.requireNonNull(live);
    double[] sigma = lp.multipliers(Simplex.End.OPTIMAL, true).sigma;
    lp.rows.frame.program.rows.stream()
        .filter(row -> row.role() == CanonicalFunction.Role.INEQUALITY)
        .forEach(row -> sigma[row.measure()] = Math.max(0, sigma[row.measure()]));
    return sigma;
  }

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
