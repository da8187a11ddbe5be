package org.cpra.core.internal.descent;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Termination;
import org.cpra.core.Termination.Reason;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;

/**
 * Descends to a second-order KKT point of a scaled problem. {@link InteriorPoint} comes first.
 * Where its line search fails, a penalty restores feasibility and it begins again; where that fails
 * too, or at a saddle, {@link MultiplierMethod} goes on. {@link KktNewton} supplies the last
 * digits.
 *
 * <p>A step costs a sparse factorization. It can end at a local minimum of the violation, although
 * the problem is feasible. Not for two threads.
 */
public final class LocalDescent implements Minimizer {
  /** The KKT residual that counts as converged. Polishing goes on as far as it can. */
  public static final double TOLERANCE = 1e-8;

  // An iterate this far out has run away: either the penalty is too weak, or P has no lower bound.
  static final double FAR = 1e9;

  // A restoration has this many times the usual penalty, and must leave that share of the
  // violation.
  private static final double RESTORING = 1e4;

  private static final double RESTORED = 0.5;

  // The share of the steps that is kept for the method of multipliers.
  private static final double RESERVE = 0.3;

  private final Landscape landscape;
  private final CanonicalFunction function;
  private final Box bounds;
  private final SolveContext context;
  private final NewtonMatrix matrix;
  private final double[] limits;
  private final SplittableRandom random;
  private Watcher watcher = (count, value, residual) -> {};

  /**
   * Where a descent ended. Where it failed to meet the constraints, σ points toward a proof that
   * nothing does.
   */
  public record Ending(
      double[] x, double[] sigma, int steps, Termination termination, boolean hasRunAway) {
    Ending(double[] x, double[] sigma, int steps, Termination termination) {
      this(x, sigma, steps, termination, Vectors.maxAbs(x) > FAR);
    }

    public boolean isConverged() {
      return termination.reason() == Reason.CONVERGED;
    }
  }

  /** Hears of each step. */
  public interface Watcher {
    void onStep(int steps, double objective, double residual);
  }

  LocalDescent(CanonicalProblem problem, SolveContext context) {
    this(problem, CompiledProblem.of(problem), context);
  }

  private LocalDescent(CanonicalProblem problem, CompiledProblem compiled, SolveContext context) {
    this(
        new Landscape.Canonical(compiled),
        problem.function(),
        Program.of(problem).bounds,
        new NewtonMatrix(compiled, context),
        context);
  }

  LocalDescent(
      Landscape landscape,
      CanonicalFunction function,
      Box bounds,
      NewtonMatrix matrix,
      SolveContext context) {
    this.landscape = landscape;
    this.function = function;
    this.bounds = bounds;
    this.matrix = matrix;
    this.context = context;
    limits = function.conjugateGradient(function.interior());
    random = new SplittableRandom(context.options().seed());
  }

  @Override
  public void report(Watcher newWatcher) {
    watcher = newWatcher;
  }

  @Override
  public double flops() {
    return matrix.flops();
  }

  /** By the method of multipliers alone. */
  @Override
  public Ending byPenalty(
      double[] start, double[] sigma, boolean[] fixed, int stepLimit, double firmness) {
    return new MultiplierMethod(matrix, context, random, new Tally(watcher, stepLimit))
        .descend(merit(sigma, fixed, firmness), start);
  }

