package org.cpra.linalg.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;

/**
 * Dense L D Lᵀ with D = diag(±1) in a given pattern, from a back end's definite kernels alone. It
 * halves the matrix until each part has one sign.
 */
final class SignedCholesky {
  private SignedCholesky() {}

  /** Replaces the lower triangle by L; false if a pivot lacks its sign. */
  static boolean factor(DenseMatrix matrix, double[] signs, Backend backend) {
    int n = signs.length;
    if (Math.abs(Vectors.sum(signs)) == n) {
      Vectors.scale(matrix.data(), signs[0]);
      return backend.cholesky(matrix);
    }
    int half = n / 2;
    DenseMatrix first = part(matrix, 0, half, 0, half);
    DenseMatrix side = part(matrix, half, n, 0, half);
    DenseMatrix second = part(matrix, half, n, half, n);
    if (!factor(first, Arrays.copyOf(signs, half), backend)) {
      return false;
    }
    eliminate(first, Arrays.copyOf(signs, half), side, second, backend);
    if (!factor(second, Arrays.copyOfRange(signs, half, n), backend)) {
      return false;
    }
    for (int i = 0; i < n; i++) {
      System.arraycopy(
          (i < half ? first : side).data(),
          (i < half ? i : i - half) * half,
          matrix.data(),
          i * n,
          half);
      if (i >= half) {
        System.arraycopy(
            second.data(), (i - half) * (n - half), matrix.data(), i * n + half, n - half);
      }
    }
    return true;
  }

  /**
   * Turns the rows below a factored block into L's, and takes their product off the rest's lower
   * triangle.
   */
  static void eliminate(
      DenseMatrix factor, double[] signs, DenseMatrix side, DenseMatrix rest, Backend backend) {
    backend.solveTriangular(factor, false, side);
    if (Vectors.sum(signs) == signs.length) {
      backend.rankUpdate(-1, side, rest);
      return;
    }
    Arrays.setAll(side.data(), at -> side.data()[at] * signs[at % signs.length]);
    for (double sign : new double[] {-1, 1}) {
      int[] columns = IntStream.range(0, signs.length).filter(j -> signs[j] == sign).toArray();
      DenseMatrix alike = new DenseMatrix(side.rows(), columns.length);
      Arrays.setAll(
          alike.data(), at -> side.get(at / columns.length, columns[at % columns.length]));
      if (columns.length > 0) {
        backend.rankUpdate(-sign, alike, rest);
      }
    }
  }

  private static DenseMatrix part(
      DenseMatrix matrix, int firstRow, int endRow, int firstColumn, int endColumn) {
    DenseMatrix part = new DenseMatrix(endRow - firstRow, endColumn - firstColumn);
    for (int i = 0; i < part.rows(); i++) {
      System.arraycopy(
          matrix.data(),
          (firstRow + i) * matrix.columns() + firstColumn,
          part.data(),
          i * part.columns(),
          part.columns());
    }
    return part;
  }
}
