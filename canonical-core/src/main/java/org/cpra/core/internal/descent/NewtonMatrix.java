package org.cpra.core.internal.descent;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.NormalPattern;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.ConjugateGradient;
import org.cpra.linalg.sparse.Factorization;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Symbolic;
import org.cpra.linalg.sparse.SymmetricOperator;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The matrix G + JᵀWJ of a Newton step, damped until it is definite. Long rows and the couplings
 * within W stay out of the factorization, which then preconditions conjugate gradients.
 */
final class NewtonMatrix {
  // Rows on more nodes than this would make a large matrix dense. A small one may as well be.
  private static final int LONG_ROW = 60;
  private static final int SMALL = 400;

  // The diagonal that holds a variable still.
  private static final double CLAMP = 1e40;

  // Damping below this share of the diagonal is lost in rounding; it grows until that overflows.
  private static final double LEAST_DAMPING = 1e-15;
  private static final double MOST_DAMPING = 1e100;
  private static final double DAMPING_GROWTH = 8;

  // With the factorization as its preconditioner, a few steps reach this.
  private static final double CG_TOLERANCE = 1e-10;
  private static final int CG_STEPS = 200;

  // A usual descent's factorizations, which decide whether a native back end pays.
  private static final double FACTORIZATIONS = 30;

  // Inverse iteration with a barely definite matrix converges long before this.
  private static final int INVERSE_ITERATIONS = 25;

  private final CompiledProblem compiled;
  private final SolveContext context;
  private final NormalPattern normal;
  private final Symbolic symbolic;
  private final Factorization factor;

  NewtonMatrix(CompiledProblem compiled, SolveContext context) {
    this.compiled = compiled;
    this.context = context;
    normal = new NormalPattern(compiled, compiled.nodes() <= SMALL ? SMALL : LONG_ROW);
    symbolic = Symbolic.of(normal.pattern());
    factor =
        context
            .backend(FACTORIZATIONS * flops())
            .factorization(symbolic, compiled.copies(), context.threads());
  }

  double flops() {
    return symbolic.flops(compiled.copies());
  }

  /** Valid until the next call. Empty if the matrix is not finite, or the solve must stop. */
  Optional<Factored> factor(
      BlockMatrix g,
      double[] jacobian,
      SparseMatrix weights,
      boolean[] fixed,
      double leastDamping) {
    int width = compiled.copies();
    double[] diagonal = ScalarMatrices.diagonal(weights);
    BlockMatrix matrix = new BlockMatrix(normal.pattern(), width);
    normal.addNormal(jacobian, width, new double[][] {diagonal}, matrix);
    normal.addG(g, 1, width, matrix, 0, 0);
    double[] plain = matrix.diagonal.clone();
    double rounding = LEAST_DAMPING * Vectors.maxAbs(plain) + Double.MIN_NORMAL;
    boolean exact =
        ScalarMatrices.isDiagonal(weights)
            && IntStream.range(0, diagonal.length)
                .allMatch(k -> diagonal[k] == 0 || normal.includes(k));
    for (double damping = leastDamping;
        damping < MOST_DAMPING && Double.isFinite(rounding) && !context.shouldStop();
        damping = Math.max(LEAST_DAMPING, Math.max(rounding, DAMPING_GROWTH * damping))) {
      for (int i = 0; i < fixed.length; i++) {
        int at = matrix.diagonalIndex(i);
        matrix.diagonal[at] = fixed[i] ? CLAMP : plain[at] * (1 + LEAST_DAMPING) + damping;
      }
      if (factor.factor(matrix, context::shouldStop)) {
        return Optional.of(
            new Factored(g, jacobian, weights, fixed, damping, damping > leastDamping, exact));
      }
    }
    return Optional.empty();
  }

  /** One factorization. */
  final class Factored {
    final double damping;

    /** Whether the least damping was not enough. */
    final boolean indefinite;

    private final BlockMatrix g;
    private @Nullable SymmetricOperator timesG;
    private final double[] jacobian;
    private final SparseMatrix weights;
    private final boolean[] fixed;
    private final boolean exact;

    private Factored(
        BlockMatrix g,
        double[] jacobian,
        SparseMatrix weights,
        boolean[] fixed,
        double damping,
        boolean indefinite,
        boolean exact) {
      this.g = g;
      this.jacobian = jacobian;
      this.weights = weights;
      this.fixed = fixed;
      this.damping = damping;
      this.indefinite = indefinite;
      this.exact = exact;
    }

    double[] solve(double[] right) {
      if (exact) {
        return precondition(right);
      }
      double ridge = indefinite ? 0 : damping;
      ConjugateGradient.Solution solution =
          new ConjugateGradient(CG_TOLERANCE, CG_STEPS)
              .solve(
                  (v, result) ->
                      System.arraycopy(Vectors.plus(times(v), ridge, v), 0, result, 0, v.length),
                  this::precondition,
                  masked(right.clone()));
      return solution.decrease() > 0 ? solution.x() : precondition(right);
    }

    /** The undamped matrix times a vector. */
    double[] times(double[] v) {
      if (timesG == null) {
        timesG = context.backend(0).product(g, compiled.copies());
      }
      double[] product = new double[v.length];
      timesG.apply(v, product);
      compiled.addTransposed(jacobian, compiled.copies(), weighted(jacobianTimes(v)), product);
      return masked(product);
    }

    double[] jacobianTimes(double[] v) {
      double[] change = new double[compiled.measures()];
      Arrays.setAll(change, k -> compiled.rowTimes(k, jacobian, compiled.copies(), v));
      return change;
    }

    double[] weighted(double[] change) {
      double[] result = new double[change.length];
      for (int k = 0; k < result.length; k++) {
        for (int at = weights.rowStarts()[k]; at < weights.rowStarts()[k + 1]; at++) {
          result[k] += weights.values()[at] * change[weights.columnIndices()[at]];
        }
      }
      return result;
    }

    /** JᵀW times a change of the measures. */
    double[] force(double[] change) {
      double[] force = new double[fixed.length];
      compiled.addTransposed(jacobian, compiled.copies(), weighted(change), force);
      return force;
    }

    /** The unit vector of about the least curvature. */
    double[] softest(SplittableRandom random) {
      double[] v = Vectors.random(fixed.length, random);
      for (int t = 0; t < INVERSE_ITERATIONS; t++) {
        v = precondition(v);
        Vectors.scale(v, 1 / Vectors.norm(v));
      }
      return v;
    }

    private double[] precondition(double[] right) {
      return masked(factor.solve(masked(right.clone())));
    }

    private double[] masked(double[] v) {
      for (int i = 0; i < v.length; i++) {
        v[i] = fixed[i] ? 0 : v[i];
      }
      return v;
    }
  }
}
