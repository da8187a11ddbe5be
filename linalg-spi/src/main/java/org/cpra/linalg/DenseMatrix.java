package org.cpra.linalg;

/** A mutable matrix over one row-major array, which back ends read and write in place. */
public final class DenseMatrix {
  private final int rows;
  private final int columns;
  private final double[] data;

  /** A matrix of zeros. */
  public DenseMatrix(int rows, int columns) {
    this(rows, columns, new double[Math.multiplyExact(rows, columns)]);
  }

  /** Wraps {@code data} without copying it. */
  public DenseMatrix(int rows, int columns, double[] data) {
    if (rows < 0 || columns < 0 || data.length != (long) rows * columns) {
      throw new IllegalArgumentException(
          data.length + " values cannot fill " + rows + " by " + columns);
    }
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  /** The identity matrix. */
  public static DenseMatrix identity(int order) {
    DenseMatrix identity = new DenseMatrix(order, order);
    for (int i = 0; i < order; i++) {
      identity.set(i, i, 1);
    }
    return identity;
  }

  /** The number of rows. */
  public int rows() {
    return rows;
  }

  /** The number of columns. */
  public int columns() {
    return columns;
  }

  /** The storage itself: entry (i, j) is at {@code i * columns() + j}. */
  public double[] data() {
    return data;
  }

  /** One entry. Indices count from 0, and the column is not checked. */
  public double get(int row, int column) {
    return data[row * columns + column];
  }

  /** Overwrites one entry. */
  public void set(int row, int column, double value) {
    data[row * columns + column] = value;
  }

  /** A matrix with its own storage. */
  public DenseMatrix copy() {
    return new DenseMatrix(rows, columns, data.clone());
  }

  /** Overwrites the upper triangle of a square matrix with the mirror image of the lower one. */
  public void mirrorLower() {
    int tile = 32;
    for (int first = 0; first < rows; first += tile) {
      for (int j = 0; j < Math.min(rows, first + tile); j++) {
        for (int i = Math.max(first, j + 1); i < Math.min(rows, first + tile); i++) {
          data[j * columns + i] = data[i * columns + j];
        }
      }
    }
  }
}
