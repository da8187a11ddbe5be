package org.cpra.linear;

import java.util.Arrays;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.Backend;
import org.cpra.linalg.LinearOperator;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/** The Jacobian JH_δ at one iterate, by its parts. */
record Linearization(
    CompiledProblem compiled,
    BlockMatrix g,
    double[] jacobianBySlot,
    SparseMatrix jacobian,
    LinearOperator j,
    SparseMatrix curvature,
    Backend backend,
    double[] lambda,
    double[] w) {
  /** JH d. */
  Blocks times(Direction d) {
    int m = lambda.length;
    double[] primal = transposedTimes(d.sigma());
    Vectors.addScaled(primal, 1, ScalarMatrices.times(g, d.x(), compiled.copies()));
    double[] dual = new double[m];
    backend.operator(curvature).apply(d.sigma(), dual);
    Vectors.addScaled(dual, -1, jacobianTimes(d.x()));
    Vectors.addScaled(dual, -1, d.lambda());
    double[] product = new double[m];
    Arrays.setAll(product, k -> w[k] * d.lambda()[k] + lambda[k] * d.w()[k]);
    return new Blocks(primal, dual, Vectors.plus(d.w(), -1, d.sigma()), product, d.lambda());
  }

  double[] jacobianTimes(double[] vector) {
    double[] result = new double[jacobian.rows()];
    j.apply(vector, result);
    return result;
  }

  double[] transposedTimes(double[] vector) {
    double[] result = new double[jacobian.columns()];
    j.applyTransposed(vector, result);
    return result;
  }
}
