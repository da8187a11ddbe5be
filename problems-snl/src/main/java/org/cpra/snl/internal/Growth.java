package org.cpra.snl.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.MinHeap;
import org.jspecify.annotations.Nullable;

/**
 * Places nodes one at a time, the one with the most placed neighbours first, and refines as it
 * goes. A node that fits two places waits for more neighbours. If none come, it takes the place
 * that is clear of nodes to which it has no link: in a radio network, those must be out of range.
 */
final class Growth {
  private static final int HUB = 40;
  private static final double CHECKPOINT_GROWTH = 1.3;

  private final Framework framework;
  private final Adjacency graph;
  private final int dim;
  private final double[] x;
  private final boolean[] placed;
  private final Run run;
  private final int[] support;
  private final int[] generation;
  private final int[] seen;
  private final MinHeap queue = new MinHeap();
  private final IntList order = new IntList();
  private final Placer placer;
  private final IntPredicate isPlaced;
  private final @Nullable SplittableRandom coin;
  private double misfit;
  private int redundancy;
  private int pushes;
  private int stamp;

  /** With a coin, doubtful sides are tossed for, which explores the other ways to fit. */
  private Growth(
      Framework framework, double[] x, boolean[] placed, @Nullable SplittableRandom coin, Run run) {
    this.framework = framework;
    this.x = x;
    this.placed = placed;
    this.coin = coin;
    this.run = run;
    graph = framework.graph;
    dim = framework.dim;
    support = new int[framework.nodes];
    generation = new int[framework.nodes];
    seen = new int[framework.nodes];
    placer = new Placer(framework);
    isPlaced = node -> placed[node];
  }

  /** Places the first {@code count} nodes again, from the others. */
  static void regrow(
      Framework framework, double[] x, int count, @Nullable SplittableRandom coin, Run run) {
    boolean[] placed = new boolean[framework.nodes];
    Arrays.fill(placed, count, placed.length, true);
    placed[0] |= count == placed.length;
    new Growth(framework, x, placed, coin, run).grow();
  }

  /** Grows a framework with no fixed nodes from one seed. */
  static double[] fromSeed(Framework framework, int seed, Run run) {
    double[] x = new double[framework.nodes * framework.dim];
    boolean[] placed = new boolean[framework.nodes];
    placed[seed] = true;
    Growth growth = new Growth(framework, x, placed, null, run);
    growth.order.add(seed);
    growth.grow();
    return x;
  }

  private void grow() {
    for (int node = 0; node < placed.length; node++) {
      if (placed[node]) {
        announce(node);
      }
    }
    int refinedSize = 8;
    int refinedDepth = 0;
    int depth = 0;
    while (!queue.isEmpty()) {
      boolean lastResort = queue.minKey() > -dim - 1;
      int node = queue.pop();
      if (placed[node] || !place(node, lastResort)) {
        continue;
      }
      depth = Math.max(depth, generation[node]);
      if (order.size() >= CHECKPOINT_GROWTH * refinedSize
          && depth > refinedDepth + 1
          && order.size() < 0.9 * framework.free) {
        refinePlaced();
        refinedSize = order.size();
        refinedDepth = depth - 1;
      }
    }
  }

  private boolean place(int node, boolean lastResort) {
    int count = placer.gather(node, x, isPlaced);
    List<Placer.Spot> spots = placer.spots(5);
    Placer.Spot best = placer.best(spots);
    double margin =
        2 * best.cost() + 12 * misfit / Math.max(1, redundancy) + placer.tie(best.cost());
    List<Placer.Spot> rivals = new ArrayList<>();
    boolean doubtful = false;
    for (Placer.Spot spot : spots) {
      if (spot.cost() <= best.cost() + margin) {
        rivals.add(spot);
        doubtful |=
            Geometry.squaredDistance(spot.at(), 0, best.at(), 0, dim)
                > 0.01 * framework.typical * framework.typical;
      }
    }
    if (doubtful && !lastResort) {
      push(node, dim + 0.5);
      return false;
    }
    if (doubtful) {
      best = coin != null ? rivals.get(coin.nextInt(rivals.size())) : clearest(node, rivals);
    }
    System.arraycopy(best.at(), 0, x, node * dim, dim);
    placed[node] = true;
    order.add(node);
    if (count > dim) {
      misfit += best.cost();
      redundancy += count - dim;
    }
    announce(node);
    relaxNeighbours(node);
    return true;
  }

  private void announce(int node) {
    for (int at = graph.start[node]; at < graph.start[node + 1]; at++) {
      int other = graph.neighbour[at];
      if (support[other]++ == 0 && !placed[other]) {
        generation[other] = generation[node] + 1;
      }
      if (!placed[other] && support[other] <= 4 * dim) {
        push(other, support[other]);
      }
    }
  }

  /** Among equals, the earliest goes first, which keeps the placed part compact. */
  private void push(int node, double priority) {
    queue.push(-priority - 0.25 / (1 + 1e-4 * pushes++), node);
  }

  private Placer.Spot clearest(int node, List<Placer.Spot> rivals) {
    double reach = 1.4 * framework.typical;
    double[] crowding = new double[rivals.size()];
    seen[node] = ++stamp;
    for (int at = graph.start[node]; at < graph.start[node + 1]; at++) {
      seen[graph.neighbour[at]] = stamp;
    }
    for (int at = graph.start[node];
        at < Math.min(graph.start[node + 1], graph.start[node] + HUB);
        at++) {
      int near = graph.neighbour[at];
      for (int next = graph.start[near];
          next < Math.min(graph.start[near + 1], graph.start[near] + HUB);
          next++) {
        int far = graph.neighbour[next];
        for (int r = 0; placed[far] && seen[far] != stamp && r < crowding.length; r++) {
          double overlap =
              Math.max(
                  0,
                  1
                      - Math.sqrt(Geometry.squaredDistance(rivals.get(r).at(), 0, x, far, dim))
                          / reach);
          crowding[r] += overlap * overlap;
        }
        seen[far] = stamp;
      }
    }
    int clearest = rivals.indexOf(placer.best(rivals));
    for (int r = 0; r < crowding.length; r++) {
      clearest = crowding[r] < crowding[clearest] - 1e-3 ? r : clearest;
    }
    return rivals.get(clearest);
  }

  private void relaxNeighbours(int node) {
    for (int at = graph.start[node]; at < graph.start[node + 1]; at++) {
      int other = graph.neighbour[at];
      if (placed[other]
          && other < framework.free
          && support[other] > dim
          && support[other] <= HUB) {
        placer.gather(other, x, isPlaced);
        System.arraycopy(
            placer.polish(Arrays.copyOfRange(x, other * dim, (other + 1) * dim), 1).at(),
            0,
            x,
            other * dim,
            dim);
      }
    }
  }

  private void refinePlaced() {
    Patch patch = new Patches(framework).cut(order.toArray(), isPlaced);
    double[] local = patch.get(x);
    new Refiner(patch.framework(), run).refine(local, 0.02, 4);
    patch.put(local, x);
  }
}
