package org.cpra.snl.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Adjacency;

/**
 * Mends mirrored nodes and pieces where the map is strained, keeping each change that fits better.
 */
final class Repair {
  private static final int FAILURES_TO_STOP = 8;
  private static final int LARGEST_UNFOLDING = 400;

  private final Framework framework;
  private final int dim;
  private final Patches patches;
  private final SplittableRandom random;
  private final Run run;

  Repair(Framework framework, SplittableRandom random, Run run) {
    this.framework = framework;
    this.random = random;
    this.run = run;
    dim = framework.dim;
    patches = new Patches(framework);
  }

  /** Moves each chosen node to its best place among its neighbours; returns the fall in cost. */
  double relocate(double[] x, IntPredicate chosen) {
    Placer placer = new Placer(framework);
    double gain = 0;
    for (int node = 0; node < framework.free; node++) {
      if (chosen.test(node)) {
        placer.gather(node, x, other -> true);
        double here = placer.cost(Arrays.copyOfRange(x, node * dim, (node + 1) * dim));
        Placer.Spot best = placer.best(placer.spots(4));
        if (best.cost() < 0.99 * here - placer.tie(here)) {
          System.arraycopy(best.at(), 0, x, node * dim, dim);
          gain += here - best.cost();
        }
      }
    }
    return gain;
  }

  /** Rebuilds the surroundings of each cluster in several ways; returns the fall in cost. */
  double rebuild(double[] x, List<int[]> clusters) {
    double gain = 0;
    int failures = 0;
    for (int t = 0; t < clusters.size() && failures < FAILURES_TO_STOP && !run.shouldStop(); t++) {
      double gained = 0;
      for (int hops = 0, last = 0; hops <= 2 && gained == 0; hops++) {
        int[] core = patches.widen(clusters.get(t), hops, 20 * clusters.get(t).length + 60);
        int[] region = patches.withFlaps(core, 4 * core.length + 60);
        if (region.length > last) {
          gained = rebuild(x, region, hops);
        }
        last = region.length;
      }
      gain += gained;
      failures = gained > 0 ? 0 : failures + 1;
    }
    return gain;
  }

  private double rebuild(double[] x, int[] region, int hops) {
    Patch patch = withHalo(region);
    Framework part = patch.framework();
    List<Consumer<double[]>> moves = new ArrayList<>();
    moves.add(y -> Growth.regrow(part, y, region.length, null, run));
    moves.add(y -> mirror(part, y, region.length));
    if (hops == 1 && part.free <= LARGEST_UNFOLDING) {
      moves.add(y -> Unfolding.unfold(part, y, 1, random, run));
    }
    return tryMoves(patch, x, moves);
  }

  /** Takes over each group of nodes that another fit places elsewhere and better. */
  void borrow(double[] x, double[] other) {
    double apart = Math.pow(0.15 * framework.typical, 2);
    boolean[] differs = new boolean[framework.nodes];
    for (int i = 0; i < framework.free; i++) {
      differs[i] = Geometry.squaredDistance(x, i, other, i, dim) > apart;
    }
    for (int[] group : framework.graph.components(node -> differs[node])) {
      Patch patch = withHalo(group);
      if (!run.shouldStop()) {
        tryMoves(
            patch,
            x,
            List.of(
                y -> System.arraycopy(patch.get(other), 0, y, 0, patch.framework().free * dim)));
      }
    }
  }

  /** The region's neighbours move too, or they would hold it in its old shape. */
  private Patch withHalo(int[] region) {
    return patches.cut(patches.widen(region, 1, 3 * region.length + 40));
  }

  private double tryMoves(Patch patch, double[] x, List<Consumer<double[]>> moves) {
    Framework part = patch.framework();
    double[] best = patch.get(x);
    double before = new Refiner(part, run).refine(best, Refiner.ROUGH, 10);
    double least = before;
    double worthwhile = before / part.links() / 2 + part.costOfStrain(1e-9);
    for (Consumer<double[]> move : moves) {
      double[] y = best.clone();
      move.accept(y);
      double cost = new Refiner(part, run).refine(y, 2e-3, 15);
      if (cost < least - worthwhile) {
        least = cost;
        best = y;
      }
    }
    if (least < before) {
      patch.put(best, x);
    }
    return before - least;
  }

  /** Mirrors the first {@code count} nodes in the best plane of the other nodes that they touch. */
  static void mirror(Framework part, double[] y, int count) {
    Adjacency graph = part.graph;
    int[] rim =
        Arrays.stream(graph.neighbour, 0, graph.start[count])
            .filter(node -> node >= count)
            .distinct()
            .toArray();
    Geometry.Spread plane =
        Geometry.Spread.of(Geometry.rows(y, part.dim, rim), rim.length, part.dim);
    for (int node = 0; node < count; node++) {
      plane.reflect(y, node);
    }
  }
}
