package org.cpra.matrix;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Start;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.PotentialReduction.Ray;
import org.cpra.core.spi.PotentialReduction.Trial;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.Text;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.LinearOperator;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/**
 * Algorithm 1 as the paper states it: H = (∇ₓΞ, −∇_σΞ − C•L, W − G(σ), (LW + WL)/2, L), and a
 * least-squares direction from its dense Jacobian, in O(N⁶) time for G₀ of order N. It has a
 * solution only where the relaxation is tight.
 *
 * <p>Both z = (x, σ, L, W) and H are flat vectors, in which a symmetric matrix is its lower
 * triangle with √2 on the off-diagonal entries, so that norms and inner products carry over.
 */
final class PaperForm {
  // Beyond this a step takes seconds, since its cost grows with the sixth power of G₀'s order.
  private static final int MOST_UNKNOWNS = 1500;

  // The normal equations square the Jacobian's condition; this keeps rounding from failing them.
  private static final double RIDGE = 1e-13;
  private static final double ROOT_TWO = Math.sqrt(2);

  private final Relaxation relaxation;
  private final CompiledProblem compiled;
  private final Backend backend;
  private final int order;
  private final int n;
  private final int vectors;
  private final int triangle;
  private final double eta;

  PaperForm(Relaxation relaxation) {
    this.relaxation = relaxation;
    compiled = relaxation.compiled;
    backend = relaxation.backend;
    order = compiled.nodes();
    n = order * compiled.copies();
    vectors = n + compiled.measures();
    triangle = order * (order + 1) / 2;
    eta = relaxation.steering.parameters().get("eta", 2.0 * n);
  }

  static Optional<String> obstacle(CanonicalProblem problem) {
    long order = problem.variables() / problem.copies();
    CanonicalFunction function = problem.function();
    long unknowns = order * (order + 1) + problem.variables() + function.size();
    if (unknowns > MOST_UNKNOWNS) {
      return Optional.of(
          "the paper's form would have "
              + unknowns
              + " unknowns in "
              + Text.brief(2e-8 * unknowns * unknowns)
              + " GB, and stops at "
              + MOST_UNKNOWNS
              + "; use form=schur or the lowrank method");
    }
    boolean bounded =
        IntStream.range(0, function.size())
            .anyMatch(k -> function.role(k) == CanonicalFunction.Role.INEQUALITY);
    return bounded
        ? Optional.of("the paper's form has no multipliers for inequalities; use form=schur")
        : Optional.empty();
  }

  PotentialReduction.Finish<PrimalDual> solve(double[] interior) {
    DenseMatrix identity = DenseMatrix.identity(order);
    DenseMatrix w = Dense.plus(ScalarMatrices.toDense(compiled.g(interior)), 1, identity);
    double[] x =
        relaxation.context.options().start().map(Start::x).orElseGet(() -> Vectors.filled(n, 1));
    var finish =
        relaxation
            .steering
            .loop()
            .run(new Point(join(x, interior, pack(identity), pack(w))), relaxation.context);
    Point last = finish.point();
    return finish.with(new PrimalDual(last.x, last.sigma, Dense.lifting(last.l)));
  }

  private final class Point implements PotentialReduction.Iterate<Point> {
    final double[] z;
    final double[] x;
    final double[] sigma;
    final DenseMatrix l;
    final DenseMatrix w;
    final BlockMatrix g;
    final double[] h;

    Point(double[] z) {
      this.z = z;
      x = Arrays.copyOf(z, n);
      sigma = Arrays.copyOfRange(z, n, vectors);
      l = unpack(z, 0);
      w = unpack(z, 1);
      g = compiled.g(sigma);
      double[] dual =
          Vectors.plus(
              relaxation.function.conjugateGradient(sigma),
              -1,
              Vectors.plus(compiled.lambda(x, compiled.copies()), 1, compiled.contract(l::get)));
      h =
          join(
              compiled.stationarity(g, sigma, x, compiled.copies()),
              dual,
              pack(Dense.plus(w, -1, ScalarMatrices.toDense(g))),
              jordan(l, w),
              pack(l));
    }

    /** ‖Γ(x, σ)‖². */
    @Override
    public double residual() {
      double[] dual = Vectors.plus(Arrays.copyOfRange(h, n, vectors), 1, compiled.contract(l::get));
      return Vectors.dot(h, 0, h, 0, n) + Vectors.dot(dual, dual);
    }

    @Override
    public double tolerance() {
      return relaxation.steering.parameters().get("epsilon");
    }

    @Override
    public double objective() {
      return relaxation.function.value(compiled.lambda(x, compiled.copies()))
          + compiled.quadraticPart(x, compiled.copies());
    }

