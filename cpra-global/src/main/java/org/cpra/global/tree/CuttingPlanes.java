package org.cpra.global.tree;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.global.internal.simplex.Simplex;
import org.cpra.global.internal.simplex.SparseRows;
import org.cpra.linalg.sparse.Vectors;

/**
 * A linear program for a tree's nodes: minimize c·y over [−1, 1]ⁿ, under rows a·y ≤ b that come and
 * go. Each solve goes on from the last vertex, by the dual simplex method. Not for two threads.
 */
public final class CuttingPlanes {
  // In one solve, for each row and column.
  private static final int PIVOTS = 10;

  private final double[] cost;
  private final double scale;
  private final BooleanSupplier stop;
  private final Row objective;
  private final List<Plane> rows = new ArrayList<>();
  private SparseRows matrix = new SparseRows();
  private Simplex simplex;

  private record Plane(int[] columns, double[] values, double limit) {}

  /** Without rows. The rows should be of unit size; the cost may have any. */
  public CuttingPlanes(double[] cost, BooleanSupplier stop) {
    this.cost = cost.clone();
    this.stop = stop;
    scale = Vectors.norm(cost) / Math.sqrt(Math.max(1, cost.length)) + Double.MIN_NORMAL;
    objective = terms(Vectors.range(cost.length), cost).build(NONE, Role.PENALTY, 0, 0);
    simplex = start();
  }

  private static Row.Builder terms(int[] columns, double[] values) {
    Row.Builder terms = new Row.Builder();
    IntStream.range(0, columns.length).forEach(t -> terms.add(columns[t], NONE, values[t]));
    return terms;
  }

  private Simplex start() {
    Simplex fresh =
        new Simplex(matrix, Vectors.filled(cost.length, -1), Vectors.filled(cost.length, 1), stop);
    fresh.setCost(Arrays.stream(cost).map(value -> value / scale).toArray());
    return fresh;
  }

  /** Adds a row after the others. */
  public void add(int[] columns, double[] values, double limit) {
    rows.add(new Plane(columns.clone(), values.clone(), limit));
    for (int t = 0; t < columns.length; t++) {
      matrix.add(columns[t], values[t]);
    }
    matrix.endRow();
    simplex.addRow(Double.NEGATIVE_INFINITY, limit);
  }

  /** Drops the rows that do not hold the vertex, and returns the old places of the others. */
  public int[] dropSlack() {
    Simplex old = simplex;
    List<Plane> all = List.copyOf(rows);
    int[] kept =
        IntStream.range(0, all.size())
            .filter(r -> old.state(cost.length + r) != Simplex.BASIC)
            .toArray();
    rows.clear();
    matrix = new SparseRows();
    simplex = start();
    IntStream.range(0, cost.length).forEach(c -> simplex.suggest(c, old.state(c)));
    for (int r : kept) {
      add(all.get(r).columns, all.get(r).values, all.get(r).limit);
      simplex.suggest(cost.length + rows.size() - 1, old.state(cost.length + r));
    }
    return kept;
  }

  /**
   * Returns the vertex that it reaches. That may miss rows, if it is stopped or the objective
   * passes the cutoff.
   */
  public double[] solve(double cutoff) {
    simplex.solve(cutoff / scale, PIVOTS * (cost.length + rows.size()));
    return simplex.point();
  }

  /** A multiplier for each row, none negative, as the last solve left them. */
  public double[] multipliers() {
    return Arrays.stream(simplex.duals())
        .map(dual -> dual < 0 && Double.isFinite(dual) ? -dual * scale : 0)
        .toArray();
  }

  /** The lower bound that such multipliers prove, whatever the rounding and whoever found them. */
  public double bound(double[] multipliers) {
    List<Row> numbered = new ArrayList<>();
    for (Plane row : rows) {
      numbered.add(
          terms(row.columns, row.values).build(numbered.size(), Role.INEQUALITY, 0, row.limit));
    }
    Program program =
        new Program(objective, numbered, Box.of(cost.length, c -> -1, c -> 1), new BitSet());
    Multipliers sigma = new Multipliers(program, true);
    System.arraycopy(multipliers, 0, sigma.sigma, 0, rows.size());
    return NodeChecker.check(new Frame(program, program.bounds, new double[0]), sigma).bound();
  }
}
