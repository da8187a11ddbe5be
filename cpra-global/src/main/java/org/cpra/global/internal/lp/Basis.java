package org.cpra.global.internal.lp;

import java.util.Arrays;
import org.cpra.global.internal.relaxation.SparseRows;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.MinHeap;
import org.cpra.linalg.sparse.Vectors;

/**
 * The active constraints of a vertex, factored: a sparse LU with singletons first and threshold
 * pivoting (Suhl and Suhl, ORSA J. Comput. 2, 1990), and product-form updates. Constraint c is a
 * bound on column c if c is below the number of columns, and a row of the matrix from there on.
 */
final class Basis {
  // A pivot must be this share of the largest entry that could serve, and not be mere rounding.
  private static final double THRESHOLD = 0.1;
  private static final double SINGULAR = 1e-9;
  private static final double DROP = 1e-14;

  /** The constraint at each position. */
  final int[] constraint;

  private final int columns;
  private final SparseRows matrix;
  private final Etas lower = new Etas();
  private final Etas upper = new Etas();
  private final Etas updates = new Etas();

  /**
   * Elementary matrices: each divides one entry by a pivot, and takes multiples of it off others.
   */
  private static final class Etas {
    final SparseRows rest = new SparseRows();
    int[] position = new int[64];
    double[] pivot = new double[64];

    void end(int at, double value) {
      int count = rest.rows();
      if (count == position.length) {
        position = Arrays.copyOf(position, 2 * count);
        pivot = Arrays.copyOf(pivot, 2 * count);
      }
      position[count] = at;
      pivot[count] = value;
      rest.endRow();
    }

    void apply(int e, double[] v) {
      if (v[position[e]] != 0) {
        v[position[e]] /= pivot[e];
        rest.addTo(v, -v[position[e]], e);
      }
    }

    void applyTransposed(int e, double[] v) {
      v[position[e]] = (v[position[e]] - rest.dot(e, v)) / pivot[e];
    }
  }

  Basis(int columns, SparseRows matrix) {
    this.columns = columns;
    this.matrix = matrix;
    constraint = Vectors.range(columns);
  }

  /**
   * Factors as many of the constraints as are independent, with bounds for the rest. They get new
   * positions.
   */
  void factor(int[] wanted) {
    lower.rest.clear();
    upper.rest.clear();
    updates.rest.clear();
    Arrays.fill(constraint, -1);
    IntList rows = new IntList();
    for (int c : wanted) {
      if (c < columns) {
        constraint[c] = c;
      } else {
        rows.add(c - columns);
      }
    }
    Order order = new Order(rows.toArray());
    double[] work = new double[columns];
    for (int row = order.next(); row >= 0; row = order.next()) {
      int position = eliminate(row, work, order.count);
      if (position >= 0) {
        order.taken(position);
      }
    }
    Arrays.setAll(constraint, p -> constraint[p] < 0 ? p : constraint[p]);
  }

  /** Takes next the row with the fewest entries in free positions. */
  private final class Order {
    final int[] count = new int[columns];
    private final int[] rows;
    private final int[] free;
    private final int[] start = new int[columns + 1];
    private final int[] members;
    private final MinHeap heap = new MinHeap();

    Order(int[] rows) {
      this.rows = rows;
      free = new int[rows.length];
      for (int row : rows) {
        for (int at = matrix.start(row); at < matrix.start(row + 1); at++) {
          count[matrix.column(at)] += constraint[matrix.column(at)] < 0 ? 1 : 0;
        }
      }
      for (int p = 0; p < columns; p++) {
        start[p + 1] = start[p] + count[p];
      }
      members = new int[start[columns]];
      int[] next = start.clone();
      for (int s = 0; s < rows.length; s++) {
        for (int at = matrix.start(rows[s]); at < matrix.start(rows[s] + 1); at++) {
          if (constraint[matrix.column(at)] < 0) {
            members[next[matrix.column(at)]++] = s;
            free[s]++;
          }
        }
        heap.push(free[s], s);
      }
    }

