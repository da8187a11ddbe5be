package org.cpra.core.internal.descent;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Box;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/**
 * Minimizes a fit on a box by damped Gauss-Newton steps, scaled as by Moré (Lecture Notes in Math.
 * 630, 1978) and bent along curved valleys. Far from a minimum, the residuals' own curvature only
 * misleads. Any constraint but a bound must hold at the start, and no step may break it.
 */
final class Marquardt {
  private static final double FIRST_DAMPING = 1e-1;
  private static final double MOST_DAMPING = 1e10;
  private static final double RELIEF = 5;
  private static final double GROWTH = 4;

  // The scales forget their largest values at this rate.
  private static final double MEMORY = 0.8;

  // It ends after so many steps in a row that each gain less than that share.
  private static final int PATIENCE = 3;
  private static final double GAIN = 1e-7;

  private final Merit merit;
  private final Landscape landscape;
  private final NewtonMatrix matrix;
  private final Box bounds;
  private final double[] scales;
  private Merit.Evaluated point;
  private double damping = FIRST_DAMPING;

  Marquardt(Merit merit, NewtonMatrix matrix, Box bounds, double[] start) {
    this.merit = merit;
    this.matrix = matrix;
    this.bounds = bounds;
    landscape = merit.landscape();
    scales = new double[start.length];
    point = merit.at(start);
  }

  boolean canStart() {
    return isAllowed(point);
  }

  private boolean isAllowed(Merit.Evaluated trial) {
    return Double.isFinite(trial.value())
        && merit.violation(trial.xi(), new double[trial.xi().length]) == 0;
  }

  /** Returns where it has ended, with the multipliers of the bounds that hold it there. */
  KktNewton.Pair run(Tally tally, SolveContext context) {
    double[] gradient = new double[scales.length];
    for (int idle = 0; idle < PATIENCE && tally.left() > 0 && !context.shouldStop(); ) {
      double before = point.value();
      BlockMatrix g = landscape.g(new double[point.sigma().length], point.x());
      gradient = landscape.gradient(g, point.sigma(), point.x());
      double[] jacobian = landscape.jacobian(point.x());
      landscape.compiled().addTransposed(jacobian, 1, point.sigma(), gradient);
      tally.watcher.onStep(tally.steps, before, Vectors.maxAbs(gradient));
      if (!step(g, jacobian, gradient, tally) || Vectors.maxAbs(point.x()) > LocalDescent.FAR) {
        break;
      }
      idle = before - point.value() < GAIN * Math.abs(before) ? idle + 1 : 0;
    }
    double[] sigma = point.sigma().clone();
    for (int k = 0; k < sigma.length; k++) {
      sigma[k] =
          landscape.guarded(k) != NONE && point.xi()[k] == 0
              ? Math.abs(gradient[landscape.guarded(k)])
              : sigma[k];
    }
    return new KktNewton.Pair(point.x(), sigma, Double.POSITIVE_INFINITY, 0);
  }

  /** Says whether it has gained. */
  private boolean step(BlockMatrix g, double[] jacobian, double[] gradient, Tally tally) {
    double[] x = point.x();
    boolean[] held = new boolean[x.length];
    IntStream.range(0, x.length)
        .forEach(
            i ->
                held[i] =
                    merit.fixed()[i]
                        || x[i] == (gradient[i] > 0 ? bounds.lower(i) : bounds.upper(i)));
    SparseMatrix weights = merit.weights(point);
    rescale(jacobian, ScalarMatrices.diagonal(weights));
    double[] plain = g.diagonal.clone();
    for (; damping < MOST_DAMPING && tally.left() > 0; damping *= GROWTH) {
      tally.steps++;
      Arrays.setAll(g.diagonal, i -> plain[i] + damping * scales[i]);
      NewtonMatrix.Factored newton = matrix.factor(g, jacobian, weights, held, 0).orElse(null);
      if (newton == null) {
        return false;
      }
      double[] way = Vectors.scale(newton.solve(gradient), -1);
      double[] bend =
          newton.solve(
              newton.force(landscape.bend(point.xi(), () -> newton.jacobianTimes(way), x, way)));
      boolean isGentle = Vectors.norm(bend) < Vectors.norm(way) / 2;
      Merit.Evaluated trial =
          merit.at(bounds.clip(Vectors.plus(Vectors.plus(x, 1, way), isGentle ? -1 : 0, bend)));
      if (isAllowed(trial) && trial.value() < point.value()) {
        point = trial;
        damping /= RELIEF;
        return true;
      }
    }
    return false;
  }

  /** The diagonal of JᵀWJ; but a variable that has lost its effect does not lose its damping. */
  private void rescale(double[] jacobian, double[] weights) {
    CompiledProblem compiled = landscape.compiled();
    double[] diagonal = new double[scales.length];
    for (int k = 0; k < weights.length; k++) {
      for (int s = compiled.supportStart()[k]; s < compiled.supportStart()[k + 1]; s++) {
        diagonal[compiled.support()[s]] += weights[k] * jacobian[s] * jacobian[s];
      }
    }
    Arrays.setAll(
        scales,
        i -> Math.max(Math.max(diagonal[i], MEMORY * scales[i]), GAIN * Math.abs(point.value())));
  }
}