    /** For H bent toward o = (0, I, 0, 0). */
    @Override
    public Optional<Ray<Point>> direction() {
      double[] o =
          Arrays.copyOf(join(new double[vectors], pack(DenseMatrix.identity(order))), h.length);
      return ray(
          Vectors.plus(
              h, -relaxation.steering.parameters().get("beta") * Vectors.dot(o, h) / order, o));
    }

    @Override
    public Optional<Ray<Point>> safeguard() {
      return ray(Vectors.scale(potentialGradient(), Vectors.dot(h, h) / (2 * eta)));
    }

    /** p(H) = η log ‖H‖² − the log determinants of the three matrix blocks. */
    private double potential() {
      double potential =
          Double.isFinite(relaxation.function.conjugate(sigma))
              ? eta * Math.log(Vectors.dot(h, h))
              : Double.NaN;
      for (int block = 0; block < 3; block++) {
        potential -=
            Dense.factor(backend, unpack(h, block)).map(Dense::logDeterminant).orElse(Double.NaN);
      }
      return potential;
    }

    private double[] potentialGradient() {
      IntFunction<double[]> inverse =
          block -> pack(backend.inverse(Dense.factor(backend, unpack(h, block)).orElseThrow()));
      return Vectors.plus(
          Vectors.scale(
              join(new double[vectors], inverse.apply(0), inverse.apply(1), inverse.apply(2)), -1),
          2 * eta / Vectors.dot(h, h),
          h);
    }

    /** The paper's Q(z, d) = JH d. */
    private double[] linearized(double[] d, double[] jacobian, LinearOperator curvature) {
      double[] dx = Arrays.copyOf(d, n);
      double[] dSigma = Arrays.copyOfRange(d, n, vectors);
      DenseMatrix dL = unpack(d, 0);
      DenseMatrix dW = unpack(d, 1);
      double[] primal = ScalarMatrices.times(g, dx, compiled.copies());
      compiled.addTransposed(jacobian, compiled.copies(), dSigma, primal);
      double[] dual = new double[dSigma.length];
      curvature.apply(dSigma, dual);
      Vectors.addScaled(dual, -1, compiled.contract(dL::get));
      for (int k = 0; k < dual.length; k++) {
        dual[k] -= compiled.rowTimes(k, jacobian, compiled.copies(), dx);
      }
      return join(
          primal,
          dual,
          pack(Dense.plus(dW, -1, ScalarMatrices.toDense(compiled.combination(dSigma)))),
          Vectors.plus(jordan(dL, w), 1, jordan(l, dW)),
          pack(dL));
    }

    private Optional<Ray<Point>> ray(double[] right) {
      double[] jacobian = compiled.jacobian(x, compiled.copies());
      LinearOperator curvature = backend.operator(relaxation.function.conjugateHessian(sigma));
      DenseMatrix columns = new DenseMatrix(z.length, h.length);
      double[] projected = new double[z.length];
      for (int j = 0; j < z.length; j++) {
        double[] unit = new double[z.length];
        unit[j] = 1;
        double[] column = linearized(unit, jacobian, curvature);
        System.arraycopy(column, 0, columns.data(), j * h.length, h.length);
        projected[j] = -Vectors.dot(column, right);
      }
      DenseMatrix normal = new DenseMatrix(z.length, z.length);
      backend.rankUpdate(1, columns, normal);
      for (int j = 0; j < z.length; j++) {
        normal.set(j, j, normal.get(j, j) * (1 + RIDGE) + Double.MIN_NORMAL);
      }
      double here = potential();
      return Dense.factor(backend, normal)
          .map(factor -> Dense.solve(factor, projected))
          .map(
              d ->
                  new Ray<>(
                      Vectors.dot(potentialGradient(), linearized(d, jacobian, curvature)),
                      1,
                      length -> {
                        Point next = new Point(Vectors.plus(z, length, d));
                        return Optional.of(new Trial<>(next.potential() - here, () -> next));
                      }));
    }
  }

  /** (AB + BA)/2, packed. */
  private double[] jordan(DenseMatrix a, DenseMatrix b) {
    DenseMatrix product = new DenseMatrix(order, order);
    backend.multiplyAdd(1, a, false, b, false, product);
    Dense.symmetrize(product);
    return pack(product);
  }

  private double[] pack(DenseMatrix matrix) {
    double[] packed = new double[triangle];
    for (int i = 0, at = 0; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        packed[at++] = matrix.get(i, j) * (i == j ? 1 : ROOT_TWO);
      }
    }
    return packed;
  }

  /** The matrix that comes at that place after the two vector blocks. */
  private DenseMatrix unpack(double[] flat, int block) {
    DenseMatrix matrix = new DenseMatrix(order, order);
    for (int i = 0, at = vectors + block * triangle; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        matrix.set(i, j, flat[at++] / (i == j ? 1 : ROOT_TWO));
      }
    }
    matrix.mirrorLower();
    return matrix;
  }

  private static double[] join(double[]... parts) {
    return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
  }
}
