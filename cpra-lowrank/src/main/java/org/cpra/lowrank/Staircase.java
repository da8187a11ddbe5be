package org.cpra.lowrank;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Start;
import org.cpra.core.Status;
import org.cpra.core.internal.Ending;
import org.cpra.core.internal.Parameters;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Solution;
import org.cpra.core.internal.Structure;
import org.cpra.core.internal.Text;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/** One run of the low-rank solver: rounds of descent, each followed by a look at G(σ). */
final class Staircase {
  private static final double FEASIBLE = 1e-8;
  private static final int STEPS_A_ROUND = 25;
  private static final int PATIENCE = 20;
  // A negative eigenvalue this many times the gradient is no mere want of convergence.
  private static final double CLEARLY_NEGATIVE = 20;

  private final CanonicalProblem problem;
  private final Parameters parameters;
  private final Run run;
  private final Structure structure;
  private final SplittableRandom random;
  private final Inspector inspector;
  private final Optional<DampedNewton> direct;
  private final TrustRegion iterative;
  private final double reserve;
  private final boolean provable;
  private Landscape landscape;
  private Landscape.Point point;
  private double accuracy;
  private double violation = Double.POSITIVE_INFINITY;
  private int steps;

  Staircase(CanonicalProblem problem, Parameters parameters, Run run) {
    this.problem = problem;
    this.parameters = parameters;
    this.run = run;
    structure = Structure.of(problem);
    random = new SplittableRandom(run.options.seed());
    CanonicalFunction function = problem.function();
    Optional<Start> start = run.start(structure);
    int m = structure.measures;
    double[] multipliers =
        start.map(Start::sigma).filter(sigma -> sigma.length == m).orElseGet(() -> new double[m]);
    double penalty =
        parameters.get(
            "penalty",
            1 + Vectors.maxAbs(ScalarMatrices.rowSums(structure.a)) + Vectors.maxAbs(structure.c));
    landscape =
        new Landscape(
            structure,
            function,
            problem.hasUnitRows() ? structure.nodes : 0,
            function.conjugateGradient(function.interior()),
            multipliers,
            penalty,
            run);
    double[] y = startingPoint(start);
    point = landscape.at(y, y.length / structure.nodes);
    accuracy = parameters.get("accuracy");
    inspector = new Inspector(problem, structure, run, random);
    direct = DampedNewton.of(landscape, point, inspector.interior());
    double proving = Double.isFinite(run.secondsLeft()) ? inspector.secondsToProve(point) : 0;
    provable = proving <= 2 * run.secondsLeft() + 1;
    reserve = provable ? proving : 0;
    iterative = new TrustRegion(landscape, point, this::outOfTime);
  }

  private double[] startingPoint(Optional<Start> start) {
    int d = structure.copies;
    int n = structure.nodes;
    DenseMatrix r = start.map(Start::lifting).orElseGet(() -> new DenseMatrix(0, 0));
    int usual =
        problem.hasUnitRows() ? Math.min(n + 1, n < 1500 ? 16 : 24) - 1 : start.isPresent() ? 0 : 1;
    int width =
        d
            + (r.columns() > 0
                ? r.columns()
                : (int) Math.min(parameters.get("columns", usual), n + 1));
    double[] y = Vectors.random(n * width, random);
    if (start.isPresent()) {
      double[] x = start.get().x();
      Vectors.scale(y, r.columns() > 0 ? 1e-12 : 1e-3);
      for (int i = 0; i < n; i++) {
        for (int c = 0; c < d + r.columns(); c++) {
          y[i * width + c] += c < d ? x[i * d + c] : r.get(i, c - d);
        }
      }
    }
    return y;
  }

  Result solve(String name) {
    Ending ending = iterate(name);
    int d = structure.copies;
    return Solution.conclude(
        problem,
        name,
        run,
        ending,
        new Solution.Point(
            Vectors.columns(point.y(), point.width(), 0, d),
            point.sigma(),
            principalColumns(
                Vectors.columns(point.y(), point.width(), d, point.width() - d),
                point.width() - d)),
        inspector.certificate());
  }

