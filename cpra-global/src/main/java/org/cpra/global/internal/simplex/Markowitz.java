package org.cpra.global.internal.simplex;

import java.util.Arrays;

/**
 * Gaussian elimination that takes the pivot of least fill among those that are large enough in
 * their column (Markowitz, Manage. Sci. 3, 1957; Suhl and Suhl, ORSA J. Comput. 2, 1990).
 */
final class Markowitz {
  private static final double THRESHOLD = 0.1;
  // A pivot that is alone in its row changes no other entry, and so may be smaller.
  private static final double LONE_THRESHOLD = 1e-4;
  private static final double SINGULAR = 1e-11;
  // The rows and columns that are searched once there is a pivot.
  private static final int SEARCHED = 4;

  /** What is left of each column. */
  final SparseLists columns = new SparseLists();

  /** The pivot that was found last. */
  int row;

  int column;

  private final SparseLists patterns = new SparseLists();
  private final Buckets rowsByCount = new Buckets();
  private final Buckets columnsByCount = new Buckets();
  private int[] places = new int[0];
  private int left;
  private long leastFill;

  /** Receives the entries of a pivot's row. */
  interface RowSink {
    void add(int column, double value);
  }

  /** Items in doubly linked lists, one for each count. */
  private static final class Buckets {
    int[] count = new int[0];
    int[] first = new int[0];
    int[] next = new int[0];
    private int[] previous = new int[0];

    void clear(int size) {
      if (size >= first.length) {
        count = new int[size + 1];
        first = new int[size + 1];
        next = new int[size + 1];
        previous = new int[size + 1];
      }
      Arrays.fill(first, -1);
      Arrays.fill(count, -1);
    }

    /** A negative count takes the item out. */
    void move(int item, int to) {
      if (count[item] >= 0) {
        if (previous[item] < 0) {
          first[count[item]] = next[item];
        } else {
          next[previous[item]] = next[item];
        }
        if (next[item] >= 0) {
          previous[next[item]] = previous[item];
        }
      }
      count[item] = to;
      if (to >= 0) {
        previous[item] = -1;
        next[item] = first[to];
        if (first[to] >= 0) {
          previous[first[to]] = item;
        }
        first[to] = item;
      }
    }
  }

  /** Begins a matrix of zeros. */
  void clear(int rows, int width) {
    columns.clear(width);
    patterns.clear(rows);
    rowsByCount.clear(Math.max(rows, width));
    columnsByCount.clear(Math.max(rows, width));
    places = places.length < rows ? new int[rows] : places;
  }

  void add(int r, int c, double value) {
    columns.add(c, r, value);
    patterns.add(r, c, 0);
  }

  /** Ends the matrix. */
  void close(int rows, int width) {
    for (int r = 0; r < rows; r++) {
      rowsByCount.move(r, patterns.size[r] > 0 ? patterns.size[r] : -1);
    }
    for (int c = 0; c < width; c++) {
      columnsByCount.move(c, columns.size[c]);
    }
    left = width;
  }

  /** False once only columns that depend on the earlier ones are left. */
  boolean findPivot() {
    leastFill = Long.MAX_VALUE;
    int searched = 0;
    for (int count = 0; left > 0 && count < columnsByCount.first.length; count++) {
      long enough = (count - 1L) * (count - 1);
      for (int c = columnsByCount.first[count], next; c >= 0; c = next) {
        next = columnsByCount.next[c];
        searchColumn(c);
        if (leastFill <= enough || (leastFill < Long.MAX_VALUE && ++searched >= SEARCHED)) {
          return true;
        }
      }
      for (int r = count == 0 ? -1 : rowsByCount.first[count]; r >= 0; r = rowsByCount.next[r]) {
        searchRow(r);
        if (leastFill <= enough || (leastFill < Long.MAX_VALUE && ++searched >= SEARCHED)) {
          return true;
        }
      }
    }
    return leastFill < Long.MAX_VALUE;
  }

  private void searchColumn(int c) {
    double largest = columns.largest(c);
    if (!(largest > SINGULAR)) {
      retire(c);
      return;
    }
    for (int at = columns.start[c]; at < columns.end(c); at++) {
      consider(columns.index[at], c, Math.abs(columns.value[at]), largest);
    }
  }

  private void searchRow(int r) {
    for (int at = patterns.start[r]; at < patterns.end(r); at++) {
      int c = patterns.index[at];
      if (columnsByCount.count[c] >= 0) {
        consider(r, c, Math.abs(columns.value[columns.find(c, r)]), columns.largest(c));
      }
    }
  }

  private void consider(int r, int c, double size, double largest) {
    long fill = (rowsByCount.count[r] - 1L) * (columns.size[c] - 1);
    if (fill < leastFill
        && size > SINGULAR
        && size >= (fill == 0 ? LONE_THRESHOLD : THRESHOLD) * largest) {
      leastFill = fill;
      row = r;
      column = c;
    }
  }

  /** The rows' patterns keep such a column; only their counts forget it. */
  private void retire(int c) {
    columnsByCount.move(c, -1);
    left--;
    for (int at = columns.start[c]; at < columns.end(c); at++) {
      rowsByCount.move(columns.index[at], rowsByCount.count[columns.index[at]] - 1);
    }
  }

  /** Returns the pivot, and leaves the multipliers in its column. */
  double eliminate(RowSink rest) {
    retire(column);
    rowsByCount.move(row, -1);
    double pivot = columns.remove(column, columns.find(column, row));
    for (int at = columns.start[column]; at < columns.end(column); at++) {
      columns.value[at] /= pivot;
    }
    for (int t = 0; t < patterns.size[row]; t++) {
      int c = patterns.index[patterns.start[row] + t];
      if (columnsByCount.count[c] >= 0) {
        double value = columns.remove(c, columns.find(c, row));
        rest.add(c, value);
        if (columns.size[column] > 0) {
          subtractPivotColumn(c, value);
        }
        columnsByCount.move(c, columns.size[c]);
      }
    }
    return pivot;
  }

  private void subtractPivotColumn(int c, double factor) {
    int size = columns.size[c];
    for (int t = 0; t < size; t++) {
      places[columns.index[columns.start[c] + t]] = t + 1;
    }
    for (int t = 0; t < columns.size[column]; t++) {
      int r = columns.index[columns.start[column] + t];
      double change = -factor * columns.value[columns.start[column] + t];
      if (places[r] > 0) {
        columns.value[columns.start[c] + places[r] - 1] += change;
      } else {
        add(r, c, change);
        rowsByCount.move(r, rowsByCount.count[r] + 1);
      }
    }
    for (int t = 0; t < size; t++) {
      places[columns.index[columns.start[c] + t]] = 0;
    }
  }
}
