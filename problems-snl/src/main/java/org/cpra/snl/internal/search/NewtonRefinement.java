package org.cpra.snl.internal.search;

import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.ConjugateGradient;
import org.cpra.linalg.sparse.Factorization;
import org.cpra.linalg.sparse.SymmetricOperator;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.model.RangeGraph;
import org.jspecify.annotations.Nullable;

/**
 * Damped Newton steps to the nearest minimum (Marquardt, J. SIAM 11, 1963). Each is a few conjugate
 * gradients on the true Hessian, preconditioned by a factorization of its positive part, which is
 * kept while it still serves. A step thus costs at most one sparse factorization. It cannot undo a
 * fold.
 */
public final class NewtonRefinement {
  /** Enough to tell one minimum from another. */
  static final double ROUGH = 1e-4;

  // Conjugate gradients stop at this fall in the residual, or at that many steps. If they need more
  // than the third number, a new factorization is cheaper than going on with the old one.
  private static final double CG_TOLERANCE = 0.05;
  private static final int CG_STEPS = 8;
  private static final int STALE_STEPS = 5;

  // Half of each link's pull keeps the preconditioner near the Hessian, yet definite.
  private static final double TENSION_SHARE = 0.5;

  // Damping, as a share of a node's stiffness. A large map has very soft modes, so it starts small.
  private static final double FIRST_DAMPING = 1e-5;
  private static final double LEAST_DAMPING = 1e-13;

  // The least from which a new call starts, and from which it grows after a poor step.
  private static final double RESTART_DAMPING = 1e-9;
  private static final double RECOVERY_DAMPING = 1e-7;

  // Up to this it hardly shortens a step, and from that on no step is left.
  private static final double LIGHT_DAMPING = 1e-3;
  private static final double MOST_DAMPING = 1e6;

  // Its factors after a full step, and after a failed one.
  private static final double RELIEF = 5;
  private static final double ON_FAILURE = 100;

  // A step is cut by this factor, down to that length; beyond it, more damping is the better cure.
  private static final double BACKTRACK = 3;
  private static final double SHORTEST_STEP = 0.01;

  // A tight tolerance may lie below the cost's rounding, where steps promise and never deliver.
  private static final int IDLE_STEPS = 4;

  // Links that are off by this share of their length are off by rounding alone.
  private static final double ROUNDING = 1e-14;

  private final RangeGraph ranges;
  private final int width;
  private final SolveContext context;
  private final LossDerivatives derivatives;
  private final double exact;
  private @Nullable Factorization factor;
  private boolean stale = true;
  private double damping = FIRST_DAMPING;
  private double squeeze;
  private int steps;
  private boolean reported;
  private boolean cutShort;

  /** For positions of that width; columns past the network's own are extra coordinates. */
  public NewtonRefinement(RangeGraph ranges, int width, boolean squaredLoss, SolveContext context) {
    this.ranges = ranges;
    this.width = width;
    this.context = context;
    derivatives = new LossDerivatives(ranges, width, squaredLoss);
    exact = ranges.costOfStrain(squaredLoss ? ROUNDING * ranges.typical : ROUNDING);
  }

  public NewtonRefinement(RangeGraph ranges, SolveContext context) {
    this(ranges, ranges.dim, false, context);
  }

  /** Penalizes the extra coordinates, by this share of each node's stiffness. */
  void squeeze(double share) {
    squeeze = share;
    stale = true;
  }

  /** Reports each step to the listener from now on. */
  void report() {
    reported = true;
  }

  public int steps() {
    return steps;
  }

  /** Whether the last call ended on a shortened step, whose gain says little of what is left. */
  boolean wasCutShort() {
    return cutShort;
  }

