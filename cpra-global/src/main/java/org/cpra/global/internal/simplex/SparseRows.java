package org.cpra.global.internal.simplex;

import java.util.Arrays;

/** Sparse vectors, one after another. */
public final class SparseRows {
  private int[] start = new int[64];
  private int[] index = new int[256];
  private double[] value = new double[256];
  private int rows;
  private int entries;

  /** Adds an entry to the row that is being written. */
  public void add(int column, double entry) {
    if (entries == index.length) {
      index = Arrays.copyOf(index, 2 * entries);
      value = Arrays.copyOf(value, 2 * entries);
    }
    index[entries] = column;
    value[entries++] = entry;
  }

  public void endRow() {
    if (++rows == start.length) {
      start = Arrays.copyOf(start, 2 * rows);
    }
    start[rows] = entries;
  }

  public void clear() {
    rows = 0;
    entries = 0;
  }

  public int rows() {
    return rows;
  }

  public int entries() {
    return entries;
  }

  /** The place of a row's first entry, and so the end of the row before. */
  public int start(int row) {
    return start[row];
  }

  public int column(int at) {
    return index[at];
  }

  public double value(int at) {
    return value[at];
  }

  public double dot(int row, double[] vector) {
    double sum = 0;
    for (int at = start[row], end = start[row + 1]; at < end; at++) {
      sum += value[at] * vector[index[at]];
    }
    return sum;
  }

  /** Adds a multiple of the row to the vector. */
  public void addTo(double[] vector, double factor, int row) {
    for (int at = start[row], end = start[row + 1]; at < end; at++) {
      vector[index[at]] += factor * value[at];
    }
  }
}
