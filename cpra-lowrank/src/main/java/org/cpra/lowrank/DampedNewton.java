package org.cpra.lowrank;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.NormalPattern;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Factorization;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Symbolic;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Newton steps by sparse factorization, damped until the Hessian is definite and the step good
 * (Marquardt, J. SIAM 11, 1963). A step costs at least one factorization in blocks of Y's width,
 * and needs a separable V.
 *
 * <p>The damping is a multiple of G at an interior σ, where one is known. In a network that is a
 * Laplacian, which holds back the change in each link and lets the map bend as a whole.
 */
final class DampedNewton implements Descent {
  // Beyond about ten seconds a factorization, conjugate gradients are the better way.
  private static final double MOST_FLOPS = 2e11;

  // The factor's fronts and updates take this many times its own entries.
  private static final double MEMORY_FACTOR = 6;

  // The Hessian is sparse if its cliques hold few pairs, or few for each entry of the measures.
  private static final double MOST_PAIRS = 3e7;
  private static final double FEW_PAIRS = 1e4;
  private static final double PAIRS_AN_ENTRY = 4;

  // A usual solve's factorizations, which decide whether a native back end pays.
  private static final double FACTORIZATIONS = 30;

  // The damping starts small, never vanishes in rounding, and gives up before it overflows.
  private static final double FIRST_DAMPING = 1e-3;
  private static final double LEAST_DAMPING = 1e-14;
  private static final double MOST_DAMPING = 1e100;

  // Its factors after a failed factorization, and at most after a good or a poor step.
  private static final double ON_INDEFINITE = 3;
  private static final double ADAPTATION = 4;
  // Near a saddle it is barely enough, so after a failure it falls gently, then ever faster.
  private static final double GENTLE = 1.3;

  // The factorization is paid for, so nearly any gain is worth taking.
  private static final double ACCEPTED = 0.01;

  // Corrections cost a solve each, and go on while they gain this share of the predicted fall.
  private static final int CORRECTIONS = 3;
  private static final double USEFUL_CORRECTION = 0.02;

  private final NormalPattern normal;
  private final Symbolic symbolic;
  private final BlockMatrix metric;
  private final SolveContext context;
  private @Nullable Factorization factor;

  private int factorWidth;
  private double damping = FIRST_DAMPING;
  private double relief = ADAPTATION;

  private DampedNewton(
      CompiledProblem compiled, Optional<double[]> interior, SolveContext context) {
    this.context = context;
    normal = new NormalPattern(compiled);
    symbolic = Symbolic.of(normal.pattern());
    metric = interior.map(compiled::g).orElseGet(() -> new BlockMatrix(compiled.pattern(), 1));
    metric.addToDiagonal(interior.isPresent() ? 0 : 1);
  }

  /** Empty where the Hessian is not sparse, or the rows are constrained. */
  static Optional<DampedNewton> of(
      FactoredLagrangian lagrangian, FactoredLagrangian.Point start, Optional<double[]> interior) {
    CompiledProblem compiled = lagrangian.compiled();
    // A measure on many variables makes the Hessian dense, though its own data is not.
    boolean sparse =
        NormalPattern.pairs(compiled)
            < Math.min(
                MOST_PAIRS,
                FEW_PAIRS
                    + PAIRS_AN_ENTRY
                        * IntStream.range(0, compiled.measures()).map(compiled::entries).sum());
    boolean suited =
        lagrangian.unitRows() == 0
            && sparse
            && ScalarMatrices.isDiagonal(lagrangian.curvature(start));
    return suited
        ? Optional.of(new DampedNewton(compiled, interior, lagrangian.context()))
        : Optional.empty();
  }

  boolean affords(int width) {
    return symbolic.flops(width) < MOST_FLOPS
        && SolveContext.fits(MEMORY_FACTOR * symbolic.entries(width));
  }

  @Override
  public FactoredLagrangian.Point step(
      FactoredLagrangian lagrangian, FactoredLagrangian.Point from) {
    int width = from.width();
    CompiledProblem compiled = lagrangian.compiled();
    if (factor == null || factorWidth != width) {
      factor =
          context
              .backend(FACTORIZATIONS * symbolic.flops(width))
              .factorization(symbolic, width, context.threads());
      factorWidth = width;
    }
    double[] jacobian = compiled.jacobian(from.y(), width);
    double[] curvature = ScalarMatrices.diagonal(lagrangian.curvature(from));
    BlockMatrix hessian = new BlockMatrix(normal.pattern(), width);
    normal.addNormal(jacobian, width, new double[][] {curvature}, hessian);
    normal.addG(from.g(), 1, width, hessian, 0, 0);
    for (double added = 0; ; damping *= ON_INDEFINITE) {
      normal.addG(metric, damping - added, width, hessian, 0, 0);
      added = damping;
      if (factor.factor(hessian, context::shouldStop)) {
        break;
      }
      if (context.shouldStop() || damping > MOST_DAMPING) {
        return from;
      }
      relief = GENTLE;
    }
    double[] step = factor.solve(from.gradient());
    double predicted =
        (Vectors.dot(step, from.gradient())
                + damping * Vectors.dot(step, ScalarMatrices.times(metric, step, width)))
            / 2;
    FactoredLagrangian.Point to = lagrangian.at(Vectors.plus(from.y(), -1, step), width);
    double[] promised = new double[curvature.length];
    Arrays.setAll(promised, k -> from.xi()[k] - compiled.rowTimes(k, jacobian, width, step));
    for (int round = 0; round < CORRECTIONS; round++) {
      FactoredLagrangian.Point corrected =
          correct(lagrangian, to, promised, jacobian, curvature, factor);
      double gain = to.value() - corrected.value();
      to = gain > 0 ? corrected : to;
      if (!(gain > USEFUL_CORRECTION * predicted)) {
        break;
      }
    }
    double quality = Descent.quality(from, to, predicted);

    damping =
        Math.max(
            LEAST_DAMPING,
            damping * (quality > GOOD ? 1 / relief : quality > POOR ? 1 : ADAPTATION));
    relief = quality > POOR ? Math.min(ADAPTATION, GENTLE * relief) : GENTLE;
    return quality > ACCEPTED ? to : from;
  }

  /**
   * A straight step leaves a curved valley, because Λ is quadratic. This pulls the measures back to
   * what the linear model promised, with the factorization at hand. It must use the Jacobian that
   * was factored: a newer one would push the soft modes.
   */
  private static FactoredLagrangian.Point correct(
      FactoredLagrangian lagrangian,
      FactoredLagrangian.Point at,
      double[] promised,
      double[] jacobian,
      double[] curvature,
      Factorization factor) {
    CompiledProblem compiled = lagrangian.compiled();
    double[] force = new double[at.y().length];
    double[] excess = new double[promised.length];
    Arrays.setAll(excess, k -> curvature[k] * (at.xi()[k] - promised[k]));
    compiled.addTransposed(jacobian, at.width(), excess, force);
    return lagrangian.at(Vectors.plus(at.y(), -1, factor.solve(force)), at.width());
  }
}
