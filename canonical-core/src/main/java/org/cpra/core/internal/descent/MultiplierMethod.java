package org.cpra.core.internal.descent;

import static org.cpra.core.internal.descent.LocalDescent.FAR;
import static org.cpra.core.internal.descent.LocalDescent.TOLERANCE;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import org.cpra.core.Termination;
import org.cpra.core.Termination.Reason;
import org.cpra.core.internal.descent.LocalDescent.Ending;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * One run of the method of multipliers (Birgin and Martínez, <i>Practical Augmented Lagrangian
 * Methods</i>, 2014). Damped Newton steps minimize each augmented Lagrangian, bent to follow curved
 * valleys, and a direction of negative curvature leads off a saddle.
 */
final class MultiplierMethod {
  // From this residual on, Newton's method on the KKT conditions is worth a try.
  private static final double NEAR = 1e-3;

  // The penalty starts above a scaled objective's curvature, and ends where it hides that in
  // rounding.
  static final double FIRST_PENALTY = 20;
  private static final double LAST_PENALTY = 1e11;

  // It grows by that factor when a round leaves more than this share of the violation.
  private static final double SLOW = 0.25;
  private static final double PENALTY_GROWTH = 10;

  // An iterate that runs away gets so many more tries, each with that factor on the penalty.
  private static final double PENALTY_AFTER_ESCAPE = 100;
  private static final int ESCAPES = 3;

  // Limits that only a creeping run reaches.
  private static final int ROUNDS = 40;
  private static final int STEPS_A_ROUND = 150;
  private static final int STEPS_TO_RESTORE = 20;

  // A round's gradient tolerance starts here, and shrinks by that factor.
  private static final double FIRST_ACCURACY = 1e-2;
  private static final double TIGHTENING = 0.1;

  // The damping starts small, and falls by this factor after each full step.
  private static final double FIRST_DAMPING = 1e-3;
  private static final double RELIEF = 10;

  // Steps are halved, or doubled, at most this often: across the digits of a double.
  private static final int HALVINGS = 55;

  // The relative rounding of the merit.
  private static final double NOISE = 1e-15;

  private final NewtonMatrix matrix;
  private final SolveContext context;
  private final SplittableRandom random;
  private final Tally tally;
  private double damping;

  MultiplierMethod(
      NewtonMatrix matrix, SolveContext context, SplittableRandom random, Tally tally) {
    this.matrix = matrix;
    this.context = context;
    this.random = random;
    this.tally = tally;
  }

  /** Some steps on a merit whose penalty outweighs the objective. */
  Merit.Evaluated restore(Merit merit, double[] start) {
    return minimize(merit, merit.at(start), FIRST_ACCURACY, STEPS_TO_RESTORE);
  }

  Ending descend(Merit first, double[] start) {
    Merit merit = first;
    Merit.Evaluated point = finitePoint(merit, start);
    double lastViolation = Double.POSITIVE_INFINITY;
    double accuracy = FIRST_ACCURACY;
    int escapes = 0;
    for (int round = 0; ; round++) {
      Optional<Termination> end = findEnd(point, round, merit.penalty());
      if (end.isPresent()) {
        return new Ending(point.x(), point.sigma(), tally.steps, end.get());
      }
      Merit.Evaluated reached = minimize(merit, point, accuracy, STEPS_A_ROUND);
      if (Vectors.maxAbs(reached.x()) > FAR) {
        if (++escapes > ESCAPES || merit.violation(reached.xi(), reached.sigma()) == 0) {
          return new Ending(
              reached.x(),
              reached.sigma(),
              tally.steps,
              new Termination(
                  Reason.NOT_FINITE,
                  "the iterate runs away, so the objective may have no lower bound"));
        }
        merit = merit.with(merit.multipliers(), PENALTY_AFTER_ESCAPE * merit.penalty());
        point = merit.at(point.x());
        continue;
      }
      double violation = merit.violation(reached.xi(), reached.sigma());
      Optional<Ending> polished =
          violation <= NEAR
              ? polish(
                  merit,
                  reached.x(),
                  reached.sigma(),
                  accuracy <= TOLERANCE && violation <= TOLERANCE)
              : Optional.empty();
      if (polished.isPresent()) {
        return polished.get();
      }
      merit =
          merit.with(
              reached.sigma(),
              merit.penalty()
                  * (violation > SLOW * lastViolation && violation > TOLERANCE
                      ? PENALTY_GROWTH
                      : 1));
      point = merit.at(reached.x());
      lastViolation = violation;
      accuracy *= TIGHTENING;
    }
  }

  /** An exponential may overflow at the start; the centre of the frame is the likelier place. */
  private static Merit.Evaluated finitePoint(Merit merit, double[] start) {
    Merit.Evaluated point = merit.at(start);
    for (int t = 0; t < HALVINGS && !Double.isFinite(point.value()); t++) {
      double[] x = point.x().clone();
      Arrays.setAll(x, i -> merit.fixed()[i] ? x[i] : x[i] / 2);
      point = merit.at(x);
    }
    return point;
  }

  private Optional<Termination> findEnd(Merit.Evaluated point, int round, double penalty) {
    if (!Double.isFinite(point.value())) {
      return Optional.of(
          new Termination(Reason.NOT_FINITE, "the objective is not finite at the start"));
    }
    if (context.shouldStop()) {
      return Optional.of(context.interruption());
    }
    if (tally.steps >= tally.limit) {
      return Optional.of(
          new Termination(
              Reason.ITERATION_LIMIT, tally.steps, tally.limit, "iteration limit reached"));
    }
    String why = "stalled, as no penalty brings the constraints closer";
    return round < ROUNDS && penalty <= LAST_PENALTY
        ? Optional.empty()
        : Optional.of(new Termination(Reason.NO_PROGRESS, round, ROUNDS, why));
  }

