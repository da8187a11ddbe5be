package org.cpra.core.internal.program;

import java.util.Optional;
import org.cpra.core.certify.Directed;

/**
 * z = y·f(w) and p = y·w, in the variables z, p and y. For y ≥ 0, each line that supports f gives a
 * plane, so it is convex where f is (Rockafellar, <i>Convex Analysis</i>, section 5).
 */
public record Perspective(int[] variables, CurveLink base) implements Link {
  // The weight of y gives way by this share, so that sums of planes have no slope along it.
  private static final double SPARE = 1e-12;

  @Override
  public double most(double[] weights, Box box) {
    int y = variables[2];
    double slope = Directed.addUp(base.most(weights, box), weights[2]);
    return box.lower(y) >= 0 && Double.isFinite(slope)
        ? Directed.multiplyUp(slope, slope > 0 ? box.upper(y) : box.lower(y))
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public double excess(double[] point) {
    return point[2] > 0 ? point[2] * base.excess(ratios(point)) : 0;
  }

  private static double[] ratios(double[] point) {
    return new double[] {point[0] / point[2], point[1] / point[2]};
  }

  @Override
  public Optional<double[]> separate(double[] point, double[] units, Box box) {
    double[] ratios = ratios(point);
    double inside = box.clip(base.argument(), ratios[1]);
    return base.separate(new double[] {ratios[0], inside}, units, box)
        .map(
            line -> {
              double most = base.most(line, box);
              return new double[] {
                line[0], line[1], -most - SPARE * (Math.abs(most) + Math.abs(line[1] * inside))
              };
            });
  }

  @Override
  public double[] constants() {
    return base.constants();
  }
}
