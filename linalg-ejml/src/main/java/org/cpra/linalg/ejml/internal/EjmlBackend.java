package org.cpra.linalg.ejml.internal;

import java.util.Optional;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.LinearOperator;
import org.cpra.linalg.SparseCholesky;
import org.cpra.linalg.SparseMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecomposition_DDRB_to_DDRM;
import org.ejml.dense.row.mult.MatrixMultProduct_DDRM;
import org.ejml.sparse.csc.mult.MatrixVectorMult_DSCC;

/** Pure Java arithmetic through EJML, on CPRA's own arrays. */
public final class EjmlBackend implements Backend {
  private static final int BLOCKED_FROM = 128;

  @Override
  public String name() {
    return "ejml";
  }

  @Override
  public void multiplyAdd(
      double alpha,
      DenseMatrix a,
      boolean transposeA,
      DenseMatrix b,
      boolean transposeB,
      DenseMatrix c) {
    if (transposeA && transposeB) {
      CommonOps_DDRM.multAddTransAB(alpha, wrap(a), wrap(b), wrap(c));
    } else if (transposeA) {
      CommonOps_DDRM.multAddTransA(alpha, wrap(a), wrap(b), wrap(c));
    } else if (transposeB) {
      CommonOps_DDRM.multAddTransB(alpha, wrap(a), wrap(b), wrap(c));
    } else {
      CommonOps_DDRM.multAdd(alpha, wrap(a), wrap(b), wrap(c));
    }
  }

  @Override
  public void rankUpdate(double alpha, DenseMatrix a, DenseMatrix c) {
    DMatrixRMaj outer = new DMatrixRMaj(a.rows(), a.rows());
    MatrixMultProduct_DDRM.outer(wrap(a), outer);
    CommonOps_DDRM.addEquals(wrap(c), alpha, outer);
  }

  @Override
  public boolean cholesky(DenseMatrix a) {
    a.mirrorLower();
    var decomposition =
        a.rows() >= BLOCKED_FROM
            ? new CholeskyDecomposition_DDRB_to_DDRM(true)
            : new CholeskyDecompositionInner_DDRM(true);
    if (!decomposition.decompose(wrap(a))) {
      return false;
    }
    // The blocked decomposition leaves its input in block layout.
    wrap(a).setTo(decomposition.getT(null));
    // EJML reports success on a NaN pivot.
    return Double.isFinite(CommonOps_DDRM.trace(wrap(a)));
  }

  @Override
  public void solveTriangular(DenseMatrix lower, boolean transposed, DenseMatrix rows) {
    int order = lower.rows();
    double[] row = new double[order];
    for (int i = 0; i < rows.rows(); i++) {
      System.arraycopy(rows.data(), i * order, row, 0, order);
      if (transposed) {
        TriangularSolver_DDRM.solveTranL(lower.data(), row, order);
      } else {
        TriangularSolver_DDRM.solveL(lower.data(), row, order);
      }
      System.arraycopy(row, 0, rows.data(), i * order, order);
    }
  }

  @Override
  public DenseMatrix inverse(DenseMatrix lower) {
    DenseMatrix inverted = lower.copy();
    TriangularSolver_DDRM.invertLower(inverted.data(), lower.rows());
    DenseMatrix inverse = new DenseMatrix(lower.rows(), lower.rows());
    CommonOps_DDRM.multInner(wrap(inverted), wrap(inverse));
    return inverse;
  }

  @Override
  public LinearOperator operator(SparseMatrix matrix) {
    // Compressed rows of A are the compressed columns of its transpose.
    DMatrixSparseCSC transpose = new DMatrixSparseCSC(matrix.columns(), matrix.rows(), 0);
    transpose.col_idx = matrix.rowStarts();
    transpose.nz_rows = matrix.columnIndices();
    transpose.nz_values = matrix.values();
    transpose.nz_length = matrix.values().length;
    return new LinearOperator() {
      @Override
      public void apply(double[] vector, double[] result) {
        MatrixVectorMult_DSCC.mult(vector, 0, transpose, result, 0);
      }

      @Override
      public void applyTransposed(double[] vector, double[] result) {
        MatrixVectorMult_DSCC.mult(transpose, vector, 0, result, 0);
      }
    };
  }

  @Override
  public Optional<SparseCholesky> sparseCholesky(SparseMatrix pattern) {
    return Optional.of(new EjmlCholesky(pattern));
  }

  private static DMatrixRMaj wrap(DenseMatrix matrix) {
    return DMatrixRMaj.wrap(matrix.rows(), matrix.columns(), matrix.data());
  }
}
