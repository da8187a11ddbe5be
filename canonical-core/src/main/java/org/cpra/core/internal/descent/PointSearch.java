package org.cpra.core.internal.descent;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Start;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Ends a solve with a good feasible point: descents from the relaxed point, from the start, and
 * from draws of N(x, 2L), each after the problem's own rounding (Luo, Ma, So, Ye and Zhang, IEEE
 * Signal Process. Mag. 27, 2010). A descent's σ is tried as a certificate, which is exact where the
 * relaxation is tight. The search ends at a proof, or after a fixed amount of work.
 */
public final class PointSearch {
  // Draws for a small problem, and for one whose descents are dear.
  private static final int MOST_DRAWS = 24;
  private static final int LEAST_DRAWS = 1;

  // The arithmetic that all draws may take, and a usual descent's: its steps, and each entry's
  // share.
  private static final double BUDGET = 1e9;
  private static final double STEPS = 50;
  private static final double FLOPS_AN_ENTRY = 400;

  // A descent that takes more steps is creeping.
  private static final int STEP_LIMIT = 600;

  // A relaxed point this far out in the frame belongs to a relaxation without a lower bound.
  private static final double ASTRAY = 1e2;

  private final Incumbent incumbent;
  private final CanonicalProblem problem;
  private final SolveContext context;
  private final Scaling scaling;
  private final List<double[]> inward;
  private final double[] lengths;
  private final boolean[] whole;
  private final SplittableRandom random;
  private @Nullable Minimizer descent;

