package org.cpra.core.internal.descent;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.cpra.core.spi.PrimalDual;
import org.cpra.linalg.sparse.Vectors;

/** The points that a relaxation's pair (x, L) suggests. */
final class Draws {
  private Draws() {}

  /** One draw from the normal distribution N(x, 2L), with each copy drawn alone. */
  static double[] normal(PrimalDual point, int copies, SplittableRandom random) {
    double[] x = point.x().clone();
    int width = point.lifting().columns();
    for (int c = 0; c < copies; c++) {
      double[] weights = new double[width];
      Arrays.setAll(weights, t -> random.nextGaussian());
      for (int i = 0; i < x.length / copies; i++) {
        x[i * copies + c] += Vectors.dot(point.lifting().data(), i * width, weights, 0, width);
      }
    }
    return x;
  }

  /**
   * Points that are optimal where G is singular at the solution, so that L does not vanish: x + tr,
   * for R's first column r, with the relaxation's second moment along r; and the leading principal
   * component of [x r], with either sign.
   */
  static List<double[]> principal(PrimalDual point, int copies) {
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
