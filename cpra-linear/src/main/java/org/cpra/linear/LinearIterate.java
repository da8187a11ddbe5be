package org.cpra.linear;

import java.util.Optional;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.PotentialReduction.Ray;
import org.cpra.core.spi.PotentialReduction.Trial;
import org.cpra.linalg.Backend;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/** A point z = (x, σ, λ, w) of Algorithm 2, with its δ. */
final class LinearIterate implements PotentialReduction.Iterate<LinearIterate> {
  final double[] x;
  final double[] sigma;
  final Blocks h;
  private final Equations equations;
  private final double[] lambda;
  private final double[] w;
  private final double delta;
  private final double[] xi;
  private final BlockMatrix g;
  private @Nullable Linearization linearization;
  private @Nullable LeastSquares leastSquares;

  LinearIterate(
      Equations equations, double[] x, double[] sigma, double[] lambda, double[] w, double delta) {
    this.equations = equations;
    this.x = x;
    this.sigma = sigma;
    this.lambda = lambda;
    this.w = w;
    this.delta = delta;
    CompiledProblem compiled = equations.compiled;
    g = compiled.g(sigma);
    xi = compiled.lambda(x, compiled.copies());
    double[] dual = Vectors.plus(equations.function.conjugateGradient(sigma), -1, xi);
    Vectors.addScaled(dual, -1, lambda);
    double[] slack = new double[xi.length];
    double[] product = new double[xi.length];
    for (int k = 0; k < xi.length; k++) {
      slack[k] = w[k] - (sigma[k] - equations.floor[k]) - delta;
      product[k] = w[k] * lambda[k];
    }
    h =
        new Blocks(
            compiled.stationarity(g, sigma, x, compiled.copies()), dual, slack, product, lambda);
  }

  /** The same point with δ shrunk, which changes only the third block. */
  private LinearIterate(LinearIterate point, double newDelta) {
    equations = point.equations;
    x = point.x;
    sigma = point.sigma;
    lambda = point.lambda;
    w = point.w;
    g = point.g;
    xi = point.xi;
    delta = newDelta;
    h =
        new Blocks(
            point.h.primal(),
            point.h.dual(),
            Vectors.plus(point.h.slack(), point.delta - newDelta, Vectors.filled(xi.length, 1)),
            point.h.product(),
            lambda);
  }

  /** ‖Γ(x, σ)‖². */
  @Override
  public double residual() {
    double[] dual = Vectors.plus(h.dual(), 1, lambda);
    return Vectors.dot(h.primal(), h.primal()) + Vectors.dot(dual, dual);
  }

  @Override
  public double tolerance() {
    return equations.parameters.get("epsilon");
  }

  @Override
  public double objective() {
    return equations.function.value(xi)
        + equations.compiled.quadraticPart(x, equations.compiled.copies());
  }

  @Override
  public Optional<Ray<LinearIterate>> direction() {
    return ray(h.bent(equations.parameters.get("beta")));
  }

  /** With ∇p for h, JH d is minus a projection of ∇p, so the slope cannot be positive. */
  @Override
  public Optional<Ray<LinearIterate>> safeguard() {
    return ray(h.scaledGradient(equations.eta));
  }

  Linearization linearization() {
    if (linearization == null) {
      CompiledProblem compiled = equations.compiled;
      Backend backend = equations.context.backend(0);
      double[] bySlot = compiled.jacobian(x, compiled.copies());
      SparseMatrix jacobian = equations.jacobian(bySlot);
      linearization =
          new Linearization(
              compiled,
              g,
              bySlot,
              jacobian,
              backend.operator(jacobian),
              equations.function.conjugateHessian(sigma),
              backend,
              lambda,
              w);
    }
    return linearization;
  }

  private Optional<Ray<LinearIterate>> ray(Blocks right) {
    if (leastSquares == null) {
      leastSquares = equations.leastSquares(linearization()).orElse(null);
    }
    if (leastSquares == null) {
      return Optional.empty();
    }
    Direction d = leastSquares.solve(right);
    Blocks change = linearization().times(d);
    double eta = equations.eta;
    double slope = 2 * eta / h.dot(h) * h.scaledGradient(eta).dot(change);
    double room =
        Math.min(
            room(h.slack(), change.slack()), Math.min(room(lambda, d.lambda()), room(w, d.w())));
    double potential = h.potential(eta);
    return Optional.of(
        new Ray<>(
            slope,
            Math.min(1, equations.parameters.get("boundary") * room),
            step -> trial(d, step, potential)));
  }

  private Optional<Trial<LinearIterate>> trial(Direction d, double step, double potential) {
    double[] nextSigma = Vectors.plus(sigma, step, d.sigma());
    if (!Double.isFinite(equations.function.conjugate(nextSigma))) {
      return Optional.empty();
    }
    LinearIterate next =
        new LinearIterate(
            equations,
            Vectors.plus(x, step, d.x()),
            nextSigma,
            Vectors.plus(lambda, step, d.lambda()),
            Vectors.plus(w, step, d.w()),
            delta);
    return Optional.of(
        new Trial<>(
            next.h.potential(equations.eta) - potential,
            () -> new LinearIterate(next, delta * equations.parameters.get("gamma2"))));
  }

  /** The longest step that keeps the values positive. */
  static double room(double[] values, double[] change) {
    double room = Double.POSITIVE_INFINITY;
    for (int k = 0; k < values.length; k++) {
      if (change[k] < 0) {
        room = Math.min(room, -values[k] / change[k]);
      }
    }
    return room;
  }
}
