package org.cpra.snl.internal;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Seeks the best fit of one connected piece. Each attempt takes a different start, unfolds it,
 * refines it and repairs it; the best fit so far then borrows whatever the attempt did better.
 * Attempts end when the fit is exact, or when they stop helping.
 */
public final class Search {
  private static final int LARGE = 20_000;
  private static final int MOST_ATTEMPTS = 16;
  private static final int DENSE_ANCHORS = 30;

  private final Framework framework;
  private final Framework released;
  private final int dim;
  private final double[] fixed;
  private final Run run;
  private final boolean large;
  private final boolean reported;
  private final AtomicInteger steps = new AtomicInteger();

  private record Fit(double[] x, double cost, Refiner refiner) {}

  /** {@code fixed} has a row for every node, of which the fixed nodes' are read. */
  public Search(Framework framework, double[] fixed, Run run) {
    this(framework, fixed, run, false);
  }

  /** The same, telling the run's listener of its progress if asked to. */
  public Search(Framework framework, double[] fixed, Run run, boolean reported) {
    this.framework = framework;
    this.fixed = fixed;
    this.run = run;
    this.reported = reported;
    released = framework.released();
    dim = framework.dim;
    large = framework.links() > LARGE;
  }

  /** The Newton steps taken on the whole piece. */
  public int steps() {
    return steps.get();
  }

  /** The best positions found, trying the guess first if there is one. */
  public double[] solve(double @Nullable [] guess) {
    if (framework.free == 1) {
      return placeAlone();
    }
    int batch = large ? 1 : 2;
    Fit best = guess == null ? attempt(0) : settle(guess.clone(), random(0), reported);
    int idle = 0;
    for (int next = 1; next < (large ? 5 : MOST_ATTEMPTS) && !isDone(best, idle); next += batch) {
      Fit[] fits = new Fit[batch];
      int first = next;
      Parallel.forEach(
          framework.free < 50 ? 1 : run.threads(), batch, t -> fits[t] = attempt(first + t));
      for (Fit fit : fits) {
        Fit merged = merge(best, fit);
        idle = merged.cost < 0.999 * best.cost ? 0 : idle + 1;
        best = merged;
      }
    }
    // In a large map the last millionth of the cost is a few loose nodes, each step a
    // factorization.
    refine(best.refiner, best.x, large ? 1e-6 : 1e-14, large ? 8 : 200);
    return best.x;
  }

  /** Refines and repairs the guess, with no other start. */
  public double[] improve(double[] guess) {
    if (framework.free == 1) {
      return placeAlone();
    }
    Fit fit = settle(guess.clone(), random(0), false);
    refine(fit.refiner, fit.x, 1e-12, 100);
    return fit.x;
  }

  private boolean isDone(Fit best, int idle) {
    if (reported) {
      run.report("search", steps(), best.cost, Double.NaN, Double.NaN);
    }
    if (best.cost <= framework.costOfStrain(1e-9) || run.shouldStop()) {
      return true;
    }
    Strain strain = strain(best.x);
    boolean calm = strain.clusters(strain.chance() + 2).isEmpty();
    return idle >= (large ? (calm ? 0 : 1) : calm ? patience(best.cost) : 8);
  }

  /** How many idle attempts end the search of a calm map. Few nodes with many links hide little. */
  private int patience(double cost) {
    if (framework.free >= 100) {
      return 6;
    }
    if (framework.free > 20 || framework.links() < 2 * dim * framework.free) {
      return 4;
    }
    return isWellAnchored() && cost <= framework.costOfStrain(0.02) ? 0 : 2;
  }

  private double[] placeAlone() {
    Placer placer = new Placer(framework);
    placer.gather(0, fixed, node -> true);
    List<Placer.Spot> spots = placer.spots(100);
    Geometry.Spread spread = placer.spread();
    // A poor fit may have minima that the two sides of the plane do not lead to.
    for (int t = 0; t < 2 * dim && placer.best(spots).cost() > framework.costOfStrain(0.02); t++) {
      spots.add(
          placer.polish(
              Vectors.plus(
                  spread.centre(),
                  (t % 2 == 0 ? 1 : -1) * framework.typical,
                  spread.axes().vectors()[t / 2]),
              100));
    }
    double[] x = fixed.clone();
    System.arraycopy(placer.best(spots).at(), 0, x, 0, dim);
    steps.incrementAndGet();
    return x;
  }

  private SplittableRandom random(int attempt) {
    return new SplittableRandom(run.options.seed() * 1_000_003 + attempt);
  }

