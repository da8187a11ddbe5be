package org.cpra.matrix;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.Start;
import org.cpra.core.Status;
import org.cpra.core.internal.Ending;
import org.cpra.core.internal.Parameters;
import org.cpra.core.internal.PotentialReduction;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Solution;
import org.cpra.core.internal.Structure;
import org.cpra.core.internal.Text;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/** The semidefinite relaxation of one problem, with what all iterates of a run on it share. */
final class Relaxation {
  // Small problems are solved well past the gap tolerance, which buys digits of x for nothing.
  private static final int SMALL = 300;
  private static final double WARM_RETREAT = 0.01;

  final Structure structure;
  final CanonicalFunction function;
  final Parameters parameters;
  final Run run;
  final Backend backend;
  final SchurComplement schur;

  /** The measures with σₖ ≥ 0, each of which has a multiplier zₖ. */
  final int[] inequalities;

  /** The number of complementary pairs: the order of G₀, and the inequalities. */
  final int degree;

  final int threads;
  private final DoubleUnaryOperator allowedGap;

  Relaxation(
      Structure structure,
      CanonicalFunction function,
      Parameters parameters,
      Run run,
      DoubleUnaryOperator allowedGap) {
    this.structure = structure;
    this.function = function;
    this.parameters = parameters;
    this.run = run;
    this.allowedGap = allowedGap;
    backend = run.backend(0);
    schur = new SchurComplement(structure);
    inequalities =
        IntStream.range(0, structure.measures)
            .filter(k -> function.role(k) == CanonicalFunction.Role.INEQUALITY)
            .toArray();
    degree = structure.nodes + inequalities.length;
    threads = Math.max(structure.nodes, structure.measures) > SMALL ? run.threads() : 1;
  }

  double tolerance(double value) {
    return allowedGap.applyAsDouble(value) * (structure.nodes > SMALL ? 0.5 : 1e-3);
  }

  PotentialReduction.Finish<Solution.Point> solve(PotentialReduction loop, double[] interior) {
    Optional<SchurIterate> start =
        run.start(structure)
            .flatMap(warm -> warmStart(warm, interior))
            .or(() -> coldStart(interior));
    if (start.isEmpty()) {
      throw new IllegalArgumentException("the problem's declared interior point is not interior");
    }
    var finish = loop.run(start.get(), run, Status.DUALITY_GAP);
    SchurIterate last = finish.point();
    Ending ending = finish.ending();
    // Rounding may stop the last steps, which lie beyond what was asked for.
    if (ending.status() != Status.DUALITY_GAP
        && last.residual() <= allowedGap.applyAsDouble(last.objective())) {
      ending =
          new Ending(
              Status.DUALITY_GAP,
              "converged: residual "
                  + Text.brief(last.residual())
                  + " against "
                  + Text.brief(allowedGap.applyAsDouble(last.objective())),
              ending.iterations(),
              ending.safeguardSteps());
    }
    return new PotentialReduction.Finish<>(
        new Solution.Point(last.x, last.sigma, Dense.lifting(last.l)), ending);
  }

  /**
   * x = G⁻¹F, and the multiple of I for L that best matches what x leaves of the dual equations.
   */
  Optional<SchurIterate> coldStart(double[] sigma) {
    int n = structure.nodes;
    int d = structure.copies;
    DenseMatrix w = ScalarMatrices.toDense(structure.g(sigma));
    if (!Double.isFinite(function.conjugate(sigma)) || !backend.cholesky(w)) {
      return Optional.empty();
    }
    double[] f = structure.f(sigma);
    double[] x = new double[n * d];
    for (int c = 0; c < d; c++) {
      double[] column = Dense.solve(w, Vectors.columns(f, d, c, 1));
      for (int i = 0; i < n; i++) {
        x[i * d + c] = column[i];
      }
    }
    double[] missing = Vectors.plus(function.conjugateGradient(sigma), -1, structure.lambda(x, d));
    double[] traces = structure.contract((i, j) -> i == j ? 1 : 0);
    double match = 0;
    for (int k = 0; k < traces.length; k++) {
      match += Math.abs(missing[k] * traces[k]);
    }
    double size = match > 0 ? match / Vectors.dot(traces, traces) : 1;
    DenseMatrix l = DenseMatrix.identity(n);
    Vectors.scale(l.data(), size);
    double[] z = new double[sigma.length];
    double mu = size * Vectors.sum(structure.g(sigma).diagonal) / n;
    for (int k : inequalities) {
      z[k] = mu / sigma[k];
    }
    return SchurIterate.at(this, x, sigma, z, l, 1e-3 * Vectors.maxAbs(sigma));
  }

  /** The given point, drawn a little toward the cold start so that it is interior. */
  private Optional<SchurIterate> warmStart(Start warm, double[] interior) {
    if (warm.sigma().length == 0) {
      run.warn("the matrix method ignores a start without sigma");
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
      run.warn("the start is outside the semidefinite cone, so the matrix method ignores it");
    }
    return blend;
  }
}