  /** {@code inward} holds some σ that lie well, or at least surely, inside the cone. */
  public PointSearch(Incumbent incumbent, Scaling scaling, List<double[]> inward) {
    this.incumbent = incumbent;
    this.scaling = scaling;
    this.inward = inward;
    problem = incumbent.problem;
    context = incumbent.context;
    lengths = scaling.restoreStep(Vectors.filled(problem.variables(), 1));
    whole = new boolean[lengths.length];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = problem.isWhole(i);
    }
    random = new SplittableRandom(context.options().seed());
  }

  /** On unit rows of one copy every variable is a sign, so only rounding can help. */
  public static void roundDraws(Incumbent incumbent, PrimalDual relaxed) {
    SplittableRandom random = new SplittableRandom(incumbent.context.options().seed());
    for (int t = 0; t < MOST_DRAWS && !incumbent.context.shouldStop(); t++) {
      incumbent.offer(
          incumbent.rounded(
              Arrays.stream(Draws.normal(relaxed, 1, random))
                  .map(value -> value < 0 ? -1 : 1)
                  .toArray()));
    }
  }

  /**
   * Makes the most of where a solver ended, without a descent. The first inward σ may be its
   * certificate.
   */
  public void weigh(PrimalDual last, boolean certified) {
    if (Double.isFinite(Vectors.maxAbs(last.x()))) {
      incumbent.offerCleaned(last.x(), lengths);
    }
    if (certified) {
      certify(inward.get(0));
    }
    certify(last.sigma());
    refute(last.sigma());
  }

  /** Descends from each start in turn, until the problem is settled. */
  public void search(PrimalDual relaxed, Optional<Start> start) {
    boolean usable =
        Vectors.maxAbs(scaling.apply(relaxed.x())) < ASTRAY
            && Double.isFinite(
                Vectors.maxAbs(relaxed.sigma()) + Vectors.maxAbs(relaxed.lifting().data()));
    PrimalDual centre =
        usable ? relaxed : restore(new double[lengths.length], new double[relaxed.sigma().length]);
    if (incumbent.isInfeasible()) {
      return;
    }
    descendFrom(
        centre.x(),
        usable && incumbent.search().best().isPresent() ? relaxed.sigma() : new double[0]);
    start.ifPresent(given -> descendUnlessSettled(given.x()));
    if (!usable && Double.isFinite(Vectors.maxAbs(relaxed.x()))) {
      descendUnlessSettled(relaxed.x());
    }
    double entries = incumbent.evaluator.program().entries;
    int draws =
        (int)
            Math.max(
                LEAST_DRAWS,
                Math.min(
                    MOST_DRAWS, BUDGET / (STEPS * (descent().flops() + FLOPS_AN_ENTRY * entries))));
    for (int t = 0; t < draws; t++) {
      double[] draw = Draws.normal(centre, problem.copies(), random);
      // Where L is small or missing, draws from it all end at the same point.
      for (int i = 0; (t % 3 == 2 || centre.lifting().columns() == 0) && i < draw.length; i++) {
        draw[i] += lengths[i] * random.nextGaussian();
      }
      descendUnlessSettled(draw);
    }
    if (!incumbent.isSettled() && !incumbent.best().isFeasible()) {
      feasiblePoint();
    }
    if (!incumbent.isSettled()) {
      incumbent.improveWhole(BUDGET / (FLOPS_AN_ENTRY * (1 + entries)));
    }
  }

  private void descendUnlessSettled(double[] x) {
    if (!incumbent.isSettled() && !context.shouldStop()) {
      incumbent.offer(incumbent.rounded(x));
      descendFrom(problem.round(x.clone()), new double[0]);
    }
  }

  private void descendFrom(double[] x, double[] sigma) {
    take(descend(Start.at(x, sigma), STEP_LIMIT, sigma.length == 0, true));
  }

  /**
   * One descent, in the scaled problem's terms. Whole variables are free at first, and then rounded
   * and held. Rounding at random keeps different starts from all giving the same point, and so does
   * staying near them.
   */
  public LocalDescent.Ending descend(
      Start from, int stepLimit, boolean atRandom, boolean staysNear) {
    Start scaled = scaling.apply(from);
    boolean[] none = new boolean[whole.length];
    if (IntStream.range(0, whole.length).noneMatch(i -> whole[i])) {
      return descent().descend(scaled.x(), scaled.sigma(), none, stepLimit, staysNear);
    }
    LocalDescent.Ending end = descent().byPenalty(scaled.x(), scaled.sigma(), none, stepLimit, 1);
    if (end.hasRunAway()) {
      return end;
    }
    double[] x = restore(end.x(), end.sigma()).x();
    double[] rounded = incumbent.evaluator.program().box().clip(incumbent.rounded(x));
    if (IntStream.range(0, x.length)
        .allMatch(i -> !whole[i] || Math.abs(x[i] - rounded[i]) < LocalDescent.TOLERANCE)) {
      return end;
    }
    if (end.isConverged()) {
      certify(restore(end.x(), end.sigma()).sigma());
    }

    for (int i = 0; i < x.length; i++) {
      x[i] += whole[i] && atRandom ? random.nextDouble(-0.5, 0.5) : 0;
    }
    LocalDescent.Ending held =
        descent()
            .byPenalty(
                scaling.apply(incumbent.evaluator.program().box().clip(incumbent.rounded(x))),
                new double[0],
                whole,
                stepLimit - end.steps(),
                1);
    return new LocalDescent.Ending(
        held.x(), held.sigma(), end.steps() + held.steps(), held.termination(), held.hasRunAway());
  }

  /** Draws what follows from the end of a descent: a point and a bound, a refutation, or a path. */
  public void take(LocalDescent.Ending end) {
    if (end.hasRunAway()) {
      findPath(end.x());
      return;
    }
    PrimalDual point = restore(end.x(), end.sigma());
    boolean better =
        Double.isFinite(Vectors.maxAbs(point.x())) && incumbent.offerCleaned(point.x(), lengths);
    if (end.isConverged() && (better || !incumbent.isCritical())) {
      incumbent.markCritical();
      certify(point.sigma());
    } else if (better) {
      certify(point.sigma());
    }
    refute(point.sigma());
  }

  private void certify(double[] sigma) {
    if (!incumbent.isProved() && !incumbent.isInfeasible()) {
      incumbent.search().near(sigma, inward, incumbent::isProved);
    }
  }

  private void refute(double[] sigma) {
    if (!incumbent.best().isFeasible()) {
      incumbent.refute(sigma, scaling.apply(Start.at(lengths, sigma)).sigma());
    }
  }

  private void findPath(double[] far) {
    Optional<double[]> origin = feasiblePoint();
    if (origin.isPresent() && Double.isFinite(Vectors.maxAbs(far))) {
      incumbent.setPath(Paths.find(problem, scaling, origin.get(), far, context.backend(0)));
    }
  }

  /**
   * One near the centre, found with the objective left out. Failing that, it may refute the
   * constraints.
   */
  private Optional<double[]> feasiblePoint() {
    if (incumbent.evaluator.program().lifts.isRelaxed() && incumbent.best().isFeasible()) {
      return Optional.of(incumbent.best().x());
    }
    LocalDescent.Ending end =
        new LocalDescent(scaling.constraintsAlone(), context)
            .byPenalty(
                new double[lengths.length],
                new double[0],
                new boolean[lengths.length],
                STEP_LIMIT,
                1);
    double[] x = restore(end.x(), end.sigma()).x();
    incumbent.offerCleaned(x, lengths);
    refute(restore(end.x(), end.sigma()).sigma());
    double[] origin = incumbent.rounded(incumbent.evaluator.program().box().clip(x));
    return Stream.of(origin, incumbent.best().x())
        .filter(point -> Double.isFinite(incumbent.evaluator.at(point).objective()))
        .findFirst();
  }

  /** A scaled pair in the problem's own terms. */
  public PrimalDual restore(double[] y, double[] sigma) {
    return scaling.restore(PrimalDual.of(problem, y, sigma));
  }

  public Minimizer descent() {
    if (descent == null) {
      descent = Minimizer.of(problem, scaling, false, context);
    }
    return descent;
  }
}
