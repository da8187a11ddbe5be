package org.cpra.global.internal.simplex;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.IndexSet;
import org.cpra.linalg.sparse.IntList;

/**
 * The basic columns of [A I] as LU, with Forrest and Tomlin's update (Math. Program. 2, 1972).
 *
 * <p>Both factors are indexed by slot, in the order of the pivots. An update kills the leaving
 * variable's slot and opens one at the end, whose row of L holds the elimination. So L stays one
 * triangle, nothing is ever deleted, and a solve visits only the slots that it reaches.
 */
final class Basis {
  private static final double DROP = 1e-14;
  // It is worth factoring afresh after so many updates, and one more for each ten rows; or once
  // they have added this share to the entries.
  private static final int UPDATES = 100;
  private static final double GROWTH = 1.5;
  private static final int FEW_ENTRIES = 500;
  private static final double FACTOR_WORK = 30;
  private static final double SOLVE_WORK = 3;

  /** The arithmetic so far. */
  double work;

  private final int columns;
  private final SparseLists matrix;
  private final Markowitz kernel = new Markowitz();
  private final SparseLists above = new SparseLists();
  private final SparseLists lowerColumns = new SparseLists();
  private final SparseLists lowerRows = new SparseLists();
  private final SparseLists upperColumns = new SparseLists();
  private final SparseLists upperRows = new SparseLists();
  private int[] slotOfRow = new int[0];
  private int[] slotOfVariable = new int[0];
  // For each slot; −1 where an update has made it, and where it is dead.
  private int[] row = new int[0];
  private int[] variable = new int[0];
  private double[] pivot = new double[0];
  private double[] scratch = new double[0];
  private IndexSet reached = new IndexSet(0);
  private SparseVector spike = new SparseVector(0);
  private int slots;
  private int firstSlots;
  private int entries;
  private int firstEntries;

  /** Variable j is column j of the matrix; those after the last are the rows' slacks. */
  Basis(int columns, SparseLists matrix) {
    this.columns = columns;
    this.matrix = matrix;
  }

  /**
   * Factors as many of the wanted variables as are independent, or as there is time for, with
   * slacks for the rest.
   */
  void factor(int rows, IntPredicate isWanted, BooleanSupplier stop) {
    clear(rows);
    for (int r = 0; r < rows; r++) {
      if (isWanted.test(columns + r)) {
        open(r, columns + r, 1);
      }
    }
    int[] wanted = IntStream.range(0, columns).filter(isWanted).toArray();
    load(rows, wanted);
    int slacks = slots;
    IntList order = new IntList();
    Markowitz.RowSink rest = (c, value) -> above.add(c, slots, value);
    while (kernel.findPivot() && (slots % Long.SIZE > 0 || !stop.getAsBoolean())) {
      order.add(kernel.column);
      open(kernel.row, wanted[kernel.column], kernel.eliminate(rest));
    }
    for (int r = 0; r < rows; r++) {
      if (slotOfRow[r] < 0) {
        open(r, columns + r, 1);
      }
    }
    for (int t = 0; t < order.size(); t++) {
      int c = order.get(t);
      for (int at = kernel.columns.start[c]; at < kernel.columns.end(c); at++) {
        addToLower(slotOfRow[kernel.columns.index[at]], slacks + t, kernel.columns.value[at]);
      }
      for (int at = above.start[c]; at < above.end(c); at++) {
        addToUpper(above.index[at], slacks + t, above.value[at]);
      }
    }
    firstSlots = slots;
    firstEntries = entries;
    work += FACTOR_WORK * (entries + rows) + columns;
  }

  private void clear(int rows) {
    int capacity = rows + rows / 10 + UPDATES;
    if (capacity > pivot.length) {
      slotOfRow = new int[capacity];
      slotOfVariable = new int[columns + capacity];
      row = new int[capacity];
      variable = new int[capacity];
      pivot = new double[capacity];
      scratch = new double[capacity];
      reached = new IndexSet(capacity);
      spike = new SparseVector(capacity);
    }
    Arrays.fill(slotOfRow, -1);
    Arrays.fill(slotOfVariable, -1);
    List.of(lowerColumns, lowerRows, upperColumns, upperRows)
        .forEach(lists -> lists.clear(pivot.length));
    slots = 0;
    entries = 0;
  }

  /** An entry in the row of a basic slack is one of U as it stands. */
  private void load(int rows, int[] wanted) {
    kernel.clear(rows, wanted.length);
    above.clear(wanted.length);
    for (int c = 0; c < wanted.length; c++) {
      for (int at = matrix.start[wanted[c]]; at < matrix.end(wanted[c]); at++) {
        int r = matrix.index[at];
        if (slotOfRow[r] < 0) {
          kernel.add(r, c, matrix.value[at]);
        } else {
          above.add(c, slotOfRow[r], matrix.value[at]);
        }
      }
    }
    kernel.close(rows, wanted.length);
  }

