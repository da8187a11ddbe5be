package org.cpra.linalg.la4j.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.LinearOperator;
import org.cpra.linalg.SparseMatrix;
import org.la4j.Matrix;
import org.la4j.Vector;
import org.la4j.decomposition.CholeskyDecompositor;
import org.la4j.matrix.dense.Basic1DMatrix;
import org.la4j.matrix.sparse.CRSMatrix;
import org.la4j.vector.dense.BasicVector;

/** Pure Java arithmetic through la4j, avoiding those of its routines that do not scale. */
public final class La4jBackend implements Backend {
  @Override
  public String name() {
    return "la4j";
  }

  @Override
  public void multiplyAdd(
      double alpha,
      DenseMatrix a,
      boolean transposeA,
      DenseMatrix b,
      boolean transposeB,
      DenseMatrix c) {
    Matrix left = transposeA ? wrap(a).transpose() : wrap(a);
    Matrix right = transposeB ? wrap(b).transpose() : wrap(b);
    wrap(c).add(left.multiply(right).multiply(alpha)).each(c::set);
  }

  @Override
  public boolean cholesky(DenseMatrix a) {
    a.mirrorLower();
    // la4j's own test of definiteness takes O(n⁴) and an absolute threshold; the pivots say the
    // same.
    Matrix lower =
        new CholeskyDecompositor(wrap(a)) {
          @Override
          public boolean applicableTo(Matrix matrix) {
            return true;
          }
        }.decompose()[0];
    lower.each(a::set);
    return IntStream.range(0, a.rows())
        .allMatch(i -> a.get(i, i) > 0 && Double.isFinite(a.get(i, i)));
  }

  // la4j's substitution solvers call a pivot below 1e-14 singular, so this is built on its vectors.
  @Override
  public void solveTriangular(DenseMatrix lower, boolean transposed, DenseMatrix rows) {
    int order = lower.rows();
    Matrix triangle = transposed ? wrap(lower).transpose() : wrap(lower);
    Matrix right = wrap(rows);
    Matrix solution = new Basic1DMatrix(rows.rows(), order);
    for (int step = 0; step < order; step++) {
      int i = transposed ? order - 1 - step : step;
      Vector known = solution.multiply(triangle.getRow(i));
      solution.setColumn(i, right.getColumn(i).subtract(known).divide(triangle.get(i, i)));
    }
    solution.each(rows::set);
  }

  @Override
  public LinearOperator operator(SparseMatrix matrix) {
    // A vector times a matrix visits every cell in la4j, so the transpose is stored.
    Matrix forward = wrap(matrix);
    Matrix backward = wrap(matrix.transpose());
    return new LinearOperator() {
      @Override
      public void apply(double[] vector, double[] result) {
        multiply(forward, vector, result);
      }

      @Override
      public void applyTransposed(double[] vector, double[] result) {
        multiply(backward, vector, result);
      }
    };
  }

  private static void multiply(Matrix matrix, double[] vector, double[] result) {
    Vector product = matrix.multiply(new BasicVector(vector));
    Arrays.setAll(result, product::get);
  }

  private static Matrix wrap(DenseMatrix matrix) {
    return new Basic1DMatrix(matrix.rows(), matrix.columns(), matrix.data());
  }

  private static Matrix wrap(SparseMatrix matrix) {
    return new CRSMatrix(
        matrix.rows(),
        matrix.columns(),
        matrix.values().length,
        matrix.values(),
        matrix.columnIndices(),
        matrix.rowStarts());
  }
}
