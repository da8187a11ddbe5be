package org.cpra.core.certify;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/** Cheap ways to a σ strictly inside the domain of V* with G(σ) ≻ 0. */
final class Interior {

  // Steps to try, as multiples of the one that changes G by its own size: the likeliest first.
  private static final double[] STEPS = {2, 0.1, 50, 1e-3, 1e4, 0};

  // This share of a step must be inside too, which keeps the point well away from the boundary.
  private static final double CLEARANCE = 0.75;

  private Interior() {}

  /** The declared point, or one reached by moving each σₖ the way of tr Cₖ. */
  static Optional<double[]> guess(
      CanonicalProblem problem, CompiledProblem compiled, CertificateChecker checker) {
    Optional<double[]> declared = problem.interior();
    // A scaled problem may be huge, so its word is taken; a wrong point only costs it a bound.
    if (declared.isPresent()
        && (problem.isScaled() || checker.checkDefinite(declared.get()).isPresent())) {
      return declared;
    }
    CanonicalFunction function = problem.function();
    double[] centre = function.interior();
    double[] way = compiled.contract((i, j) -> i == j ? 1 : 0);
    for (int k = 0; k < way.length; k++) {
      way[k] = way[k] < 0 && centre[k] > 0 ? 0 : Math.signum(way[k]);
    }
    double reach = Vectors.maxAbs(ScalarMatrices.rowSums(compiled.combination(way)));
    double unit =
        reach == 0
            ? 0
            : Math.max(1, Vectors.maxAbs(ScalarMatrices.rowSums(compiled.g(centre)))) / reach;
    for (double step : STEPS) {
      double[] sigma = Vectors.plus(centre, step * unit, way);

      if (isInside(compiled, checker, Vectors.plus(centre, CLEARANCE * step * unit, way))
          && isInside(compiled, checker, sigma)) {
        return Optional.of(sigma);
      }
    }
    return Optional.empty();
  }

  private static boolean isInside(
      CompiledProblem compiled, CertificateChecker checker, double[] sigma) {
    return Arrays.stream(compiled.g(sigma).diagonal).allMatch(entry -> entry > 0)
        && checker.checkDefinite(sigma).isPresent();
  }
}
