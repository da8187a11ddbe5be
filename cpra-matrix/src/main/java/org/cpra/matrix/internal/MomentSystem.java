package org.cpra.matrix.internal;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The Newton equations at one iterate, symmetrized as by Helmberg, Rendl, Vanderbei and Wolkowicz
 * (SIAM J. Optim. 6, 1996). On each cone dW = R − sym(W dY Y⁻¹) with R = μY⁻¹ − W, which leaves
 *
 * <pre>
 * H dy + Aᵀdσ = ∇Σ R•Y − r₁
 * A dy − (∇²V* + z/σ) dσ = r₂ − (μ/σ − z)
 * </pre>
 *
 * @param inverses each Y⁻¹
 */
record MomentSystem(MomentIterate at, double[][][] inverses)
    implements PathIterate.Newton<MomentSystem.Step> {
  // A step shrinks by this factor until a cone holds it.
  private static final double SHRINKING = 0.95;

  /** A change in the iterate, and in each Y. */
  record Step(double[] y, double[] sigma, double[] z, double[][][] w, double[][][] moments) {}

  /** Valid until the next is made. */
  static Optional<MomentSystem> at(MomentIterate at) {
    double[][][] inverses =
        Arrays.stream(at.factors).map(Blocks::inverse).toArray(double[][][]::new);
    double[] slack = new double[at.z.length];
    for (int k : at.run.inequalities()) {
      slack[k] = at.z[k] / at.sigma[k];
    }
    return at.run
            .matrix()
            .factor(
                at.w,
                inverses,
                at.run.program().function().conjugateHessian(at.sigma),
                slack,
                at.run.unit())
        ? Optional.of(new MomentSystem(at, inverses))
        : Optional.empty();
  }

  @Override
  public Step step(double mu, @Nullable Step predictor, double weight) {
    MomentProgram program = at.run.program();
    double[][][] dW = new double[inverses.length][][];
    for (int c = 0; c < dW.length; c++) {
      dW[c] = Blocks.plus(Blocks.plus(at.w[c], -2, at.w[c]), mu, inverses[c]);
      if (predictor != null) {
        Blocks.addProduct(dW[c], -weight, predictor.w[c], predictor.moments[c], inverses[c]);
      }
    }
    double[] dz = new double[at.z.length];
    for (int k : at.run.inequalities()) {
      double second = predictor == null ? 0 : weight * predictor.z[k] * predictor.sigma[k];
      dz[k] = (mu - second) / at.sigma[k] - at.z[k];
    }
    int n = at.y.length;
    double[] right = Arrays.copyOf(Vectors.plus(program.collect(dW), -1, at.r1), n + dz.length);
    System.arraycopy(Vectors.plus(at.r2, -1, dz), 0, right, n, dz.length);
    double[] both = at.run.matrix().solve(right);
    double[] dy = Arrays.copyOf(both, n);
    double[] dSigma = Arrays.copyOfRange(both, n, both.length);
    for (int k : at.run.inequalities()) {
      dz[k] -= at.z[k] / at.sigma[k] * dSigma[k];
    }
    double[][][] dY = new double[dW.length][][];
    for (int c = 0; c < dW.length; c++) {
      dY[c] = program.matrix(c, dy, 0);
      Blocks.addProduct(dW[c], -1, at.w[c], dY[c], inverses[c]);
    }
    return new Step(dy, dSigma, dz, dW, dY);
  }

  @Override
  public double room(Step step, boolean roughly) {
    double room =
        PathIterate.roomOfMultipliers(
            at.run.program().function(), at.run.inequalities(), at.sigma, step.sigma, at.z, step.z);
    for (int c = 0; c < inverses.length; c++) {
      room = within(at.w[c], step.w[c], within(at.moments[c], step.moments[c], room));
    }
    return room;
  }

  private static double within(double[][] matrix, double[][] change, double most) {
    double room = most;
    while (room > PathIterate.NO_ROOM
        && Blocks.cholesky(Blocks.plus(matrix, room, change)).isEmpty()) {
      room *= SHRINKING;
    }
    return room;
  }
}