  private Ending iterate(String name) {
    double least = Double.POSITIVE_INFINITY;
    int lastGain = 0;
    for (int round = 1; ; round++) {
      boolean settled = descend(name);
      if (!Double.isFinite(point.value())) {
        return end(Status.BREAKDOWN, "the objective is not finite, and may have no lower bound");
      }
      if (!provable) {
        return end(Status.LIMIT_REACHED, "the time limit is too short to factor G(sigma)");
      }
      boolean limited =
          outOfTime() || steps >= run.options.iterationLimit() || round >= parameters.get("rounds");
      boolean stalled = round - lastGain > PATIENCE;
      Inspector.Finding finding = inspector.inspect(point, allowed(), limited || stalled);
      double missed = landscape.violation(point);
      run.report(
          name,
          steps,
          point.lagrangian(),
          inspector.certificate().map(Certificate::bound).orElse(Double.NaN),
          finding.gap());
      if (inspector.gap(point) <= allowed() && missed <= FEASIBLE) {
        return end(Status.DUALITY_GAP, "converged");
      }
      if (limited) {
        return end(
            Status.LIMIT_REACHED, outOfTime() ? run.stopReason() : "iteration limit reached");
      }
      if (stalled) {
        return end(Status.STALLED, "stalled");
      }
      double distance = finding.gap() + missed * allowed() / run.options.gapTolerance();
      if (distance < 0.9 * least) {
        least = distance;
        lastGain = round;
      }
      if (finding.gap() > 0.4 * allowed() || missed <= FEASIBLE) {
        if (!widen(finding) && settled) {
          accuracy *= Math.max(0.1, Math.min(0.5, allowed() / (2 * Math.abs(finding.gap()))));
        }
      }
      if (missed > 0) {
        updateMultipliers(missed, settled);
      }
    }
  }

  /** Returns whether it reached the round's accuracy. */
  private boolean descend(String name) {
    for (int k = 0;
        k < STEPS_A_ROUND
            && steps < run.options.iterationLimit()
            && !outOfTime()
            && Double.isFinite(point.value());
        k++) {
      if (k > 0
          && point.slope() <= Math.max(accuracy, 1e-14) * allowed() / run.options.gapTolerance()) {
        return true;
      }
      Descent descent =
          direct.isPresent() && direct.get().affords(point.width()) ? direct.get() : iterative;
      point = descent.step(landscape, point);
      run.report(name, ++steps, point.lagrangian(), Double.NaN, point.slope());
    }
    return false;
  }

  /** Adds a column along a clearly negative eigenvector, at about the best length. */
  private boolean widen(Inspector.Finding finding) {
    int width = point.width();
    double size = Vectors.dot(point.y(), point.y());
    if (-finding.eigenvalue() * size <= CLEARLY_NEGATIVE * point.slope()
        || width > structure.nodes + structure.copies) {
      return false;
    }
    double[] wider = Vectors.columns(point.y(), width, 0, width + 1);
    Landscape.Point best = point;
    for (double length = Math.sqrt(size) + 1, tries = 0; tries < 30; tries++, length /= 2) {
      for (int i = 0; i < structure.nodes; i++) {
        wider[i * (width + 1) + width] = length * finding.vector()[i];
      }
      Landscape.Point trial = landscape.at(wider.clone(), width + 1);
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
            && missed > violation / 4
            && missed > FEASIBLE
            && parameters.is("penalty", Parameters.AUTO);
    violation = missed;
    landscape = landscape.with(point.sigma(), landscape.penalty() * (slow ? 3 : 1));
    point = landscape.at(point.y(), point.width());
  }

  /** R turned so that its columns are orthogonal, the longest first. */
  private DenseMatrix principalColumns(double[] r, int width) {
    DenseMatrix turned = new DenseMatrix(structure.nodes, width);
    if (width == 0 || !Double.isFinite(Vectors.dot(r, r))) {
      return turned;
    }
    DenseMatrix matrix = new DenseMatrix(structure.nodes, width, r);
    DenseMatrix gram = new DenseMatrix(width, width);
    Backend backend = run.backend(0);
    backend.multiplyAdd(1, matrix, true, matrix, false, gram);
    double[][] rows = new double[width][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(gram.data(), i * width, (i + 1) * width));
    double[][] axes = Eigen.of(rows).vectors();
    Arrays.setAll(gram.data(), at -> axes[at / width][at % width]);
    backend.multiplyAdd(1, matrix, false, gram, true, turned);
    return turned;
  }

  private boolean outOfTime() {
    return run.shouldStop() || run.secondsLeft() <= reserve;
  }

  /** Half the allowed gap: rounding x may take the other half. */
  private double allowed() {
    return Solution.allowedGap(problem, run, point.lagrangian()) / 2;
  }

  private Ending end(Status status, String reason) {
    return new Ending(
        status,
        reason
            + " with "
            + Text.count(point.width() - structure.copies, "column")
            + " in R: relative error "
            + Text.brief(Math.max(0, inspector.gap(point)) / allowed() * run.options.gapTolerance())
            + " against "
            + Text.brief(run.options.gapTolerance()),
        steps,
        0);
  }
}
