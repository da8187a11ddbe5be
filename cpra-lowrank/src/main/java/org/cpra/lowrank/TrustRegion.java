package org.cpra.lowrank;

import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.linalg.sparse.ConjugateGradient;
import org.cpra.linalg.sparse.Vectors;

/**
 * The Riemannian trust-region method (Absil, Baker and Gallivan, Found. Comput. Math. 7, 2007):
 * Newton steps by truncated conjugate gradients. A step costs up to 400 products with the Hessian.
 * There is no preconditioner, so badly scaled problems are slow.
 */
final class TrustRegion implements Descent {

  // Products a step. Inequalities switch on and off within one, so accuracy is wasted on them.
  private static final int SMOOTH_PRODUCTS = 400;
  private static final int KINKED_PRODUCTS = 20;

  // The fall in the residual that ends a step: rough steps gain most for their products.
  private static final double FORCING = 0.15;

  // The radius starts at a quarter of ‖Y‖, or of this for a start at the origin.
  private static final double LEAST_SIZE = 1e-3;

  // The least quality of a step that is taken.
  private static final double ACCEPTED = 0.05;

  private final BooleanSupplier stop;
  private final int mostProducts;
  private double radius;

  TrustRegion(FactoredLagrangian lagrangian, FactoredLagrangian.Point start, BooleanSupplier stop) {

    boolean kinked =
        IntStream.range(0, start.sigma().length)
            .anyMatch(k -> lagrangian.function().role(k) == CanonicalFunction.Role.INEQUALITY);
    mostProducts = kinked ? KINKED_PRODUCTS : SMOOTH_PRODUCTS;
    this.stop = stop;
    radius = Math.max(LEAST_SIZE, Vectors.norm(start.y())) / 4;
  }

  @Override
  public FactoredLagrangian.Point step(
      FactoredLagrangian lagrangian, FactoredLagrangian.Point from) {
    var solution =
        new ConjugateGradient(FORCING, mostProducts, radius, stop)
            .solve(lagrangian.hessian(from), residual -> residual, from.gradient());
    FactoredLagrangian.Point to =
        lagrangian.at(Vectors.plus(from.y(), -1, solution.x()), from.width());
    double quality = Descent.quality(from, to, solution.decrease());
    if (!(quality > POOR) && solution.norm() > 0) {
      radius = solution.norm() / 4;
    } else if (quality > GOOD && solution.end() == ConjugateGradient.End.BOUNDARY) {
      radius *= 2;
    }
    return quality > ACCEPTED ? to : from;
  }
}
