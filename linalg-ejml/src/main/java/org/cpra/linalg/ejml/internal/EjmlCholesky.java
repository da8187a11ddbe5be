package org.cpra.linalg.ejml.internal;

import java.util.stream.IntStream;
import org.cpra.linalg.SparseCholesky;
import org.cpra.linalg.SparseMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/** EJML's up-looking sparse Cholesky factorization, which works a scalar at a time. */
final class EjmlCholesky implements SparseCholesky {
  private final DMatrixSparseCSC upper;
  private final CholeskyUpLooking_DSCC decomposition = new CholeskyUpLooking_DSCC();

  /** Compressed rows of the lower triangle are the compressed columns of the upper one. */
  EjmlCholesky(SparseMatrix pattern) {
    upper = new DMatrixSparseCSC(pattern.rows(), pattern.rows(), 0);
    upper.col_idx = pattern.rowStarts();
    upper.nz_rows = pattern.columnIndices();
    upper.nz_length = pattern.values().length;
  }

  @Override
  public boolean factor(double[] values) {
    upper.nz_values = values;
    if (!decomposition.decompose(upper)) {
      return false;
    }
    DMatrixSparseCSC lower = decomposition.getL();
    // EJML reports success on a NaN pivot.
    return IntStream.range(0, lower.numCols)
        .allMatch(j -> Double.isFinite(lower.nz_values[lower.col_idx[j]]));
  }

  @Override
  public double[] solve(double[] vector) {
    double[] x = vector.clone();
    TriangularSolver_DSCC.solveL(decomposition.getL(), x);
    TriangularSolver_DSCC.solveTranL(decomposition.getL(), x);
    return x;
  }
}
