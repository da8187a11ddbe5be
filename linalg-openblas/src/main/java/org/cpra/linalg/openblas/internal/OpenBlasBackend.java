package org.cpra.linalg.openblas.internal;

import java.util.Arrays;
import java.util.Optional;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.LinearOperator;
import org.cpra.linalg.SparseMatrix;

/**
 * Dense arithmetic in native OpenBLAS, one thread a call: CPRA runs its own threads, and OpenBLAS's
 * are slow on a busy machine. BLAS has no sparse products, so those are plain loops.
 */
public final class OpenBlasBackend implements Backend {
  private static final int ROW_MAJOR = openblas_nolapack.CblasRowMajor;
  private static final int LOWER = openblas_nolapack.CblasLower;

  // A row-major lower triangle is LAPACK's column-major upper one, which spares a transposition.
  private static final int LAPACK_LAYOUT = openblas.LAPACK_COL_MAJOR;
  private static final byte LAPACK_TRIANGLE = 'U';

  @Override
  public String name() {
    return "openblas";
  }

  @Override
  public boolean isNative() {
    return true;
  }

  @Override
  public Optional<String> load() {
    try {
      openblas.LAPACKE_get_nancheck();
      org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads(1);
      return Optional.empty();
    } catch (LinkageError e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void multiplyAdd(
      double alpha,
      DenseMatrix a,
      boolean transposeA,
      DenseMatrix b,
      boolean transposeB,
      DenseMatrix c) {
    openblas_nolapack.cblas_dgemm(
        ROW_MAJOR,
        flag(transposeA),
        flag(transposeB),
        c.rows(),
        c.columns(),
        transposeA ? a.rows() : a.columns(),
        alpha,
        a.data(),
        a.columns(),
        b.data(),
        b.columns(),
        1,
        c.data(),
        c.columns());
  }

  @Override
  public void rankUpdate(double alpha, DenseMatrix a, DenseMatrix c) {
    openblas_nolapack.cblas_dsyrk(
        ROW_MAJOR,
        LOWER,
        flag(false),
        a.rows(),
        a.columns(),
        alpha,
        a.data(),
        a.columns(),
        1,
        c.data(),
        c.columns());
  }

  @Override
  public boolean cholesky(DenseMatrix a) {
    int order = a.rows();
    if (openblas.LAPACKE_dpotrf_work(LAPACK_LAYOUT, LAPACK_TRIANGLE, order, a.data(), order) != 0) {
      return false;
    }
    double trace = 0;
    for (int i = 0; i < order; i++) {
      trace += a.get(i, i);
      Arrays.fill(a.data(), i * order + i + 1, (i + 1) * order, 0);
    }
    return Double.isFinite(trace);
  }

  @Override
  public void solveTriangular(DenseMatrix lower, boolean transposed, DenseMatrix rows) {
    int order = lower.rows();
    if (rows.rows() == 1) {
      openblas_nolapack.cblas_dtrsv(
          ROW_MAJOR,
          LOWER,
          flag(transposed),
          openblas_nolapack.CblasNonUnit,
          order,
          lower.data(),
          order,
          rows.data(),
          1);
    } else {
      openblas_nolapack.cblas_dtrsm(
          ROW_MAJOR,
          openblas_nolapack.CblasRight,
          LOWER,
          flag(!transposed),
          openblas_nolapack.CblasNonUnit,
          rows.rows(),
          order,
          1,
          lower.data(),
          order,
          rows.data(),
          order);
    }
  }

  @Override
  public DenseMatrix inverse(DenseMatrix lower) {
    DenseMatrix inverse = lower.copy();
    openblas.LAPACKE_dpotri_work(
        LAPACK_LAYOUT, LAPACK_TRIANGLE, lower.rows(), inverse.data(), lower.rows());
    inverse.mirrorLower();
    return inverse;
  }

  @Override
  public LinearOperator operator(SparseMatrix matrix) {
    int[] starts = matrix.rowStarts();
    int[] columns = matrix.columnIndices();
    double[] values = matrix.values();
    return new LinearOperator() {
      @Override
      public void apply(double[] vector, double[] result) {
        for (int i = 0; i < result.length; i++) {
          double sum = 0;
          for (int at = starts[i]; at < starts[i + 1]; at++) {
            sum += values[at] * vector[columns[at]];
          }
          result[i] = sum;
        }
      }

      @Override
      public void applyTransposed(double[] vector, double[] result) {
        Arrays.fill(result, 0);
        for (int i = 0; i < vector.length; i++) {
          for (int at = starts[i]; at < starts[i + 1]; at++) {
            result[columns[at]] += values[at] * vector[i];
          }
        }
      }
    };
  }

  private static int flag(boolean transposed) {
    return transposed ? openblas_nolapack.CblasTrans : openblas_nolapack.CblasNoTrans;
  }
}
