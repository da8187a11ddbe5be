package org.cpra.linalg.sparse;

import java.util.Arrays;
import org.cpra.linalg.DenseMatrix;

/**
 * The dense matrix in which one supernode is eliminated: {@code top} is its pivot block, {@code
 * side} the rows below, and the update is the Schur complement that its parent receives. Large
 * fronts go to the back end; a call there would cost a small one more than its arithmetic, so it is
 * made only for an exclusive {@link Engine}.
 */
final class Front {
  // Where a call starts to pay: early for native code, and late for Java, which these loops rival.
  private static final double NATIVE_FROM_FLOPS = 2e4;
  private static final double JAVA_FROM_FLOPS = 5e8;

  // With fewer pivots to a change of sign, a front is bound by memory, whatever its size.
  private static final int LEAST_PIVOTS = 8;

  final DenseMatrix top;
  final DenseMatrix side;
  private final int pivots;
  private final int below;
  // The lower triangle by rows: packed, or square where the back end wrote it.
  private double[] update = new double[0];
  private boolean square;

  Front(int pivots, int below) {
    this.pivots = pivots;
    this.below = below;
    top = new DenseMatrix(pivots, pivots);
    side = new DenseMatrix(below, pivots);
  }

  static boolean suits(Engine backend, double flops) {
    return backend.isExclusive()
        || flops >= (backend.isNative() ? NATIVE_FROM_FLOPS : JAVA_FROM_FLOPS);
  }

  void clear() {
    Arrays.fill(top.data(), 0);
    Arrays.fill(side.data(), 0);
  }

  /** Adds to an entry on or below the diagonal of a pivot column. */
  void add(int row, int column, double value) {
    if (row < pivots) {
      top.data()[row * pivots + column] += value;
    } else {
      side.data()[(row - pivots) * pivots + column] += value;
    }
  }

  /** Adds a square block that lies wholly below the diagonal. */
  void addBlock(int row, int column, double[] values, int from, int size, boolean transposed) {
    double[] target = row < pivots ? top.data() : side.data();
    int to = (row < pivots ? row : row - pivots) * pivots + column;
    int down = transposed ? 1 : size;
    int across = transposed ? size : 1;
    for (int r = 0; r < size; r++) {
      for (int c = 0; c < size; c++) {
        target[to + r * pivots + c] += values[from + r * down + c * across];
      }
    }
  }