  /** Moves x until a step gains less than that share of the cost, and returns the cost. */
  public double refine(double[] x, double tolerance, int limit) {
    damping = Math.min(LIGHT_DAMPING, Math.max(damping, RESTART_DAMPING));
    ranges.snap(x, width);
    cutShort = false;
    for (int k = 0, idle = 0; k < limit && damping < MOST_DAMPING && !context.shouldStop(); k++) {
      derivatives.evaluate(x);
      double cost = cost(x);
      if (cost <= exact) {
        break;
      }
      double[] gradient = addSqueeze(derivatives.gradient, x);
      double[] step = direction(x);
      double gain = cost - advance(x, step, cost);
      steps++;
      if (reported) {
        context.report(
            "refine", steps, cost - gain, Double.NaN, Vectors.norm(gradient) * ranges.typical);
      }
      idle = gain <= tolerance * cost ? idle + 1 : 0;
      boolean promisesLittle =
          idle > 0
              && Vectors.dot(step, gradient) / 2 <= tolerance * cost
              && damping <= LIGHT_DAMPING;
      if (idle >= IDLE_STEPS || promisesLittle) {
        break;
      }
    }
    return cost(x);
  }

  private double[] addSqueeze(double[] gradient, double[] x) {
    for (int i = 0; squeeze > 0 && i < gradient.length; i++) {
      gradient[i] += i % width < ranges.dim ? 0 : squeeze * derivatives.nodeScale[i / width] * x[i];
    }
    return gradient;
  }

  private double cost(double[] x) {
    double cost = derivatives.cost(x);
    for (int i = 0; squeeze > 0 && i < derivatives.gradient.length; i++) {
      cost +=
          i % width < ranges.dim ? 0 : squeeze * derivatives.nodeScale[i / width] * x[i] * x[i] / 2;
    }
    return cost;
  }

  private double ridge(int node, int column) {
    return derivatives.nodeScale[node] * (damping + (column < ranges.dim ? 0 : squeeze))
        + Double.MIN_NORMAL;
  }

  private double[] direction(double[] x) {
    if (factor == null) {
      factor = ranges.factorization(x, width, context);
    }
    if (stale) {
      if (!factor.factor(damped(derivatives.matrix(TENSION_SHARE)), context::shouldStop)) {
        damping *= ON_FAILURE;
        return new double[derivatives.gradient.length];
      }
    }
    var solution =
        new ConjugateGradient(CG_TOLERANCE, CG_STEPS)
            .solve(hessian(), factor::solve, derivatives.gradient);
    stale =
        solution.end() != ConjugateGradient.End.CONVERGED || solution.iterations() > STALE_STEPS;
    return solution.decrease() > 0 ? solution.x() : factor.solve(derivatives.gradient);
  }

  private BlockMatrix damped(BlockMatrix matrix) {
    for (int i = 0; i < matrix.order(); i++) {
      matrix.diagonal[matrix.diagonalIndex(i)] += ridge(i / width, i % width);
    }
    return matrix;
  }

  /** Link by link is fastest, but a back end needs the matrix. */
  private SymmetricOperator hessian() {
    if (context.backend(0).isExclusive()) {
      return context.backend(0).product(damped(derivatives.hessian()), 1);
    }
    return (v, result) -> {
      for (int i = 0, node = 0; i < v.length; node++) {
        for (int c = 0; c < width; c++, i++) {
          result[i] = ridge(node, c) * v[i];
        }
      }
      derivatives.addProduct(v, result);
    };
  }

  /** Backtracks along the step, adapts the damping, and returns the new cost. */
  private double advance(double[] x, double[] step, double cost) {
    double[] trial = x.clone();
    for (double length = 1; length > SHORTEST_STEP; length /= BACKTRACK) {
      for (int i = 0; i < step.length; i++) {
        trial[i] = x[i] - length * step[i];
      }
      double reached = cost(trial);
      cutShort = length < 1;
      if (reached <= cost) {
        System.arraycopy(trial, 0, x, 0, step.length);
        damping =
            Math.max(
                LEAST_DAMPING,
                length == 1
                    ? damping / RELIEF
                    : Math.max(damping, RECOVERY_DAMPING) * BACKTRACK / length);
        stale |= length < 1;
        return reached;
      }
    }
    damping = Math.max(damping, RECOVERY_DAMPING) * ON_FAILURE;
    stale = true;
    return cost;
  }
}
