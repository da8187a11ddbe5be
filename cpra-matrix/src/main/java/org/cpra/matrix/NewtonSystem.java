package org.cpra.matrix;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.internal.Structure;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The symmetrized (HKM) Newton equations at one iterate. With R = μW⁻¹ − L,
 *
 * <pre>
 * (∇²V* + M) dσ = −r₂ − J W⁻¹ r₁ + C•R
 * dx = −W⁻¹(r₁ + Jᵀdσ),   dW = Σ dσₖCₖ,   dL = sym(R − L dW W⁻¹)
 * </pre>
 */
record NewtonSystem(SchurIterate at, DenseMatrix inverse, double[] jacobian, DenseMatrix factor) {
  /** A change in the iterate; {@code weight} scales the products of its parts in a corrector. */
  record Step(double[] x, double[] sigma, double[] z, BlockMatrix w, DenseMatrix l, double weight) {
    Step scaled(double newWeight) {
      return new Step(x, sigma, z, w, l, newWeight);
    }
  }

  /** Empty if the Schur complement cannot be factored, even with a ridge. */
  static Optional<NewtonSystem> at(SchurIterate at) {
    Relaxation relaxation = at.relaxation;
    DenseMatrix inverse = relaxation.backend.inverse(at.wFactor);
    double[] jacobian = relaxation.structure.jacobian(at.x, relaxation.structure.copies);
    SparseMatrix curvature = relaxation.function.conjugateHessian(at.sigma);
    for (double ridge : new double[] {0, 1e-13, 1e-10, 1e-7}) {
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

  /**
   * The step toward LW = μI, corrected for the second-order terms of a predictor if there is one.
   */
  Step step(double mu, @Nullable Step predictor) {
    Relaxation relaxation = at.relaxation;
    Structure structure = relaxation.structure;
    int n = structure.nodes;
    int d = structure.copies;
    double[] r1 = at.r1.clone();
    double[] right =
        Vectors.plus(
            structure.contract((i, j) -> mu * inverse.get(i, j) - at.l.get(i, j)), -1, at.r2);
    double[] dz = new double[right.length];
    DenseMatrix product = new DenseMatrix(n, n);
    for (int k : relaxation.inequalities) {
      dz[k] = mu / at.sigma[k] - at.z[k];
    }
    if (predictor != null) {
      correct(predictor, r1, right, dz, product);
    }
    double[] moved = Dense.times(inverse, r1, d);
    for (int k = 0; k < right.length; k++) {
      right[k] += dz[k] - structure.rowTimes(k, jacobian, d, moved);
    }
    double[] dSigma = Dense.solve(factor, right);
    for (int k : relaxation.inequalities) {
      dz[k] -= at.z[k] / at.sigma[k] * dSigma[k];
    }
    structure.addTransposed(jacobian, d, dSigma, r1);
    BlockMatrix dW = structure.combination(dSigma);
    Dense.addProduct(at.l, dW, product);
    return new Step(
        Vectors.scale(Dense.times(inverse, r1, d), -1), dSigma, dz, dW, changeOfL(mu, product), 1);
  }

  private void correct(
      Step predictor, double[] r1, double[] right, double[] dz, DenseMatrix product) {
    Structure structure = at.relaxation.structure;
    int n = structure.nodes;
    int d = structure.copies;
    double weight = predictor.weight;
    double[] dx = predictor.x;
    Dense.addProduct(predictor.l, predictor.w, product);
    Vectors.scale(product.data(), weight);
    Structure.Entries cross =
        (i, j) -> Vectors.dot(product.data(), i * n, inverse.data(), j * n, n);
    Vectors.addScaled(
        right,
        1,
        structure.contract(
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
        Math.max(256, (n + relaxation.threads - 1) / relaxation.threads),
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

  /** Estimates the longest step that stays interior, by that many Lanczos steps. */
  double room(Step step, int steps) {
    double[] rooms = new double[2];
    Parallel.forEach(
        at.relaxation.threads,
        2,
        i ->
            rooms[i] =
                i == 0
                    ? Dense.room(at.lFactor, v -> Dense.times(step.l, v, 1), steps)
                    : Dense.room(at.wFactor, v -> ScalarMatrices.times(step.w, v, 1), steps));
    double room = Math.min(2, Math.min(rooms[0], rooms[1]));
    for (int k : at.relaxation.inequalities) {
      room = step.z[k] < 0 ? Math.min(room, -at.z[k] / step.z[k]) : room;
      room = step.sigma[k] < 0 ? Math.min(room, -at.sigma[k] / step.sigma[k]) : room;
    }
    while (room > 1e-12
        && !Double.isFinite(
            at.relaxation.function.conjugate(Vectors.plus(at.sigma, room, step.sigma)))) {
      room *= 0.8;
    }
    return room;
  }
}
