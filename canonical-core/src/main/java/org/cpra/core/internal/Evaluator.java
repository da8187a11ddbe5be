package org.cpra.core.internal;

import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.SolverOptions;
import org.cpra.core.Violation;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.internal.program.Original;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.jspecify.annotations.Nullable;

/** Says what points of one problem are worth. Not for two threads. */
public final class Evaluator {
  // Whole values come from rounding, so only the noise of a user's own arithmetic is let through.
  private static final double WHOLE = 1e-9;

  // The share of its tolerance that counts as next to nothing.
  private static final double CLEAN = 1e-3;

  // The share of an objective that lies in its last digits.
  private static final double DIGITS = 1e-13;

  // For a point just outside the domain of a function.
  private static final Violation UNDEFINED =
      new Violation(0, -1, 2 * Double.MIN_NORMAL, Double.MIN_NORMAL);

  private final CanonicalProblem problem;
  private final CanonicalFunction function;
  private final Row quadraticPart;
  private final double[] targets;
  private final Optional<Original> original;
  private @Nullable Program program;

  /**
   * A point and its worth.
   *
   * @param value P without the constraints
   * @param tail what the rounding of that value lost
   * @param premium the most that its tolerated misses can have gained
   */
  public record Point(
      double[] x, double value, double tail, double premium, Optional<Violation> violation) {
    public boolean isFeasible() {
      return violation.isEmpty() || violation.get().isTolerated();
    }

    /** Whether its misses use next to nothing of their tolerances. */
    public boolean isClean() {
      return violation.isEmpty() || severity(violation.get()) <= CLEAN;
    }

    /** P, which is +∞ at a point that is not feasible. */
    public double objective() {
      return isFeasible() ? value : Double.POSITIVE_INFINITY;
    }

    /** Feasible first; then the lower, without credit for missing a constraint. */
    public boolean isBetterThan(Point other) {
      if (!Double.isFinite(value) || !Double.isFinite(other.value)) {
        return Double.isFinite(value);
      }
      if (!isFeasible() || !other.isFeasible()) {
        return isFeasible()
            || (!other.isFeasible()
                && severity(violation.orElseThrow()) < severity(other.violation.orElseThrow()));
      }
      return (value - other.value) + (tail - other.tail) + (premium - other.premium) < 0;
    }
  }

  public Evaluator(CanonicalProblem problem) {
    this.problem = problem;
    function = problem.function();
    original = Original.of(problem);
    quadraticPart =
        problem instanceof BuiltProblem built
            ? built.program().objective
            : Program.objective(problem);
    targets = function.conjugateGradient(function.interior());
  }

  public Program program() {
    if (program == null) {
      program = Program.of(problem);
    }
    return program;
  }

  public Point at(double[] x) {
    double[] xi = problem.lambda(x);
    Enclosures sum = quadraticPart(x);
    double penalties = function.value(xi);
    sum.add(0, penalties);
    double value = Double.isFinite(penalties) ? sum.value(0) : penalties;
    Point point = new Point(x, value, sum.beyond(0, value), 0, fractional(x));
    if (original.isEmpty() && !mayMissConstraint(xi)) {
      return point;
    }
    Sensitivity sensitivity = new Sensitivity(program(), x);
    Original.Worth own = new Original.Worth(value, sensitivity.worstViolation());
    Original.Worth worth =
        original.map(written -> overrule(own, written.at(x, sensitivity.play))).orElse(own);
    double severity = worth.violation().map(Evaluator::severity).orElse(0.0);
    return new Point(
        x,
        worth.objective(),
        original.isPresent() ? 0 : point.tail,
        severity == 0
            ? 0
            : 2 * Math.min(1, severity) * sensitivity.gainOfPlay(function.gradient(xi)),
        point.violation.filter(other -> severity(other) > severity).or(worth::violation));
  }

  /**
   * The original decides. Where both find a miss, the problem's own is kept, as it names its
   * measure.
   */
  private static Original.Worth overrule(Original.Worth own, Original.Worth written) {
    Original.Worth judged =
        Double.isNaN(written.objective())
            ? new Original.Worth(own.objective(), Optional.of(UNDEFINED))
            : written;
    return own.isFeasible() || judged.isFeasible()
        ? judged
        : new Original.Worth(judged.objective(), own.violation());
  }

  /** ½xᵀAx − cᵀx and the constant, as the one sum. */
  public Enclosures quadraticPart(double[] x) {
    Enclosures sum = new Enclosures(1);
    quadraticPart.addTo(sum, 0, x);
    return sum;
  }

  /**
   * The coefficients of a problem written by hand are dear, so its own Λ is believed where it shows
   * no miss.
   */
  private boolean mayMissConstraint(double[] xi) {
    for (int k = 0; k < xi.length; k++) {
      boolean clear =
          switch (function.role(k)) {
            case PENALTY -> true;
            case EQUALITY -> xi[k] == targets[k] && !(problem instanceof BuiltProblem);
            case INEQUALITY ->
                xi[k] < targets[k] || (xi[k] == targets[k] && !(problem instanceof BuiltProblem));
          };
      if (!clear) {
        return true;
      }
    }
    return false;
  }

  private Optional<Violation> fractional(double[] x) {
    Violation worst = null;
    for (int i = 0; i < x.length; i++) {
      double miss = problem.isWhole(i) ? Math.abs(x[i] - Math.rint(x[i])) : 0;
      worst = miss > (worst == null ? 0 : worst.size()) ? new Violation(-1, i, miss, WHOLE) : worst;
    }
    return Optional.ofNullable(worst);
  }

  static double severity(Violation violation) {
    return violation.size() / violation.tolerance();
  }

  /** The gap between a feasible point and a certificate, to more digits than their doubles hold. */
  public OptimalityTest.Gap gap(
      Point point, CheckedCertificate certificate, SolverOptions options) {
    double size = (point.value - certificate.bound()) + (point.tail - certificate.tail());
    if (problem.isScaled() && problem.negligibleGap() != Sensitivity.DEFAULT_GAP) {
      return OptimalityTest.of(problem, options).compare(size, 0, point.value);
    }
    double[] xi = problem.lambda(point.x);
    // V saw Λ rounded to doubles, so the true objective may be this much higher.
    double[] slopes = function.gradient(xi);
    double[] curvatures = ScalarMatrices.diagonal(function.hessian(xi));
    for (int k = 0; k < xi.length; k++) {
      size +=
          Math.ulp(xi[k]) / 2 * (Math.abs(slopes[k]) + Math.abs(curvatures[k]) * Math.ulp(xi[k]));
    }
    double allowed =
        new Sensitivity(program(), point.x)
            .test(problem, options.gapTolerance(), point.value, xi)
            .absolute();
    // On what a user wrote, the rounding of the point excuses no gap.
    double most =
        (options.gapTolerance() + DIGITS) * Math.abs(point.value) + problem.negligibleGap();
    return new OptimalityTest.Gap(size, original.isPresent() ? Math.min(allowed, most) : allowed);
  }
}
