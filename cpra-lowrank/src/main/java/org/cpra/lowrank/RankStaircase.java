package org.cpra.lowrank;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Start;
import org.cpra.core.Termination;
import org.cpra.core.Termination.Reason;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/**
 * The Riemannian staircase (Journée, Bach, Absil and Sepulchre, SIAM J. Optim. 20, 2010): descend
 * over Y = [x R], look at G(σ), and give R another column along a clearly negative eigenvector.
 * Constraints other than unit rows get their multipliers updated after each round.
 *
 * <p>A round costs up to 25 Newton steps, an eigenvector and a few factorizations of G₀. R never
 * loses a column.
 */
final class RankStaircase {
  // A tenth of the miss at which a constraint counts as met.
  private static final double FEASIBLE = 1e-8;

  // Often enough to notice a missing column, and seldom enough to spend the time on descent.
  private static final int STEPS_A_ROUND = 25;
  // A Newton step costs more than a look, so within this many allowed gaps its rounds are short.
  private static final double NEARLY_DONE = 5;
  private static final int LAST_NEWTON_STEPS = 5;

  // It has stalled when this many rounds have not brought its least error below that share.
  private static final int PATIENCE = 20;
  private static final double GAIN = 0.9;

  // First widths on unit rows. Cut relaxations seldom need more, and products go by eights.
  private static final int NARROW = 16;
  private static final int WIDE = 24;
  private static final int WIDE_FROM_ROWS = 1500;

  // Noise on a start, since zero columns are a saddle point: a trace if R is given, more if it is
  // new.
  private static final double JITTER_OF_GIVEN = 1e-12;
  private static final double JITTER_OF_NEW = 1e-3;

  // No relative gradient below this can be told from rounding.
  private static final double FINEST_ACCURACY = 1e-14;

  // A round's accuracy shrinks in proportion to the gap that is left, within these factors.
  private static final double FASTEST_TIGHTENING = 0.1;
  private static final double SLOWEST_TIGHTENING = 0.5;

  // While the dual error is below this share of the allowed gap, only the constraints hold it back.
  private static final double DUAL_SHARE = 0.4;

  // A new column's length is halved until it is a billionth of Y's.
  private static final int HALVINGS = 30;

  // The penalty grows by that factor when a round leaves more than this share of the violation.
  private static final double SLOW_FEASIBILITY = 0.25;
  private static final double PENALTY_GROWTH = 3;
  // A negative eigenvalue this many times the gradient is no mere want of convergence.
  private static final double CLEARLY_NEGATIVE = 20;

  // Whoever cancels will wait this long for a last bound.
  private static final double PATIENT_SECONDS = 2;

  private final String stage;
  private final OptimalityTest test;
  private final Parameters parameters;
  private final SolveContext context;
  private final CompiledProblem compiled;
  private final SplittableRandom random;
  private final DualCertifier certifier;
  private final Optional<DampedNewton> direct;
  private final TrustRegion iterative;
  private final double reserve;
  private final boolean provable;
  private FactoredLagrangian lagrangian;
  private FactoredLagrangian.Point point;
  private double accuracy;
  private double violation = Double.POSITIVE_INFINITY;
  private int steps;

  /** Where the climb ended, and what it proved. */
  record Top(
      PrimalDual point,
      Termination termination,
      int steps,
      Optional<Certificate> certificate,
      Optional<double[]> interior) {}

  RankStaircase(
      String stage, CanonicalProblem problem, Parameters parameters, SolveContext context) {
    this.stage = stage;
    test = OptimalityTest.of(problem, context.options());
    this.parameters = parameters;
    this.context = context;
    compiled = CompiledProblem.of(problem);
    random = new SplittableRandom(context.options().seed());
    CanonicalFunction function = problem.function();
    Optional<Start> start = context.start(problem);
    int m = compiled.measures();
    double[] multipliers =
        start.map(Start::sigma).filter(sigma -> sigma.length == m).orElseGet(() -> new double[m]);
    double penalty =
        parameters.get(
            "penalty",
            1
                + Vectors.maxAbs(ScalarMatrices.rowSums(compiled.a()))
                + Vectors.maxAbs(compiled.c()));
    lagrangian =
        new FactoredLagrangian(
            compiled,
            function,
            problem.hasUnitRows() ? compiled.nodes() : 0,
            function.conjugateGradient(function.interior()),
            multipliers,
            penalty,
            context);
    double[] y = startingPoint(start, problem.hasUnitRows());
    point = lagrangian.at(y, y.length / compiled.nodes());
    accuracy = parameters.get("accuracy");
    certifier = new DualCertifier(problem, compiled, context, random);
    direct = DampedNewton.of(lagrangian, point, certifier.interior());
    double proving = Double.isFinite(context.secondsLeft()) ? certifier.secondsToProve() : 0;
    provable = proving <= 2 * context.secondsLeft() + 1;
    reserve = provable ? proving : 0;
    iterative = new TrustRegion(lagrangian, point, this::outOfTime);
  }

