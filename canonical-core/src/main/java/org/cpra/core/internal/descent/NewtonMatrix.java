package org.cpra.core.internal.descent;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.NormalPattern;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.ConjugateGradient;
import org.cpra.linalg.sparse.Engine;
import org.cpra.linalg.sparse.Factorization;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Symbolic;
import org.cpra.linalg.sparse.SymmetricOperator;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The matrix G + JᵀWJ of a Newton step, damped until it is definite. A long row borders it as a
 * node of its own, with a negative pivot. The couplings within W stay out of the factorization,
 * which then preconditions conjugate gradients.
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

  // Curvature above this is none that a step could use.
  private static final double NEGATIVE_CURVATURE = -1e-7;

  // Large weights cost a step its digits, which so many refinements win back.
  private static final int REFINEMENTS = 4;
  private static final double REFINED = 1e-10;

  /** A change in x, and in σ. */
  record Change(double[] x, double[] sigma) {}

  private final CompiledProblem compiled;
  private final SolveContext context;
  private final NormalPattern normal;
  private final int[] longRows;
  private final Adjacency pattern;
  private final Symbolic symbolic;
  private final Factorization factor;

  NewtonMatrix(CompiledProblem compiled, SolveContext context) {
    this.compiled = compiled;
    this.context = context;
    normal = new NormalPattern(compiled, compiled.nodes() <= SMALL ? SMALL : LONG_ROW);
    longRows = IntStream.range(0, compiled.measures()).filter(k -> !normal.includes(k)).toArray();
    pattern = longRows.length == 0 ? normal.pattern() : bordered();
    symbolic = Symbolic.of(pattern, context::shouldStop);
    Engine engine = context.backend(FACTORIZATIONS * flops());
    factor =
        longRows.length == 0
            ? engine.factorization(symbolic, compiled.copies(), context.threads())
            : Ldlt.quasiDefinite(
                symbolic, compiled.copies(), compiled.nodes(), engine, context.threads());
  }

  private Adjacency bordered() {
    Adjacency inner = normal.pattern();
    Adjacency.Builder edges = new Adjacency.Builder();
    IntStream.range(0, inner.edges()).forEach(e -> edges.edge(inner.from[e], inner.to[e]));
    for (int r = 0; r < longRows.length; r++) {
      for (int s = compiled.supportStart()[longRows[r]];
          s < compiled.supportStart()[longRows[r] + 1];
          s++) {
        edges.edge(compiled.support()[s], inner.nodes + r);
      }
    }
    return edges.build(inner.nodes + longRows.length);
  }

  /** Each long row, times the root of its weight, as the first column of its node. */
  private void addBorder(double[] jacobian, double[] weights, BlockMatrix matrix) {
    int width = matrix.block;
    int at = normal.pattern().edges() * width;
    for (int k : longRows) {
      for (int t = compiled.supportStart()[k] * width;
          t < compiled.supportStart()[k + 1] * width;
          t++) {
        matrix.offDiagonal[at++ * width] = Math.sqrt(weights[k]) * jacobian[t];
      }
    }
    for (int i = compiled.nodes() * width; i < matrix.order(); i++) {
      matrix.diagonal[matrix.diagonalIndex(i)] = -1;
    }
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
    BlockMatrix matrix = new BlockMatrix(pattern, width);
    normal.addNormal(jacobian, width, new double[][] {diagonal}, matrix);
    normal.addG(g, 1, width, matrix, 0, 0);
    double[] plain = matrix.diagonal.clone();
    double rounding = LEAST_DAMPING * Vectors.maxAbs(plain) + Double.MIN_NORMAL;
    addBorder(jacobian, diagonal, matrix);
    boolean isDiagonal = ScalarMatrices.isDiagonal(weights);
    for (double damping = leastDamping;
        damping < MOST_DAMPING && Double.isFinite(rounding) && !context.shouldStop();
        damping = Math.max(LEAST_DAMPING, Math.max(rounding, DAMPING_GROWTH * damping))) {
      for (int i = 0; i < fixed.length; i++) {
        int at = matrix.diagonalIndex(i);
        matrix.diagonal[at] = fixed[i] ? CLAMP : plain[at] * (1 + LEAST_DAMPING) + damping;
      }
      if (factor.factor(matrix, context::shouldStop)) {
        boolean indefinite = damping > leastDamping;
        // The pivots ahead of a long row lack its curvature, and so may ask for needless damping.
        boolean exact =
            isDiagonal && !(indefinite && Arrays.stream(longRows).anyMatch(k -> diagonal[k] > 0));
        return Optional.of(new Factored(g, jacobian, weights, fixed, damping, indefinite, exact));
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

    /** The solution of G dx + Jᵀdσ = −gradient with dσ = W(J dx + excess), damped. */
    Change step(double[] gradient, double[] excess) {
      double[] x = Vectors.scale(solve(Vectors.plus(gradient, 1, force(excess))), -1);
      Change best = new Change(x, weighted(Vectors.plus(excess, 1, jacobianTimes(x))));
      double[] left = residual(best, gradient);
      for (int t = 0;
          t < REFINEMENTS && Vectors.norm(left) > REFINED * Vectors.norm(gradient);
          t++) {
        double[] more = solve(left);
        Change next =
            new Change(
                Vectors.plus(best.x, -1, more),
                Vectors.plus(best.sigma, -1, weighted(jacobianTimes(more))));
        double[] rest = residual(next, gradient);
        if (!(Vectors.norm(rest) < Vectors.norm(left))) {
          break;
        }
        best = next;
        left = rest;
      }
      return best;
    }

    private double[] residual(Change change, double[] gradient) {
      double[] sum =
          Vectors.plus(
              Vectors.plus(gradient, 1, timesG(change.x)),
              exact || !indefinite ? damping : 0,
              change.x);
      compiled.addTransposed(jacobian, compiled.copies(), change.sigma, sum);
      return masked(sum);
    }

    private double[] timesG(double[] v) {
      if (timesG == null) {
        timesG = context.backend(0).product(g, compiled.copies());
      }
      double[] product = new double[v.length];
      timesG.apply(v, product);
      return product;
    }

    /** The undamped matrix times a vector. */
    private double[] times(double[] v) {
      double[] product = timesG(v);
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

    /** The unit vector of about the least curvature, if that is negative. */
    Optional<double[]> downhill(SplittableRandom random) {
      double[] v = Vectors.random(fixed.length, random);
      for (int t = 0; t < INVERSE_ITERATIONS; t++) {
        v = precondition(v);
        Vectors.scale(v, 1 / Vectors.norm(v));
      }
      return Optional.of(v).filter(way -> Vectors.dot(way, times(way)) < NEGATIVE_CURVATURE);
    }

    private double[] precondition(double[] right) {
      return masked(
          Arrays.copyOf(
              factor.solve(masked(Arrays.copyOf(right, pattern.nodes * compiled.copies()))),
              right.length));
    }

    private double[] masked(double[] v) {
      for (int i = 0; i < fixed.length; i++) {
        v[i] = fixed[i] ? 0 : v[i];
      }
      return v;
    }
  }
}
