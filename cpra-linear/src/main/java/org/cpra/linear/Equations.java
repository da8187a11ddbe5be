package org.cpra.linear;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Start;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/** What all iterates of one run share: the problem, the parameters and the symbolic work. */
final class Equations {

  // The first δ as a multiple of the largest ∇V*: less jams against w ≥ 0, and more folds a map.
  private static final double DELTA_MARGIN = 1.2;

  // The paper's first δ, for a V* that gives no scale.
  private static final double PAPER_DELTA = 0.3;

  // A warm start is near a solution, where λ is near zero.
  private static final double WARM_LAMBDA = 1e-3;

  // The third block of H must start positive.
  private static final double SLACK_MARGIN = 1.1;

  final CanonicalFunction function;
  final CompiledProblem compiled;
  final double[] floor;
  final Parameters parameters;
  final SolveContext context;
  final double eta;
  final CanonicalProblem problem;
  // J's pattern, with the position of each entry among the structure's slots as its value.
  private final SparseMatrix jacobianPattern;
  private final @Nullable ExactDirection exact;

  Equations(
      CanonicalProblem problem,
      CompiledProblem compiled,
      double[] floor,
      Parameters parameters,
      SolveContext context) {
    this.problem = problem;
    this.floor = floor;
    this.parameters = parameters;
    this.context = context;
    function = problem.function();
    this.compiled = compiled;
    eta = parameters.get("eta", (problem.variables() + 4.0 * compiled.measures()) / 2);
    jacobianPattern =
        compiled.toSparse(
            IntStream.range(0, compiled.support().length * compiled.copies())
                .asDoubleStream()
                .toArray(),
            compiled.copies());
    boolean separable = ScalarMatrices.isDiagonal(function.conjugateHessian(function.interior()));
    if (parameters.is("direction", "exact") && !separable) {
      context.warn("V* is not separable, so the direction comes from LSQR");
    }
    exact =
        parameters.is("direction", "exact") && separable
            ? new ExactDirection(compiled, context)
            : null;
  }

  /** The first δ, which is also the scale of σ. */
  double firstDelta() {
    double target = Vectors.maxAbs(function.conjugateGradient(function.interior()));
    return parameters.get("delta0", target > 0 ? DELTA_MARGIN * target : PAPER_DELTA);
  }

  /** The x = G⁻¹F of a σ, or the origin where G is singular. */
  double[] minimizer(double[] sigma, CertificateChecker checker) {
    return checker.checkDefinite(sigma).isPresent()
        ? checker.minimizer()
        : new double[problem.variables()];
  }

  LinearIterate start(CertificateChecker checker) {
    int m = compiled.measures();
    double[] sigma =
        Arrays.stream(floor).map(bound -> Math.max(0, bound) + parameters.get("sigma0")).toArray();
    if (!Double.isFinite(function.conjugate(sigma))) {
      sigma = problem.interior().orElseGet(function::interior);
    }
    // In the unit box the paper's corner is the better start: from G⁻¹F, a map begins collapsed.
    double[] x =
        parameters.is("x0", Parameters.AUTO) && !problem.isScaled()
            ? minimizer(sigma, checker)
            : Vectors.filled(problem.variables(), parameters.get("x0", 1));
    double[] lambda = Vectors.filled(m, parameters.get("lambda0"));
    double[] w = Vectors.filled(m, parameters.get("w0"));
    double delta = firstDelta();
    Optional<Start> warm = context.start(problem);
    if (warm.isPresent()) {
      x = warm.get().x();
    }
    if (warm.isPresent()
        && warm.get().sigma().length == m
        && Double.isFinite(function.conjugate(warm.get().sigma()))) {
      sigma = warm.get().sigma();
      Vectors.scale(lambda, WARM_LAMBDA);
      Arrays.fill(w, 0);
    }
    for (int k = 0; k < m; k++) {
      if (w[k] <= Math.max(0, sigma[k] - floor[k] + delta)) {
        w[k] = SLACK_MARGIN * Math.max(delta, sigma[k] - floor[k] + delta);
      }
    }
    return new LinearIterate(this, x, sigma, lambda, w, delta);
  }

  /** J = ∂Λ/∂x, from its values by slot. */
  SparseMatrix jacobian(double[] bySlot) {
    double[] values = new double[bySlot.length];
    for (int at = 0; at < values.length; at++) {
      values[at] = bySlot[(int) jacobianPattern.values()[at]];
    }
    return new SparseMatrix(
        jacobianPattern.columns(),
        jacobianPattern.rowStarts(),
        jacobianPattern.columnIndices(),
        values);
  }

  Optional<LeastSquares> leastSquares(Linearization at) {
    return exact == null
        ? Optional.of(new LsqrDirection(at, parameters, context))
        : exact.factor(at);
  }
}
