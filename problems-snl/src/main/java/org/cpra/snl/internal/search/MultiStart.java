package org.cpra.snl.internal.search;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.geometry.Geometry;
import org.cpra.snl.internal.model.Patch;
import org.cpra.snl.internal.model.PatchCutter;
import org.cpra.snl.internal.model.RangeGraph;
import org.jspecify.annotations.Nullable;

/**
 * Seeks the least range loss of one connected piece. Each attempt takes another start, then refines
 * and repairs it; the best fit so far borrows whatever the attempt did better. Attempts end when
 * the fit is exact, or when they stop helping.
 *
 * <p>An attempt costs some tens of sparse factorizations. This is a heuristic, of the project's own
 * making, for a problem that is NP-hard (Saxe, 1979): it can end at a folded map.
 */
public final class MultiStart {
  // From this many links on, a factorization is dear enough to count each one.
  private static final int LARGE_FROM_LINKS = 20_000;
  private static final Effort THOROUGH =
      new Effort(16, 2, NewtonRefinement.ROUGH, 0.5, 0, 1e-14, 200);

  // In a large map the last millionth of the loss is a few loose nodes.
  private static final Effort THRIFTY = new Effort(5, 1, 1e-2, 0, 5e-3, 1e-6, 8);

  // Fewer nodes are settled before a second thread has started.
  private static final int PARALLEL_FROM_NODES = 50;

  // A fit this close is at rounding level, and one within the other share is plausible.
  private static final double PERFECT_STRAIN = 1e-9;
  private static final double PLAUSIBLE_STRAIN = 0.02;

  // A smaller share of the loss is refinement's slack, and not another minimum.
  private static final double GAIN = 1e-3;

  // Standard deviations by which a node's residuals must stand out to draw attention.
  private static final double STANDS_OUT = 2;

  // Idle attempts that end the search: more while some place is strained, and more for more nodes.
  private static final int STRAINED_PATIENCE = 8;
  private static final int MANY_NODES = 100;
  private static final int MANY_NODES_PATIENCE = 6;
  private static final int FEW_NODES = 20;
  private static final int USUAL_PATIENCE = 4;
  private static final int FEW_NODES_PATIENCE = 2;

  // Limits that only a creeping run reaches: rounds of repair, Newton steps between them, and
  // Newton steps to the end.
  private static final int REPAIR_ROUNDS = 8;
  private static final int ROUGH_STEPS = 25;
  private static final int FINAL_STEPS = 100;

  // Well below any gap tolerance, for a fit that will be held against a bound.
  private static final double IMPROVED_TOLERANCE = 1e-12;

  // Fewer leaves stay in the search, where they cost little and land out of others' way.
  private static final int MANY_LEAVES = 100;
  // Random restarts: at most so many, until so many agree with the best.
  private static final int RESTARTS = 60;
  private static final int CONFIRMATIONS = 6;

  private final RangeGraph ranges;
  private final double[] fixed;
  private final SolveContext context;
  private final boolean large;
  private final Effort effort;
  private final boolean reported;
  private final StepBudget steps;
  private final StartingPoints starts;

  /**
   * What a search may spend.
   *
   * @param batch attempts that run side by side; fixed, so that threads cannot change the answer
   * @param firstTolerance of the refinement before any repair
   * @param eagerness standard deviations below chance at which a place is already rebuilt
   * @param harmlessStrain the share of their length by which links may be off unnoticed
   */
  private record Effort(
      int attempts,
      int batch,
      double firstTolerance,
      double eagerness,
      double harmlessStrain,
      double lastTolerance,
      int lastSteps) {}

  private record Fit(double[] x, double cost, NewtonRefinement refinement) {}

  /**
   * The best positions, the Newton steps on the whole piece, the starts made and allowed, and
   * whether the iteration limit cut it short.
   */
  public record Found(double[] x, int steps, int starts, int mostStarts, boolean limited) {}

  /** {@code fixed} has a row for every node, of which the fixed nodes' are read. */
  public MultiStart(RangeGraph ranges, double[] fixed, SolveContext context) {
    this(ranges, fixed, context, false);
  }

  /** The same, telling the listener of its progress if asked to. */
  public MultiStart(RangeGraph ranges, double[] fixed, SolveContext context, boolean reported) {
    this.ranges = ranges;
    this.fixed = fixed;
    this.context = context;
    this.reported = reported;
    large = ranges.links() > LARGE_FROM_LINKS;
    effort = large ? THRIFTY : THOROUGH;
    starts = new StartingPoints(ranges, fixed, large, context);
    steps = new StepBudget(context.options().iterationLimit());
  }

