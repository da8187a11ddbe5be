package org.cpra.core.internal;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/** Cheap ways to a σ strictly inside the domain of V* with G(σ) ≻ 0. */
public final class Interior {
  private Interior() {}

  /** The declared point, or one reached by moving each σₖ the way of tr Cₖ. */
  public static Optional<double[]> guess(
      CanonicalProblem problem, Structure structure, Prover prover) {
    Optional<double[]> declared = problem.interior();
    if (declared.isPresent()) {
      return declared;
    }
    CanonicalFunction function = problem.function();
    double[] centre = function.interior();
    double[] way = structure.contract((i, j) -> i == j ? 1 : 0);
    for (int k = 0; k < way.length; k++) {
      way[k] = way[k] < 0 && centre[k] > 0 ? 0 : Math.signum(way[k]);
    }
    double reach = Vectors.maxAbs(ScalarMatrices.rowSums(structure.combination(way)));
    double unit =
        reach == 0
            ? 0
            : Math.max(1, Vectors.maxAbs(ScalarMatrices.rowSums(structure.g(centre)))) / reach;
    for (double step : new double[] {2, 0.1, 50, 1e-3, 1e4, 0}) {
      double[] sigma = Vectors.plus(centre, step * unit, way);
      // The test at half the step keeps the point well away from the boundary.
      if (isInside(structure, prover, Vectors.plus(centre, 0.75 * step * unit, way))
          && isInside(structure, prover, sigma)) {
        return Optional.of(sigma);
      }
    }
    return Optional.empty();
  }

  private static boolean isInside(Structure structure, Prover prover, double[] sigma) {
    return Arrays.stream(structure.g(sigma).diagonal).allMatch(entry -> entry > 0)
        && prover.prove(sigma).isPresent();
  }
}