  /** Adds this front's columns' share of |L||Lᵀ|v to the product. */
  void addAbsoluteProduct(int[] places, double[] v, double[] product) {
    double[] inner = new double[pivots];
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < places.length; i++) {
        double[] source = i < pivots ? top.data() : side.data();
        int from = (i < pivots ? i : i - pivots) * pivots;
        if (pass == 0) {
          addAbsolute(inner, v[places[i]], source, from, Math.min(i + 1, pivots));
        } else {
          product[places[i]] += absoluteDot(inner, source, from, Math.min(i + 1, pivots));
        }
      }
    }
  }

  private static void addAbsolute(
      double[] target, double weight, double[] row, int from, int length) {
    for (int j = 0; j < length; j++) {
      target[j] += weight * Math.abs(row[from + j]);
    }
  }

  private static double absoluteDot(double[] weights, double[] row, int from, int length) {
    double sum = 0;
    for (int j = 0; j < length; j++) {
      sum += weights[j] * Math.abs(row[from + j]);
    }
    return sum;
  }

  private int updateRow(int row) {
    return square ? row * below : (int) ((long) row * (row + 1) / 2);
  }

  private int placesAmongPivots(int[] places) {
    int count = 0;
    while (count < places.length && places[count] < pivots) {
      count++;
    }
    return count;
  }

  /** Adds the part of a child's update that falls in the pivot columns. */
  void addToPivotColumns(Front child, int[] places) {
    int inside = placesAmongPivots(places);
    double[] source = child.update;
    for (int i = 0; i < places.length; i++) {
      double[] target = i < inside ? top.data() : side.data();
      int to = (i < inside ? places[i] : places[i] - pivots) * pivots;
      int from = child.updateRow(i);
      for (int j = 0, end = Math.min(i + 1, inside); j < end; j++) {
        target[to + places[j]] += source[from + j];
      }
    }
  }

  /** Adds the rest of a child's update to this one's, and frees it. */
  void addToUpdate(Front child, int[] places) {
    int inside = placesAmongPivots(places);
    double[] source = child.update;
    double[] target = update;
    for (int i = inside; i < places.length; i++) {
      int to = updateRow(places[i] - pivots) - pivots;
      int from = child.updateRow(i);
      for (int j = inside; j <= i; j++) {
        target[to + places[j]] += source[from + j];
      }
    }
    child.update = new double[0];
  }

  /** Factors the pivot columns, given the sign of each, and forms the update. */
  boolean eliminate(double[] signs, Engine backend) {
    double order = pivots + below;
    square =
        backend.isExclusive()
            || (suits(backend, pivots * order * order) && pivots >= LEAST_PIVOTS * runs(signs));
    if (!square) {
      backend.countOwn(pivots * (pivots * (pivots / 3.0) + order * below));
      return eliminateByLoops(signs);
    }
    if (!SignedCholesky.factor(top, signs, backend)) {
      return false;
    }
    if (below > 0) {
      DenseMatrix schur = new DenseMatrix(below, below);
      SignedCholesky.eliminate(top, signs, side, schur, backend);
      update = schur.data();
    }
    return true;
  }

  private static int runs(double[] signs) {
    int runs = 1;
    for (int j = 1; j < signs.length; j++) {
      runs += signs[j] == signs[j - 1] ? 0 : 1;
    }
    return runs;
  }

  // Each column gets its own array: the JIT vectorizes only loops that index all arrays alike.
  private boolean eliminateByLoops(double[] signs) {
    int order = pivots + below;
    double[][] columns = new double[pivots][order];
    double[] weights = new double[pivots];

    double[][] touching = new double[pivots][];
    for (int j = 0; j < pivots; j++) {
      double[] column = columns[j];

      for (int i = j; i < pivots; i++) {
        column[i] = top.get(i, j);
      }
      for (int i = 0; i < below; i++) {
        column[pivots + i] = side.get(i, j);
      }
      int count = 0;
      // Merged siblings do not touch each other, so most of their weights are zero.
      for (int t = 0; t < j; t++) {
        if (columns[t][j] != 0) {
          touching[count] = columns[t];
          weights[count++] = signs[t] * columns[t][j];
        }
      }
      subtract(column, j, order, touching, weights, count);
      double pivot = signs[j] * column[j];
      if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
        return false;
      }
      double scale = signs[j] / Math.sqrt(pivot);
      for (int i = j; i < order; i++) {
        column[i] *= scale;
      }
      for (int i = j; i < pivots; i++) {
        top.set(i, j, column[i]);
      }
      for (int i = 0; i < below; i++) {
        side.set(i, j, column[pivots + i]);
      }
    }
    update = new double[updateRow(below)];
    double[] row = new double[order];
    for (int i = 0; i < below; i++) {
      int count = 0;
      for (int t = 0; t < pivots; t++) {
        if (side.get(i, t) != 0) {
          touching[count] = columns[t];
          weights[count++] = signs[t] * side.get(i, t);
        }
      }
      Arrays.fill(row, pivots, pivots + i + 1, 0);
      subtract(row, pivots, pivots + i + 1, touching, weights, count);
      System.arraycopy(row, pivots, update, updateRow(i), i + 1);
    }
    return true;
  }

  /** Subtracts the weighted sum of the first {@code count} columns from a stretch of the target. */
  static void subtract(
      double[] target, int from, int to, double[][] columns, double[] weights, int count) {
    int t = 0;
    for (; t + 3 < count; t += 4) {
      subtractFour(target, from, to, columns, weights, t);
    }
    for (; t < count; t++) {
      double[] column = columns[t];
      double weight = weights[t];
      for (int i = from; i < to; i++) {
        target[i] -= weight * column[i];
      }
    }
  }

  private static void subtractFour(
      double[] target, int from, int to, double[][] columns, double[] weights, int t) {
    double[] c0 = columns[t];
    double[] c1 = columns[t + 1];
    double[] c2 = columns[t + 2];
    double[] c3 = columns[t + 3];
    double w0 = weights[t];
    double w1 = weights[t + 1];
    double w2 = weights[t + 2];
    double w3 = weights[t + 3];
    for (int i = from; i < to; i++) {
      target[i] -= w0 * c0[i] + w1 * c1[i] + w2 * c2[i] + w3 * c3[i];
    }
  }
}