  @Override
  public Ending descend(
      double[] start, double[] sigma, boolean[] fixed, int stepLimit, boolean staysNear) {

    if (IntStream.range(0, limits.length)
        .allMatch(k -> function.role(k) == CanonicalFunction.Role.PENALTY)) {
      return byPenalty(start, sigma, fixed, stepLimit, 1);
    }
    Tally tally = new Tally(watcher, stepLimit);
    MultiplierMethod multipliers = new MultiplierMethod(matrix, context, random, tally);

    boolean[] held = new boolean[fixed.length];
    double[] x = start.clone();
    for (int i = 0; i < held.length; i++) {
      held[i] = fixed[i] || bounds.isFixed(i);
      x[i] = fixed[i] ? x[i] : bounds.clip(i, x[i]);
    }
    Merit firm = merit(new double[0], held, RESTORING);
    Holes.leave(firm, x);

    Optional<Ending> warm =
        sigma.length == 0
            ? Optional.empty()
            : multipliers.polish(merit(sigma, fixed, 1), start, sigma, false);
    return warm.or(() -> fromInside(firm, x, multipliers, tally, staysNear))
        .orElseGet(() -> multipliers.descend(merit(sigma, fixed, 1), start));
  }

  /** For a fit. Empty unless the start meets every constraint. */
  Optional<Ending> fit(double[] start, boolean[] fixed, int stepLimit) {
    Merit merit = merit(new double[0], fixed, 1);
    Marquardt method = new Marquardt(merit, matrix, bounds, start);
    if (!method.canStart()) {
      return Optional.empty();
    }
    Tally tally = new Tally(watcher, stepLimit);
    KktNewton.Pair end = method.run(tally, context);
    MultiplierMethod multipliers = new MultiplierMethod(matrix, context, random, tally);
    Merit last = merit(end.sigma(), fixed, 1);
    return multipliers
        .polish(last, end.x(), end.sigma(), false)
        .or(() -> Optional.of(multipliers.descend(last, end.x())));
  }

  /** Empty if it runs away, or jams where no restoration helps. */
  private Optional<Ending> fromInside(
      Merit firm, double[] start, MultiplierMethod multipliers, Tally tally, boolean staysNear) {
    double[] x = start;
    double missed = Double.POSITIVE_INFINITY;
    for (boolean near = staysNear; ; near = true) {
      InteriorPoint interior = new InteriorPoint(firm, matrix, context, tally, bounds, x, near);
      InteriorPoint.Exit end = interior.run((int) (RESERVE * tally.limit), random);
      if (end == InteriorPoint.Exit.MINIMUM) {
        return Optional.of(finish(firm, interior, tally));
      }
      if (end == InteriorPoint.Exit.ASTRAY) {
        return Optional.empty();
      }
      if (end != InteriorPoint.Exit.JAMMED) {
        boolean isSaddle = end == InteriorPoint.Exit.SADDLE;
        Ending beyond =
            multipliers.descend(
                merit(
                    isSaddle ? interior.sigma() : new double[0],
                    firm.fixed(),
                    isSaddle ? 1 : RESTORING),
                interior.x());
        return Optional.of(
            !isSaddle || beyond.isConverged() || beyond.hasRunAway()
                ? beyond
                : finish(firm, interior, tally));
      }
      Merit.Evaluated restored = multipliers.restore(firm, interior.x());
      double violation = firm.violation(restored.xi(), new double[limits.length]);
      if (!(violation < RESTORED * missed && Vectors.maxAbs(restored.x()) <= FAR)) {
        return Optional.empty();
      }
      x = restored.x();
      missed = violation;
    }
  }

  /** The polished pair; or, where its active set is in doubt, the interior one. */
  private Ending finish(Merit merit, InteriorPoint interior, Tally tally) {
    KktNewton.Pair pair =
        KktNewton.polish(merit, matrix, interior.x(), interior.sigma(), tally.left());
    tally.steps += pair.steps();

    return pair.residual() <= TOLERANCE
        ? new Ending(
            pair.x(), pair.sigma(), tally.steps, Termination.converged(pair.residual(), TOLERANCE))
        : new Ending(
            interior.x(),
            interior.sigma(),
            tally.steps,
            Termination.converged(interior.error(0), TOLERANCE));
  }

  private Merit merit(double[] sigma, boolean[] fixed, double firmness) {
    return new Merit(
        landscape,
        function,
        limits,
        fixed,
        Arrays.copyOf(sigma, limits.length),
        firmness * MultiplierMethod.FIRST_PENALTY);
  }
}
