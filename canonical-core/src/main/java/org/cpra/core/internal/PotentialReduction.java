package org.cpra.core.internal;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.cpra.core.Status;

/**
 * Steps S.1 to S.4 of the paper's two algorithms: find a direction, then backtrack along it until
 * the potential falls by Armijo's rule. Where the method's own direction does not descend, or only
 * over a negligible step, the safeguard's is tried too.
 *
 * @param armijo γ, the share of the predicted fall that a step must achieve
 * @param backtrack the factor by which a rejected step shrinks
 */
public record PotentialReduction(String stage, double armijo, double backtrack) {
  private static final double SHORTEST_STEP = 1e-9;
  private static final double SHORT_STEP = 1e-3;
  // A run has stalled when this many steps have not taken a hundredth off its least residual.
  private static final int PATIENCE = 30;

  /** One iterate of a method. */
  public interface Iterate<P> {
    /** The stopping quantity, and below it the threshold. */
    double residual();

    double tolerance();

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
  public record Finish<P>(P point, Ending ending) {}

  private record Step<P>(double length, Trial<P> trial) {}

  /** Iterates from the start; {@code solved} is the status of a point that meets its tolerance. */
  public <P extends Iterate<P>> Finish<P> run(P start, Run run, Status solved) {
    P point = start;
    int safeguards = 0;
    double least = Double.POSITIVE_INFINITY;
    int lastGain = 0;
    for (int k = 0; ; k++) {
      double residual = point.residual();
      run.report(stage, k, point.objective(), Double.NaN, residual);
      if (residual < 0.99 * least) {
        least = residual;
        lastGain = k;
      }
      if (residual <= point.tolerance()) {
        return finish(point, solved, "converged", k, safeguards);
      }
      if (!Double.isFinite(residual)) {
        return finish(point, Status.BREAKDOWN, "the iterate is not finite", k, safeguards);
      }
      if (run.shouldStop()) {
        return finish(point, Status.LIMIT_REACHED, run.stopReason(), k, safeguards);
      }
      if (k >= run.options.iterationLimit()) {
        return finish(point, Status.LIMIT_REACHED, "iteration limit reached", k, safeguards);
      }
      if (k - lastGain >= PATIENCE) {
        return finish(
            point,
            Status.STALLED,
            "stalled, with no gain in " + PATIENCE + " steps",
            k,
            safeguards);
      }
      Optional<Step<P>> step = point.direction().flatMap(this::search);
      if (step.isEmpty() || step.get().length < SHORT_STEP) {
        Optional<Ray<P>> ray = point.safeguard();
        Optional<Step<P>> rescue = ray.flatMap(this::search);
        if (rescue.isPresent()
            && (step.isEmpty() || rescue.get().trial.change < step.get().trial.change)) {
          step = rescue;
          safeguards++;
        } else if (step.isEmpty() && !run.shouldStop()) {
          return ray.isEmpty()
              ? finish(
                  point, Status.BREAKDOWN, "the linear system cannot be factored", k, safeguards)
              : finish(
                  point, Status.STALLED, "stalled, as no step lowers the potential", k, safeguards);
        }
      }
      if (step.isPresent()) {
        point = step.get().trial.point.get();
      }
    }
  }

  private <P> Optional<Step<P>> search(Ray<P> ray) {
    for (double length = ray.firstStep;
        ray.slope < 0 && length >= SHORTEST_STEP;
        length *= length > 0.1 ? backtrack : backtrack / 2) {
      Optional<Trial<P>> trial = ray.at.apply(length);
      if (trial.isPresent() && trial.get().change <= armijo * length * ray.slope) {
        return Optional.of(new Step<>(length, trial.get()));
      }
    }
    return Optional.empty();
  }

  private static <P extends Iterate<P>> Finish<P> finish(
      P point, Status status, String reason, int iterations, int safeguards) {
    return new Finish<>(
        point,
        new Ending(
            status,
            reason
                + ": residual "
                + Text.brief(point.residual())
                + " against "
                + Text.brief(point.tolerance()),
            iterations,
            safeguards));
  }
}
