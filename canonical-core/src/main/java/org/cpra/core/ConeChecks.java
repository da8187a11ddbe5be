package org.cpra.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The checks of {@link ProblemChecker} that concern definiteness: of ∇²V, and of G where the
 * problem declares it.
 */
final class ConeChecks {
  // V may be convex near the origin alone, so it is sampled from a sixty-fourth of the problem's
  // size to 64 times it.
  private static final int OCTAVES = 6;
  private static final int POINTS_AN_OCTAVE = 4;

  // Multipliers are raised from the floor by powers of 16 up to this one, either way.
  private static final int RISES = 5;

  // Beyond this order, only a matrix's diagonal is looked at.
  private static final int LARGEST_DECOMPOSED = 300;

  private ConeChecks() {}

  static List<ProblemChecker.Mismatch> all(CanonicalProblem problem) {
    List<ProblemChecker.Mismatch> found = new ArrayList<>();
    checkConvexity(problem, found);
    problem.sigmaFloor().ifPresent(floor -> checkFloor(problem, floor, found));
    if (problem.interior().isPresent() && !isInterior(problem, problem.interior().get())) {
      String check = "the interior point is inside the domain of V*, with G definite";
      found.add(new ProblemChecker.Mismatch(check, -1, 1));
    }
    return found;
  }

  private static void checkConvexity(
      CanonicalProblem problem, List<ProblemChecker.Mismatch> found) {
    CanonicalFunction function = problem.function();
    SplittableRandom random = new SplittableRandom(1);
    Scaling scaling = Scaling.of(problem, new SolveContext(SolverOptions.defaults()));
    double[] last = problem.lambda(scaling.centre());
    for (int t = -OCTAVES * POINTS_AN_OCTAVE; t <= OCTAVES * POINTS_AN_OCTAVE; t++) {
      double[] step =
          Vectors.scale(
              Vectors.random(problem.variables(), random),
              Math.pow(2, (double) t / POINTS_AN_OCTAVE));
      for (double[] x :
          List.of(step, Vectors.plus(scaling.centre(), 1, scaling.restoreStep(step)))) {
        double[] xi = problem.lambda(x);
        double[] slopes = function.gradient(xi);
        double rise = function.value(last) - function.value(xi);
        double tangent = Vectors.dot(slopes, Vectors.plus(last, -1, xi));
        // Where V overflows there is nothing to compare.
        if (Double.isFinite(rise + tangent)) {
          double size =
              Math.abs(function.value(last))
                  + Math.abs(function.value(xi))
                  + Vectors.norm(slopes) * (Vectors.norm(xi) + Vectors.norm(last));
          found.add(
              new ProblemChecker.Mismatch(
                  "V is convex", -1, size == 0 ? 0 : (tangent - rise) / size));
          found.add(indefiniteness("V is convex", -1, function.hessian(xi), null));
          last = xi;
        }
      }
    }
  }

  private static void checkFloor(
      CanonicalProblem problem, double[] floor, List<ProblemChecker.Mismatch> found) {
    String check = "G is semidefinite from sigmaFloor on";
    if (floor.length != problem.function().size()) {
      found.add(new ProblemChecker.Mismatch(check, -1, 1));
      return;
    }
    SparseMatrix a = problem.g(new double[floor.length]);
    found.add(indefiniteness(check, -1, problem.g(floor), a));
    for (int k = 0; k < floor.length; k++) {
      for (int t = -RISES; t <= RISES; t++) {
        double[] sigma = floor.clone();
        sigma[k] += Math.pow(16, t) * (floor[k] == 0 ? 1 : Math.abs(floor[k]));
        double[] alone = problem.function().interior().clone();
        alone[k] = sigma[k];
        if (Double.isFinite(problem.function().conjugate(alone))) {
          found.add(indefiniteness(check, k, problem.g(sigma), a));
        }
      }
    }
  }

  private static boolean isInterior(CanonicalProblem problem, double[] sigma) {
    CanonicalFunction function = problem.function();
    return sigma.length == function.size()
        && IntStream.range(0, sigma.length)
            .allMatch(k -> sigma[k] > 0 || function.role(k) != CanonicalFunction.Role.INEQUALITY)
        && Double.isFinite(Vectors.maxAbs(function.conjugateGradient(sigma)))
        && Arrays.stream(ScalarMatrices.diagonal(problem.g(sigma))).allMatch(entry -> entry > 0)
        && new CertificateChecker(problem, new SolveContext(SolverOptions.defaults()))
            .checkDefinite(sigma)
            .isPresent();
  }

  /**
   * Minus the least eigenvalue, with each row on its own scale, or on that of a matrix which it may
   * have cancelled.
   */
  private static ProblemChecker.Mismatch indefiniteness(
      String check, int index, SparseMatrix matrix, @Nullable SparseMatrix cancelled) {
    int n = matrix.rows();
    double[] scale = new double[n];
    Arrays.setAll(
        scale,
        i ->
            Math.sqrt(
                Math.max(largest(matrix, i), cancelled == null ? 0 : largest(cancelled, i))
                    + Double.MIN_NORMAL));
    double least =
        IntStream.range(0, n)
            .mapToDouble(i -> matrix.get(i, i) / scale[i] / scale[i])
            .min()
            .orElse(0);
    if (n <= LARGEST_DECOMPOSED
        && !ScalarMatrices.isDiagonal(matrix)
        && Double.isFinite(Vectors.maxAbs(matrix.values()))) {
      double[][] scaled = new double[n][];
      Arrays.setAll(
          scaled,
          i ->
              IntStream.range(0, n)
                  .mapToDouble(j -> matrix.get(i, j) / scale[i] / scale[j])
                  .toArray());
      least = Eigen.of(scaled).values()[n - 1];
    }
    return new ProblemChecker.Mismatch(check, index, Double.isNaN(least) ? 0 : -least);
  }

  private static double largest(SparseMatrix matrix, int row) {
    return Vectors.maxAbs(
        Arrays.copyOfRange(matrix.values(), matrix.rowStarts()[row], matrix.rowStarts()[row + 1]));
  }
}
