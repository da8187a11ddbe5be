package org.cpra.core.internal.descent;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Termination;
import org.cpra.core.Termination.Reason;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * Descends to a second-order KKT point of a scaled problem, by the method of multipliers (Birgin
 * and Martínez, <i>Practical Augmented Lagrangian Methods</i>, 2014). Damped Newton steps minimize
 * each augmented Lagrangian, bent to follow curved valleys, and a direction of negative curvature
 * leads off a saddle. {@link KktNewton} supplies the last digits.
 *
 * <p>A step costs a sparse factorization. It can end at a local minimum of the violation, although
 * the problem is feasible. Not for two threads.
 */
public final class LocalDescent {
  /** The KKT residual that counts as converged. Polishing goes on as far as it can. */
  public static final double TOLERANCE = 1e-8;

  // From this residual on, Newton's method on the KKT conditions is worth a try.
  private static final double NEAR = 1e-3;

  // The penalty starts above a scaled objective's curvature, and ends where it hides that in
  // rounding.
  private static final double FIRST_PENALTY = 20;
  private static final double LAST_PENALTY = 1e11;

  // It grows by that factor when a round leaves more than this share of the violation.
  private static final double SLOW = 0.25;
  private static final double PENALTY_GROWTH = 10;

  // An iterate this far out has run away: either the penalty is too weak, or P has no lower bound.
  private static final double FAR = 1e9;
  private static final double PENALTY_AFTER_ESCAPE = 100;
  private static final int ESCAPES = 3;

  // Limits that only a creeping run reaches.
  private static final int ROUNDS = 40;
  private static final int STEPS_A_ROUND = 150;

  // A round's gradient tolerance starts here, and shrinks by that factor.
  private static final double FIRST_ACCURACY = 1e-2;
  private static final double TIGHTENING = 0.1;

  // The damping starts small, and falls by this factor after each full step.
  private static final double FIRST_DAMPING = 1e-3;
  private static final double RELIEF = 10;

  // Steps are halved, or doubled, at most this often: across the digits of a double.
  private static final int HALVINGS = 55;

  // Curvature above this is none that a step could use.
  private static final double NEGATIVE_CURVATURE = -1e-7;

  // The relative rounding of the merit.
  private static final double NOISE = 1e-15;

  private final CompiledProblem compiled;
  private final CanonicalFunction function;
  private final SolveContext context;
  private final NewtonMatrix matrix;
  private final double[] limits;
  private final SplittableRandom random;
  private Watcher watcher = (count, value, residual) -> {};
  private int steps;
  private int limit;
  private double damping;

  /**
   * Where a descent ended. Where it failed to meet the constraints, σ points toward a proof that
   * nothing does.
   */
  public record Ending(double[] x, double[] sigma, int steps, Termination termination) {
    public boolean isConverged() {
      return termination.reason() == Reason.CONVERGED;
    }

    public boolean hasRunAway() {
      return Vectors.maxAbs(x) > FAR;
    }
  }

  public LocalDescent(CanonicalProblem problem, SolveContext context) {
    this.context = context;
    compiled = CompiledProblem.of(problem);
    function = problem.function();
    matrix = new NewtonMatrix(compiled, context);
    limits = function.conjugateGradient(function.interior());
    random = new SplittableRandom(context.options().seed());
  }

  /** Hears of each step. */
  public interface Watcher {
    void onStep(int steps, double objective, double residual);
  }

  public void report(Watcher newWatcher) {
    watcher = newWatcher;
  }

  /** The arithmetic in one factorization. */
  public double flops() {
    return matrix.flops();
  }

  /** From a point and its σ, which may be empty, in at most that many steps. */
  public Ending descend(double[] start, double[] sigma, boolean[] fixed, int stepLimit) {
    return descend(start, sigma, fixed, stepLimit, 1);
  }

