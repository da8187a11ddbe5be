package org.cpra.core;

import java.util.stream.IntStream;
import org.cpra.core.certify.CertificateSearch;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/** What the triality theorem says of a critical pair (x, σ) of Ξ. */
public enum Triality {
  /** G(σ) ⪰ 0. The minimum is unique only if G(σ) ≻ 0. */
  GLOBAL_MINIMUM,
  /** G(σ) ≺ 0, and σ is a strict local maximum of Pᵈ. */
  LOCAL_MAXIMUM,
  /** G(σ) ≺ 0, n = m, and σ is a strict local minimum of Pᵈ. */
  LOCAL_MINIMUM,
  /** The pair is not critical, or the theorem does not cover it. */
  NOT_DECIDED;

  // Solvers give σ to about half the digits of the objective.
  private static final double TOLERANCE = 1e-5;

  // No further than the pair's own accuracy.
  private static final CertificateSearch.Steps INWARD =
      new CertificateSearch.Steps(1e-12, 100, TOLERANCE / 10);

  /**
   * Classifies a pair that is critical to about five digits. The local cases use dense matrices.
   */
  public static Triality classify(CanonicalProblem problem, double[] x, double[] sigma) {
    CompiledProblem compiled = CompiledProblem.of(problem);
    SolveContext context = new SolveContext(SolverOptions.defaults());
    double objective = Duality.primal(problem, x);
    BlockMatrix g = compiled.g(sigma);
    double slack =
        TOLERANCE
            * (1
                + Vectors.maxAbs(compiled.f(sigma))
                + Vectors.maxAbs(ScalarMatrices.rowSums(g)) * Vectors.maxAbs(x));
    if (!Double.isFinite(objective)
        || !(Vectors.maxAbs(compiled.stationarity(g, sigma, x, compiled.copies())) <= slack)) {
      return NOT_DECIDED;
    }
    if (isProvedGlobal(problem, compiled, context, sigma, objective)) {
      return GLOBAL_MINIMUM;
    }
    CanonicalFunction function = problem.function();
    double[] xi = problem.lambda(x);
    Backend backend = context.backend(0);
    boolean smooth =
        IntStream.range(0, xi.length)
            .allMatch(k -> function.role(k) == CanonicalFunction.Role.PENALTY);
    if (!smooth
        || !(Vectors.maxAbs(Vectors.plus(function.gradient(xi), -1, sigma))
            <= TOLERANCE * (1 + Vectors.maxAbs(sigma)))
        || !isDefinite(backend, ScalarMatrices.toDense(g), -1)) {
      return NOT_DECIDED;
    }
    // Where G ≺ 0, the Hessians of P and Pᵈ are definite together; P's needs no inverse.
    DenseMatrix hessian = primalHessian(compiled, g, function.hessian(xi), x);
    if (isDefinite(backend, hessian, -1)) {
      return LOCAL_MAXIMUM;
    }
    return x.length == xi.length && isDefinite(backend, hessian, 1) ? LOCAL_MINIMUM : NOT_DECIDED;
  }

  /** A singular G(σ) cannot be factored, so σ is also tried a little way into the interior. */
  private static boolean isProvedGlobal(
      CanonicalProblem problem,
      CompiledProblem compiled,
      SolveContext context,
      double[] sigma,
      double objective) {
    CertificateSearch search = new CertificateSearch(problem, context);
    search.attempt(sigma);
    search
        .interior(compiled)
        .ifPresent(
            inside ->
                search.along(
                    sigma, Vectors.plus(inside, -1, sigma), INWARD, Double.POSITIVE_INFINITY));
    OptimalityTest test = OptimalityTest.of(problem, context.options());
    return search
        .best()
        .filter(best -> test.compare(objective, best.bound()).isClosed())
        .isPresent();
  }

  private static DenseMatrix primalHessian(
      CompiledProblem compiled, BlockMatrix g, SparseMatrix curvature, double[] x) {
    int d = compiled.copies();
    double[] jacobian = compiled.jacobian(x, d);
    DenseMatrix hessian = new DenseMatrix(x.length, x.length);
    for (int i = 0; i < x.length; i++) {
      double[] unit = new double[x.length];
      unit[i] = 1;
      double[] weights = new double[compiled.measures()];
      for (int k = 0; k < weights.length; k++) {
        for (int at = curvature.rowStarts()[k]; at < curvature.rowStarts()[k + 1]; at++) {
          weights[k] +=
              curvature.values()[at]
                  * compiled.rowTimes(curvature.columnIndices()[at], jacobian, d, unit);
        }
      }
      double[] row = ScalarMatrices.times(g, unit, d);
      compiled.addTransposed(jacobian, d, weights, row);
      System.arraycopy(row, 0, hessian.data(), i * x.length, x.length);
    }
    return hessian;
  }

  private static boolean isDefinite(Backend backend, DenseMatrix matrix, double sign) {
    DenseMatrix signed = matrix.copy();
    Vectors.scale(signed.data(), sign);
    return backend.cholesky(signed);
  }
}
