package org.cpra.core.internal.descent;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Box;
import org.cpra.core.spi.NormalPattern;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * One run of the primal-dual interior method with a filter line search of Wächter and Biegler
 * (Math. Program. 106, 2006). Each inequality has a slack s. The Newton system is condensed, with a
 * large weight on the equalities, so it has the right inertia exactly when Cholesky's method ends.
 */
final class InteriorPoint {
  // μ starts at the objective's largest slope; to stay near the start, at this share of it.
  private static final double NEAR_MU = 0.01;
  private static final double LAST_MU = LocalDescent.TOLERANCE / 100;

  // It falls, by a factor or a power, once the barrier problem's error is within so many μ.
  private static final double SOLVED = 10;
  private static final double MU_FACTOR = 0.2;
  private static final double MU_POWER = 1.5;

  // The start keeps this far from its bounds, and a step goes at least this share of the way there.
  private static final double PUSH = 1e-2;
  private static final double BOUNDARY = 0.99;

  // The inequalities are relaxed by this share of μ. That bounds σ where they leave no interior
  // (Haeser, Hinder and Ye, Math. Program. 186, 2021).
  private static final double SHIFT = 0.01;

  // The largest weight of a row, over the mean multiplier. Its reciprocal regularizes dependent
  // ones.
  private static final double WEIGHT = 1e9;

  // A first estimate of the multipliers above this is dropped.
  private static final double WILD = 1e6;

  // A multiplier stays within this factor of μ/s.
  private static final double DRIFT = 1e10;

  // The errors count relative to multipliers above this many slopes.
  static final double LARGE_MULTIPLIERS = 100;

  // The damping falls by these factors after a step that needed more, and after one that did not.
  private static final double RELIEF = 3;
  private static final double FAST_RELIEF = 10;
  private static final double LEAST_DAMPING = 1e-10;

  // A full step that raises the violation gets so many second-order corrections.
  private static final int CORRECTIONS = 2;
  private static final double SHORTEST = 1e-7;

  // Where μ, the misses and the squared step are below this, the filter is not asked.
  private static final double NEAR = 1e-7;

  // It is jammed once the mean length of about so many steps is that low.
  private static final double PATIENCE = 4;
  private static final double SLOW = 0.05;

  // Within the tolerance it takes up to so many more steps, for rows whose own units ask for more.
  private static final int LINGER = 3;

  /** Why a run has ended. */
  enum Exit {
    MINIMUM,
    SADDLE,
    /** The line search has failed. */
    JAMMED,
    /** The iterate runs away, or is not finite. */
    ASTRAY,
    LIMIT
  }

  /** The residual is each constraint's excess plus its slack. */
  private record Primal(Merit.Evaluated at, double[] slack, double[] residual) {}

  private final Merit merit;
  private final Landscape landscape;
  private final NewtonMatrix matrix;
  private final SolveContext context;
  private final Tally tally;
  private final int[] inequalities;
  private final double unit;
  private final Filter filter;
  private final double[] sigma;
  private Primal point;
  private BlockMatrix g;
  private double[] gradient;
  private double mu;
  private double damping;

  /** The merit supplies only the problem and the variables that are held. */
  InteriorPoint(
      Merit merit,
      NewtonMatrix matrix,
      SolveContext context,
      Tally tally,
      Box bounds,
      double[] start,
      boolean staysNear) {
    this.merit = merit;
    this.matrix = matrix;
    this.context = context;
    this.tally = tally;
    landscape = merit.landscape();
    sigma = new double[merit.limits().length];
    inequalities =
        IntStream.range(0, sigma.length).filter(k -> role(k) == Role.INEQUALITY).toArray();
    double[] x = start.clone();
    for (int i = 0; i < x.length; i++) {
      double push = PUSH * Math.min(1, bounds.width(i));
      x[i] =
          merit.fixed()[i]
              ? x[i]
              : Math.max(bounds.lower(i) + push, Math.min(bounds.upper(i) - push, x[i]));
    }
    point = new Primal(merit.at(x), new double[0], new double[0]);
    g = linearize();
    gradient = merit.gradient(g, sigma, x);
    unit = Math.max(1.0 / x.length, Math.min(1, Vectors.maxAbs(gradient)));
    mu = unit * (staysNear ? NEAR_MU : 1);
    double[] slack = new double[sigma.length];
    for (int k : inequalities) {
      double excess = point.at.xi()[k] - merit.limits()[k];
      slack[k] = isStrict(k) ? -excess : Math.max(Math.abs(excess - shift()), PUSH);
      sigma[k] = mu / slack[k];
    }
    point = primal(x, slack);
    filter = new Filter(score(point).theta());
  }

