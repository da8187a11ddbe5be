package org.cpra.maxcut.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.WeightedGraph;

/**
 * Shrinks a graph before it is searched (Ferizovic and others, ALENEX 2020; Rehfeldt, Koch and
 * Shinano, Math. Program. Comput. 15, 2023). What hangs on up to three vertices gives way to edges
 * among them, an edge that outweighs the rest of its vertex's is contracted, and blocks are parted.
 * Each step takes off one of the {@link Summands}, which is how a proof covers it.
 */
final class Reduction {
  // Edge visits in the search for separating pairs, which costs a pass for each vertex.
  private static final double PAIR_WORK = 3e7;
  // A part behind a pair is solved three times, so a larger one is left where it is.
  private static final int LARGEST_PART = 80;
  private static final int DEEPEST = 100;

  /**
   * For each way to put the boundary's later vertices beside its first, the spins of the members,
   * which start with the boundary.
   */
  private record Step(int[] members, int boundary, byte[][] spins) {
    void undo(byte[] all) {
      int pattern = 0;
      for (int b = 1; b < boundary; b++) {
        pattern |= all[members[b]] == all[members[0]] ? 0 : 1 << (b - 1);
      }
      for (int i = boundary; i < members.length; i++) {
        all[members[i]] = (byte) (spins[pattern][i] * spins[pattern][0] * all[members[0]]);
      }
    }
  }

  private record Block(int[] members, Supplier<byte[]> spins) {}

  private final Summands summands;
  private final int[] names;
  private final Predicate<Component> solver;
  private final SolveContext context;
  private final Workspace graph;
  private final List<Step> steps = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();
  private final BitSet triedForPairs = new BitSet();
  private double pairWork;

  private Reduction(
      Summands summands,
      WeightedGraph weights,
      int[] names,
      Predicate<Component> solver,
      SolveContext context) {
    this.summands = summands;
    this.names = names;
    this.solver = solver;
    this.context = context;
    graph = new Workspace(weights);
  }

  /**
   * Fills the summands, and returns the way from their kernels' cuts back to the component's. The
   * solver tries to prove a part's best cut.
   */
  static Supplier<byte[]> of(Summands summands, Predicate<Component> solver, SolveContext context) {
    WeightedGraph weights = summands.whole.weights();
    return of(summands, weights, Vectors.range(weights.vertices()), solver, context, 0);
  }

  private static Supplier<byte[]> of(
      Summands summands,
      WeightedGraph weights,
      int[] names,
      Predicate<Component> solver,
      SolveContext context,
      int depth) {
    if (weights.vertices() <= Enumeration.MOST) {
      byte[] best = Enumeration.best(weights);
      summands.allow(weights.weight().length, weights.magnitude());
      summands.settle(names, () -> weights, weights.cut(best), true);
      return () -> best;
    }
    Reduction reduction = new Reduction(summands, weights, names, solver, context);
    reduction.reduce(depth);
    // The workspace is not kept.
    List<Step> steps = reduction.steps;
    List<Block> blocks = reduction.blocks;
    return () -> undo(names.length, blocks, steps);
  }

  private static byte[] undo(int size, List<Block> blocks, List<Step> steps) {
    byte[] all = new byte[size];
    Arrays.fill(all, (byte) 1);
    for (Block block : blocks) {
      new Step(block.members, 1, new byte[][] {block.spins.get()}).undo(all);
    }
    for (int s = steps.size() - 1; s >= 0; s--) {
      steps.get(s).undo(all);
    }
    return all;
  }

  private void reduce(int depth) {
    while (true) {
      for (int vertex = graph.poll(); vertex >= 0 && !context.shouldStop(); vertex = graph.poll()) {
        simplify(vertex);
      }
      int[] rest = graph.remaining();
      WeightedGraph weights = graph.among(rest, 0).build(rest.length);
      List<int[]> found = Blocks.of(weights.graph(), -1);
      if (depth < DEEPEST && (found.size() != 1 || rest.length <= Enumeration.MOST)) {
        for (int[] block : found) {
          int[] members = pick(rest, block);
          WeightedGraph own = graph.among(members, 1).build(members.length);
          blocks.add(
              new Block(
                  members, of(summands, own, pick(names, members), solver, context, depth + 1)));
        }
        return;
      }
      if (!splitAtPair(rest, weights.graph())) {
        keep(rest, weights, depth);
        return;
      }
    }
  }

  private void keep(int[] rest, WeightedGraph weights, int depth) {
    if (depth == 0 && steps.isEmpty()) {
      blocks.add(new Block(Vectors.range(names.length), summands.keep(summands.whole)::spins));
      return;
    }
    int[] members = pick(names, rest);
    byte[] known = summands.whole.spins();
    byte[] first = new byte[members.length];
    IntStream.range(0, first.length).forEach(i -> first[i] = known[members[i]]);
    blocks.add(
        new Block(rest, summands.keep(summands.whole.part(members, weights, first, true))::spins));
  }

  private static int[] pick(int[] from, int[] places) {
    return Arrays.stream(places).map(place -> from[place]).toArray();
  }

  private void simplify(int vertex) {
    Map<Integer, Double> edges = graph.edges(vertex);
    if (edges.size() > 3) {
      Map.Entry<Integer, Double> heaviest =
          Collections.max(
              edges.entrySet(), Comparator.comparingDouble(edge -> Math.abs(edge.getValue())));
      double total = edges.values().stream().mapToDouble(Math::abs).sum();
      if (2 * Math.abs(heaviest.getValue()) >= total) {
        contract(vertex, heaviest.getKey(), total);
      }
    } else if (!edges.isEmpty()) {
      replace(
          IntStream.concat(edges.keySet().stream().mapToInt(other -> other), IntStream.of(vertex))
              .toArray(),
          edges.size());
    }
  }

