package org.cpra.matrix.internal;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.linalg.sparse.Vectors;

/** Arithmetic on the small square matrices of single cliques, for which a back end costs more. */
final class Blocks {
  private Blocks() {}

  static double[][] identity(int order, double scale) {
    double[][] identity = new double[order][order];
    for (int a = 0; a < order; a++) {
      identity[a][a] = scale;
    }
    return identity;
  }

  static double[][] plus(double[][] left, double alpha, double[][] right) {
    double[][] sum = new double[left.length][];
    Arrays.setAll(sum, a -> Vectors.plus(left[a], alpha, right[a]));
    return sum;
  }

  static double inner(double[][] left, double[][] right) {
    double sum = 0;
    for (int a = 0; a < left.length; a++) {
      sum += Vectors.dot(left[a], right[a]);
    }
    return sum;
  }

  /** Adds a multiple of the symmetric part of a product of three. */
  static void addProduct(
      double[][] target, double alpha, double[][] left, double[][] middle, double[][] right) {
    double[][] product = times(times(left, middle), right);
    for (int a = 0; a < target.length; a++) {
      for (int b = 0; b < target.length; b++) {
        target[a][b] += alpha * (product[a][b] + product[b][a]) / 2;
      }
    }
  }

  private static double[][] times(double[][] left, double[][] right) {
    double[][] product = new double[left.length][left.length];
    for (int a = 0; a < left.length; a++) {
      for (int b = 0; b < left.length; b++) {
        Vectors.addScaled(product[a], left[a][b], right[b]);
      }
    }
    return product;
  }

  /** The rows of the lower factor; empty unless the matrix is definite. */
  static Optional<double[][]> cholesky(double[][] matrix) {
    double[][] factor = new double[matrix.length][];
    for (int a = 0; a < factor.length; a++) {
      factor[a] = new double[a + 1];
      for (int b = 0; b <= a; b++) {
        double rest = matrix[a][b] - Vectors.dot(factor[a], 0, factor[b], 0, b);
        factor[a][b] = a == b ? Math.sqrt(rest) : rest / factor[b][b];
      }
      if (!(factor[a][a] > 0 && factor[a][a] < Double.POSITIVE_INFINITY)) {
        return Optional.empty();
      }
    }
    return Optional.of(factor);
  }

  static double logDeterminant(double[][] factor) {
    double sum = 0;
    for (int a = 0; a < factor.length; a++) {
      sum += 2 * Math.log(factor[a][a]);
    }
    return sum;
  }

  /** Of the matrix with that factor. */
  static double[][] inverse(double[][] factor) {
    int order = factor.length;
    double[][] columns = identity(order, 1);
    for (int b = 0; b < order; b++) {
      for (int a = b; a < order; a++) {
        columns[b][a] =
            (columns[b][a] - Vectors.dot(factor[a], b, columns[b], b, a - b)) / factor[a][a];
      }
    }
    double[][] inverse = new double[order][order];
    for (int a = 0; a < order; a++) {
      for (int b = 0; b <= a; b++) {
        inverse[a][b] = Vectors.dot(columns[a], a, columns[b], a, order - a);
        inverse[b][a] = inverse[a][b];
      }
    }
    return inverse;
  }
}
