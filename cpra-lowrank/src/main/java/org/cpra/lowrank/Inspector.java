package org.cpra.lowrank;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.internal.Interior;
import org.cpra.core.internal.Prover;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Structure;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Lanczos;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/** Looks at G(σ) after a round: proves a bound if it can, and finds the most negative direction. */
final class Inspector {
  private static final double LEAST_SHARE = 1e-15;

  private final CanonicalProblem problem;
  private final Structure structure;
  private final Run run;
  private final Prover prover;
  private final SplittableRandom random;
  private final Optional<double[]> interior;
  private Optional<Certificate> best;
  private double share = 1e-6;

  /** The least eigenpair that was found, and the part of the gap that it accounts for. */
  record Finding(double eigenvalue, double[] vector, double gap) {}

  Inspector(CanonicalProblem problem, Structure structure, Run run, SplittableRandom random) {
    this.problem = problem;
    this.structure = structure;
    this.run = run;
    this.random = random;
    prover = new Prover(problem, run);
    best = prover.proveAtZero();
    interior =
        problem.hasUnitRows() ? Optional.empty() : Interior.guess(problem, structure, prover);
  }

  Optional<double[]> interior() {
    return interior;
  }

  Optional<Certificate> certificate() {
    return best;
  }

  /** How far the best proved bound lies below the point's value. */
  double gap(Landscape.Point point) {
    return best.isPresent() ? point.lagrangian() - best.get().bound() : Double.POSITIVE_INFINITY;
  }

  /** A cautious guess at the time that the last checks will take. */
  double secondsToProve(Landscape.Point point) {
    double flops = prover.flops(point.sigma());
    // Heavy work may go to a native back end, which is slow to load and then fast.
    return Math.min(flops / 4e9, 0.4 + flops / (run.backend(2 * flops).isNative() ? 1e10 : 2e9));
  }

  /** With unit rows a factorization is spent only if it can close the gap, or in the last round. */
  Finding inspect(Landscape.Point point, double allowed, boolean last) {
    if (interior.isPresent()) {
      return towardInterior(point, interior.get(), allowed);
    }
    int n = structure.nodes;
    Lanczos least =
        Lanczos.least(
            (v, result) -> ScalarMatrices.multiplyRows(point.g(), v, 1, result, 0, n),
            Vectors.random(n, random),
            Math.min(n + 10, Math.min(100 + n / 25, 1000)));
    double deficit = Math.max(0, -least.value());
    double[] v = least.vector();
    if (!problem.hasUnitRows()) {
      alongEigenvector(point, v, deficit);
      return new Finding(least.value(), v, gap(point));
    }
    if (last || deficit * n / 2 <= 0.8 * allowed) {
      shiftDiagonal(
          point, Math.max(1.1 * deficit, (last ? 0.2 : 0.8) * allowed / n), last ? 25 : 2);
    }
    return new Finding(least.value(), v, deficit * n / 2);
  }

  /** The unit rows' multipliers are G's diagonal, so raising them shifts every eigenvalue. */
  private void shiftDiagonal(Landscape.Point point, double shift, int tries) {
    double[] way = Arrays.copyOf(Vectors.filled(structure.nodes, 1), structure.measures);
    double size = shift;
    for (int t = 0; t < tries && !attempt(Vectors.plus(point.sigma(), size, way)); t++) {
      size *= t == 0 ? 2 : 4;
    }
  }

  /** Without an interior point, σ moves the way that raises the least eigenvalue fastest. */
  private void alongEigenvector(Landscape.Point point, double[] v, double deficit) {
    double[] way = structure.contract((i, j) -> v[i] * v[j]);
    double size = 1.1 * deficit + 1e-12 * Vectors.maxAbs(point.g().diagonal);
    attempt(point.sigma());
    for (int t = 0; t < 8; t++, size *= 4) {
      attempt(Vectors.plus(point.sigma(), size / Vectors.dot(way, way), way));
    }
  }

  /** Finds about the least share of the way to the interior point that proves a bound. */
  private Finding towardInterior(Landscape.Point point, double[] inside, double allowed) {
    double[] way = Vectors.plus(inside, -1, point.sigma());
    if (gap(point) <= allowed || (attempt(point.sigma()) && gap(point) <= allowed)) {
      return new Finding(0, new double[structure.nodes], gap(point));
    }
    while (share > LEAST_SHARE && attempt(Vectors.plus(point.sigma(), share, way))) {
      share /= 8;
    }
    boolean proved = false;
    while (!proved && share < 1) {
      share = Math.min(1, 2 * share);
      proved = attempt(Vectors.plus(point.sigma(), share, way));
    }
    // The shifted matrix is barely definite, so inverse iteration with it finds G's worst
    // direction.
    BlockMatrix metric = structure.g(inside);
    double[] v = Vectors.random(structure.nodes, random);
    for (int t = 0; proved && t < 30; t++) {
      v = prover.solve(ScalarMatrices.times(metric, v, 1));
      Vectors.scale(v, 1 / Vectors.norm(v));
    }
    // Pᵈ falls steeply at the edge of the cone, so a longer way may prove more.
    attempt(Vectors.plus(point.sigma(), Math.min(1, 3 * share), way));
    return new Finding(Vectors.dot(v, ScalarMatrices.times(point.g(), v, 1)), v, gap(point));
  }

  private boolean attempt(double[] sigma) {
    Optional<Certificate> certificate = prover.prove(sigma);
    best = Prover.better(best, certificate);
    return certificate.isPresent();
  }
}
