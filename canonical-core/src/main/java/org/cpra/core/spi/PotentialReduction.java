package org.cpra.core.spi;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.cpra.core.Termination;
import org.cpra.core.Termination.Reason;

/**
 * Steps S.1 to S.4 of Latorre's two algorithms, after Monteiro and Pang (SIAM J. Optim. 9, 1999):
 * find a direction, then backtrack along it until the potential falls by Armijo's rule. Where the
 * method's own direction does not descend, or only over a negligible step, the safeguard's is tried
 * too.
 *
 * <p>An iteration costs one direction, and a trial point for each step length. The loop ends at a
 * limit, or when it stalls, as well as at a solution.
 *
 * @param stage the name under which progress is reported
 * @param armijo γ, the share of the predicted fall that a step must achieve
 * @param backtrack the factor by which a rejected step shrinks
 */
public record PotentialReduction(String stage, double armijo, double backtrack) {
  // Shorter steps change the potential by less than its rounding.
  private static final double SHORTEST_STEP = 1e-9;

  // A step this short means that the method's own direction is jammed against the boundary.
  private static final double SHORT_STEP = 1e-3;

  // Below this length the first guess was far off, so steps shrink twice as fast.
  private static final double FAST_BACKTRACK = 0.1;

  // A run has stalled when this many steps have not brought its least residual below that share.
  private static final int PATIENCE = 30;
  private static final double GAIN = 0.99;

  /** One iterate of a method. */
  public interface Iterate<P> {
    /** The quantity that the method drives to zero. */
    double residual();

    /** The residual at which it has converged. */
    double tolerance();

    /** The value to report as progress; NaN if there is none. */
    double objective();

    /** The method's own direction, or none if its linear system fails. */
    Optional<Ray<P>> direction();

    /** A direction along which the potential is sure to fall. */
    Optional<Ray<P>> safeguard();
  }

  /** A direction: the potential's slope along it, the first step to try, and the trial points. */
  public record Ray<P>(double slope, double firstStep, DoubleFunction<Optional<Trial<P>>> at) {}

  /** A point inside the domain, and the change in the potential on going there. */
  public record Trial<P>(double change, Supplier<P> point) {}

  /** The last iterate, and why it is the last. */
  public record Finish<P>(P point, Termination termination, int iterations, int safeguardSteps) {
    /** The same ending, with the point in another form. */
    public <Q> Finish<Q> with(Q other) {
      return new Finish<>(other, termination, iterations, safeguardSteps);
    }
  }

  private record Step<P>(double length, Trial<P> trial) {
    boolean isBetterThan(Optional<Step<P>> other) {
      return other.isEmpty() || trial.change < other.get().trial.change;
    }
  }

  /** Iterates from the start until a test ends the run. */
  public <P extends Iterate<P>> Finish<P> run(P start, SolveContext context) {
    return resume(start, context, 0);
  }

  /** The same after an earlier stage, whose iterations count toward the limit and the total. */
  public <P extends Iterate<P>> Finish<P> resume(P start, SolveContext context, int earlier) {
    P point = start;
    int safeguards = 0;
    double least = Double.POSITIVE_INFINITY;
    int lastGain = earlier;
    for (int k = earlier; ; k++) {
      double residual = point.residual();
      context.report(stage, k, point.objective(), Double.NaN, residual);
      if (residual < GAIN * least) {
        least = residual;
        lastGain = k;
      }
      Optional<Termination> termination =
          testTermination(point, residual, k, k - lastGain, context);
      if (termination.isPresent()) {
        return new Finish<>(point, termination.get(), k, safeguards);
      }
      Optional<Step<P>> step = point.direction().flatMap(this::search);
      if (step.isEmpty() || step.get().length < SHORT_STEP) {
        Optional<Ray<P>> safeguard = point.safeguard();
        Optional<Step<P>> rescue = safeguard.flatMap(this::search);
        if (rescue.isPresent() && rescue.get().isBetterThan(step)) {
          step = rescue;
          safeguards++;
        } else if (step.isEmpty() && !context.shouldStop()) {
          return new Finish<>(
              point, explainFailedStep(point, safeguard.isPresent()), k, safeguards);
        }
      }
      point = step.isPresent() ? step.get().trial.point.get() : point;
    }
  }

  private static Optional<Termination> testTermination(
      Iterate<?> point, double residual, int iterations, int idle, SolveContext context) {
    if (residual <= point.tolerance()) {
      return Optional.of(Termination.converged(residual, point.tolerance()));
    }
    Optional<Termination> ended =
        Double.isFinite(residual)
            ? context.limitReached(iterations)
            : Optional.of(new Termination(Reason.NOT_FINITE, "the iterate is not finite"));
    if (ended.isEmpty() && idle >= PATIENCE) {
      ended =
          Optional.of(
              new Termination(
                  Reason.NO_PROGRESS,
                  idle,
                  PATIENCE,
                  "stalled, with no gain in " + PATIENCE + " steps"));
    }
    return ended.map(termination -> withResidual(termination, point));
  }

  private static Termination explainFailedStep(Iterate<?> point, boolean hadDirection) {
    Reason reason = hadDirection ? Reason.NO_DESCENT : Reason.SINGULAR_SYSTEM;
    String why =
        hadDirection
            ? "stalled, as no step lowers the potential"
            : "the linear system cannot be factored";
    return withResidual(new Termination(reason, point.residual(), point.tolerance(), why), point);
  }

  private static Termination withResidual(Termination termination, Iterate<?> point) {
    return termination.withMessage(
        termination.message()
            + ": residual "
            + Text.brief(point.residual())
            + " against "
            + Text.brief(point.tolerance()));
  }

  private <P> Optional<Step<P>> search(Ray<P> ray) {
    for (double length = ray.firstStep;
        ray.slope < 0 && length >= SHORTEST_STEP;
        length *= length > FAST_BACKTRACK ? backtrack : backtrack / 2) {
      Optional<Trial<P>> trial = ray.at.apply(length);
      if (trial.isPresent() && trial.get().change <= armijo * length * ray.slope) {
        return Optional.of(new Step<>(length, trial.get()));
      }
    }
    return Optional.empty();
  }
}
