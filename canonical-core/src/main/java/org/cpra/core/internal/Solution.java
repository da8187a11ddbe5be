package org.cpra.core.internal;

import java.util.List;
import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Duality;
import org.cpra.core.Result;
import org.cpra.core.Status;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * A solver's result. {@link #conclude} is the one place where a solver's answer becomes optimal.
 */
public record Solution(
    Status status,
    String message,
    String method,
    String backend,
    int iterations,
    int safeguardSteps,
    double seconds,
    double objective,
    double[] x,
    double[] relaxedX,
    double[] sigma,
    DenseMatrix lifting,
    Optional<Certificate> certificate,
    List<String> warnings)
    implements Result {

  /** Where a method stopped: x, σ, and R with 2L = RRᵀ. */
  public record Point(double[] x, double[] sigma, DenseMatrix lifting) {}

  /** Rounds the point, and weighs its objective against the certificate. */
  public static Result conclude(
      CanonicalProblem problem,
      String method,
      Run run,
      Ending ending,
      Point point,
      Optional<Certificate> certificate) {
    double[] best = problem.round(point.x.clone());
    double objective = Duality.primal(problem, best);
    for (double[] candidate : candidates(point, problem.copies())) {
      double[] rounded = problem.round(candidate);
      double value = Duality.primal(problem, rounded);
      if (value < objective) {
        best = rounded;
        objective = value;
      }
    }
    Status status = Double.isNaN(objective) ? Status.BREAKDOWN : ending.status();
    String message = ending.message();
    if (certificate.isEmpty()) {
      message += "; no bound is proved";
      status = status == Status.DUALITY_GAP ? Status.CRITICAL_POINT : status;
    } else if (Double.isFinite(objective)) {
      double gap = objective - certificate.get().bound();
      double allowed = allowedGap(problem, run, objective);
      status = gap <= allowed ? Status.OPTIMAL : status;
      message +=
          "; gap "
              + Text.brief(Math.max(0, gap))
              + (gap <= allowed ? " is within " : " exceeds ")
              + Text.brief(allowed);
    } else {
      message += "; x misses a constraint";
    }
    return new Solution(
        status,
        message,
        method,
        run.backendName(),
        ending.iterations(),
        ending.safeguardSteps(),
        run.seconds(),
        objective,
        best,
        point.x,
        point.sigma,
        point.lifting,
        certificate,
        run.warnings());
  }

  /** The gap that counts as closed at that objective. */
  public static double allowedGap(CanonicalProblem problem, Run run, double objective) {
    return run.options.gapTolerance() * Math.abs(objective) + problem.negligibleGap();
  }

  /**
   * Points that are optimal where G is singular at the solution, so that L does not vanish: x + tr,
   * for R's first column r, with the relaxation's second moment along r; and the leading principal
   * component of [x r], with either sign.
   */
  private static List<double[]> candidates(Point point, int copies) {
    if (copies > 1 || point.lifting.columns() == 0) {
      return List.of();
    }
    double[] r = Vectors.columns(point.lifting.data(), point.lifting.columns(), 0, 1);
    double along = Vectors.dot(r, point.x) / Vectors.dot(r, r);
    if (!Double.isFinite(along)) {
      return List.of();
    }
    double root = Math.hypot(along, 1);
    double angle =
        Math.atan2(2 * Vectors.dot(r, point.x), Vectors.dot(point.x, point.x) - Vectors.dot(r, r))
            / 2;
    double[] principal =
        Vectors.plus(Vectors.scale(point.x.clone(), Math.cos(angle)), Math.sin(angle), r);
    return List.of(
        Vectors.plus(point.x, root - along, r),
        Vectors.plus(point.x, -root - along, r),
        principal,
        Vectors.scale(principal.clone(), -1));
  }

  @Override
  public double[] x() {
    return x.clone();
  }

  @Override
  public double[] relaxedX() {
    return relaxedX.clone();
  }

  @Override
  public double[] sigma() {
    return sigma.clone();
  }

  @Override
  public DenseMatrix lifting() {
    return lifting.copy();
  }

  @Override
  public String toString() {
    return Text.describe(this);
  }
}