  /** Nothing is lost if the vertex takes the side that its heaviest edge wants. */
  private void contract(int vertex, int kept, double total) {
    Map<Integer, Double> others = new LinkedHashMap<>(graph.edges(vertex));
    double heaviest = Objects.requireNonNull(others.remove(kept));
    int turn = heaviest > 0 ? -1 : 1;
    int[] members =
        IntStream.concat(
                IntStream.of(kept, vertex), others.keySet().stream().mapToInt(other -> other))
            .toArray();
    double[] weights = others.values().stream().mapToDouble(w -> w).toArray();
    summands.allow(members.length, 2 * total);
    summands.settle(
        pick(names, members),
        () -> {
          WeightedGraph.Builder fan = new WeightedGraph.Builder();
          fan.add(0, 1, heaviest);
          for (int k = 0; k < weights.length; k++) {
            fan.add(1, k + 2, weights[k]);
            fan.add(0, k + 2, -turn * weights[k]);
          }
          return fan.build(members.length);
        },
        turn > 0 ? 0 : heaviest + Vectors.sum(weights),
        false);
    graph.isolate(vertex);
    others.forEach((other, weight) -> add(kept, other, turn * weight));
    steps.add(new Step(new int[] {kept, vertex}, 1, new byte[][] {{1, (byte) turn}}));
  }

  private void add(int i, int j, double weight) {
    double sum = graph.weight(i, j) + weight;
    summands.allow(0, Math.abs(sum));
    graph.set(i, j, summands.snap(sum));
  }

  /**
   * Takes out the members behind the boundary, unless they cannot be solved; and returns whether it
   * did.
   */
  private boolean replace(int[] members, int boundary) {
    WeightedGraph.Builder summand = graph.among(members, boundary);
    WeightedGraph part = summand.build(members.length);
    boolean tiny = members.length <= Enumeration.MOST;
    byte[][] best = new byte[1 << (boundary - 1)][];
    for (int pattern = 0; pattern < best.length; pattern++) {
      byte[] sides =
          Arrays.copyOf(
              new byte[] {1, (byte) (1 - 2 * (pattern & 1)), (byte) (1 - (pattern & 2))}, boundary);
      best[pattern] = tiny ? Enumeration.best(part, sides) : solve(members, part, sides[1]);
      if (best[pattern].length == 0) {
        return false;
      }
    }
    // What each boundary vertex gains by standing alone; edges among three can give just that.
    double most = part.cut(best[0]);
    double[] gains = Arrays.stream(best).mapToDouble(spins -> part.cut(spins) - most).toArray();
    double[] weights =
        boundary < 3
            ? Arrays.copyOfRange(gains, 1, boundary)
            : new double[] {
              (gains[3] + gains[1] - gains[2]) / 2,
              (gains[3] + gains[2] - gains[1]) / 2,
              (gains[1] + gains[2] - gains[3]) / 2
            };
    Arrays.stream(members).skip(boundary).forEach(graph::isolate);
    for (int e = 0; e < weights.length; e++) {
      summand.add(e / 2, e == 0 ? 1 : 2, -weights[e]);
      add(members[e / 2], members[e == 0 ? 1 : 2], weights[e]);
    }
    summands.allow(part.weight().length, 2 * part.magnitude());
    if (tiny) {
      summands.settle(pick(names, members), () -> summand.build(members.length), most, true);
    } else {
      summands.keep(
          summands.whole.part(
              pick(names, members), summand.build(members.length), best[0].clone(), true));
    }
    steps.add(new Step(members, boundary, best));
    return true;
  }

  /** With the second vertex on that side of the first; empty if it is not proved. */
  private byte[] solve(int[] members, WeightedGraph part, int side) {
    byte[] uncut = new byte[members.length];
    Arrays.fill(uncut, (byte) 1);
    Subproblem merged =
        Subproblem.root(summands.whole.part(pick(names, members), part, uncut, false))
            .merge(0, 1, side);
    Component joined =
        summands.whole.part(
            Arrays.copyOfRange(pick(names, members), 1, members.length),
            merged.weights(),
            Arrays.copyOf(uncut, members.length - 1),
            false);
    return solver.test(joined) ? merged.expand(joined.spins()) : new byte[0];
  }

  /** Without one vertex, a block that ends the graph hangs on that vertex and on its own first. */
  private boolean splitAtPair(int[] rest, Adjacency remaining) {
    for (int v = 0; v < rest.length && pairWork < PAIR_WORK && !context.shouldStop(); v++) {
      if (triedForPairs.get(rest[v])) {
        continue;
      }
      pairWork += remaining.edges();
      List<int[]> found = Blocks.of(remaining, v);
      int[] shares = new int[rest.length];
      found.forEach(block -> Arrays.stream(block).forEach(member -> shares[member]++));
      boolean split = false;
      for (int[] block : found) {
        int[] shared = Arrays.stream(block).filter(member -> shares[member] > 1).toArray();
        if (shared.length == 1 && block.length < LARGEST_PART && 2 * block.length <= rest.length) {
          IntStream behind = Arrays.stream(block).filter(member -> member != shared[0]);
          int[] members = IntStream.concat(IntStream.of(v, shared[0]), behind).toArray();
          split |= replace(pick(rest, members), 2);
        }
      }
      if (split) {
        return true;
      }
      triedForPairs.set(rest[v]);
    }
    return false;
  }
}