  /** Searches, trying the guess first if there is one. */
  public Found solve(double @Nullable [] guess) {
    if (ranges.free == 1) {
      return new Found(placeAlone(), Math.min(1, steps.left()), 1, 1, steps.left() == 0);
    }
    int[] leaves = IntStream.range(0, ranges.free).filter(this::isLeaf).toArray();
    if (leaves.length > MANY_LEAVES) {
      return withoutLeaves(leaves, guess);
    }
    Fit best =
        guess == null ? attempt(0, steps) : settle(guess.clone(), random(0), reported, steps);
    int idle = 0;
    int made = 1;
    for (; made < effort.attempts && !isDone(best, idle); made += effort.batch) {
      for (Fit fit : attemptBatch(made)) {
        Fit merged = merge(best, fit);
        idle = isBetter(merged, best) ? 0 : idle + 1;
        best = merged;
      }
    }
    best =
        large || isPerfect(best.cost) || steps.left() == 0 || !RandomRestarts.suit(ranges)
            ? best
            : restart(best);
    if (large) {
      new LooseNodes(ranges, context)
          .finish(best.refinement, best.x, effort.lastTolerance, effort.lastSteps, steps);
    } else {
      steps.refine(best.refinement, best.x, effort.lastTolerance, effort.lastSteps);
    }
    return new Found(
        best.x, steps.used(), made, effort.attempts + effort.batch - 1, steps.left() == 0);
  }

  /**
   * Refines and repairs the guess, with no other start. The iteration limit is not its to spend.
   */
  public double[] improve(double[] guess) {
    if (ranges.free == 1) {
      return placeAlone();
    }
    StepBudget unlimited = new StepBudget(Integer.MAX_VALUE);
    Fit fit = settle(guess.clone(), random(0), false, unlimited);
    unlimited.refine(fit.refinement, fit.x, IMPROVED_TOLERANCE, FINAL_STEPS);
    return fit.x;
  }

  private boolean isLeaf(int node) {
    return node < ranges.free && ranges.graph.degree(node) == 1 && !ranges.holdsAny();
  }

  /** A leaf fits wherever its neighbour is, so it is placed last. */
  private Found withoutLeaves(int[] leaves, double @Nullable [] guess) {
    Patch core =
        new PatchCutter(ranges)
            .cut(
                IntStream.range(0, ranges.free).filter(node -> !isLeaf(node)).toArray(),
                node -> !isLeaf(node));
    Found found =
        core.ranges().links() == 0
            ? new Found(core.get(fixed), 0, 1, 1, false)
            : new MultiStart(core.ranges(), core.get(fixed), context, reported)
                .solve(guess == null ? null : core.get(guess));
    double[] x = fixed.clone();
    core.put(found.x, x);
    Multilateration multilateration = new Multilateration(ranges);
    for (int leaf : leaves) {
      multilateration.gather(leaf, x, node -> true);
      System.arraycopy(
          multilateration.best(multilateration.spots(FINAL_STEPS)).at(),
          0,
          x,
          leaf * ranges.dim,
          ranges.dim);
    }
    return new Found(x, found.steps, found.starts, found.mostStarts, found.limited);
  }

  /** Until several have come to the best fit again. */
  private Fit restart(Fit first) {
    Fit best = first;
    Iterator<double[]> fits =
        RandomRestarts.fits(ranges, fixed, RESTARTS, random(-2), context).iterator();
    for (int repeats = 0; repeats < CONFIRMATIONS && !isPerfect(best.cost) && fits.hasNext(); ) {
      double[] x = fits.next();
      Fit fit = new Fit(x, ranges.cost(x), best.refinement);
      repeats = isBetter(fit, best) ? 0 : isBetter(best, fit) ? repeats : repeats + 1;
      best =
          fit.cost < best.cost ? new Fit(x, fit.cost, new NewtonRefinement(ranges, context)) : best;
    }
    return best;
  }

  private Fit[] attemptBatch(int first) {
    Fit[] fits = new Fit[effort.batch];
    StepBudget[] shares = new StepBudget[fits.length];
    Arrays.setAll(shares, t -> new StepBudget(steps.left() / fits.length));
    Parallel.forEach(
        ranges.free < PARALLEL_FROM_NODES ? 1 : context.threads(),
        fits.length,
        t -> fits[t] = attempt(first + t, shares[t]));
    Arrays.stream(shares).forEach(share -> steps.spend(share.used()));
    return fits;
  }

  private Fit attempt(int number, StepBudget budget) {
    SplittableRandom random = random(number);
    return settle(
        starts.create(number, random, budget), random, reported && (large || number == 0), budget);
  }

