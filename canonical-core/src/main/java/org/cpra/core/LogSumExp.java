package org.cpra.core;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Vectors;

/** V(ξ) = log(1 + Σ exp βξₖ) / β, whose conjugate is an entropy on the open simplex. */
record LogSumExp(int size, double beta) implements CanonicalFunction {
  @Override
  public double value(double[] xi) {
    double top = Math.max(0, Arrays.stream(xi).max().orElse(0));
    return top
        + Math.log(
                Math.exp(-beta * top)
                    + Arrays.stream(xi).map(v -> Math.exp(beta * (v - top))).sum())
            / beta;
  }

  @Override
  public double[] gradient(double[] xi) {
    double value = value(xi);
    return Arrays.stream(xi).map(v -> Math.exp(beta * (v - value))).toArray();
  }

  @Override
  public SparseMatrix hessian(double[] xi) {
    double[] p = gradient(xi);
    return diagonalPlusRankOne(k -> beta * p[k], -beta, p);
  }

  @Override
  public double conjugate(double[] sigma) {
    return (entropy(1 - Vectors.sum(sigma)) + Arrays.stream(sigma).map(LogSumExp::entropy).sum())
        / beta;
  }

  @Override
  public double[] conjugateGradient(double[] sigma) {
    double rest = 1 - Vectors.sum(sigma);
    return Arrays.stream(sigma).map(s -> Math.log(s / rest) / beta).toArray();
  }

  @Override
  public SparseMatrix conjugateHessian(double[] sigma) {
    return diagonalPlusRankOne(
        k -> 1 / (beta * sigma[k]), 1 / (beta * (1 - Vectors.sum(sigma))), Vectors.filled(size, 1));
  }

  @Override
  public double[] interior() {
    return Vectors.filled(size, 1.0 / (size + 1));
  }

  private static double entropy(double share) {
    return share > 0 ? share * Math.log(share) : share == 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  private SparseMatrix diagonalPlusRankOne(IntToDoubleFunction diagonal, double scale, double[] u) {
    SparseMatrix.Builder matrix = SparseMatrix.builder(size, size);
    for (int k = 0; k < size; k++) {
      matrix.add(k, k, diagonal.applyAsDouble(k));
      for (int l = 0; l < size; l++) {
        matrix.add(k, l, scale * u[k] * u[l]);
      }
    }
    return matrix.build();
  }
}
