package org.cpra.matrix;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.PotentialReduction.Ray;
import org.cpra.core.spi.PotentialReduction.Trial;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A point (x, σ, L) of the four-block system, with W = G(σ) kept exact.
 *
 * <p>Its potential is η log Δ − log det L − log det W, where Δ adds to the gap L•W the residuals r₁
 * = Gx − F and r₂ = ∇V* − Λ(x) − C•L − z, each weighted so that it has the units of the objective.
 */
final class SchurIterate implements PotentialReduction.Iterate<SchurIterate> {

  // Lanczos steps for the room along a direction: rough for the predictor, closer for the real
  // step.
  private static final int ROUGH_ROOM = 6;
  private static final int CLOSE_ROOM = 12;

  // Limits on Mehrotra's centring, so that a step neither hugs the boundary nor stands still.
  private static final double LEAST_CENTRING = 0.01;
  private static final double MOST_CENTRING = 0.5;

  // A corrected step need not descend; below this length the safeguard's is the better bet.
  private static final double SHORTEST_CORRECTED = 0.05;

  // η over the degree. It must exceed 1, and more favours the gap over centrality.
  private static final double POTENTIAL_WEIGHT = 3;

  final Relaxation relaxation;
  final double[] x;
  final double[] sigma;
  final double[] z;
  final DenseMatrix l;
  final DenseMatrix lFactor;
  final DenseMatrix wFactor;
  final double[] r1;
  final double[] r2;
  final double gap;
  final double leastPrice;
  private final double[] xi;
  private final double objective;
  private final double barrier;
  private final double[] curvature;
  private final double price;
  private @Nullable NewtonSystem system;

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

  /** Δ of a point, in this iterate's weights. */
  private double distance(SchurIterate point) {
    double total = point.gap;
    int d = relaxation.compiled.copies();
    for (int c = 0; c < d; c++) {
      double[] column = Vectors.columns(point.r1, d, c, 1);
      total += Vectors.dot(column, Dense.solve(wFactor, column)) / 2;
    }
    for (int k = 0; k < r2.length; k++) {
      double r = point.r2[k];
      total +=
          curvature[k] > 0
              ? r * r / (2 * curvature[k])
              : (price + Math.abs(sigma[k])) * Math.abs(r) / 2;
    }
    return total;
  }

  @Override
  public double residual() {
    return distance(this);
  }

  @Override
  public double tolerance() {
    return relaxation.tolerance(objective);
  }

  @Override
  public double objective() {
    return objective;
  }

  /** The predictor and corrector of Mehrotra (SIAM J. Optim. 2, 1992). */
  @Override
  public Optional<Ray<SchurIterate>> direction() {
    return system()
        .map(
            newton -> {
              NewtonSystem.Step predictor = newton.step(0, null);
              double reach = Math.min(1, newton.room(predictor, ROUGH_ROOM));
              double beta =
                  Math.min(MOST_CENTRING, Math.max(LEAST_CENTRING, (1 - reach) * (1 - reach)));
              return ray(
                  newton,
                  newton.step(target(beta), predictor.scaled(reach)),
                  beta,
                  SHORTEST_CORRECTED);
            });
  }

  /** The plain Newton step toward the central path, along which the potential always falls. */
  @Override
  public Optional<Ray<SchurIterate>> safeguard() {
    double beta = relaxation.parameters.get("beta");
    return system().map(newton -> ray(newton, newton.step(target(beta), null), beta, 0));
  }

  /** μ, which must not run ahead of the residuals. */
  private double target(double beta) {
    return beta * Math.max(gap, residual() / 2) / relaxation.degree;
  }

  private Optional<NewtonSystem> system() {
    if (system == null) {
      system = NewtonSystem.at(this).orElse(null);
    }
    return Optional.ofNullable(system);
  }

  private Ray<SchurIterate> ray(
      NewtonSystem newton, NewtonSystem.Step step, double beta, double shortest) {
    double eta = relaxation.parameters.get("eta", POTENTIAL_WEIGHT * relaxation.degree);
    double here = residual();
    double first =
        Math.min(1, relaxation.parameters.get("boundary") * newton.room(step, CLOSE_ROOM));
    return new Ray<>(
        -(eta - relaxation.degree) * (1 - beta),
        first,
        length ->
            length < shortest
                ? Optional.empty()
                : at(
                        relaxation,
                        Vectors.plus(x, length, step.x()),
                        Vectors.plus(sigma, length, step.sigma()),
                        Vectors.plus(z, length, step.z()),
                        Dense.plus(l, length, step.l()),
                        leastPrice)
                    .map(
                        next ->
                            new Trial<>(
                                eta * Math.log(distance(next) / here) + next.barrier - barrier,
                                () -> next)));
  }
}
