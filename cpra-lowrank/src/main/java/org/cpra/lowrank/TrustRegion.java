package org.cpra.lowrank;

import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.linalg.sparse.ConjugateGradient;
import org.cpra.linalg.sparse.Vectors;

/** Newton steps by truncated conjugate gradients, which need products with the Hessian alone. */
final class TrustRegion implements Descent {

  private final BooleanSupplier stop;
  private final int mostProducts;
  private double radius;

  TrustRegion(Landscape landscape, Landscape.Point start, BooleanSupplier stop) {
    // Inequalities switch on and off within a step, so an accurate Newton step is wasted on them.
    boolean kinked =
        IntStream.range(0, start.sigma().length)
            .anyMatch(k -> landscape.function().role(k) == CanonicalFunction.Role.INEQUALITY);
    mostProducts = kinked ? 20 : 400;
    this.stop = stop;
    radius = Math.max(1e-3, Vectors.norm(start.y())) / 4;
  }

  @Override
  public Landscape.Point step(Landscape landscape, Landscape.Point from) {
    var solution =
        new ConjugateGradient(0.15, mostProducts, radius, stop)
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