  double[] x() {
    return point.at.x();
  }

  double[] sigma() {
    return sigma;
  }

  private Role role(int k) {
    return merit.function().role(k);
  }

  /** It leaves that many steps unspent. */
  Exit run(int reserve, SplittableRandom random) {
    estimateMultipliers();
    Optional<NewtonMatrix.Factored> newton = Optional.empty();
    int lingered = 0;
    for (double pace = 1; pace > SLOW; ) {
      g = linearize();
      gradient = merit.gradient(g, sigma, x());
      double error = error(0);
      tally.watcher.onStep(tally.steps, point.at.objective(), error);
      if (!Double.isFinite(error + point.at.objective())
          || Vectors.maxAbs(x()) > LocalDescent.FAR) {
        return Exit.ASTRAY;
      }
      if (Math.max(error, shift()) <= LocalDescent.TOLERANCE
          && newton.isPresent()
          && (Vectors.maxAbs(point.residual) + shift() <= LAST_MU || lingered++ == LINGER)) {
        return newton.get().downhill(random).isPresent() ? Exit.SADDLE : Exit.MINIMUM;
      }
      while (mu > LAST_MU * unit && error(mu) <= SOLVED * mu / unit) {
        mu = Math.max(LAST_MU * unit, mu * Math.min(MU_FACTOR, Math.pow(mu / unit, MU_POWER - 1)));
        point = primal(x(), point.slack);
        filter.clear();
      }
      newton = tally.left() > reserve && !context.shouldStop() ? factor() : Optional.empty();
      if (newton.isEmpty()) {
        return Exit.LIMIT;
      }
      tally.steps++;
      double length = advance(newton.get());
      pace = length == 0 ? 0 : pace + (length - pace) / PATIENCE;
    }
    return lingered > 0 && error(0) <= LocalDescent.TOLERANCE ? Exit.MINIMUM : Exit.JAMMED;
  }

  /**
   * By a damped step, which is near their least squares. Without them the equalities would lend G
   * no curvature.
   */
  private void estimateMultipliers() {
    if (IntStream.range(0, sigma.length).noneMatch(k -> role(k) == Role.EQUALITY)) {
      return;
    }
    g = linearize();
    gradient = merit.gradient(g, sigma, x());
    damping = unit;
    factor()
        .map(newton -> newton.step(gradient, new double[sigma.length]).sigma())
        .filter(change -> Vectors.maxAbs(change) < WILD)
        .ifPresent(
            change -> Arrays.setAll(sigma, k -> role(k) == Role.EQUALITY ? change[k] : sigma[k]));
    damping = 0;
  }

  /** G, after the penalties' σ have been brought up to the point. */
  private BlockMatrix linearize() {
    Arrays.setAll(sigma, k -> role(k) == Role.PENALTY ? point.at.sigma()[k] : sigma[k]);
    return landscape.g(sigma, x());
  }

  /** The largest in the conditions of the barrier problem of that μ. */
  double error(double barrier) {
    double dual = Vectors.maxAbs(gradient);
    for (int k : inequalities) {
      dual = Math.max(dual, Math.abs(sigma[k] * point.slack[k] - barrier));
    }
    double size = meanSize(sigma) / LARGE_MULTIPLIERS;
    return Math.max(dual / Math.max(unit, size), Vectors.maxAbs(point.residual));
  }

  static double meanSize(double[] sigma) {
    return Arrays.stream(sigma).map(Math::abs).average().orElse(0);
  }

  private double shift() {
    return SHIFT * mu / unit;
  }

  /** Whether it is a bound that no iterate may cross. */
  private boolean isStrict(int k) {
    return landscape.guarded(k) != NONE && !merit.fixed()[landscape.guarded(k)];
  }

  private Primal primal(double[] x, double[] slack) {
    Merit.Evaluated at = merit.at(x);
    double[] residual = new double[slack.length];
    Arrays.setAll(
        residual,
        k ->
            role(k) == Role.PENALTY
                ? 0
                : at.xi()[k]
                    - merit.limits()[k]
                    + (role(k) == Role.EQUALITY ? 0 : slack[k] - (isStrict(k) ? 0 : shift())));
    return new Primal(at, slack, residual);
  }

