package org.cpra.linalg.sparse;

import java.util.Arrays;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.SparseMatrix;

/** Work on symmetric sparse matrices of 1×1 blocks, such as G₀. */
public final class ScalarMatrices {
  private ScalarMatrices() {}

  /** In compressed rows, with both triangles; for blocks of any size. */
  public static SparseMatrix toSparse(BlockMatrix matrix) {
    Adjacency pattern = matrix.pattern;
    int b = matrix.block;
    SparseMatrix.Builder sparse = SparseMatrix.builder(matrix.order(), matrix.order());
    for (int at = 0; at < matrix.diagonal.length; at++) {
      sparse.add(at / b, at / (b * b) * b + at % b, matrix.diagonal[at]);
    }
    for (int at = 0; at < matrix.offDiagonal.length; at++) {
      int e = at / (b * b);
      sparse.addSymmetric(
          pattern.from[e] * b + at / b % b, pattern.to[e] * b + at % b, matrix.offDiagonal[at]);
    }
    return sparse.build();
  }

  /** Reads the lower triangle. */
  public static BlockMatrix fromSparse(SparseMatrix sparse) {
    IntList from = new IntList();
    IntList to = new IntList();
    IntList places = new IntList();
    for (int i = 0; i < sparse.rows(); i++) {
      for (int at = sparse.rowStarts()[i];
          at < sparse.rowStarts()[i + 1] && sparse.columnIndices()[at] < i;
          at++) {
        from.add(i);
        to.add(sparse.columnIndices()[at]);
        places.add(at);
      }
    }
    BlockMatrix matrix =
        new BlockMatrix(new Adjacency(sparse.rows(), from.toArray(), to.toArray()), 1);
    Arrays.setAll(matrix.diagonal, i -> sparse.get(i, i));
    Arrays.setAll(matrix.offDiagonal, e -> sparse.values()[places.get(e)]);
    return matrix;
  }

  /** With both triangles. */
  public static DenseMatrix toDense(BlockMatrix matrix) {
    Adjacency pattern = matrix.pattern;
    DenseMatrix dense = new DenseMatrix(pattern.nodes, pattern.nodes);
    for (int i = 0; i < pattern.nodes; i++) {
      dense.set(i, i, matrix.diagonal[i]);
    }
    for (int e = 0; e < pattern.edges(); e++) {
      dense.set(pattern.from[e], pattern.to[e], matrix.offDiagonal[e]);
      dense.set(pattern.to[e], pattern.from[e], matrix.offDiagonal[e]);
    }
    return dense;
  }

  /** The entries of the main diagonal. */
  public static double[] diagonal(SparseMatrix matrix) {
    double[] diagonal = new double[matrix.rows()];
    for (int i = 0; i < diagonal.length; i++) {
      diagonal[i] = matrix.get(i, i);
    }
    return diagonal;
  }

  /** Whether the pattern has nothing off the diagonal. */
  public static boolean isDiagonal(SparseMatrix matrix) {
    for (int i = 0; i < matrix.rows(); i++) {
      for (int at = matrix.rowStarts()[i]; at < matrix.rowStarts()[i + 1]; at++) {
        if (matrix.columnIndices()[at] != i) {
          return false;
        }
      }
    }
    return true;
  }

  /** The sum of the magnitudes in each row. */
  public static double[] rowSums(BlockMatrix matrix) {
    double[] sums = new double[matrix.pattern.nodes];
    Arrays.setAll(sums, i -> Math.abs(matrix.diagonal[i]));
    for (int e = 0; e < matrix.offDiagonal.length; e++) {
      sums[matrix.pattern.from[e]] += Math.abs(matrix.offDiagonal[e]);
      sums[matrix.pattern.to[e]] += Math.abs(matrix.offDiagonal[e]);
    }
    return sums;
  }

  /** The product with a row-major matrix of the given width. */
  public static double[] times(BlockMatrix matrix, double[] y, int width) {
    double[] result = new double[y.length];
    multiplyRows(matrix, y, width, result, 0, matrix.pattern.nodes);
    return result;
  }

  /** Overwrites the rows from {@code from} up to {@code to} of that product. */
  public static void multiplyRows(
      BlockMatrix matrix, double[] y, int width, double[] result, int from, int to) {
    for (int i = from; i < to; i++) {
      int c = 0;
      for (; c + 8 <= width; c += 8) {
        multiplyEight(matrix, y, width, result, i, c);
      }
      for (; c < width; c++) {
        multiplyOne(matrix, y, width, result, i, c);
      }
    }
  }

  private static void multiplyOne(
      BlockMatrix matrix, double[] y, int width, double[] result, int i, int c) {
    Adjacency pattern = matrix.pattern;
    double sum = matrix.diagonal[i] * y[i * width + c];
    for (int at = pattern.start[i]; at < pattern.start[i + 1]; at++) {
      sum += matrix.offDiagonal[pattern.edge[at]] * y[pattern.neighbour[at] * width + c];
    }
    result[i * width + c] = sum;
  }

  // Eight sums stay in registers, which the JIT will not arrange for a short inner loop.
  private static void multiplyEight(
      BlockMatrix matrix, double[] y, int width, double[] result, int i, int c) {
    int[] edge = matrix.pattern.edge;
    int[] neighbour = matrix.pattern.neighbour;
    double[] values = matrix.offDiagonal;
    int own = i * width + c;
    double d = matrix.diagonal[i];
    double s0 = d * y[own];
    double s1 = d * y[own + 1];
    double s2 = d * y[own + 2];
    double s3 = d * y[own + 3];
    double s4 = d * y[own + 4];
    double s5 = d * y[own + 5];
    double s6 = d * y[own + 6];
    double s7 = d * y[own + 7];
    for (int at = matrix.pattern.start[i], end = matrix.pattern.start[i + 1]; at < end; at++) {
      double v = values[edge[at]];
      int j = neighbour[at] * width + c;
      s7 += v * y[j + 7];
      s0 += v * y[j];
      s1 += v * y[j + 1];
      s2 += v * y[j + 2];
      s3 += v * y[j + 3];
      s4 += v * y[j + 4];
      s5 += v * y[j + 5];
      s6 += v * y[j + 6];
    }
    result[own] = s0;
    result[own + 1] = s1;
    result[own + 2] = s2;
    result[own + 3] = s3;
    result[own + 4] = s4;
    result[own + 5] = s5;
    result[own + 6] = s6;
    result[own + 7] = s7;
  }
}
