package org.cpra.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Lanczos;
import org.cpra.linalg.sparse.SymmetricOperator;
import org.cpra.linalg.sparse.Vectors;

/** The dense matrix work of this module that is not the back end's. */
final class Dense {

  // An interior method leaves pivots of about this share of the largest where L's rank has ended.
  private static final double NEGLIGIBLE_PIVOT = 1e-5;

  private Dense() {}

  /** Factors the matrix in place; empty unless it is positive definite. */
  static Optional<DenseMatrix> factor(Backend backend, DenseMatrix matrix) {
    return backend.cholesky(matrix) ? Optional.of(matrix) : Optional.empty();
  }

  static double logDeterminant(DenseMatrix factor) {
    double sum = 0;
    for (int i = 0; i < factor.rows(); i++) {
      sum += 2 * Math.log(factor.get(i, i));
    }
    return sum;
  }

  static DenseMatrix plus(DenseMatrix a, double alpha, DenseMatrix b) {
    return new DenseMatrix(a.rows(), a.columns(), Vectors.plus(a.data(), alpha, b.data()));
  }

  /** Returns the factored matrix's inverse times the vector. */
  static double[] solve(DenseMatrix factor, double[] vector) {
    double[] x = vector.clone();
    forward(factor, x);
    backward(factor, x);
    return x;
  }

  // For one vector, handing a factor to a native back end costs more than the substitution.
  private static void forward(DenseMatrix factor, double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] = (x[i] - Vectors.dot(factor.data(), i * x.length, x, 0, i)) / factor.get(i, i);
    }
  }

  private static void backward(DenseMatrix factor, double[] x) {
    double[] row = new double[x.length];
    for (int i = x.length - 1; i >= 0; i--) {
      double value = x[i] / factor.get(i, i);
      x[i] = value;
      System.arraycopy(factor.data(), i * x.length, row, 0, i);
      for (int j = 0; j < i; j++) {
        x[j] -= value * row[j];
      }
    }
  }

  /** A square matrix times a row-major one of the given width. */
  static double[] times(DenseMatrix matrix, double[] y, int width) {
    int n = matrix.rows();
    double[] result = new double[y.length];
    for (int c = 0; c < width; c++) {
      double[] column = width == 1 ? y : Vectors.columns(y, width, c, 1);
      for (int i = 0; i < n; i++) {
        result[i * width + c] = Vectors.dot(matrix.data(), i * n, column, 0, n);
      }
    }
    return result;
  }

  /** Adds a dense matrix times a sparse symmetric one to the target. */
  static void addProduct(DenseMatrix dense, BlockMatrix sparse, DenseMatrix target) {
    int n = dense.rows();
    Adjacency pattern = sparse.pattern;
    double[] in = dense.data();
    double[] out = target.data();
    int[] edges =
        IntStream.range(0, pattern.edges()).filter(e -> sparse.offDiagonal[e] != 0).toArray();
    for (int row = 0; row < n * n; row += n) {
      for (int j = 0; j < n; j++) {
        out[row + j] += in[row + j] * sparse.diagonal[j];
      }
      for (int e : edges) {
        out[row + pattern.from[e]] += in[row + pattern.to[e]] * sparse.offDiagonal[e];
        out[row + pattern.to[e]] += in[row + pattern.from[e]] * sparse.offDiagonal[e];
      }
    }
  }

  /** Replaces a matrix by its symmetric part. */
  static void symmetrize(DenseMatrix matrix) {
    int n = matrix.rows();
    double[] data = matrix.data();
    int tile = 8;
    for (int first = 0; first < n; first += tile) {
      for (int j = 0; j < Math.min(n, first + tile); j++) {
        for (int i = Math.max(first, j + 1); i < Math.min(n, first + tile); i++) {
          double mean = (data[i * n + j] + data[j * n + i]) / 2;
          data[i * n + j] = mean;
          data[j * n + i] = mean;
        }
      }
    }
  }

  /** Estimates how far a factored matrix can move along a direction and stay definite. */
  static double room(DenseMatrix factor, UnaryOperator<double[]> direction, int steps) {
    SymmetricOperator relative =
        (vector, result) -> {
          double[] x = vector.clone();
          backward(factor, x);
          System.arraycopy(direction.apply(x), 0, result, 0, x.length);
          forward(factor, result);
        };
    double least =
        Lanczos.leastValue(relative, Vectors.random(factor.rows(), new SplittableRandom(1)), steps);
    return least < 0 ? -1 / least : Double.POSITIVE_INFINITY;
  }

  /**
   * R with 2L ≈ RRᵀ by Cholesky's method with diagonal pivoting, which a singular L does not stop.
   */
  static DenseMatrix lifting(DenseMatrix l) {
    int n = l.rows();
    double[] rest = new double[n];
    Arrays.setAll(rest, i -> 2 * l.get(i, i));
    double negligible = NEGLIGIBLE_PIVOT * Vectors.maxAbs(rest);
    List<double[]> columns = new ArrayList<>();
    while (columns.size() < n) {
      int pivot = 0;
      for (int i = 0; i < n; i++) {
        pivot = rest[i] > rest[pivot] ? i : pivot;
      }
      if (!(rest[pivot] > negligible)) {
        break;
      }
      double[] column = Vectors.scale(Arrays.copyOfRange(l.data(), pivot * n, (pivot + 1) * n), 2);
      for (double[] earlier : columns) {
        Vectors.addScaled(column, -earlier[pivot], earlier);
      }
      columns.add(Vectors.scale(column, 1 / Math.sqrt(rest[pivot])));
      for (int i = 0; i < n; i++) {
        rest[i] -= column[i] * column[i];
      }
    }
    DenseMatrix r = new DenseMatrix(n, columns.size());
    Arrays.setAll(r.data(), at -> columns.get(at % r.columns())[at / r.columns()]);
    return r;
  }
}
