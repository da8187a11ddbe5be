package org.cpra.core;

import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.internal.Interior;
import org.cpra.core.internal.Prover;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Structure;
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

  private static final double TOLERANCE = 1e-5;

  /**
   * Classifies a pair that is critical to about five digits. The local cases use dense matrices.
   */
  public static Triality classify(CanonicalProblem problem, double[] x, double[] sigma) {
    Structure structure = Structure.of(problem);
    Run run = new Run(SolverOptions.defaults());
    double objective = Duality.primal(problem, x);
    BlockMatrix g = structure.g(sigma);
    double slack =
        TOLERANCE
            * (1
                + Vectors.maxAbs(structure.f(sigma))
                + Vectors.maxAbs(ScalarMatrices.rowSums(g)) * Vectors.maxAbs(x));
    if (!Double.isFinite(objective)
        || !(Vectors.maxAbs(structure.stationarity(g, sigma, x, structure.copies)) <= slack)) {
      return NOT_DECIDED;
    }
    if (isProvedGlobal(problem, structure, run, sigma, objective)) {
      return GLOBAL_MINIMUM;
    }
    CanonicalFunction function = problem.function();
    double[] xi = problem.lambda(x);
    Backend backend = run.backend(0);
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
    DenseMatrix hessian = primalHessian(structure, g, function.hessian(xi), x);
    if (isDefinite(backend, hessian, -1)) {
      return LOCAL_MAXIMUM;
    }
    return x.length == xi.length && isDefinite(backend, hessian, 1) ? LOCAL_MINIMUM : NOT_DECIDED;
  }

  /** A singular G(σ) cannot be factored, so σ is also tried a little way into the interior. */
  private static boolean isProvedGlobal(
      CanonicalProblem problem, Structure structure, Run run, double[] sigma, double objective) {
    Prover prover = new Prover(problem, run);
    Optional<Certificate> best = Prover.better(prover.prove(sigma), prover.proveAtZero());
    Optional<double[]> inward =
        Interior.guess(problem, structure, prover).map(point -> Vectors.plus(point, -1, sigma));
    for (double share = 1e-12; inward.isPresent() && share < TOLERANCE; share *= 100) {
      best = Prover.better(best, prover.prove(Vectors.plus(sigma, share, inward.get())));
    }
    return best.isPresent()
        && objective - best.get().bound() <= 1e-6 * Math.abs(objective) + problem.negligibleGap();
  }

  private static DenseMatrix primalHessian(
      Structure structure, BlockMatrix g, SparseMatrix curvature, double[] x) {
    int d = structure.copies;
    double[] jacobian = structure.jacobian(x, d);
    DenseMatrix hessian = new DenseMatrix(x.length, x.length);
    for (int i = 0; i < x.length; i++) {
      double[] unit = new double[x.length];
      unit[i] = 1;
      double[] weights = new double[structure.measures];
      for (int k = 0; k < weights.length; k++) {
        for (int at = curvature.rowStarts()[k]; at < curvature.rowStarts()[k + 1]; at++) {
          weights[k] +=
              curvature.values()[at]
                  * structure.rowTimes(curvature.columnIndices()[at], jacobian, d, unit);
        }
      }
      double[] row = ScalarMatrices.times(g, unit, d);
      structure.addTransposed(jacobian, d, weights, row);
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