  private double[] startingPoint(Optional<Start> start, boolean unitRows) {
    int d = compiled.copies();
    int n = compiled.nodes();
    DenseMatrix r = start.map(Start::lifting).orElseGet(() -> new DenseMatrix(0, 0));
    int usual =
        unitRows
            ? Math.min(n + 1, n < WIDE_FROM_ROWS ? NARROW : WIDE) - 1
            : start.isPresent() ? 0 : 1;
    int width =
        d
            + (r.columns() > 0
                ? r.columns()
                : (int) Math.min(parameters.get("columns", usual), n + 1));
    double[] y = Vectors.random(n * width, random);
    if (start.isPresent()) {
      double[] x = start.get().x();
      Vectors.scale(y, r.columns() > 0 ? JITTER_OF_GIVEN : JITTER_OF_NEW);
      for (int i = 0; i < n; i++) {
        for (int c = 0; c < d + r.columns(); c++) {
          y[i * width + c] += c < d ? x[i * d + c] : r.get(i, c - d);
        }
      }
    }
    return y;
  }

  Top climb() {
    Termination termination = iterate();
    int d = compiled.copies();
    int columns = point.width() - d;
    PrimalDual last =
        new PrimalDual(
            Vectors.columns(point.y(), point.width(), 0, d),
            point.sigma(),
            principalColumns(Vectors.columns(point.y(), point.width(), d, columns), columns));
    return new Top(
        last,
        termination.withMessage(
            termination.message()
                + " with "
                + Text.count(columns, "column")
                + " in R: relative error "
                + Text.brief(relativeError())
                + " against "
                + Text.brief(test.relative())),
        steps,
        certifier.certificate(),
        certifier.interior());
  }

  private Termination iterate() {
    double least = Double.POSITIVE_INFINITY;
    int lastGain = 0;
    for (int round = 1; ; round++) {
      boolean settled = descend();
      Optional<Termination> failure = findFailure();
      if (failure.isPresent()) {
        return failure.get();
      }
      Optional<Termination> limit = findLimit(round, round - lastGain);
      DualCertifier.Finding finding = certify(limit.isPresent());
      double missed = lagrangian.violation(point);
      if (certifier.gap(point) <= allowed() && missed <= FEASIBLE) {
        return new Termination(Reason.CONVERGED, relativeError(), test.relative(), "converged");
      }
      if (limit.isPresent()) {
        return limit.get();
      }
      double error = finding.gap() + missed * allowed() / test.relative();
      if (error < GAIN * least) {
        least = error;
        lastGain = round;
      }
      boolean dualLags = finding.gap() > DUAL_SHARE * allowed() || missed <= FEASIBLE;
      if (dualLags && !widen(finding) && settled) {
        tightenAccuracy(finding);
      }
      if (missed > 0) {
        updateMultipliers(missed, settled);
      }
    }
  }

  /** What rules out even a last look at G(σ). */
  private Optional<Termination> findFailure() {
    if (!Double.isFinite(point.value())) {
      return Optional.of(
          new Termination(
              Reason.NOT_FINITE, "the objective is not finite, and may have no lower bound"));
    }
    if (context.options().isCancelled() && certifier.secondsToProve() > PATIENT_SECONDS) {
      return Optional.of(context.interruption());
    }
    return provable
        ? Optional.empty()
        : Optional.of(
            context.interruption().withMessage("the time limit is too short to factor G(sigma)"));
  }

  /** What makes this round the last. */
  private Optional<Termination> findLimit(int round, int idle) {
    Optional<Termination> limit =
        outOfTime() ? Optional.of(context.interruption()) : context.limitReached(steps);
    if (limit.isEmpty() && round >= parameters.get("rounds")) {
      return Optional.of(
          new Termination(
              Reason.ITERATION_LIMIT, round, parameters.get("rounds"), "iteration limit reached"));
    }
    return limit.isEmpty() && idle > PATIENCE
        ? Optional.of(new Termination(Reason.NO_PROGRESS, idle, PATIENCE, "stalled"))
        : limit;
  }

