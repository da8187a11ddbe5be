package org.cpra.linear;

import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/**
 * One measure's 4×3 block of JH in closed form. With v = ∂²V* / ∂σₖ², its rows are (v, −1, 0), (−1,
 * 0, 1), (0, w, λ) and (0, 1, 0), and the unit vector along (λ, vλ, −v, λ + vw) is normal to its
 * range.
 */
final class MeasureBlock {
  /** The first row of the pseudo-inverse. */
  final double[] first = new double[4];

  private final Linearization at;
  private final double[] curvatures;
  private final double[] normal = new double[4];
  private double curvature;
  private double lambda;
  private double slack;

  MeasureBlock(Linearization at) {
    this.at = at;
    curvatures = ScalarMatrices.diagonal(at.curvature());
  }

  void select(int k) {
    curvature = curvatures[k];
    lambda = at.lambda()[k];
    slack = at.w()[k];
    normal[0] = lambda;
    normal[1] = curvature * lambda;
    normal[2] = -curvature;
    normal[3] = lambda + curvature * slack;
    Vectors.scale(normal, 1 / Vectors.norm(normal));
    // The first row of a left inverse, by the larger pivot, projected on the range.
    boolean curved = curvature >= lambda;
    first[0] = curved ? 1 / curvature : 0;
    first[1] = curved ? 0 : -1;
    first[2] = curved ? 0 : 1 / lambda;
    first[3] = curved ? 1 / curvature : -slack / lambda;
    Vectors.addScaled(first, -Vectors.dot(first, normal), normal);
  }

  /** (Πh)₁. */
  double projectFirst(double h1, double h2, double h3, double h4) {
    return normal[0] * alongNormal(h1, h2, h3, h4);
  }

  /** u = A⁺h. */
  void pseudoInverse(double h1, double h2, double h3, double h4, double[] u) {
    double off = alongNormal(h1, h2, h3, h4);
    u[0] = first[0] * h1 + first[1] * h2 + first[2] * h3 + first[3] * h4;
    u[1] = h4 - off * normal[3];
    u[2] = h2 - off * normal[1] + u[0];
  }

  private double alongNormal(double h1, double h2, double h3, double h4) {
    return normal[0] * h1 + normal[1] * h2 + normal[2] * h3 + normal[3] * h4;
  }
}
