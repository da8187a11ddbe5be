package org.cpra.lowrank;

import java.util.function.BooleanSupplier;
import org.cpra.linalg.sparse.internal.ConjugateGradient;
import org.cpra.linalg.sparse.internal.Vectors;

/** Newton steps by truncated conjugate gradients, which need products with the Hessian alone. */
final class TrustRegion implements Descent {
  private static final int MOST_PRODUCTS = 400;

  private final BooleanSupplier stop;
  private double radius;

  TrustRegion(Landscape.Point start, BooleanSupplier stop) {
    this.stop = stop;
    radius = Math.max(1e-3, Vectors.norm(start.y())) / 4;
  }

  @Override
  public Landscape.Point step(Landscape landscape, Landscape.Point from) {
    var solution =
        new ConjugateGradient(0.1, MOST_PRODUCTS, radius, stop)
            .solve(landscape.hessian(from), residual -> residual, from.gradient());
    Landscape.Point to = landscape.at(Vectors.plus(from.y(), -1, solution.x()), from.width());
    double quality = Descent.quality(from, to, solution.decrease());
    if (!(quality > 0.25) && solution.norm() > 0) {
      radius = solution.norm() / 4;
    } else if (quality > 0.75 && solution.end() == ConjugateGradient.End.BOUNDARY) {
      radius *= 2;
    }
    return quality > 0.05 ? to : from;
  }
}
