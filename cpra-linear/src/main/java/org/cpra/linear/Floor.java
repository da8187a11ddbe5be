package org.cpra.linear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/**
 * Bounds ℓ such that σ ≥ ℓ implies G(σ) ⪰ 0: the problem's own, or those that diagonal dominance
 * gives (Gershgorin, 1931). They exist only if every Cₖ is positive semidefinite, and can lie far
 * inside the cone.
 */
final class Floor {
  // The floor of a multiplier that G does not depend on: no scaled problem's comes near it.
  private static final double NONE = -1e6;

  // An eigenvalue above minus this share of the largest is the rounding of a zero.
  private static final double ROUNDING = 1e-13;

  // A Cₖ on more nodes counts as semidefinite only by its diagonal.
  private static final int LARGEST_DECOMPOSED = 500;

  // A start lies at most 1 above the floor, and is drawn this often halfway to it to fit V*'s
  // domain.
  private static final int HALVINGS = 40;

  private Floor() {}

  static Optional<double[]> of(CanonicalProblem problem, CompiledProblem compiled) {
    CanonicalFunction function = problem.function();
    return problem
        .sigmaFloor()
        .or(() -> derive(compiled))
        .map(
            bounds -> {
              double[] floor = new double[bounds.length];
              Arrays.setAll(
                  floor,
                  k ->
                      Math.max(
                          compiled.entries(k) == 0 ? NONE : bounds[k],
                          function.role(k) == CanonicalFunction.Role.INEQUALITY
                              ? 0
                              : Double.NEGATIVE_INFINITY));
              return floor;
            })
        .filter(floor -> problem.sigmaFloor().isPresent() || above(floor, function).isPresent());
  }

  /** A σ above the floor and inside the domain of V*, near the function's own interior point. */
  static Optional<double[]> above(double[] floor, CanonicalFunction function) {
    double[] inside = function.interior();
    double[] sigma = new double[floor.length];
    for (int t = 0; t < HALVINGS; t++) {
      double clearance = Math.scalb(1.0, -t);
      Arrays.setAll(sigma, k -> Math.max(floor[k] + clearance, inside[k] * Math.sqrt(clearance)));
      if (Double.isFinite(function.conjugate(sigma))) {
        return Optional.of(sigma);
      }
    }
    return Optional.empty();
  }

  /**
   * Each measure in turn covers what the rows that it dominates still lack. Those on few nodes go
   * first, as they waste least.
   */
  private static Optional<double[]> derive(CompiledProblem compiled) {
    double[] lack = Vectors.plus(ScalarMatrices.rowSums(compiled.a()), -1, compiled.a().diagonal);
    Arrays.setAll(lack, i -> lack[i] - Math.abs(compiled.a().diagonal[i]));
    double[] floor = new double[compiled.measures()];
    int[] start = compiled.supportStart();
    boolean convex =
        compiled.nodes() <= LARGEST_DECOMPOSED
            && isSemidefinite(rows(ScalarMatrices.toDense(compiled.a())));
    for (int k :
        IntStream.range(0, floor.length)
            .boxed()
            .sorted(Comparator.comparingInt(k -> start[k + 1] - start[k]))
            .toList()) {
      double[] margins = margins(compiled, k);
      if (Arrays.stream(margins).anyMatch(margin -> margin < 0)) {
        if (margins.length > LARGEST_DECOMPOSED || !isSemidefinite(compiled.dense(k))) {
          return Optional.empty();
        }
        continue;
      }
      for (int s = 0; !convex && s < margins.length; s++) {
        floor[k] =
            margins[s] > 0
                ? Math.max(floor[k], lack[compiled.support()[start[k] + s]] / margins[s])
                : floor[k];
      }
      for (int s = 0; s < margins.length; s++) {
        lack[compiled.support()[start[k] + s]] -= floor[k] * margins[s];
      }
    }
    double rounding = ROUNDING * Vectors.maxAbs(ScalarMatrices.rowSums(compiled.a()));
    return convex || Arrays.stream(lack).allMatch(left -> left <= rounding)
        ? Optional.of(floor)
        : Optional.empty();
  }

  /** By how much each diagonal entry of Cₖ exceeds the rest of its row. */
  private static double[] margins(CompiledProblem compiled, int k) {
    int first = compiled.supportStart()[k];
    double[] margins = new double[compiled.supportStart()[k + 1] - first];
    compiled.forEachEntry(
        k,
        (i, j, value) -> {
          margins[i - first] += i == j ? value : -Math.abs(value);
          margins[j - first] -= i == j ? 0 : Math.abs(value);
        });
    return margins;
  }

  private static double[][] rows(DenseMatrix matrix) {
    int n = matrix.rows();
    return IntStream.range(0, n)
        .mapToObj(i -> Arrays.copyOfRange(matrix.data(), i * n, (i + 1) * n))
        .toArray(double[][]::new);
  }

  private static boolean isSemidefinite(double[][] matrix) {
    double[] values = Eigen.of(matrix).values();
    return values[values.length - 1] >= -ROUNDING * Vectors.maxAbs(values);
  }
}
