package org.cpra.lowrank;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.NormalPattern;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.LinearOperator;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.SymmetricOperator;
import org.cpra.linalg.sparse.Vectors;

/**
 * The function of Y = [x R] that one round minimizes: V(Λ(x) + ½C•RRᵀ) + ½A•YYᵀ − cᵀx, on the unit
 * rows if there are any, with the other constraints in an augmented Lagrangian (Rockafellar, Math.
 * Program. 5, 1973).
 *
 * @param unitRows how many leading measures are unit rows
 * @param targets the right-hand side of each constraint
 * @param multipliers the augmented Lagrangian's estimate of each constraint's σ
 */
record FactoredLagrangian(
    CompiledProblem compiled,
    CanonicalFunction function,
    int unitRows,
    double[] targets,
    double[] multipliers,
    double penalty,
    SolveContext context) {
  // The multiplications in a product below which starting a thread costs more than it saves.
  private static final int PARALLEL_FROM = 600_000;

  /**
   * Y with what is known there.
   *
   * @param value the augmented Lagrangian
   * @param lagrangian Ξ, which leaves out the penalty
   */
  record Point(
      double[] y,
      int width,
      double value,
      double lagrangian,
      double[] xi,
      double[] sigma,
      BlockMatrix g,
      double[] gradient) {
    /** ‖gradient‖ ‖Y‖, which has the units of the objective. */
    double slope() {
      return Vectors.norm(gradient) * Vectors.norm(y);
    }
  }

  FactoredLagrangian with(double[] newMultipliers, double newPenalty) {
    return new FactoredLagrangian(
        compiled, function, unitRows, targets, newMultipliers, newPenalty, context);
  }

  /** Evaluates Y, first scaling its rows to unit length, in place, if they must have it. */
  Point at(double[] y, int width) {
    for (int i = 0; i < unitRows; i++) {
      double length = Math.sqrt(Vectors.dot(y, i * width, y, i * width, width));
      for (int c = 0; c < width; c++) {
        y[i * width + c] /= length;
      }
    }
    double[] xi = compiled.lambda(y, width);
    double[] sigma = function.gradient(xi).clone();
    double value = function.value(xi) + compiled.quadraticPart(y, width);
    double lagrangian = value;
    for (int k = unitRows; k < xi.length; k++) {
      if (function.role(k) != Role.PENALTY) {
        double shifted = multipliers[k] + penalty * (xi[k] - targets[k]);
        sigma[k] = function.role(k) == Role.EQUALITY ? shifted : Math.max(0, shifted);
        value += (sigma[k] - multipliers[k]) * (sigma[k] + multipliers[k]) / (2 * penalty);
        lagrangian += sigma[k] * (xi[k] - targets[k]);
      }
    }
    BlockMatrix g = compiled.g(sigma);
    double[] gradient = compiled.stationarity(g, sigma, y, width);
    for (int i = 0; i < unitRows; i++) {
      sigma[i] = -project(y, width, gradient, i);
      g.diagonal[i] += sigma[i];
    }
    return new Point(y, width, value, lagrangian, xi, sigma, g, gradient);
  }

  /** Removes from a row of the vector its part along that row of Y, and returns the part's size. */
  private static double project(double[] y, int width, double[] vector, int row) {
    double along = Vectors.dot(y, row * width, vector, row * width, width);
    for (int at = row * width; at < (row + 1) * width; at++) {
      vector[at] -= along * y[at];
    }
    return along;
  }

  /** dσ/dξ, with the penalty on each active constraint but the unit rows. */
  SparseMatrix curvature(Point point) {
    IntPredicate active = k -> function.role(k) == Role.EQUALITY || point.sigma[k] > 0;
    return NormalPattern.weights(
        function, point.xi, k -> k >= unitRows && active.test(k) ? penalty : 0);
  }

  /** G ⊗ I + Jᵀ(dσ/dξ)J, on the tangent space of the unit rows. */
  SymmetricOperator hessian(Point point) {
    SparseMatrix curvature = curvature(point);
    int width = point.width;
    int m = compiled.measures();
    int n = compiled.nodes();
    int[] active =
        IntStream.range(0, m)
            .filter(k -> curvature.rowStarts()[k] < curvature.rowStarts()[k + 1])
            .toArray();
    double[] jacobian = active.length == 0 ? new double[0] : compiled.jacobian(point.y, width);
    LinearOperator weights = context.backend(0).operator(curvature);
    if (context.backend(0).isExclusive()) {
      return hessianByBackend(
          point,
          weights,
          active.length == 0
              ? SparseMatrix.builder(m, n * width).build()
              : compiled.toSparse(jacobian, width));
    }
    double[] dXi = new double[m];
    double[] dSigma = new double[m];
    int span =
        (2.0 * compiled.pattern().edges() + 3.0 * n) * width < PARALLEL_FROM
            ? n
            : (n + context.threads() - 1) / context.threads();
    return (direction, result) -> {
      Parallel.forSpans(
          context.threads(),
          n,
          span,
          (from, to) -> {
            ScalarMatrices.multiplyRows(point.g, direction, width, result, from, to);
            for (int i = from; active.length == 0 && i < Math.min(to, unitRows); i++) {
              project(point.y, width, result, i);
            }
          });
      if (active.length > 0) {
        for (int k : active) {
          dXi[k] = compiled.rowTimes(k, jacobian, width, direction);
        }
        weights.apply(dXi, dSigma);
        compiled.addTransposed(jacobian, width, dSigma, result);
        for (int i = 0; i < unitRows; i++) {
          project(point.y, width, result, i);
        }
      }
    };
  }

  private SymmetricOperator hessianByBackend(
      Point point, LinearOperator weights, SparseMatrix jacobian) {
    SymmetricOperator g = context.backend(0).product(point.g, point.width);
    LinearOperator j = context.backend(0).operator(jacobian);
    double[] dXi = new double[jacobian.rows()];
    double[] dSigma = new double[jacobian.rows()];
    double[] force = new double[jacobian.columns()];
    return (direction, result) -> {
      g.apply(direction, result);
      if (jacobian.values().length > 0) {
        j.apply(direction, dXi);
        weights.apply(dXi, dSigma);
        j.applyTransposed(dSigma, force);
        Vectors.addScaled(result, 1, force);
      }
      for (int i = 0; i < unitRows; i++) {
        project(point.y, point.width, result, i);
      }
    };
  }

  /** The largest relative miss of a constraint, or slack of one that has a multiplier. */
  double violation(Point point) {
    double worst = 0;
    for (int k = unitRows; k < targets.length; k++) {
      if (function.role(k) == Role.EQUALITY
          || (function.role(k) == Role.INEQUALITY
              && (point.sigma[k] > 0 || point.xi[k] > targets[k]))) {
        worst = Math.max(worst, Math.abs(point.xi[k] - targets[k]) / (1 + Math.abs(targets[k])));
      }
    }
    return worst;
  }
}
