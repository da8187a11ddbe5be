package org.cpra.linalg.sparse;

import java.util.Optional;
import java.util.concurrent.atomic.DoubleAdder;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.LinearOperator;
import org.cpra.linalg.SparseMatrix;

/**
 * A back end as one solve uses it, with a count of who did the arithmetic. If it is
 * <i>exclusive</i>, every factorization and every repeated sparse product goes to it. Otherwise
 * this module's own loops take what they do faster: small fronts, and sparse products.
 */
public final class Engine implements Backend {
  private final Backend provider;
  private final boolean exclusive;
  private final DoubleAdder byProvider = new DoubleAdder();
  private final DoubleAdder byLoops = new DoubleAdder();

  /** Starts the count at zero. */
  public Engine(Backend provider, boolean exclusive) {
    this.provider = provider;
    this.exclusive = exclusive;
  }

  static Engine of(Backend backend) {
    return backend instanceof Engine engine ? engine : new Engine(backend, false);
  }

  /** Whether the provider gets all the work. */
  public boolean isExclusive() {
    return exclusive;
  }

  /** The flops of the provider's dense work and sparse products so far. */
  public double providerFlops() {
    return byProvider.sum();
  }

  /** The flops of the factorizations in this module's own loops so far. */
  public double ownFlops() {
    return byLoops.sum();
  }

  void countOwn(double flops) {
    byLoops.add(flops);
  }

  /**
   * For positive definite matrices: the provider's own, if it is exclusive and has one, and else
   * {@link Ldlt}.
   */
  public Factorization factorization(Symbolic symbolic, int block, int threads) {
    return (exclusive
            ? ProviderCholesky.of(symbolic, block, provider)
            : Optional.<Factorization>empty())
        .orElseGet(() -> new Ldlt(symbolic, block, this, threads));
  }

  /**
   * The product of a matrix with row-major ones of the given width, which must be 1 for larger
   * blocks.
   */
  public SymmetricOperator product(BlockMatrix matrix, int width) {
    if (!exclusive) {
      return matrix.block > 1
          ? matrix::multiply
          : (y, result) ->
              ScalarMatrices.multiplyRows(matrix, y, width, result, 0, matrix.pattern.nodes);
    }
    LinearOperator operator = operator(ScalarMatrices.toSparse(matrix));
    return (y, result) -> {
      double[] image = new double[matrix.order()];
      for (int c = 0; c < width; c++) {
        operator.apply(Vectors.columns(y, width, c, 1), image);
        for (int i = 0; i < image.length; i++) {
          result[i * width + c] = image[i];
        }
      }
    };
  }

  @Override
  public String name() {
    return provider.name();
  }

  @Override
  public boolean isNative() {
    return provider.isNative();
  }

  @Override
  public void multiplyAdd(
      double alpha,
      DenseMatrix a,
      boolean transposeA,
      DenseMatrix b,
      boolean transposeB,
      DenseMatrix c) {
    byProvider.add(2.0 * a.data().length * c.columns());
    provider.multiplyAdd(alpha, a, transposeA, b, transposeB, c);
  }

  @Override
  public void rankUpdate(double alpha, DenseMatrix a, DenseMatrix c) {
    byProvider.add((double) a.data().length * a.rows());
    provider.rankUpdate(alpha, a, c);
  }

  @Override
  public boolean cholesky(DenseMatrix a) {
    byProvider.add(Math.pow(a.rows(), 3) / 3);
    return provider.cholesky(a);
  }

  @Override
  public void solveTriangular(DenseMatrix lower, boolean transposed, DenseMatrix rows) {
    byProvider.add((double) lower.data().length * rows.rows());
    provider.solveTriangular(lower, transposed, rows);
  }

  @Override
  public DenseMatrix inverse(DenseMatrix lower) {
    byProvider.add(2 * Math.pow(lower.rows(), 3) / 3);
    return provider.inverse(lower);
  }

  @Override
  public LinearOperator operator(SparseMatrix matrix) {
    LinearOperator operator = provider.operator(matrix);
    return new LinearOperator() {
      @Override
      public void apply(double[] vector, double[] result) {
        byProvider.add(2.0 * matrix.values().length);
        operator.apply(vector, result);
      }

      @Override
      public void applyTransposed(double[] vector, double[] result) {
        byProvider.add(2.0 * matrix.values().length);
        operator.applyTransposed(vector, result);
      }
    };
  }
}