  /** Refines and repairs in turn, until the repairs gain nothing. */
  private Fit settle(double[] x, SplittableRandom random, boolean watched, StepBudget budget) {
    NewtonRefinement refinement = new NewtonRefinement(ranges, context);
    if (watched) {
      refinement.report();
    }
    FlipRepair repair = new FlipRepair(ranges, random, context);
    NodeResiduals rough = residuals(x);
    repair.relocate(x, node -> rough.score(node) > STANDS_OUT);
    double cost = budget.refine(refinement, x, effort.firstTolerance, ROUGH_STEPS);
    for (int round = 0;
        round < REPAIR_ROUNDS && !isPerfect(cost) && budget.left() > 0 && !context.shouldStop();
        round++) {
      double gain = repairStrainedPlaces(repair, x);
      if (gain > 0 || round == 0) {
        cost = budget.refine(refinement, x, NewtonRefinement.ROUGH, ROUGH_STEPS);
      }
      if (gain <= GAIN * cost) {
        break;
      }
    }
    return new Fit(x, cost, refinement);
  }

  /** Single nodes first, then clusters; returns the fall in cost. */
  private double repairStrainedPlaces(FlipRepair repair, double[] x) {
    NodeResiduals before = residuals(x);
    double gain = repair.relocate(x, node -> !large || before.score(node) > STANDS_OUT);
    NodeResiduals left = gain > 0 ? residuals(x) : before;
    return gain + repair.rebuild(x, left.clusters(left.chance() - effort.eagerness));
  }

  /** The better of two fits, after it has borrowed the other's better places. */
  private Fit merge(Fit best, Fit other) {
    boolean overtaken = isBetter(other, best);
    Fit base = overtaken ? other : best;
    double[] donor = (overtaken ? best : other).x;
    if (ranges.nodes - ranges.free <= ranges.dim) {
      Geometry.align(donor, ranges.dim, Vectors.range(ranges.nodes), base.x, 0);
    }
    new FlipRepair(ranges, random(-1), context).borrow(base.x, donor);
    return new Fit(
        base.x,
        steps.refine(base.refinement, base.x, NewtonRefinement.ROUGH, ROUGH_STEPS),
        base.refinement);
  }

  private boolean isDone(Fit best, int idle) {
    if (reported) {
      context.report("search", steps.used(), best.cost, Double.NaN, Double.NaN);
    }
    return isPerfect(best.cost)
        || steps.left() == 0
        || context.shouldStop()
        || idle >= patience(best);
  }

  /** How many idle attempts end the search. Few nodes with many links hide little. */
  private int patience(Fit best) {
    NodeResiduals residuals = residuals(best.x);
    if (!residuals.clusters(residuals.chance() + STANDS_OUT).isEmpty()) {
      return large ? 1 : STRAINED_PATIENCE;
    }
    if (large) {
      return 0;
    }
    if (ranges.free >= MANY_NODES) {
      return MANY_NODES_PATIENCE;
    }
    if (ranges.free > FEW_NODES || ranges.links() < 2 * ranges.dim * ranges.free) {
      return USUAL_PATIENCE;
    }
    return starts.isWellAnchored() && isPlausible(best.cost) ? 0 : FEW_NODES_PATIENCE;
  }

  private double[] placeAlone() {
    Multilateration multilateration = new Multilateration(ranges);
    multilateration.gather(0, fixed, node -> true);
    List<Multilateration.Spot> spots = multilateration.spots(FINAL_STEPS);
    Geometry.Spread spread = multilateration.spread();
    // A poor fit may have minima that the two sides of the plane do not lead to.
    for (int t = 0; t < 2 * ranges.dim && !isPlausible(multilateration.best(spots).cost()); t++) {
      spots.add(
          multilateration.polish(
              Vectors.plus(
                  spread.centre(),
                  (t % 2 == 0 ? 1 : -1) * ranges.typical,
                  spread.axes().vectors()[t / 2]),
              FINAL_STEPS));
    }
    double[] x = fixed.clone();
    System.arraycopy(multilateration.best(spots).at(), 0, x, 0, ranges.dim);
    return x;
  }

  private static boolean isBetter(Fit fit, Fit other) {
    return fit.cost < (1 - GAIN) * other.cost;
  }

  private boolean isPerfect(double cost) {
    return cost <= ranges.costOfStrain(PERFECT_STRAIN);
  }

  private boolean isPlausible(double cost) {
    return cost <= ranges.costOfStrain(PLAUSIBLE_STRAIN);
  }

  private SplittableRandom random(int attempt) {
    return new SplittableRandom(context.options().seed() * 1_000_003 + attempt);
  }

  private NodeResiduals residuals(double[] x) {
    return new NodeResiduals(ranges, x, effort.harmlessStrain);
  }
}