  /** Empty if Newton's method does not converge from here, unless this is the last chance. */
  Optional<Ending> polish(Merit merit, double[] x, double[] sigma, boolean last) {
    KktNewton.Pair pair = KktNewton.polish(merit, matrix, x, sigma, tally.left());
    tally.steps += pair.steps();
    boolean converged = pair.residual() <= TOLERANCE;
    // A flat gradient is no minimum if the merit, which the descent had lowered, has risen again.
    boolean rose =
        merit.with(pair.sigma(), merit.penalty()).at(pair.x()).value()
            > merit.with(pair.sigma(), merit.penalty()).at(x).value()
                + TOLERANCE * (1 + Math.abs(merit.at(x).value()));
    if (converged && !rose) {
      return Optional.of(
          new Ending(
              pair.x(),
              pair.sigma(),
              tally.steps,
              Termination.converged(pair.residual(), TOLERANCE)));
    }
    if (!last || tally.steps >= tally.limit) {
      return Optional.empty();
    }
    String residual = Text.brief(pair.residual()) + " against " + Text.brief(TOLERANCE);
    String why = "stalled at rounding level: residual " + residual;
    Termination end = new Termination(Reason.NO_DESCENT, pair.residual(), TOLERANCE, why);
    return Optional.of(
        new Ending(rose ? x : pair.x(), rose ? sigma : pair.sigma(), tally.steps, end));
  }

  private Merit.Evaluated minimize(Merit merit, Merit.Evaluated start, double accuracy, int most) {
    Merit.Evaluated point = start;
    damping = FIRST_DAMPING;
    for (int k = 0;
        k < most && tally.steps < tally.limit && Vectors.maxAbs(point.x()) <= FAR;
        k++) {
      Optional<Merit.Evaluated> next = step(merit, point, accuracy);
      if (next.isEmpty()) {
        break;
      }
      point = next.get();
    }
    return point;
  }

  /** Empty at a minimum, as far as the accuracy and rounding can tell. */
  private Optional<Merit.Evaluated> step(Merit merit, Merit.Evaluated from, double accuracy) {
    BlockMatrix g = merit.landscape().g(from.sigma(), from.x());
    double[] gradient = merit.gradient(g, from.sigma(), from.x());
    double slope = Vectors.maxAbs(gradient);
    tally.watcher.onStep(
        tally.steps, from.objective(), Math.max(slope, merit.violation(from.xi(), from.sigma())));
    Optional<NewtonMatrix.Factored> factored =
        matrix.factor(
            g,
            merit.landscape().jacobian(from.x()),
            merit.weights(from),
            merit.fixed(),
            Math.min(damping, Math.max(slope, TOLERANCE)));
    if (factored.isEmpty()) {
      return Optional.empty();
    }
    tally.steps++;
    NewtonMatrix.Factored newton = factored.get();
    damping = newton.damping / RELIEF;
    Optional<Merit.Evaluated> next =
        slope <= accuracy
            ? Optional.empty()
            : search(merit, from, Vectors.scale(newton.solve(gradient), -1), newton);
    if (next.isPresent() || !newton.indefinite) {
      return next;
    }
    return newton
        .downhill(random)
        .flatMap(
            way ->
                search(
                    merit,
                    from,
                    Vectors.scale(way, Vectors.dot(way, gradient) > 0 ? -1 : 1),
                    newton));
  }

  /**
   * Halves or doubles the step along a parabola, which cancels the measures' own curvature, for as
   * long as that gains.
   */
  private Optional<Merit.Evaluated> search(
      Merit merit, Merit.Evaluated from, double[] direction, NewtonMatrix.Factored newton) {
    double[] bend =
        Vectors.scale(
            newton.solve(
                newton.force(
                    merit
                        .landscape()
                        .bend(
                            from.xi(),
                            () -> newton.jacobianTimes(direction),
                            from.x(),
                            direction))),
            -1);
    DoubleFunction<Merit.Evaluated> along =
        t -> {
          double[] straight = Vectors.plus(from.x(), t, direction);
          Merit.Evaluated plain = merit.at(straight);
          Merit.Evaluated bent =
              Vectors.maxAbs(bend) > 0 ? merit.at(Vectors.plus(straight, t * t, bend)) : plain;
          return bent.value() < plain.value() ? bent : plain;
        };
    double length = 1;
    Merit.Evaluated best = along.apply(length);
    Merit.Evaluated doubled = best.value() < from.value() ? along.apply(2) : best;
    double factor = doubled.value() < best.value() ? 2 : 0.5;
    for (int t = 0; t < HALVINGS && Vectors.maxAbs(best.x()) <= FAR; t++) {
      Merit.Evaluated trial = t == 0 && factor > 1 ? doubled : along.apply(length * factor);
      if (best.value() < from.value() && !(trial.value() < best.value())) {
        break;
      }
      best = trial;
      length *= factor;
    }
    damping *= length < 1 ? RELIEF / length : 1;
    return best.value() < from.value() - NOISE * Math.abs(from.value())
        ? Optional.of(best)
        : Optional.empty();
  }
}
