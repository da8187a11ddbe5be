package org.cpra.matrix;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.matrix.internal.PathIterate;
import org.jspecify.annotations.Nullable;

/**
 * The Newton equations at one iterate, symmetrized as by Helmberg, Rendl, Vanderbei and Wolkowicz
 * (SIAM J. Optim. 6, 1996). Factoring them costs O(N³ + m³), and each step O(N³ + m²). With R =
 * μW⁻¹ − L,
 *
 * <pre>
 * (∇²V* + M) dσ = −r₂ − J W⁻¹ r₁ + C•R
 * dx = −W⁻¹(r₁ + Jᵀdσ),   dW = Σ dσₖCₖ,   dL = sym(R − L dW W⁻¹)
 * </pre>
 */
record NewtonSystem(SchurIterate at, DenseMatrix inverse, double[] jacobian, DenseMatrix factor)
    implements PathIterate.Newton<NewtonSystem.Step> {

  // Shares of the diagonal to add in turn: dependent measures make the complement singular.
  private static final double[] RIDGES = {0, 1e-13, 1e-10, 1e-7};

  // A thread's share of a dense product must be large enough for the back end to run at full speed.
  private static final int LEAST_BAND = 256;

  // Lanczos steps for the room along a direction: rough for the predictor, closer for the real
  // step.
  private static final int ROUGH_ROOM = 6;
  private static final int CLOSE_ROOM = 12;

  /** A change in the iterate. */
  record Step(double[] x, double[] sigma, double[] z, BlockMatrix w, DenseMatrix l) {}

  /** Empty if the Schur complement cannot be factored, even with a ridge. */
  static Optional<NewtonSystem> at(SchurIterate at) {
    Relaxation relaxation = at.relaxation;
    DenseMatrix inverse = relaxation.backend.inverse(at.wFactor);
    double[] jacobian = relaxation.compiled.jacobian(at.x, relaxation.compiled.copies());
    SparseMatrix curvature = relaxation.function.conjugateHessian(at.sigma);
    for (double ridge : RIDGES) {
      DenseMatrix schur = relaxation.schur.form(at.l, inverse, jacobian, relaxation.threads);
      int m = schur.rows();
      for (int k : relaxation.inequalities) {
        schur.data()[k * m + k] += at.z[k] / at.sigma[k];
      }
      for (int k = 0; k < m; k++) {
        for (int p = curvature.rowStarts()[k]; p < curvature.rowStarts()[k + 1]; p++) {
          schur.data()[k * m + curvature.columnIndices()[p]] += curvature.values()[p];
        }
        schur.set(k, k, schur.get(k, k) == 0 ? 1 : schur.get(k, k) * (1 + ridge));
      }
      if (relaxation.backend.cholesky(schur)) {
        return Optional.of(new NewtonSystem(at, inverse, jacobian, schur));
      }
    }
    return Optional.empty();
  }

  @Override
  public Step step(double mu, @Nullable Step predictor, double weight) {
    Relaxation relaxation = at.relaxation;
    CompiledProblem compiled = relaxation.compiled;
    int n = compiled.nodes();
    int d = compiled.copies();
    double[] r1 = at.r1.clone();
    double[] right =
        Vectors.plus(
            compiled.contract((i, j) -> mu * inverse.get(i, j) - at.l.get(i, j)), -1, at.r2);
    double[] dz = new double[right.length];
    DenseMatrix product = new DenseMatrix(n, n);
    for (int k : relaxation.inequalities) {
      dz[k] = mu / at.sigma[k] - at.z[k];
    }
    if (predictor != null) {
      correct(predictor, weight, r1, right, dz, product);
    }
    double[] moved = Dense.times(inverse, r1, d);
    for (int k = 0; k < right.length; k++) {
      right[k] += dz[k] - compiled.rowTimes(k, jacobian, d, moved);
    }
    double[] dSigma = Dense.solve(factor, right);
    for (int k : relaxation.inequalities) {
      dz[k] -= at.z[k] / at.sigma[k] * dSigma[k];
    }
    compiled.addTransposed(jacobian, d, dSigma, r1);
    BlockMatrix dW = compiled.combination(dSigma);
    Dense.addProduct(at.l, dW, product);
    return new Step(
        Vectors.scale(Dense.times(inverse, r1, d), -1), dSigma, dz, dW, changeOfL(mu, product));
  }

  private void correct(
      Step predictor,
      double weight,
      double[] r1,
      double[] right,
      double[] dz,
      DenseMatrix product) {
    CompiledProblem compiled = at.relaxation.compiled;
    int n = compiled.nodes();
    int d = compiled.copies();

    double[] dx = predictor.x;
    Dense.addProduct(predictor.l, predictor.w, product);
    Vectors.scale(product.data(), weight);
    CompiledProblem.Entries cross =
        (i, j) -> Vectors.dot(product.data(), i * n, inverse.data(), j * n, n);
    Vectors.addScaled(
        right,
        1,
        compiled.contract(
            (i, j) ->
                weight * Vectors.dot(dx, i * d, dx, j * d, d) / 2
                    - (i == j ? cross.get(i, i) : (cross.get(i, j) + cross.get(j, i)) / 2)));
    Vectors.addScaled(r1, weight, ScalarMatrices.times(predictor.w, dx, d));
    for (int k : at.relaxation.inequalities) {
      dz[k] -= weight * predictor.z[k] * predictor.sigma[k] / at.sigma[k];
    }
  }

  /** sym(μW⁻¹ − L − product W⁻¹), each thread taking a band of rows. */
  private DenseMatrix changeOfL(double mu, DenseMatrix product) {
    int n = product.rows();
    DenseMatrix change = new DenseMatrix(n, n);
    Relaxation relaxation = at.relaxation;
    Parallel.forSpans(
        relaxation.threads,
        n,
        Math.max(LEAST_BAND, (n + relaxation.threads - 1) / relaxation.threads),
        (from, to) -> {
          double[] band = Vectors.scale(Arrays.copyOfRange(at.l.data(), from * n, to * n), -1);
          DenseMatrix left =
              new DenseMatrix(to - from, n, Arrays.copyOfRange(product.data(), from * n, to * n));
          for (int i = from; i < to; i++) {
            left.data()[(i - from) * n + i] -= mu;
          }
          relaxation.backend.multiplyAdd(
              -1, left, false, inverse, false, new DenseMatrix(to - from, n, band));
          System.arraycopy(band, 0, change.data(), from * n, band.length);
        });
    Dense.symmetrize(change);
    return change;
  }

  @Override
  public double room(Step step, boolean roughly) {
    int steps = roughly ? ROUGH_ROOM : CLOSE_ROOM;
    double[] rooms = new double[2];
    Parallel.forEach(
        at.relaxation.threads,
        2,
        i ->
            rooms[i] =
                i == 0
                    ? Dense.room(at.lFactor, v -> Dense.times(step.l, v, 1), steps)
                    : Dense.room(at.wFactor, v -> ScalarMatrices.times(step.w, v, 1), steps));
    return Math.min(
        Math.min(rooms[0], rooms[1]),
        PathIterate.roomOfMultipliers(
            at.relaxation.function,
            at.relaxation.inequalities,
            at.sigma,
            step.sigma,
            at.z,
            step.z));
  }
}
