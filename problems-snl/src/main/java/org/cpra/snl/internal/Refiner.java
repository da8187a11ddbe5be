package org.cpra.snl.internal;

import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.ConjugateGradient;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.SymmetricOperator;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Damped Newton steps to the nearest minimum. Each is a few conjugate gradients on the true
 * Hessian, preconditioned by a factorization of its positive part, which is kept while it still
 * serves.
 */
public final class Refiner {
  /** Enough to tell one minimum from another. */
  static final double ROUGH = 1e-4;

  private static final int CG_STEPS = 8;
  private static final double LEAST_DAMPING = 1e-13;

  private final Framework framework;
  private final int width;
  private final Run run;
  private final Stiffness stiffness;
  private final double exact;
  private @Nullable Ldlt factor;
  private boolean stale = true;
  private double damping = 1e-5;
  private double squeeze;
  private int steps;
  private boolean reported;

  /** For positions of that width; columns past the framework's own are extra coordinates. */
  public Refiner(Framework framework, int width, boolean squaredLoss, Run run) {
    this.framework = framework;
    this.width = width;
    this.run = run;
    stiffness = new Stiffness(framework, width, squaredLoss);
    exact = framework.costOfStrain(squaredLoss ? 1e-14 * framework.typical : 1e-14);
  }

  Refiner(Framework framework, Run run) {
    this(framework, framework.dim, false, run);
  }

  /** Penalizes the extra coordinates, by this share of each node's stiffness. */
  void squeeze(double share) {
    squeeze = share;
    stale = true;
  }

  /** Reports each step to the run's listener from now on. */
  void report() {
    reported = true;
  }

  public int steps() {
    return steps;
  }

  /** Moves x until a step gains less than that share of the cost, and returns the cost. */
  public double refine(double[] x, double tolerance, int limit) {
    damping = Math.min(1e-3, Math.max(damping, 1e-9));
    for (int k = 0, idle = 0; k < limit && damping < 1e6 && !run.shouldStop(); k++) {
      stiffness.evaluate(x);
      double cost = cost(x);
      if (cost <= exact) {
        break;
      }
      double[] gradient = stiffness.gradient;
      for (int i = 0; squeeze > 0 && i < gradient.length; i++) {
        gradient[i] +=
            i % width < framework.dim ? 0 : squeeze * stiffness.nodeScale[i / width] * x[i];
      }
      double[] step = direction(x);
      double gain = cost - advance(x, step, cost);
      steps++;
      if (reported) {
        run.report(
            "refine", steps, cost - gain, Double.NaN, Vectors.norm(gradient) * framework.typical);
      }
      // A tight tolerance may lie below the cost's rounding, where steps promise and never deliver.
      idle = gain <= tolerance * cost ? idle + 1 : 0;
      if (idle >= 4
          || (idle > 0 && Vectors.dot(step, gradient) / 2 <= tolerance * cost && damping <= 1e-3)) {
        break;
      }
    }
    return cost(x);
  }

  private double cost(double[] x) {
    double cost = stiffness.cost(x);
    for (int i = 0; squeeze > 0 && i < stiffness.gradient.length; i++) {
      cost +=
          i % width < framework.dim
              ? 0
              : squeeze * stiffness.nodeScale[i / width] * x[i] * x[i] / 2;
    }
    return cost;
  }

  private double ridge(int node, int column) {
    return stiffness.nodeScale[node] * (damping + (column < framework.dim ? 0 : squeeze))
        + Double.MIN_NORMAL;
  }

  private double[] direction(double[] x) {
    if (factor == null) {
      factor = framework.factorization(x, width, run);
    }
    if (stale) {
      BlockMatrix matrix = stiffness.matrix(0.5);
      for (int i = 0; i < matrix.order(); i++) {
        matrix.diagonal[matrix.diagonalIndex(i)] += ridge(i / width, i % width);
      }
      if (!factor.factor(matrix, run::shouldStop)) {
        damping *= 100;
        return new double[stiffness.gradient.length];
      }
    }
    SymmetricOperator hessian =
        (v, result) -> {
          for (int i = 0, node = 0; i < v.length; node++) {
            for (int c = 0; c < width; c++, i++) {
              result[i] = ridge(node, c) * v[i];
            }
          }
          stiffness.addProduct(v, result);
        };
    var solution =
        new ConjugateGradient(0.05, CG_STEPS).solve(hessian, factor::solve, stiffness.gradient);
    stale = solution.end() != ConjugateGradient.End.CONVERGED || solution.iterations() > 5;
    return solution.decrease() > 0 ? solution.x() : factor.solve(stiffness.gradient);
  }

  /** Backtracks along the step, adapts the damping, and returns the new cost. */
  private double advance(double[] x, double[] step, double cost) {
    double[] trial = x.clone();
    for (double length = 1; length > 0.01; length /= 3) {
      for (int i = 0; i < step.length; i++) {
        trial[i] = x[i] - length * step[i];
      }
      double reached = cost(trial);
      if (reached <= cost) {
        System.arraycopy(trial, 0, x, 0, step.length);
        damping =
            Math.max(
                LEAST_DAMPING, length == 1 ? damping / 5 : Math.max(damping, 1e-7) * 3 / length);
        stale |= length < 1;
        return reached;
      }
    }
    damping = Math.max(damping, 1e-7) * 100;
    stale = true;
    return cost;
  }
}
