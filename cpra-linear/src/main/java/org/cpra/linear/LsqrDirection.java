package org.cpra.linear;

import java.util.Arrays;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.LinearOperator;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Lsqr;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/** The paper's own way to the direction: LSQR on the whole Jacobian, of n + 4m rows. */
final class LsqrDirection implements LeastSquares {
  private final int n;
  private final int m;
  private final LinearOperator matrix;
  private final Parameters parameters;
  private final SolveContext context;

  LsqrDirection(Linearization at, Parameters parameters, SolveContext context) {
    this.parameters = parameters;
    this.context = context;
    n = at.jacobian().columns();
    m = at.jacobian().rows();
    SparseMatrix.Builder jh = SparseMatrix.builder(n + 4 * m, n + 3 * m);
    int d = at.compiled().copies();
    SparseMatrix g = ScalarMatrices.toSparse(at.g());
    for (int i = 0; i < n; i++) {
      for (int p = g.rowStarts()[i / d]; p < g.rowStarts()[i / d + 1]; p++) {
        jh.add(i, g.columnIndices()[p] * d + i % d, g.values()[p]);
      }
    }
    place(jh, at.jacobian().transpose(), 1, 0, n);
    place(jh, at.jacobian(), -1, n, 0);
    place(jh, at.curvature(), 1, n, n);
    for (int k = 0; k < m; k++) {
      int sigma = n + k;
      int lambda = sigma + m;
      int w = lambda + m;
      jh.add(n + k, lambda, -1)
          .add(n + m + k, sigma, -1)
          .add(n + m + k, w, 1)
          .add(n + 2 * m + k, lambda, at.w()[k])
          .add(n + 2 * m + k, w, at.lambda()[k])
          .add(n + 3 * m + k, lambda, 1);
    }
    matrix = at.backend().operator(jh.build());
  }

  private static void place(
      SparseMatrix.Builder target, SparseMatrix block, double sign, int row, int column) {
    for (int i = 0; i < block.rows(); i++) {
      for (int p = block.rowStarts()[i]; p < block.rowStarts()[i + 1]; p++) {
        target.add(row + i, column + block.columnIndices()[p], sign * block.values()[p]);
      }
    }
  }

  @Override
  public Direction solve(Blocks h) {
    double[] right = Vectors.scale(h.all().stream().flatMapToDouble(Arrays::stream).toArray(), -1);
    double[] d =
        Lsqr.solve(
            matrix,
            n + 3 * m,
            right,
            parameters.get("lsqr-tolerance"),
            (int) parameters.get("lsqr-limit"),
            context::shouldStop);
    return new Direction(
        Arrays.copyOf(d, n),
        Arrays.copyOfRange(d, n, n + m),
        Arrays.copyOfRange(d, n + m, n + 2 * m),
        Arrays.copyOfRange(d, n + 2 * m, d.length));
  }
}
