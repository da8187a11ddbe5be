package org.cpra.matrix;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.Quadratic;
import org.cpra.core.Termination;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.PrimalDual;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/**
 * The relaxation inside the ball ½‖x‖² + tr L ≤ T, for a problem with no interior point at hand.
 * The ball's multiplier τ adds τI to G(σ), so a start is easy, and variables that enter only
 * linearly get a row in the cone. If the solution lies inside, τ vanishes with the gap. This is the
 * big-M method of Vandenberghe and Boyd (SIAM Review 38, 1996), and costs up to three solves.
 */
final class Ball {
  // T for each variable of a scaled problem. A larger ball costs digits, so it is tried only on
  // need.
  private static final double[] SIZES = {1e1, 1e4, 1e7};

  // The ball is in the way if the solution fills more than this share of it and τ is not
  // negligible.
  private static final double FULL = 0.9;

  private Ball() {}

  /** Solves one relaxation from an interior σ, after that many earlier iterations. */
  interface Method {
    PotentialReduction.Finish<PrimalDual> solve(
        CompiledProblem compiled, CanonicalFunction function, double[] interior, int earlier);
  }

  static PotentialReduction.Finish<PrimalDual> solve(
      CanonicalProblem problem, Method method, DoubleUnaryOperator allowedGap) {
    int m = problem.function().size();
    int nodes = problem.variables() / problem.copies();
    CanonicalFunction function =
        Functions.sum(List.of(problem.function(), Functions.inequality(1)));
    int iterations = 0;
    int safeguards = 0;
    for (int s = 0; ; s++) {
      double size = SIZES[s] * problem.variables();
      Quadratic.Builder ball = Quadratic.builder();
      IntStream.range(0, nodes).forEach(i -> ball.c(i, i, 1 / size));
      CompiledProblem compiled =
          new CompiledProblem(
              nodes,
              problem.copies(),
              problem.quadraticPart(),
              m + 1,
              k -> k < m ? problem.measure(k) : ball.build());
      double[] start = Arrays.copyOf(problem.function().interior(), m + 1);
      start[m] = 2 * size * (1 + Vectors.maxAbs(ScalarMatrices.rowSums(compiled.g(start))));
      PotentialReduction.Finish<PrimalDual> finish =
          method.solve(compiled, function, start, iterations);
      PrimalDual end = finish.point();
      iterations = finish.iterations();
      safeguards += finish.safeguardSteps();
      double filled =
          (Vectors.dot(end.x(), end.x()) + Vectors.dot(end.lifting().data(), end.lifting().data()))
              / (2 * size);
      boolean inTheWay =
          filled > FULL
              && end.sigma()[m] > allowedGap.applyAsDouble(1)
              && !isLimit(finish.termination());
      if (!inTheWay || s == SIZES.length - 1) {
        Termination termination =
            inTheWay
                ? new Termination(
                    Termination.Reason.NO_INTERIOR,
                    "the relaxation has no lower bound: to working precision, no sigma in the domain of V* makes G(sigma) positive semidefinite")
                : finish.termination();
        return new PotentialReduction.Finish<>(
            new PrimalDual(end.x(), Arrays.copyOf(end.sigma(), m), end.lifting()),
            termination,
            iterations,
            safeguards);
      }
    }
  }

  private static boolean isLimit(Termination termination) {
    return EnumSet.of(
            Termination.Reason.ITERATION_LIMIT,
            Termination.Reason.TIME_LIMIT,
            Termination.Reason.CANCELLED)
        .contains(termination.reason());
  }
}