  /**
   * The same with a first penalty that many times the usual, which keeps it nearer the feasible
   * set.
   */
  public Ending descend(
      double[] start, double[] sigma, boolean[] fixed, int stepLimit, double firmness) {
    steps = 0;
    limit = stepLimit;
    double[] first = sigma.length > 0 ? sigma : new double[limits.length];
    Merit merit = new Merit(compiled, function, limits, fixed, first, firmness * FIRST_PENALTY);
    Merit.Evaluated point = finitePoint(merit, start);
    double lastViolation = Double.POSITIVE_INFINITY;
    double accuracy = FIRST_ACCURACY;
    int escapes = 0;
    for (int round = 0; ; round++) {
      Optional<Termination> end = findEnd(point, round, merit.penalty());
      if (end.isPresent()) {
        return new Ending(point.x(), point.sigma(), steps, end.get());
      }
      Merit.Evaluated reached = minimize(merit, point, accuracy);
      if (Vectors.maxAbs(reached.x()) > FAR) {
        if (++escapes > ESCAPES || merit.violation(reached.xi(), reached.sigma()) == 0) {
          return new Ending(
              reached.x(),
              reached.sigma(),
              steps,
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
              ? polish(merit, reached, accuracy <= TOLERANCE && violation <= TOLERANCE)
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
    if (steps >= limit) {
      return Optional.of(
          new Termination(Reason.ITERATION_LIMIT, steps, limit, "iteration limit reached"));
    }
    String why = "stalled, as no penalty brings the constraints closer";
    return round < ROUNDS && penalty <= LAST_PENALTY
        ? Optional.empty()
        : Optional.of(new Termination(Reason.NO_PROGRESS, round, ROUNDS, why));
  }

  /** Empty if Newton's method does not converge from here, unless this is the last chance. */
  private Optional<Ending> polish(Merit merit, Merit.Evaluated point, boolean last) {
    KktNewton.Pair pair = KktNewton.polish(merit, matrix, point.x(), point.sigma(), limit - steps);
    steps += pair.steps();
    boolean converged = pair.residual() <= TOLERANCE;
    // A flat gradient is no minimum if the merit, which the descent had lowered, has risen again.
    boolean rose =
        merit.with(pair.sigma(), merit.penalty()).at(pair.x()).value()
            > merit.with(pair.sigma(), merit.penalty()).at(point.x()).value()
                + TOLERANCE * (1 + Math.abs(point.value()));
    if (converged && !rose) {
      return Optional.of(
          new Ending(
              pair.x(), pair.sigma(), steps, Termination.converged(pair.residual(), TOLERANCE)));
    }
    if (!last || steps >= limit) {
      return Optional.empty();
    }
    String residual = Text.brief(pair.residual()) + " against " + Text.brief(TOLERANCE);
    String why = "stalled at rounding level: residual " + residual;
    Termination end = new Termination(Reason.NO_DESCENT, pair.residual(), TOLERANCE, why);
    return Optional.of(
        new Ending(rose ? point.x() : pair.x(), rose ? point.sigma() : pair.sigma(), steps, end));
  }

  private Merit.Evaluated minimize(Merit merit, Merit.Evaluated start, double accuracy) {
    Merit.Evaluated point = start;
    damping = FIRST_DAMPING;
    for (int k = 0; k < STEPS_A_ROUND && steps < limit && Vectors.maxAbs(point.x()) <= FAR; k++) {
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
    BlockMatrix g = compiled.g(from.sigma());
    double[] gradient = merit.gradient(g, from.sigma(), from.x());
    double slope = Vectors.maxAbs(gradient);
    watcher.onStep(
        steps, from.objective(), Math.max(slope, merit.violation(from.xi(), from.sigma())));
    Optional<NewtonMatrix.Factored> factored =
        matrix.factor(
            g,
            compiled.jacobian(from.x(), compiled.copies()),
            merit.weights(from.xi(), k -> from.sigma()[k] > 0, merit.penalty()),
            merit.fixed(),
            Math.min(damping, Math.max(slope, TOLERANCE)));
    if (factored.isEmpty()) {
      return Optional.empty();
    }
    steps++;
    NewtonMatrix.Factored newton = factored.get();
    damping = newton.damping / RELIEF;
    Optional<Merit.Evaluated> next =
        slope <= accuracy
            ? Optional.empty()
            : search(merit, from, Vectors.scale(newton.solve(gradient), -1), newton);
    if (next.isPresent() || !newton.indefinite) {
      return next;
    }
    double[] softest = newton.softest(random);
    return Vectors.dot(softest, newton.times(softest)) < NEGATIVE_CURVATURE
        ? search(
            merit,
            from,
            Vectors.scale(softest, Vectors.dot(softest, gradient) > 0 ? -1 : 1),
            newton)
        : Optional.empty();
  }

  /**
   * Halves or doubles the step along a parabola, which cancels the measures' own curvature, for as
   * long as that gains.
   */
  private Optional<Merit.Evaluated> search(
      Merit merit, Merit.Evaluated from, double[] direction, NewtonMatrix.Factored newton) {
    int d = compiled.copies();
    double[] bend =
        Vectors.scale(
            newton.solve(
                newton.force(
                    compiled.contract(
                        (i, j) -> Vectors.dot(direction, i * d, direction, j * d, d) / 2))),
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
