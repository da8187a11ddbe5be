package org.cpra.core.internal;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Violation;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.linalg.sparse.ScalarMatrices;

/**
 * How a problem responds to moving one point: the source of all its tolerances. Each scales with
 * the row, the objective or the variable that it concerns, and none grows when the origin moves
 * away, beyond the rounding of x.
 */
public final class Sensitivity {
  /** The negligible gap of an objective of unit size. */
  public static final double DEFAULT_GAP = 1e-10;

  /** The most by which a constraint of moderate terms may be missed. */
  public static final double ABSOLUTE = 1e-6;

  // A point stands for all those within this share of each variable's size.
  private static final double PLAY = 1e-7;

  // But it may miss a constraint only by the absolute tolerance, or by this share of its largest
  // term.
  private static final double OF_LARGEST = 1e-12;

  // The share of a value that the rounding of a short computation can change.
  private static final double ROUNDING = 1e-14;

  // A bound carries the rounding of σ too, and of the factorization.
  private static final double NOISE_MARGIN = 8;

  private final Derivatives at;
  private final int measures;
  private final double[] lengths;
  private final double[] sizes;
  private final double[] rounding;
  private final double[] x;
  final double[] play;

  Sensitivity(Program program, double[] x) {
    this.x = x;
    at = new Derivatives(program, x);
    measures = program.measures.size();
    lengths = lengths(at, x);
    sizes = new double[x.length];
    rounding = new double[x.length];
    play = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      sizes[i] = Math.min(lengths[i], Math.abs(x[i]));
      rounding[i] = ROUNDING * Math.abs(x[i]);
      play[i] = Math.max(PLAY * sizes[i], rounding[i]);
    }
  }

  /**
   * Along each variable, the distance to the farthest feature: a row's vertex, or an inequality's
   * limit.
   */
  private static double[] lengths(Derivatives at, double[] x) {
    Program program = at.program;
    double[] lengths = new double[program.variables];
    for (int k = 0; k <= program.measures.size(); k++) {
      for (Derivatives.Curvature c : at.curvatures(k)) {
        extend(lengths, c.i(), at.slope[c.t()] / c.value());
        extend(lengths, c.j(), at.slope[c.s()] / c.value());
        if (program.measure(k).isConstraint() && c.i() == c.j()) {
          extend(lengths, c.i(), Math.sqrt(2 * slack(at, k) / Math.abs(c.value())));
        }
      }
      boolean flat = program.measure(k).isConstraint() && program.measure(k).isLinear();
      for (int s = at.start[k]; flat && s < at.start[k + 1]; s++) {
        extend(lengths, at.variable[s], slack(at, k) / at.slope[s]);
      }
    }
    // A link has no vertex and no limit, so its variables' own sizes must do.
    program
        .links()
        .forEach(link -> Arrays.stream(link.variables()).forEach(i -> extend(lengths, i, x[i])));
    return spread(at, spread(at, lengths));
  }

  /**
   * A variable without a length, as an epigraph's is, takes the step that matches the rest of a
   * row.
   */
  private static double[] spread(Derivatives at, double[] known) {
    double[] lengths = known.clone();
    for (int k = 0; k < at.program.measures.size(); k++) {
      double reach = at.reach(k, known);
      for (int s = at.start[k]; s < at.start[k + 1]; s++) {
        extend(lengths, at.variable[s], known[at.variable[s]] > 0 ? 0 : reach / at.slope[s]);
      }
    }
    return lengths;
  }

  private static double slack(Derivatives at, int k) {
    return at.program.measure(k).role() == CanonicalFunction.Role.INEQUALITY
        ? Math.max(0, -at.values.value(k))
        : 0;
  }

  private static void extend(double[] lengths, int i, double length) {
    lengths[i] = Double.isFinite(length) ? Math.max(lengths[i], Math.abs(length)) : lengths[i];
  }

  /**
   * The constraint that is missed most, for its tolerance. That is what the point's play can change
   * it by, up to a limit.
   */
  Optional<Violation> worstViolation() {
    Violation worst = null;
    for (int k = 0; k < measures; k++) {
      double excess =
          at.program.measure(k).role() == CanonicalFunction.Role.EQUALITY
              ? Math.abs(at.values.value(k))
              : at.values.value(k);
      if (at.program.measure(k).isConstraint() && !(excess <= 0)) {
        Violation violation =
            Double.isFinite(excess)
                ? new Violation(
                    k, -1, excess, Math.min(at.reach(k, play), most(at.program.measure(k))))
                : new Violation(k, -1, Double.POSITIVE_INFINITY, 0);
        worst =
            worst == null || Evaluator.severity(violation) > Evaluator.severity(worst)
                ? violation
                : worst;
      }
    }
    return Optional.ofNullable(worst);
  }

  private double most(Row row) {
    double largest = Math.max(Math.abs(row.limit()), Math.abs(row.constant()));
    for (int t = 0; t < row.size(); t++) {
      largest =
          Math.max(
              largest,
              Math.abs(
                  row.value(t) * x[row.first(t)] * (row.second(t) == NONE ? 1 : x[row.second(t)])));
    }
    return Math.max(ABSOLUTE, OF_LARGEST * largest);
  }

  /** The most that missing constraints within their tolerances can gain. */
  double gainOfPlay(double[] slopes) {
    return work(slopes, play);
  }

  /**
   * The test for this point's gap.
   *
   * <p>Its scale is the objective, but at most the work of the forces at x over the variables'
   * lengths. A constant has no force, and neither has a penalty that is met, so they cannot inflate
   * it.
   */
  OptimalityTest test(CanonicalProblem problem, double tolerance, double objective, double[] xi) {
    double[] slopes = problem.function().gradient(xi);
    double[] curvatures = ScalarMatrices.diagonal(problem.function().hessian(xi));
    double noise = at.reach(measures, rounding) + ROUNDING * Math.abs(problem.function().value(xi));
    double smallestTerm = leastPositive(Double.POSITIVE_INFINITY, at.reach(measures, lengths));
    for (int k = 0; k < measures; k++) {
      if (!at.program.measure(k).isConstraint()) {
        noise += change(slopes[k], curvatures[k], at.reach(k, rounding));
        smallestTerm =
            leastPositive(
                smallestTerm,
                change(slopes[k], curvatures[k], at.reach(k, lengths) + Math.abs(xi[k])));
      }
    }
    double negligible =
        problem.negligibleGap() != DEFAULT_GAP
            ? problem.negligibleGap()
            : DEFAULT_GAP
                * Math.max(
                    Double.isFinite(smallestTerm) ? Math.min(1, smallestTerm) : 0,
                    work(slopes, sizes));
    return new OptimalityTest(
        0,
        tolerance * Math.min(Math.abs(objective), work(slopes, lengths))
            + negligible
            + NOISE_MARGIN * noise);
  }

  private static double leastPositive(double least, double value) {
    return value > 0 ? Math.min(least, value) : least;
  }

  private static double change(double slope, double curvature, double step) {
    return step * (Math.abs(slope) + Math.abs(curvature) * step / 2);
  }

  /** The forces of the quadratic part and of V's terms, each by its magnitude, times the steps. */
  private double work(double[] slopes, double[] steps) {
    double work = at.linearReach(measures, steps);
    for (int k = 0; k < measures; k++) {
      work +=
          at.program.measure(k).isConstraint() ? 0 : Math.abs(slopes[k]) * at.linearReach(k, steps);
    }
    return work;
  }
}