  private Filter.Score score(Primal trial) {
    double phi = trial.at.objective();
    for (int k : inequalities) {
      phi -= mu * Math.log(trial.slack[k]);
    }
    return new Filter.Score(Arrays.stream(trial.residual).map(Math::abs).sum(), phi / unit);
  }

  private Optional<NewtonMatrix.Factored> factor() {
    double weight = WEIGHT * Math.max(unit, meanSize(sigma));
    Optional<NewtonMatrix.Factored> factored =
        matrix.factor(
            g,
            landscape.jacobian(x()),
            NormalPattern.weights(
                merit.function(),
                point.at.xi(),
                k -> 1 / (1 / weight + (role(k) == Role.EQUALITY ? 0 : point.slack[k] / sigma[k]))),
            merit.fixed(),
            Math.max(damping, LEAST_DAMPING * unit));
    factored.ifPresent(
        found -> damping = found.damping / (found.indefinite ? RELIEF : FAST_RELIEF));
    return factored;
  }

  /** A change in x and σ, with the one that it implies in the slacks. */
  private record Direction(NewtonMatrix.Change change, double[] slack) {}

  private Direction direction(NewtonMatrix.Factored newton, double[] residual) {
    double[] excess = residual.clone();
    for (int k : inequalities) {
      excess[k] += mu / sigma[k] - point.slack[k];
    }
    NewtonMatrix.Change change = newton.step(gradient, excess);
    double[] slack = new double[sigma.length];
    for (int k : inequalities) {
      slack[k] = (mu - point.slack[k] * (sigma[k] + change.sigma()[k])) / sigma[k];
    }
    return new Direction(change, slack);
  }

  /** Returns the length of the step that it took; zero if the filter accepts none. */
  private double advance(NewtonMatrix.Factored newton) {
    Direction direction = direction(newton, point.residual);
    double[] change = newton.jacobianTimes(direction.change.x());
    double slope = Vectors.dot(gradient, direction.change.x());
    for (int k = 0; k < sigma.length; k++) {
      slope -= role(k) == Role.PENALTY ? 0 : sigma[k] * change[k];
      slope -= role(k) == Role.INEQUALITY ? mu * direction.slack[k] / point.slack[k] : 0;
    }
    Filter.Score here = score(point);
    double longest = room(point.slack, direction.slack);
    for (double length = longest; length >= SHORTEST; length /= 2) {
      Direction way = direction;
      double[] residual = point.residual;
      double reach = length;
      for (int t = 0; ; t++) {
        Primal trial =
            primal(
                Vectors.plus(x(), reach, way.change.x()),
                Vectors.plus(point.slack, reach, way.slack));
        Filter.Score score = score(trial);
        if (filter.accepts(here, score, slope / unit, length) || isSettling(trial)) {
          take(trial, way.change.sigma(), reach);
          return reach;
        }
        if (t == CORRECTIONS || length < longest || !(score.theta() >= here.theta())) {
          break;
        }
        residual = Vectors.plus(trial.residual, reach, residual);
        way = direction(newton, residual);
        reach = room(point.slack, way.slack);
      }
    }
    return 0;
  }

  /** Near the end, rounding and the finite weights hide from the filter what a step gains. */
  private boolean isSettling(Primal trial) {
    return mu <= NEAR * unit
        && Vectors.maxAbs(trial.residual) <= NEAR
        && Vectors.maxAbs(Vectors.plus(trial.at.x(), -1, x())) <= Math.sqrt(NEAR);
  }

  private void take(Primal trial, double[] dSigma, double length) {
    point = trial;
    double own = room(sigma, dSigma);
    for (int k = 0; k < sigma.length; k++) {
      sigma[k] += (role(k) == Role.INEQUALITY ? own : length) * dSigma[k];
    }
    for (int k : inequalities) {
      double central = mu / point.slack[k];
      sigma[k] = Math.max(central / DRIFT, Math.min(central * DRIFT, sigma[k]));
    }
  }

  /** The longest step, up to 1, that keeps the inequalities' entries well above zero. */
  private double room(double[] values, double[] changes) {
    double share = Math.max(BOUNDARY, 1 - mu / unit);
    double room = 1;
    for (int k : inequalities) {
      room = changes[k] < 0 ? Math.min(room, -share * values[k] / changes[k]) : room;
    }
    return room;
  }
}
