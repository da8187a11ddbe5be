package org.cpra.linalg;

import java.util.Arrays;
import java.util.Objects;

/**
 * A matrix in compressed rows, with each row's columns ascending. The accessors return the storage
 * itself, which callers must not change. An explicit zero stays in the pattern.
 */
public final class SparseMatrix {
  private final int columns;
  private final int[] rowStarts;
  private final int[] columnIndices;
  private final double[] values;

  /** Wraps the three arrays without copying them. */
  public SparseMatrix(int columns, int[] rowStarts, int[] columnIndices, double[] values) {
    if (rowStarts.length == 0
        || rowStarts[rowStarts.length - 1] != values.length
        || columnIndices.length != values.length) {
      throw new IllegalArgumentException("the row starts, columns and values differ in length");
    }
    this.columns = columns;
    this.rowStarts = rowStarts;
    this.columnIndices = columnIndices;
    this.values = values;
  }

  /** A diagonal matrix. */
  public static SparseMatrix diagonal(double... entries) {
    int[] starts = new int[entries.length + 1];
    Arrays.setAll(starts, i -> i);
    return new SparseMatrix(
        entries.length, starts, Arrays.copyOf(starts, entries.length), entries.clone());
  }

  /** Starts a matrix of that size. */
  public static Builder builder(int rows, int columns) {
    return new Builder(rows, columns);
  }

  /** The number of rows. */
  public int rows() {
    return rowStarts.length - 1;
  }

  /** The number of columns. */
  public int columns() {
    return columns;
  }

  /** Row i occupies the positions from {@code rowStarts()[i]} up to {@code rowStarts()[i + 1]}. */
  public int[] rowStarts() {
    return rowStarts;
  }

  /** The column at each position. */
  public int[] columnIndices() {
    return columnIndices;
  }

  /** The value at each position. */
  public double[] values() {
    return values;
  }

  /** One entry, by binary search; zero if it is not stored. */
  public double get(int row, int column) {
    int at = Arrays.binarySearch(columnIndices, rowStarts[row], rowStarts[row + 1], column);
    return at < 0 ? 0 : values[at];
  }

  /** The transpose, as a new matrix. */
  public SparseMatrix transpose() {
    int[] rowIndices = new int[values.length];
    for (int i = 0; i < rows(); i++) {
      Arrays.fill(rowIndices, rowStarts[i], rowStarts[i + 1], i);
    }
    return group(columns, rows(), columnIndices, rowIndices, values, values.length);
  }

  /** A stable counting sort of entries into groups, which become the rows. */
  private static SparseMatrix group(
      int groups, int width, int[] groupOf, int[] placeOf, double[] valueOf, int count) {
    int[] starts = new int[groups + 1];
    for (int t = 0; t < count; t++) {
      starts[groupOf[t] + 1]++;
    }
    for (int i = 0; i < groups; i++) {
      starts[i + 1] += starts[i];
    }
    int[] next = starts.clone();
    int[] indices = new int[count];
    double[] values = new double[count];
    for (int t = 0; t < count; t++) {
      int at = next[groupOf[t]]++;
      indices[at] = placeOf[t];
      values[at] = valueOf[t];
    }
    return new SparseMatrix(width, starts, indices, values);
  }

  /** Collects entries in any order; repeated ones add up. */
  public static final class Builder {
    private final int rows;
    private final int columns;
    private int[] rowOf = new int[16];
    private int[] columnOf = new int[16];
    private double[] valueOf = new double[16];
    private int count;

    private Builder(int rows, int columns) {
      this.rows = rows;
      this.columns = columns;
    }

    /** Adds the value to one entry. */
    public Builder add(int row, int column, double value) {
      Objects.checkIndex(row, rows);
      Objects.checkIndex(column, columns);
      if (count == rowOf.length) {
        rowOf = Arrays.copyOf(rowOf, 2 * count);
        columnOf = Arrays.copyOf(columnOf, 2 * count);
        valueOf = Arrays.copyOf(valueOf, 2 * count);
      }
      rowOf[count] = row;
      columnOf[count] = column;
      valueOf[count++] = value;
      return this;
    }

    /** Adds the value at (i, j) and, off the diagonal, at (j, i). */
    public Builder addSymmetric(int i, int j, double value) {
      add(i, j, value);
      return i == j ? this : add(j, i, value);
    }

    /** The matrix, in time linear in its size and entries. */
    public SparseMatrix build() {
      SparseMatrix sorted = group(columns, rows, columnOf, rowOf, valueOf, count).transpose();
      int[] starts = new int[rows + 1];
      int[] indices = sorted.columnIndices;
      double[] values = sorted.values;
      int kept = 0;
      for (int i = 0; i < rows; i++) {
        for (int at = sorted.rowStarts[i]; at < sorted.rowStarts[i + 1]; at++) {
          if (kept > starts[i] && indices[kept - 1] == indices[at]) {
            values[kept - 1] += values[at];
          } else {
            indices[kept] = indices[at];
            values[kept++] = values[at];
          }
        }
        starts[i + 1] = kept;
      }
      return new SparseMatrix(
          columns, starts, Arrays.copyOf(indices, kept), Arrays.copyOf(values, kept));
    }
  }
}
