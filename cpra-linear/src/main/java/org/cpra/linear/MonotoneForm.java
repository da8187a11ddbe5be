package org.cpra.linear;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.NormalPattern;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.ConjugateGradient;
import org.cpra.linalg.sparse.Factorization;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Symbolic;
import org.cpra.linalg.sparse.SymmetricOperator;
import org.cpra.linalg.sparse.Vectors;

/**
 * The four-block system ∇ₓΞ = 0, −∇_σΞ − λ = 0, λ∘(σ − ℓ) = 0. On σ ≥ ℓ it is a monotone
 * complementarity problem, on which potential reduction converges (Monteiro and Pang, SIAM J.
 * Optim. 9, 1999). It maximizes Pᵈ over σ ≥ ℓ: if λ vanishes, x is a global minimum, and otherwise
 * σ is the best that the floor allows. A step costs one sparse factorization of order n.
 */
final class MonotoneForm {
  // The share of the mean product that a step aims at; the safeguard stays nearer the central path.
  private static final double CENTRING = 0.1;
  private static final double SAFE_CENTRING = 0.5;

  // The potential's weight over m, which must exceed a half.
  private static final double WEIGHT = 2;

  // A constraint without curvature or barrier would get an infinite weight.
  private static final double LEAST_CURVATURE = 1e-12;

  // Shares of the diagonal to add in turn, for a variable that no equation holds.
  private static final double[] RIDGES = {1e-15, 1e-12, 1e-9};

  // Where V* couples its measures, the factorization only preconditions.
  private static final double CG_TOLERANCE = 1e-12;
  private static final int CG_STEPS = 200;

  private final CompiledProblem compiled;
  private final CanonicalFunction function;
  private final double[] floor;
  private final Parameters parameters;
  private final SolveContext context;
  private final NormalPattern normal;
  private final Factorization factor;

  MonotoneForm(
      CompiledProblem compiled,
      CanonicalFunction function,
      double[] floor,
      Parameters parameters,
      SolveContext context) {
    this.compiled = compiled;
    this.function = function;
    this.floor = floor;
    this.parameters = parameters;
    this.context = context;
    normal = new NormalPattern(compiled);
    factor =
        context
            .backend(0)
            .factorization(Symbolic.of(normal.pattern()), compiled.copies(), context.threads());
  }

  /** On the central path of the complementary pairs, at the size of the other residuals. */
  Point start(double[] x, double[] sigma) {
    double size =
        1
            + Vectors.maxAbs(
                Vectors.plus(
                    function.conjugateGradient(sigma), -1, compiled.lambda(x, compiled.copies())));
    double[] lambda = new double[sigma.length];
    Arrays.setAll(lambda, k -> size / Math.max(1, sigma[k] - floor[k]));
    return new Point(x, sigma, lambda);
  }

  /** A point (x, σ, λ). */
  final class Point implements PotentialReduction.Iterate<Point> {
    final double[] x;
    final double[] sigma;
    private final double[] lambda;
    private final double[] slack;
    private final double[] xi;
    private final BlockMatrix g;
    private final double[] primal;
    private final double[] dual;
    private final double[] product;

    private Point(double[] x, double[] sigma, double[] lambda) {
      this.x = x;
      this.sigma = sigma;
      this.lambda = lambda;
      slack = Vectors.plus(sigma, -1, floor);
      xi = compiled.lambda(x, compiled.copies());
      g = compiled.g(sigma);
      primal = compiled.stationarity(g, sigma, x, compiled.copies());
      dual = Vectors.plus(Vectors.plus(function.conjugateGradient(sigma), -1, xi), -1, lambda);
      product = new double[sigma.length];
      Arrays.setAll(product, k -> lambda[k] * slack[k]);
    }

    /** ‖H‖². */
    @Override
    public double residual() {
      return Vectors.dot(primal, primal) + Vectors.dot(dual, dual) + Vectors.dot(product, product);
    }

    @Override
    public double tolerance() {
      return parameters.get("epsilon");
    }

    @Override
    public double objective() {
      return function.value(xi) + compiled.quadraticPart(x, compiled.copies());
    }

    @Override
    public Optional<PotentialReduction.Ray<Point>> direction() {
      return ray(CENTRING);
    }

    @Override
    public Optional<PotentialReduction.Ray<Point>> safeguard() {
      return ray(SAFE_CENTRING);
    }

    private double potential() {
      return WEIGHT * product.length * Math.log(residual())
          - Arrays.stream(product).map(Math::log).sum();
    }