    int next() {
      while (!heap.isEmpty()) {
        int s = heap.pop();
        if (free[s] >= 0) {
          free[s] = -1;
          for (int at = matrix.start(rows[s]); at < matrix.start(rows[s] + 1); at++) {
            count[matrix.column(at)]--;
          }
          return rows[s];
        }
      }
      return -1;
    }

    void taken(int position) {
      for (int at = start[position]; at < start[position + 1]; at++) {
        if (free[members[at]] > 0) {
          heap.push(--free[members[at]], members[at]);
        }
      }
    }
  }

  /**
   * Adds one row to the factors, and returns its position; or −1 if it depends on the earlier ones.
   */
  private int eliminate(int row, double[] work, int[] count) {
    IntList filled = transformed(row, work);
    double largest = 0;
    for (int t = 0; t < filled.size(); t++) {
      largest =
          Math.max(largest, constraint[filled.get(t)] < 0 ? Math.abs(work[filled.get(t)]) : 0);
    }
    int best = -1;
    for (int t = 0; t < filled.size() && largest > SINGULAR; t++) {
      int p = filled.get(t);
      if (constraint[p] < 0
          && Math.abs(work[p]) >= THRESHOLD * largest
          && (best < 0 || count[p] < count[best])) {
        best = p;
      }
    }
    double pivot = best < 0 ? 0 : work[best];
    int before = lower.rest.entries();
    for (int t = 0; t < filled.size(); t++) {
      int p = filled.get(t);
      if (best >= 0 && p != best && Math.abs(work[p]) > DROP) {
        if (constraint[p] < 0) {
          lower.rest.add(p, work[p] / pivot);
        } else {
          upper.rest.add(p, work[p]);
        }
      }
      work[p] = 0;
    }
    if (best >= 0) {
      if (lower.rest.entries() > before) {
        lower.end(best, 1);
      }
      upper.end(best, pivot);
      constraint[best] = columns + row;
    }
    return best;
  }

  /** Puts L⁻¹ times the row into the work array, and lists where; a place may be listed twice. */
  private IntList transformed(int row, double[] work) {
    IntList filled = new IntList();
    for (int at = matrix.start(row); at < matrix.start(row + 1); at++) {
      filled.add(matrix.column(at));
      work[matrix.column(at)] = matrix.value(at);
    }
    for (int e = 0; e < lower.rest.rows(); e++) {
      if (work[lower.position[e]] != 0) {
        for (int at = lower.rest.start(e); at < lower.rest.start(e + 1); at++) {
          if (work[lower.rest.column(at)] == 0) {
            filled.add(lower.rest.column(at));
          }
        }
        lower.apply(e, work);
      }
    }
    return filled;
  }

  /** Overwrites a vector with its coefficients on the active constraints. */
  void express(double[] v) {
    for (int e = 0; e < lower.rest.rows(); e++) {
      lower.apply(e, v);
    }
    for (int e = upper.rest.rows() - 1; e >= 0; e--) {
      upper.apply(e, v);
    }
    for (int e = 0; e < updates.rest.rows(); e++) {
      updates.apply(e, v);
    }
  }

  /** Overwrites the values of the active constraints with the point that has them. */
  void locate(double[] v) {
    for (int e = updates.rest.rows() - 1; e >= 0; e--) {
      updates.applyTransposed(e, v);
    }
    for (int e = 0; e < upper.rest.rows(); e++) {
      upper.applyTransposed(e, v);
    }
    for (int e = lower.rest.rows() - 1; e >= 0; e--) {
      lower.applyTransposed(e, v);
    }
  }

  /** Puts a constraint, which {@link #express} gave as w, at a position. */
  void replace(int position, int entering, double[] w) {
    for (int p = 0; p < columns; p++) {
      if (p != position && Math.abs(w[p]) > DROP) {
        updates.rest.add(p, w[p]);
      }
    }
    updates.end(position, w[position]);
    constraint[position] = entering;
  }

  int updates() {
    return updates.rest.rows();
  }

  int entries() {
    return lower.rest.entries() + upper.rest.entries() + updates.rest.entries();
  }
}
