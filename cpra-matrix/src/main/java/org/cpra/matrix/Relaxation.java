package org.cpra.matrix;

import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.Start;
import org.cpra.core.Termination;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.matrix.internal.Steering;

/** The semidefinite relaxation of one problem, with what all iterates of a run on it share. */
final class Relaxation {
  // Up to this order, a second thread costs more than it saves.
  private static final int SMALL = 300;

  // A warm start lies on the boundary, and is drawn this share of the way to the cold one.
  private static final double WARM_RETREAT = 0.01;

  // A missed constraint is priced at no less than this share of the first σ, even as σ vanishes.
  private static final double LEAST_PRICE = 1e-3;

  final CompiledProblem compiled;
  final CanonicalFunction function;
  final Steering steering;
  final SolveContext context;
  final Backend backend;
  final SchurComplement schur;

  /** The measures with σₖ ≥ 0, each of which has a multiplier zₖ. */
  final int[] inequalities;

  /** The number of complementary pairs: the order of G₀, and the inequalities. */
  final int degree;

  final int threads;

  Relaxation(
      CompiledProblem compiled,
      CanonicalFunction function,
      Steering steering,
      SolveContext context) {
    this.compiled = compiled;
    this.function = function;
    this.steering = steering;
    this.context = context;

    backend = context.backend(0);
    schur = new SchurComplement(compiled);
    inequalities =
        IntStream.range(0, compiled.measures())
            .filter(k -> function.role(k) == CanonicalFunction.Role.INEQUALITY)
            .toArray();
    degree = compiled.nodes() + inequalities.length;
    threads = Math.max(compiled.nodes(), compiled.measures()) > SMALL ? context.threads() : 1;
  }

  PotentialReduction.Finish<PrimalDual> solve(double[] interior, int earlier) {
    Optional<SchurIterate> start =
        context
            .options()
            .start()
            .flatMap(warm -> warmStart(warm, interior))
            .or(() -> coldStart(interior));
    if (start.isEmpty()) {
      return new PotentialReduction.Finish<>(
          new PrimalDual(
              new double[compiled.nodes() * compiled.copies()],
              interior,
              new DenseMatrix(compiled.nodes(), 0)),
          new Termination(
              Termination.Reason.NO_INTERIOR, "rounding leaves no interior point to start from"),
          earlier,
          0);
    }
    var finish = steering.loop().resume(start.get(), context, earlier);
    SchurIterate last = finish.point();
    return steering.settled(finish).with(new PrimalDual(last.x, last.sigma, Dense.lifting(last.l)));
  }

  /**
   * x = G⁻¹F, and the multiple of I for L that best matches what x leaves of the dual equations.
   */
  Optional<SchurIterate> coldStart(double[] sigma) {
    int n = compiled.nodes();
    int d = compiled.copies();
    DenseMatrix w = ScalarMatrices.toDense(compiled.g(sigma));
    if (!Double.isFinite(function.conjugate(sigma)) || !backend.cholesky(w)) {
      return Optional.empty();
    }
    double[] f = compiled.f(sigma);
    double[] x = new double[n * d];
    for (int c = 0; c < d; c++) {
      double[] column = Dense.solve(w, Vectors.columns(f, d, c, 1));
      for (int i = 0; i < n; i++) {
        x[i * d + c] = column[i];
      }
    }
    double[] missing = Vectors.plus(function.conjugateGradient(sigma), -1, compiled.lambda(x, d));
    double[] traces = compiled.contract((i, j) -> i == j ? 1 : 0);
    double match = 0;
    for (int k = 0; k < traces.length; k++) {
      match += Math.abs(missing[k] * traces[k]);
    }
    double size = match > 0 ? match / Vectors.dot(traces, traces) : 1;
    DenseMatrix l = DenseMatrix.identity(n);
    Vectors.scale(l.data(), size);
    double[] z = new double[sigma.length];
    double mu = size * Vectors.sum(compiled.g(sigma).diagonal) / n;
    for (int k : inequalities) {
      z[k] = mu / sigma[k];
    }
    return SchurIterate.at(this, x, sigma, z, l, LEAST_PRICE * Vectors.maxAbs(sigma));
  }

  /** The given point, drawn a little toward the cold start so that it is interior. */
  private Optional<SchurIterate> warmStart(Start warm, double[] interior) {
    // A point alone is of no use here. It starts one of the descents at the end.
    if (warm.sigma().length != interior.length) {
      return Optional.empty();
    }
    Optional<SchurIterate> blend =
        coldStart(interior)
            .flatMap(
                cold -> {
                  DenseMatrix l = cold.l.copy();
                  Vectors.scale(l.data(), WARM_RETREAT);
                  DenseMatrix r = warm.lifting();
                  if (r.columns() > 0) {
                    backend.multiplyAdd(0.5, r, false, r, true, l);
                  }
                  return SchurIterate.at(
                      this,
                      warm.x(),
                      Vectors.plus(
                          Vectors.scale(warm.sigma(), 1 - WARM_RETREAT), WARM_RETREAT, interior),
                      cold.z,
                      l,
                      cold.leastPrice);
                });
    if (blend.isEmpty()) {
      context.warn("the start is outside the semidefinite cone, so the matrix method ignores it");
    }
    return blend;
  }
}