  private Fit attempt(int number) {
    SplittableRandom random = random(number);
    int anchors = framework.nodes - framework.free;
    double[] x;
    if (number == 0 && isWellAnchored()) {
      x = fixed.clone();
      Growth.regrow(framework, x, framework.free, null, run);
      return settle(x, random, reported);
    }
    boolean scaled = number % 3 == (hasHubs() ? 1 : 0);
    x =
        scaled
            ? Scaling.embed(framework, random.nextInt(framework.free), run.threads())
            : Growth.fromSeed(released, wellLinked(random), run);
    // With few anchors the map must find its own shape first, or they would pull it into folds.
    if (anchors < DENSE_ANCHORS || number > 0) {
      if (scaled) {
        Scaling.majorize(released, x, x, 15, run);
      }
      if (scaled && !large) {
        Unfolding.unfold(released, x, 1, random, run);
      }
      refine(new Refiner(released.unweighted(), run), x, 1e-2, 12);
    }
    Geometry.align(
        x,
        dim,
        framework.fixedNodes(),
        Geometry.rows(fixed, dim, framework.fixedNodes()),
        number % 4 >= 2 ? 4 : 0);
    if (anchors > 0) {
      Scaling.majorize(framework, x, fixed, 8, run);
    }
    if (!large && number % 2 == 1) {
      Unfolding.unfold(framework, x, number % 4 == 1 ? 1 : 2, random, run);
    }
    if (!large) {
      refine(new Refiner(framework.unweighted(), run), x, 1e-2, 12);
    }
    return settle(x, random, reported && (large || number == 0));
  }

  private boolean isWellAnchored() {
    int[] seen = new int[framework.free];
    int anchored = 0;
    Adjacency graph = framework.graph;
    for (int at = graph.start[framework.free]; at < graph.neighbour.length; at++) {
      anchored += ++seen[graph.neighbour[at]] == dim + 1 ? 1 : 0;
    }
    return 4 * anchored >= framework.free;
  }

  /** Paths through hubs say little about distance. */
  private boolean hasHubs() {
    return IntStream.range(0, framework.free)
        .anyMatch(node -> framework.graph.degree(node) > 10.0 * framework.links() / framework.free);
  }

  private int wellLinked(SplittableRandom random) {
    int best = random.nextInt(framework.free);
    for (int t = 0; t < 4; t++) {
      int node = random.nextInt(framework.free);
      best = framework.graph.degree(node) > framework.graph.degree(best) ? node : best;
    }
    return best;
  }

  /** Refines and repairs in turn, until the repairs gain nothing. */
  private Fit settle(double[] x, SplittableRandom random, boolean watched) {
    Refiner refiner = new Refiner(framework, run);
    if (watched) {
      refiner.report();
    }
    Repair repair = new Repair(framework, random, run);
    Strain rough = strain(x);
    repair.relocate(x, node -> rough.score(node) > 2);
    double cost = refine(refiner, x, large ? 1e-2 : Refiner.ROUGH, 25);
    for (int round = 0;
        round < 8 && cost > framework.costOfStrain(1e-9) && !run.shouldStop();
        round++) {
      Strain strain = strain(x);
      double gain = repair.relocate(x, node -> !large || strain.score(node) > 2);
      Strain left = gain > 0 ? strain(x) : strain;
      gain += repair.rebuild(x, left.clusters(left.chance() - (large ? 0 : 0.5)));
      if (gain > 0 || round == 0) {
        cost = refine(refiner, x, Refiner.ROUGH, 25);
      }
      if (gain <= 1e-3 * cost) {
        break;
      }
    }
    return new Fit(x, cost, refiner);
  }

  private Fit merge(Fit best, Fit other) {
    boolean overtaken = other.cost < (1 - 1e-3) * best.cost;
    Fit base = overtaken ? other : best;
    double[] donor = (overtaken ? best : other).x;
    if (framework.nodes - framework.free <= dim) {
      Geometry.align(donor, dim, Vectors.range(framework.nodes), base.x, 0);
    }
    new Repair(framework, random(-1), run).borrow(base.x, donor);
    return new Fit(base.x, refine(base.refiner, base.x, Refiner.ROUGH, 25), base.refiner);
  }

  private Strain strain(double[] x) {
    return new Strain(framework, x, large ? 5e-3 : 0);
  }

  private double refine(Refiner refiner, double[] x, double tolerance, int limit) {
    int before = refiner.steps();
    double cost = refiner.refine(x, tolerance, limit);
    steps.addAndGet(refiner.steps() - before);
    return cost;
  }
}
