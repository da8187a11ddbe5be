package org.cpra.core.spi;

import java.util.List;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Duality;
import org.cpra.linalg.sparse.Vectors;

/** Turns a relaxation's pair (x, L) into a point of the problem. */
final class Rounding {
  private Rounding() {}

  /** A point with its value of P. */
  record Rounded(double[] x, double objective) {}

  /** The best of x and a few points that L suggests, each after the problem's own rounding. */
  static Rounded best(CanonicalProblem problem, PrimalDual point) {
    Rounded best = round(problem, point.x().clone());
    for (double[] candidate : candidates(point, problem.copies())) {
      Rounded rounded = round(problem, candidate);
      best = rounded.objective < best.objective ? rounded : best;
    }
    return best;
  }

  private static Rounded round(CanonicalProblem problem, double[] x) {
    double[] rounded = problem.round(x);
    return new Rounded(rounded, Duality.primal(problem, rounded));
  }

  /**
   * Points that are optimal where G is singular at the solution, so that L does not vanish: x + tr,
   * for R's first column r, with the relaxation's second moment along r; and the leading principal
   * component of [x r], with either sign.
   */
  private static List<double[]> candidates(PrimalDual point, int copies) {
    if (copies > 1 || point.lifting().columns() == 0) {
      return List.of();
    }
    double[] x = point.x();
    double[] r = Vectors.columns(point.lifting().data(), point.lifting().columns(), 0, 1);
    double along = Vectors.dot(r, x) / Vectors.dot(r, r);
    if (!Double.isFinite(along)) {
      return List.of();
    }
    double root = Math.hypot(along, 1);
    double angle = Math.atan2(2 * Vectors.dot(r, x), Vectors.dot(x, x) - Vectors.dot(r, r)) / 2;
    double[] principal =
        Vectors.plus(Vectors.scale(x.clone(), Math.cos(angle)), Math.sin(angle), r);
    return List.of(
        Vectors.plus(x, root - along, r),
        Vectors.plus(x, -root - along, r),
        principal,
        Vectors.scale(principal.clone(), -1));
  }
}
