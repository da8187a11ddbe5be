package org.cpra.maxcut.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.internal.Prover;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Vectors;

/** Solves one component's semidefinite relaxation, checks its multipliers, and rounds it. */
public final class Relaxing {
  private static final int ALWAYS_MATRIX = 150;
  private static final int DENSE_MATRIX = 300;
  private static final int FULL_ACCURACY = 1000;
  private static final double LARGE_ACCURACY = 8e-5;

  private Relaxing() {}

  /** The matrix solver for small or smallish dense graphs, and the low-rank one otherwise. */
  public static Solver choose(Component component) {
    int n = component.vertices.length;
    boolean dense = 8.0 * component.weights.weight().length > (double) n * n;
    return Solver.named(n <= ALWAYS_MATRIX || (dense && n <= DENSE_MATRIX) ? "matrix" : "lowrank");
  }

  /**
   * An accuracy of NaN means the options' tolerance, or 8e-5 for the low-rank solver on a large
   * graph.
   */
  public static Result solve(
      Component component,
      Solver solver,
      double accuracy,
      double timeShare,
      int hyperplanes,
      Run run) {
    Weights weights = component.weights;
    int n = weights.vertices();
    boolean lowRank = solver.name().equals("lowrank");
    CutProblem problem =
        lowRank ? CutProblem.symmetric(weights, List.of()) : CutProblem.withLastFixed(weights);
    double wanted =
        !Double.isNaN(accuracy)
            ? accuracy
            : lowRank && n > FULL_ACCURACY
                ? Math.max(LARGE_ACCURACY, run.options.gapTolerance())
                : run.options.gapTolerance();
    // The solver's tolerance is relative to P, and the one wanted is relative to the cut.
    double share =
        Math.max(
            1e-3,
            Math.min(3, component.cut() / (Math.abs(problem.toCut(component.cut())) + 1e-300)));
    Result result =
        solver.solve(
            problem,
            run.nested(timeShare)
                .withGapTolerance(Math.min(0.1, wanted * share * (lowRank ? 1 : 0.6)))
                .withListener(
                    progress ->
                        run.report(
                            progress.stage(),
                            progress.iteration(),
                            problem.toCut(progress.objective()),
                            Double.NaN,
                            progress.residual())));
    run.absorb(result);
    result
        .certificate()
        .flatMap(
            certificate ->
                lowRank ? Optional.of(certificate) : forAllVertices(weights, certificate, run))
        .ifPresent(
            certificate ->
                component.certify(
                    Vectors.plus(weights.sums(w -> w / 4), 0.5, certificate.sigma())));
    component.offer(
        Embedding.of(result, n)
            .round(
                weights, hyperplanes, new SplittableRandom(run.options.seed()), run::shouldStop));
    return result;
  }

  /**
   * The fixed vertex's multiplier is FᵀG⁻¹F. That leaves the matrix singular, so all rise a little.
   */
  private static Optional<Certificate> forAllVertices(Weights weights, Certificate fixed, Run run) {
    int n = weights.vertices();
    double[] sigma = Arrays.copyOf(fixed.sigma(), n);
    sigma[n - 1] = -2 * fixed.bound() - Vectors.sum(sigma);
    Prover prover = new Prover(CutProblem.symmetric(weights, List.of()), run);
    Optional<Certificate> certificate = Optional.empty();
    for (double rise = 1e-11; certificate.isEmpty() && rise < 1e-4; rise *= 30) {
      certificate =
          prover.prove(Vectors.plus(sigma, rise * weights.magnitude() / n, Vectors.filled(n, 1)));
    }
    return certificate;
  }
}
