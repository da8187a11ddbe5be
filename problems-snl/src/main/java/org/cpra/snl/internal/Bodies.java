package org.cpra.snl.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/**
 * Groups nodes into bodies that have one shape only. A body starts from the fixed nodes, or from a
 * clique, and takes in each node that its members pin down, mirror image excluded.
 */
final class Bodies {
  /** The body of the fixed nodes. */
  static final int GROUND = 0;

  private final Framework framework;
  private final Adjacency graph;
  private final int dim;
  private final double[] x;
  private final double margin;
  private final double resolution;
  private final Placer placer;
  private final int[] body;
  private final int[] support;
  private final int[] supportFor;
  private final boolean[] queued;
  private final int[] seen;
  private int bodies;
  private int stamp;

  Bodies(Framework framework, double[] x, Noise noise) {
    this.framework = framework;
    this.x = x;
    graph = framework.graph;
    dim = framework.dim;
    margin = noise.margin(framework);
    resolution = noise.resolution(framework);
    placer = new Placer(framework);
    int n = framework.nodes;
    body = new int[n];
    support = new int[n];
    supportFor = new int[n];
    queued = new boolean[n];
    seen = new int[n];
    Arrays.fill(body, -1);
  }

  /** Grows the ground from the fixed nodes, and returns how many free nodes are left outside it. */
  int growGround() {
    return framework.nodes - grow(framework.fixedNodes()).length;
  }

  boolean isGround(int node) {
    return body[node] == GROUND;
  }

  /**
   * The other bodies among the nodes that pass the test, largest first, each with its clique first.
   */
  List<int[]> others(IntPredicate allowed) {
    List<int[]> found = new ArrayList<>();
    for (int node = 0; node < framework.free; node++) {
      if (body[node] < 0 && allowed.test(node)) {
        int[] clique = clique(node, other -> body[other] < 0 && allowed.test(other));
        if (clique.length > dim) {
          found.add(grow(clique));
        }
      }
    }
    for (int node = 0; node < framework.free; node++) {
      if (body[node] < 0 && allowed.test(node)) {
        found.add(new int[] {node});
      }
    }
    found.sort(Comparator.comparingInt(members -> -members.length));
    return found;
  }

  private int[] grow(int[] seed) {
    int id = bodies++;
    IntList members = new IntList();
    IntList queue = new IntList();
    IntPredicate isMember = node -> body[node] == id;
    for (int node : seed) {
      join(node, id, members, queue);
    }
    for (int head = 0; head < queue.size(); head++) {
      int node = queue.get(head);
      queued[node] = false;
      if (body[node] < 0 && isPinned(node, isMember)) {
        join(node, id, members, queue);
      }
    }
    return members.toArray();
  }

  private void join(int node, int id, IntList members, IntList queue) {
    body[node] = id;
    members.add(node);
    for (int at = graph.start[node]; at < graph.start[node + 1]; at++) {
      int other = graph.neighbour[at];
      support[other] = supportFor[other] == id ? support[other] + 1 : 1;
      supportFor[other] = id;
      if (support[other] > dim && body[other] < 0 && !queued[other]) {
        queued[other] = true;
        queue.add(other);
      }
    }
  }

  private boolean isPinned(int node, IntPredicate isMember) {
    placer.gather(node, x, isMember);
    Geometry.Spread spread = placer.spread();
    if (spread.extent(dim - 1) > Math.max(0.1 * framework.typical, 3 * resolution)) {
      return true;
    }
    if (spread.extent(dim - 2) < resolution / 3) {
      return false;
    }
    Placer.Spot here = placer.polish(Arrays.copyOfRange(x, node * dim, (node + 1) * dim), 30);
    Placer.Spot there = placer.mirrored(here.at(), spread, 30);
    // The neighbours are uncertain too, hence the wider margin.
    return there.cost() > here.cost() + 4 * margin
        || Geometry.squaredDistance(here.at(), 0, there.at(), 0, dim) < resolution * resolution;
  }

  /**
   * Up to dim + 1 mutually linked nodes that are not flat: the best linked, and last the highest.
   */
  int[] clique(int first, IntPredicate allowed) {
    IntList clique = new IntList();
    clique.add(first);
    int[] candidates =
        Arrays.stream(graph.neighbour, graph.start[first], graph.start[first + 1])
            .filter(allowed)
            .toArray();
    while (clique.size() <= dim) {
      int best = -1;
      double most = 0;
      Geometry.Spread spread =
          Geometry.Spread.of(Geometry.rows(x, dim, clique.toArray()), clique.size(), dim);
      for (int node : candidates) {
        double height = 0;
        for (int axis = clique.size() - 1; axis < dim; axis++) {
          double[] normal = spread.axes().vectors()[axis];
          height =
              Math.hypot(
                  height,
                  Vectors.dot(normal, 0, x, node * dim, dim)
                      - Vectors.dot(normal, spread.centre()));
        }
        double merit =
            height < 0.13 * framework.typical
                ? 0
                : clique.size() == dim ? height : graph.degree(node);
        if (merit > most * (1 + 1e-6)) {
          most = merit;
          best = node;
        }
      }
      if (best < 0) {
        break;
      }
      clique.add(best);
      stamp++;
      for (int at = graph.start[best]; at < graph.start[best + 1]; at++) {
        seen[graph.neighbour[at]] = stamp;
      }
      candidates = Arrays.stream(candidates).filter(node -> seen[node] == stamp).toArray();
    }
    return clique.toArray();
  }

  /** The nodes that define the frame of a piece without anchors. */
  int[] datum() {
    growGround();
    int[] largest = others(node -> true).get(0);
    if (largest.length > dim + 1 || largest.length == framework.nodes) {
      return Arrays.copyOf(largest, Math.min(largest.length, dim + 1));
    }
    // No body is worth the name, so no node may claim to settle the handedness.
    int hub = 0;
    for (int node = 0; node < framework.nodes; node++) {
      hub = graph.degree(node) > graph.degree(hub) ? node : hub;
    }
    int[] clique = clique(hub, node -> true);
    return Arrays.copyOf(clique, Math.min(clique.length, dim));
  }
}
