package org.cpra.matrix;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.matrix.internal.PathIterate;

/**
 * A point (x, σ, L) of the four-block system, with W = G(σ) kept exact.
 *
 * <p>Its potential is η log Δ − log det L − log det W, where Δ adds to the gap L•W the residuals r₁
 * = Gx − F and r₂ = ∇V* − Λ(x) − C•L − z, each weighted so that it has the units of the objective.
 */
final class SchurIterate extends PathIterate<SchurIterate, NewtonSystem.Step> {
  final Relaxation relaxation;
  final double[] x;
  final double[] sigma;
  final double[] z;
  final DenseMatrix l;
  final DenseMatrix lFactor;
  final DenseMatrix wFactor;
  final double[] r1;
  final double[] r2;
  private final double gap;
  final double leastPrice;
  private final double[] xi;
  private final double objective;
  private final double barrier;
  private final double[] curvature;
  private final double price;

  /** Empty unless the point is interior. */
  static Optional<SchurIterate> at(
      Relaxation relaxation,
      double[] x,
      double[] sigma,
      double[] z,
      DenseMatrix l,
      double leastPrice) {
    if (!Double.isFinite(relaxation.function.conjugate(sigma))) {
      return Optional.empty();
    }
    BlockMatrix g = relaxation.compiled.g(sigma);
    DenseMatrix[] factors = {l, l};
    boolean[] definite = new boolean[2];
    Parallel.forEach(
        relaxation.threads,
        2,
        i -> {
          factors[i] = i == 0 ? l.copy() : ScalarMatrices.toDense(g);
          definite[i] = relaxation.backend.cholesky(factors[i]);
        });
    return definite[0] && definite[1]
        ? Optional.of(new SchurIterate(relaxation, x, sigma, z, l, g, factors, leastPrice))
        : Optional.empty();
  }

  private SchurIterate(
      Relaxation relaxation,
      double[] x,
      double[] sigma,
      double[] z,
      DenseMatrix l,
      BlockMatrix g,
      DenseMatrix[] factors,
      double leastPrice) {
    super(relaxation.steering, relaxation.degree);
    this.relaxation = relaxation;
    this.x = x;
    this.sigma = sigma;
    this.z = z;
    this.l = l;
    this.leastPrice = leastPrice;
    lFactor = factors[0];
    wFactor = factors[1];
    CompiledProblem compiled = relaxation.compiled;
    CanonicalFunction function = relaxation.function;
    int d = compiled.copies();
    xi = Vectors.plus(compiled.lambda(x, d), 1, compiled.contract(l::get));
    r1 = compiled.stationarity(g, sigma, x, d);
    r2 = Vectors.plus(Vectors.plus(function.conjugateGradient(sigma), -1, xi), -1, z);
    gap = inner(g, l) + Vectors.dot(z, sigma);
    objective = function.value(xi) + compiled.quadraticPart(x, d) + inner(compiled.a(), l);
    double logs = Dense.logDeterminant(lFactor) + Dense.logDeterminant(wFactor);
    for (int k : relaxation.inequalities) {
      logs += Math.log(z[k]) + Math.log(sigma[k]);
    }
    barrier = -logs;
    curvature = ScalarMatrices.diagonal(function.conjugateHessian(sigma));
    price = Math.max(leastPrice, Arrays.stream(sigma).map(Math::abs).average().orElse(0));
  }

  static double inner(BlockMatrix sparse, DenseMatrix dense) {
    double sum = 0;
    for (int i = 0; i < sparse.diagonal.length; i++) {
      sum += sparse.diagonal[i] * dense.get(i, i);
    }
    for (int e = 0; e < sparse.offDiagonal.length; e++) {
      sum += 2 * sparse.offDiagonal[e] * dense.get(sparse.pattern.from[e], sparse.pattern.to[e]);
    }
    return sum;
  }

  @Override
  protected double gap() {
    return gap;
  }

  @Override
  protected double barrier() {
    return barrier;
  }

  @Override
  protected double distance(SchurIterate point) {
    double total = point.gap;
    int d = relaxation.compiled.copies();
    for (int c = 0; c < d; c++) {
      double[] column = Vectors.columns(point.r1, d, c, 1);
      total += Vectors.dot(column, Dense.solve(wFactor, column)) / 2;
    }
    for (int k = 0; k < r2.length; k++) {
      total += worth(point.r2[k], curvature[k], price + Math.abs(sigma[k]));
    }
    return total;
  }

  @Override
  public double residual() {
    return distance(this);
  }

  @Override
  public double objective() {
    return objective;
  }

  @Override
  protected Optional<NewtonSystem> linearize() {
    return NewtonSystem.at(this);
  }

  @Override
  protected Optional<SchurIterate> moved(NewtonSystem.Step step, double length) {
    return at(
        relaxation,
        Vectors.plus(x, length, step.x()),
        Vectors.plus(sigma, length, step.sigma()),
        Vectors.plus(z, length, step.z()),
        Dense.plus(l, length, step.l()),
        leastPrice);
  }
}
