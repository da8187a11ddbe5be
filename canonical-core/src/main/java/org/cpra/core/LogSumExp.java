package org.cpra.core;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.Growth;
import org.cpra.core.internal.PathPolynomial;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Vectors;

/** V(ξ) = log(1 + Σ exp βξₖ) / β, whose conjugate is an entropy on the open simplex. */
record LogSumExp(int size, double beta) implements CanonicalFunction, Growth {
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
    // Written as β(pₖ − pₖ²), the diagonal would cancel where one measure dominates.
    double rest = Math.exp(-beta * value(xi));
    SparseMatrix.Builder matrix = SparseMatrix.builder(size, size);
    for (int k = 0; k < size; k++) {
      matrix.add(k, k, beta * p[k] * rest);
      for (int l = 0; l < size; l++) {
        if (l != k) {
          matrix.add(k, l, -beta * p[k] * p[l]).add(k, k, beta * p[k] * p[l]);
        }
      }
    }
    return matrix.build();
  }

  @Override
  public double conjugate(double[] sigma) {
    return (entropy(1 - Vectors.sum(sigma)) + Arrays.stream(sigma).map(LogSumExp::entropy).sum())
        / beta;
  }

  @Override
  public double conjugateAbove(double[] sigma) {
    Enclosures rest = new Enclosures(1);
    Enclosures total = new Enclosures(1);
    rest.add(0, 1);
    for (double share : sigma) {
      rest.add(0, -share);
      total.add(0, entropyAbove(share));
    }
    total.add(0, Math.max(entropyAbove(rest.lower(0)), entropyAbove(rest.upper(0))));
    return Directed.divideUp(total.upper(0), beta);
  }

  private static double entropyAbove(double share) {
    return share >= 0
        ? Directed.multiplyUp(share, Directed.logUp(share))
        : Double.POSITIVE_INFINITY;
  }

  /** The measure that grows fastest, or zero. */
  @Override
  public Optional<PathPolynomial> above(PathPolynomial[] xi) {
    return Optional.of(
        Arrays.stream(xi)
            .reduce(PathPolynomial.ZERO, (a, b) -> b.plus(a.times(-1)).trend() > 0 ? b : a));
  }

  @Override
  public double[] conjugateGradient(double[] sigma) {
    double rest = 1 - Vectors.sum(sigma);
    return Arrays.stream(sigma).map(s -> Math.log(s / rest) / beta).toArray();
  }

  @Override
  public SparseMatrix conjugateHessian(double[] sigma) {
    double common = 1 / (beta * (1 - Vectors.sum(sigma)));
    SparseMatrix.Builder matrix = SparseMatrix.builder(size, size);
    for (int k = 0; k < size; k++) {
      matrix.add(k, k, 1 / (beta * sigma[k]));
      for (int l = 0; l < size; l++) {
        matrix.add(k, l, common);
      }
    }
    return matrix.build();
  }

  @Override
  public double[] interior() {
    return Vectors.filled(size, 1.0 / (size + 1));
  }

  @Override
  public Optional<Formula> formula() {
    return Optional.of(new Formula("logSumExp", List.of(beta)));
  }

  private static double entropy(double share) {
    return share > 0 ? share * Math.log(share) : share == 0 ? 0 : Double.POSITIVE_INFINITY;
  }
}