  private DualCertifier.Finding certify(boolean last) {
    DualCertifier.Finding finding = certifier.inspect(point, allowed(), last);
    context.report(
        stage,
        steps,
        point.lagrangian(),
        certifier.certificate().map(Certificate::bound).orElse(Double.NaN),
        finding.gap());
    return finding;
  }

  private void tightenAccuracy(DualCertifier.Finding finding) {
    accuracy *=
        Math.max(
            FASTEST_TIGHTENING,
            Math.min(SLOWEST_TIGHTENING, allowed() / (2 * Math.abs(finding.gap()))));
  }

  /** Returns whether it reached the round's accuracy. */
  private boolean descend() {
    boolean newton = direct.isPresent() && direct.get().affords(point.width());
    Descent descent = newton ? direct.orElseThrow() : iterative;
    double gap = certifier.gap(point) / allowed();
    int most = newton && gap > 1 && gap < NEARLY_DONE ? LAST_NEWTON_STEPS : STEPS_A_ROUND;
    for (int k = 0;
        k < most
            && steps < context.options().iterationLimit()
            && !outOfTime()
            && Double.isFinite(point.value());
        k++) {
      if (k > 0
          && point.slope() <= Math.max(accuracy, FINEST_ACCURACY) * allowed() / test.relative()) {
        return true;
      }
      point = descent.step(lagrangian, point);
      context.report(stage, ++steps, point.lagrangian(), Double.NaN, point.slope());
    }
    return false;
  }

  /** Adds a column along a clearly negative eigenvector, at about the best length. */
  private boolean widen(DualCertifier.Finding finding) {
    int width = point.width();
    double size = Vectors.dot(point.y(), point.y());
    if (-finding.eigenvalue() * size <= CLEARLY_NEGATIVE * point.slope()
        || width > compiled.nodes() + compiled.copies()) {
      return false;
    }
    double[] wider = Vectors.columns(point.y(), width, 0, width + 1);
    FactoredLagrangian.Point best = point;
    for (double length = Math.sqrt(size) + 1, tries = 0; tries < HALVINGS; tries++, length /= 2) {
      for (int i = 0; i < compiled.nodes(); i++) {
        wider[i * (width + 1) + width] = length * finding.vector()[i];
      }
      FactoredLagrangian.Point trial = lagrangian.at(wider.clone(), width + 1);
      if (trial.value() < best.value()) {
        best = trial;
      } else if (best.width() > width) {
        break;
      }
    }
    point = best;
    return best.width() > width;
  }

  /**
   * A round that has not settled says nothing about the penalty, and a larger one would slow it.
   */
  private void updateMultipliers(double missed, boolean settled) {
    boolean slow =
        settled
            && missed > SLOW_FEASIBILITY * violation
            && missed > FEASIBLE
            && parameters.is("penalty", Parameters.AUTO);
    violation = missed;
    lagrangian = lagrangian.with(point.sigma(), lagrangian.penalty() * (slow ? PENALTY_GROWTH : 1));
    point = lagrangian.at(point.y(), point.width());
  }

  /** R turned so that its columns are orthogonal, the longest first. */
  private DenseMatrix principalColumns(double[] r, int width) {
    DenseMatrix turned = new DenseMatrix(compiled.nodes(), width);
    if (width == 0 || !Double.isFinite(Vectors.dot(r, r))) {
      return turned;
    }
    DenseMatrix matrix = new DenseMatrix(compiled.nodes(), width, r);
    DenseMatrix gram = new DenseMatrix(width, width);
    Backend backend = context.backend(0);
    backend.multiplyAdd(1, matrix, true, matrix, false, gram);
    double[][] rows = new double[width][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(gram.data(), i * width, (i + 1) * width));
    double[][] axes = Eigen.of(rows).vectors();
    Arrays.setAll(gram.data(), at -> axes[at / width][at % width]);
    backend.multiplyAdd(1, matrix, false, gram, true, turned);
    return turned;
  }

  private boolean outOfTime() {
    return context.shouldStop() || context.secondsLeft() <= reserve;
  }

  /** Half the allowed gap: rounding x may take the other half. */
  private double allowed() {
    return test.allowedGap(point.lagrangian()) / 2;
  }

  private double relativeError() {
    return Math.max(0, certifier.gap(point)) / allowed() * test.relative();
  }
}
