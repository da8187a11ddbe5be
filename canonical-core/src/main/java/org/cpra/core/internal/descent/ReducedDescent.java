package org.cpra.core.internal.descent;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Termination;
import org.cpra.core.internal.descent.LocalDescent.Ending;
import org.cpra.core.internal.presolve.RescaledFunction;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;

/**
 * Descends in the user's own variables, so that every further one keeps the value that they give
 * it. No one scale suits an exponential everywhere, so each descent is scaled at its start, and
 * goes on in new units if it is slow, or ends where those are far off.
 */
final class ReducedDescent implements Minimizer {
  // A pass takes at most this many steps, or that many times the root of the number of variables.
  private static final int STEPS = 80;
  private static final int STEPS_BY_ROOT = 8;
  private static final int PASSES = 50;

  // A unit is far off by this factor.
  private static final double OFF = 64;

  // A box up to this many times a variable's own size gives its length.
  private static final double TIGHT = 8;

  private final CanonicalProblem problem;
  private final Scaling scaling;
  private final SolveContext context;
  private final Reduction reduction;
  private final NewtonMatrix matrix;
  private final int[] free;
  private LocalDescent.Watcher watcher = (count, value, residual) -> {};

  ReducedDescent(CanonicalProblem problem, Scaling scaling, SolveContext context) {
    this.problem = problem;
    this.scaling = scaling;
    this.context = context;
    reduction = new Reduction(Program.of(problem));
    matrix = new NewtonMatrix(reduction.compiled(), context);
    free = reduction.free;
  }

  @Override
  public void report(LocalDescent.Watcher newWatcher) {
    watcher = newWatcher;
  }

  @Override
  public double flops() {
    return matrix.flops();
  }

  /**
   * A penalty would let the iterate pass a bound, and with it perhaps a pole. A weak barrier stands
   * in for a firm one.
   */
  @Override
  public Ending byPenalty(
      double[] start, double[] sigma, boolean[] fixed, int stepLimit, double firmness) {
    return descend(start, sigma, fixed, stepLimit, firmness > 1);
  }

  @Override
  public Ending descend(
      double[] start, double[] unused, boolean[] fixed, int stepLimit, boolean staysNear) {
    double[] all = Vectors.plus(scaling.centre(), 1, scaling.restoreStep(start));
    boolean[] held = new boolean[free.length];
    IntStream.range(0, free.length)
        .forEach(t -> held[t] = fixed[free[t]] || reduction.bounds.isFixed(free[t]));
    double[] y =
        rescale(
            Arrays.stream(free).mapToDouble(i -> reduction.bounds.clip(i, all[i])).toArray(), held);
    for (int pass = 0, steps = 0; ; pass++) {
      int most = Math.max(STEPS, STEPS_BY_ROOT * (int) Math.sqrt(free.length));
      Ending end =
          pass(descent(steps), y, held, Math.min(most, stepLimit - steps), staysNear || pass > 0);
      steps += end.steps();
      double[] reached = reduction.bounds().clip(end.x());
      double[] sigma = reduction.restore(end.sigma(), reached);
      double[] x = reduction.tape.x.clone();
      double[] units = reduction.units.clone();
      y = rescale(Arrays.stream(free).mapToDouble(i -> x[i]).toArray(), held);
      boolean goesOn =
          end.termination().reason() == Termination.Reason.ITERATION_LIMIT
              || isOff(units, end.sigma());
      if (!goesOn
          || end.hasRunAway()
          || pass == PASSES
          || steps >= stepLimit
          || !Double.isFinite(Vectors.maxAbs(y))) {
        Termination ending =
            end.termination().reason() == Termination.Reason.ITERATION_LIMIT
                ? new Termination(
                    Termination.Reason.ITERATION_LIMIT,
                    steps,
                    stepLimit,
                    end.termination().message())
                : end.termination();
        return new Ending(
            scaling.apply(x), scaling.scaledSigma(sigma), steps, ending, end.hasRunAway());
      }
    }
  }

  private Ending pass(
      LocalDescent descent, double[] y, boolean[] held, int steps, boolean staysNear) {
    return (reduction.isFit() ? descent.fit(y, held, steps) : Optional.<Ending>empty())
        .orElseGet(() -> descent.descend(y, new double[0], held, steps, staysNear));
  }

  /** Whether the former units were too coarse for the objective, or for an active row. */
  private boolean isOff(double[] former, double[] sigma) {
    double[] units = reduction.units;
    return former[sigma.length] > OFF * OFF * units[sigma.length]
        || IntStream.range(0, sigma.length)
            .anyMatch(
                k ->
                    former[k] > OFF * units[k]
                        && sigma[k] != 0
                        && reduction.rows.get(k).isConstraint());
  }

  /** Scales the reduction at a point, and returns that in the new terms. */
  private double[] rescale(double[] x, boolean[] held) {
    double[] lengths = new double[x.length];
    double[] y = new double[x.length];
    for (int t = 0; t < x.length; t++) {
      double size = Math.max(Math.abs(x[t]), 1);
      lengths[t] = Scaling.powerOfTwo(Math.min(reduction.bounds.width(free[t]) / 2, TIGHT * size));
      lengths[t] = reduction.bounds.isFinite(free[t]) ? lengths[t] : Scaling.powerOfTwo(size);
      y[t] = x[t] / lengths[t];
    }
    reduction.rescale(lengths, y, held);
    int last = reduction.units.length - 1;
    double value = Math.abs(reduction.objective(y) * reduction.units[last]);
    reduction.units[last] = 1;
    double[] sigma = function().gradient(reduction.lambda(y));
    double[] slopes = reduction.gradient(reduction.g(sigma, y), sigma, y);
    double steepest =
        IntStream.range(0, y.length)
            .filter(t -> !held[t])
            .mapToDouble(t -> Math.abs(slopes[t]))
            .max()
            .orElse(0);
    reduction.units[last] =
        Scaling.powerOfTwo(
            Math.max(
                steepest,
                Reduction.FLAT * (value + Math.abs(function().value(reduction.lambda(y))))));
    return y;
  }

  private CanonicalFunction function() {
    int measures = reduction.units.length - 1;
    return new RescaledFunction(
        problem.function(),
        reduction.rows.stream().limit(measures).mapToInt(Row::measure).toArray(),
        Arrays.copyOf(reduction.units, measures),
        reduction.units[measures]);
  }

  private LocalDescent descent(int spent) {
    LocalDescent descent =
        new LocalDescent(reduction, function(), reduction.bounds(), matrix, context);
    double unit = reduction.units[reduction.units.length - 1];
    descent.report(
        (steps, value, residual) ->
            watcher.onStep(
                spent + steps,
                (unit * value - scaling.restoreValue(0)) / scaling.unit(),
                residual));
    return descent;
  }
}