    /** With D = ∇²V* + λ/(σ − ℓ): (G + JᵀD⁻¹J) dx = −∇ₓΞ − JᵀD⁻¹q, and dσ = D⁻¹(J dx + q). */
    private Optional<PotentialReduction.Ray<Point>> ray(double centring) {
      int d = compiled.copies();
      double target = centring * Vectors.sum(product) / product.length;
      double[] q = new double[sigma.length];
      Arrays.setAll(q, k -> (target - product[k]) / slack[k] - dual[k]);
      SparseMatrix conjugate = function.conjugateHessian(sigma);
      BlockMatrix curvature = ScalarMatrices.fromSparse(conjugate);
      Arrays.setAll(
          curvature.diagonal,
          k -> Math.max(LEAST_CURVATURE, curvature.diagonal[k] + lambda[k] / slack[k]));
      double[] weights = Arrays.stream(curvature.diagonal).map(value -> 1 / value).toArray();
      double[] jacobian = compiled.jacobian(x, d);
      Optional<UnaryOperator<double[]>> inverse = invert(curvature, weights);
      if (inverse.isEmpty() || !factorNormal(jacobian, weights)) {
        return Optional.empty();
      }
      double[] right = primal.clone();
      compiled.addTransposed(jacobian, d, inverse.get().apply(q), right);
      SymmetricOperator timesG = context.backend(0).product(g, d);
      SymmetricOperator matrix =
          (v, result) -> {
            timesG.apply(v, result);
            compiled.addTransposed(jacobian, d, inverse.get().apply(times(jacobian, v)), result);
          };
      double[] dx =
          Vectors.scale(
              curvature.pattern.edges() == 0
                  ? factor.solve(right)
                  : new ConjugateGradient(CG_TOLERANCE, CG_STEPS)
                      .solve(matrix, factor::solve, right)
                      .x(),
              -1);
      double[] dSigma = inverse.get().apply(Vectors.plus(times(jacobian, dx), 1, q));
      double[] dLambda = new double[sigma.length];
      Arrays.setAll(dLambda, k -> (target - product[k] - lambda[k] * dSigma[k]) / slack[k]);
      double room =
          Math.min(LinearIterate.room(slack, dSigma), LinearIterate.room(lambda, dLambda));
      double here = potential();
      return Optional.of(
          new PotentialReduction.Ray<>(
              -(2 * WEIGHT - 1) * sigma.length * (1 - centring),
              Math.min(1, parameters.get("boundary") * room),
              step ->
                  trial(
                      Vectors.plus(x, step, dx),
                      Vectors.plus(sigma, step, dSigma),
                      Vectors.plus(lambda, step, dLambda),
                      here)));
    }

    private boolean factorNormal(double[] jacobian, double[] weights) {
      BlockMatrix matrix = new BlockMatrix(normal.pattern(), compiled.copies());
      normal.addNormal(jacobian, compiled.copies(), new double[][] {weights}, matrix);
      normal.addG(g, 1, compiled.copies(), matrix, 0, 0);
      for (double ridge : RIDGES) {
        for (int i = 0; i < x.length; i++) {
          matrix.diagonal[matrix.diagonalIndex(i)] +=
              ridge * (1 + matrix.diagonal[matrix.diagonalIndex(i)]);
        }
        if (factor.factor(matrix, context::shouldStop)) {
          return true;
        }
      }
      return false;
    }
  }

  private Optional<PotentialReduction.Trial<Point>> trial(
      double[] x, double[] sigma, double[] lambda, double potential) {
    if (!Double.isFinite(function.conjugate(sigma))) {
      return Optional.empty();
    }
    Point next = new Point(x, sigma, lambda);
    return Optional.of(new PotentialReduction.Trial<>(next.potential() - potential, () -> next));
  }

  private double[] times(double[] jacobian, double[] v) {
    return IntStream.range(0, floor.length)
        .mapToDouble(k -> compiled.rowTimes(k, jacobian, compiled.copies(), v))
        .toArray();
  }

  private Optional<UnaryOperator<double[]>> invert(BlockMatrix curvature, double[] reciprocals) {
    if (curvature.pattern.edges() == 0) {
      return Optional.of(
          v -> IntStream.range(0, v.length).mapToDouble(k -> reciprocals[k] * v[k]).toArray());
    }
    Ldlt coupled =
        new Ldlt(Symbolic.of(curvature.pattern), 1, context.backend(0), context.threads());
    return coupled.factor(curvature) ? Optional.of(coupled::solve) : Optional.empty();
  }
}