  private void open(int r, int j, double value) {
    if (r >= 0) {
      slotOfRow[r] = slots;
    }
    slotOfVariable[j] = slots;
    row[slots] = r;
    variable[slots] = j;
    pivot[slots++] = value;
  }

  private void addToLower(int i, int j, double value) {
    if (Math.abs(value) > DROP) {
      lowerColumns.add(j, i, value);
      lowerRows.add(i, j, value);
      entries++;
    }
  }

  private void addToUpper(int i, int j, double value) {
    if (Math.abs(value) > DROP) {
      upperColumns.add(j, i, value);
      upperRows.add(i, j, value);
      entries++;
    }
  }

  boolean has(int j) {
    return slotOfVariable[j] >= 0;
  }

  boolean isUpdated() {
    return slots > firstSlots;
  }

  /** Whether it must be factored afresh before the next change. */
  boolean isWorn() {
    return slots == pivot.length
        || entries - firstEntries > GROWTH * (firstEntries + firstSlots) + FEW_ENTRIES;
  }

  /** B⁻¹ times a vector over the rows, by variable. An entering column's is kept for the update. */
  void solve(SparseVector right, SparseVector result, boolean isEntering) {
    scatter(right, slotOfRow);
    int count = 0;
    if (isEntering) {
      spike.clear();
    }
    for (int k = reached.next(0); k >= 0; k = reached.next(k + 1)) {
      double value = scratch[k];
      if (Math.abs(value) > DROP) {
        count += 2 + lowerColumns.subtract(k, value, scratch, reached);
        if (isEntering && variable[k] >= 0) {
          spike.add(k, value);
        }
      }
    }
    result.clear();
    for (int k = reached.pollLast(slots); k >= 0; k = reached.pollLast(k)) {
      double value = scratch[k];
      scratch[k] = 0;
      if (Math.abs(value) > DROP && variable[k] >= 0) {
        value /= pivot[k];
        result.add(variable[k], value);
        count += 2 + upperColumns.subtract(k, value, scratch, reached);
      }
    }
    work += SOLVE_WORK * count;
  }

  /** B⁻ᵀ times a vector over the basic variables, by row. */
  void solveTransposed(SparseVector right, SparseVector result) {
    scatter(right, slotOfVariable);
    int count = solveUpperTransposed();
    result.clear();
    for (int k = reached.pollLast(slots); k >= 0; k = reached.pollLast(k)) {
      double value = scratch[k];
      scratch[k] = 0;
      if (Math.abs(value) > DROP) {
        count += 2 + lowerRows.subtract(k, value, scratch, reached);
        if (row[k] >= 0) {
          result.add(row[k], value);
        }
      }
    }
    work += SOLVE_WORK * count;
  }

  private void scatter(SparseVector right, int[] slotOf) {
    for (int t = 0; t < right.size; t++) {
      int k = slotOf[right.index[t]];
      if (k >= 0) {
        scratch[k] = right.value[right.index[t]];
        reached.add(k);
      }
    }
  }

  private int solveUpperTransposed() {
    int count = 0;
    for (int k = reached.next(0); k >= 0; k = reached.next(k + 1)) {
      if (Math.abs(scratch[k]) > DROP && variable[k] >= 0) {
        scratch[k] /= pivot[k];
        count += 2 + upperRows.subtract(k, scratch[k], scratch, reached);
      } else {
        scratch[k] = 0;
      }
    }
    return count;
  }

  /**
   * Exchanges a variable for the entering one. Returns the factor by which the determinant changes,
   * which should be the pivot of the tableau.
   */
  double replace(int leaving, int entering) {
    int dead = slotOfVariable[leaving];
    slotOfVariable[leaving] = -1;
    variable[dead] = -1;
    upperRows.subtract(dead, -1, scratch, reached);
    eliminateIntoNextSlot();
    addToLower(slots, dead, -1);
    double diagonal = 0;
    for (int at = lowerRows.start[slots]; at < lowerRows.end(slots); at++) {
      diagonal -= lowerRows.value[at] * spike.value[lowerRows.index[at]];
    }
    for (int t = 0; t < spike.size; t++) {
      addToUpper(spike.index[t], slots, spike.index[t] == dead ? 0 : spike.value[spike.index[t]]);
    }
    open(-1, entering, diagonal);
    return diagonal / pivot[dead];
  }

  /** Takes in a further row, given by variable, with its slack. */
  void append(int r, SparseVector coefficients) {
    scatter(coefficients, slotOfVariable);
    eliminateIntoNextSlot();
    open(r, columns + r, 1);
  }

  /** Writes the row in the scratch as a sum of the rows of U. */
  private void eliminateIntoNextSlot() {
    work += SOLVE_WORK * solveUpperTransposed();
    for (int k = reached.pollLast(slots); k >= 0; k = reached.pollLast(k)) {
      addToLower(slots, k, scratch[k]);
      scratch[k] = 0;
    }
  }
}
