package org.cpra.linalg.sparse;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/** Eigenvalues in descending order, with {@code vectors[k]} the unit eigenvector of the k-th. */
public record Eigen(double[] values, double[][] vectors) {
  /** Decomposes a small symmetric matrix, of which the lower triangle is read. */
  public static Eigen of(double[][] matrix) {
    int n = matrix.length;
    double scale = Double.MIN_NORMAL;
    double[][] scaled = new double[n][n];
    for (double[] row : matrix) {
      scale = Math.max(scale, Vectors.maxAbs(row));
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        // Entries that would underflow when squared can keep the QL iteration from ending.
        scaled[i][j] = Math.abs(matrix[i][j]) < 1e-100 * scale ? 0 : matrix[i][j] / scale;
        scaled[j][i] = scaled[i][j];
      }
    }
    EigenDecomposition decomposition =
        new EigenDecomposition(new Array2DRowRealMatrix(scaled, false));
    double[][] vectors = new double[n][];
    for (int k = 0; k < n; k++) {
      vectors[k] = decomposition.getEigenvector(k).toArray();
    }
    return new Eigen(Vectors.scale(decomposition.getRealEigenvalues(), scale), vectors);
  }
}
