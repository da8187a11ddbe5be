package org.cpra.maxcut.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.bound.CuttingLoop;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.tree.CuttingPlanes;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.MinHeap;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.heuristic.OneFlipSearch;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.OddCycle;
import org.cpra.maxcut.internal.model.WeightedGraph;
import org.cpra.maxcut.internal.relaxation.CycleSeparation;

/**
 * Bounds a node by the linear program of odd cycles (Barahona, Jünger and Reinelt, Math. Program.
 * 44, 1989). It has a variable for each edge, and is tight on a planar graph.
 */
final class CycleBound implements CuttingLoop.Round {
  private static final CuttingLoop LOOP = new CuttingLoop(400, 6, 6, 8);
  // Above this many edges for each vertex the program is large, and its bound weak.
  private static final int SPARSE = 4;
  private static final int MOST_EDGES = 20_000;
  // The simplex may stop this share of the allowed gap inside it, as the check loses a little.
  private static final double WITHIN = 0.9;

  private final Adjacency graph;
  private final BooleanSupplier stop;
  private final CuttingPlanes program;
  // The program's objective is the cut negated, plus this.
  private final double half;
  private final double target;
  private List<OddCycle> rows = new ArrayList<>();
  private double[] products = new double[0];
  private double best = Double.NEGATIVE_INFINITY;
  private Reason reason = Reason.PLAIN;

  private CycleBound(Subproblem node, Component component, BooleanSupplier stop) {
    this.stop = stop;
    graph = node.weights().graph();
    program = new CuttingPlanes(Vectors.scale(node.weights().weight().clone(), 0.5), stop);
    half = node.offset() + node.weights().total() / 2;
    target = -component.cut() - WITHIN * component.gapTo(node.bound()).allowed();
    node.cycles().forEach(this::add);
  }

  static boolean suits(WeightedGraph weights) {
    return weights.weight().length <= Math.min(MOST_EDGES, SPARSE * weights.vertices());
  }

  static Explored explore(Subproblem node, Component component, SolveContext context) {
    CycleBound rounds = new CycleBound(node, component, context::shouldStop);
    LOOP.run(rounds, rounds.target, rounds.stop);
    Subproblem solved =
        node.with(node.bound(), node.embedding(), Map.of(), List.copyOf(rounds.rows));
    return branching(
        solved, new CutChecker(component, context).check(solved, rounds.reason), rounds.products);
  }

  @Override
  public double solve() {
    products = program.solve(half + target);
    double[] multipliers = program.multipliers();
    double value = program.bound(multipliers) - half;
    reason = value > best ? new Reason.Cycles(multipliers, rows) : reason;
    best = Math.max(best, value);
    rows = new ArrayList<>(Arrays.stream(program.dropSlack()).mapToObj(rows::get).toList());
    return value;
  }

  @Override
  public boolean separate(int round, double gap) {
    List<OddCycle> violated = CycleSeparation.violated(graph, products, stop);
    violated.forEach(this::add);
    return !violated.isEmpty();
  }

  /** A cycle is left out if merging has cancelled one of its edges. */
  private void add(OddCycle cycle) {
    int[] edges = new int[cycle.length()];
    for (int t = 0; t < edges.length; t++) {
      int at = graph.start[cycle.vertices()[t]];
      int end = graph.start[cycle.vertices()[t] + 1];
      while (at < end && graph.neighbour[at] != cycle.next(t)) {
        at++;
      }
      if (at == end) {
        return;
      }
      edges[t] = graph.edge[at];
    }
    program.add(edges, Arrays.stream(cycle.signs()).asDoubleStream().toArray(), edges.length - 2);
    rows.add(cycle);
  }

  /** On the undecided edge with the most undecided weight around it. */
  private static Explored branching(Subproblem node, Minorant proof, double[] products) {
    WeightedGraph weights = node.weights();
    Adjacency graph = weights.graph();
    double[] doubt = new double[graph.nodes];
    for (int e = 0; e < products.length; e++) {
      doubt[graph.from[e]] += Math.abs(weights.weight()[e]) * (1 - Math.abs(products[e]));
      doubt[graph.to[e]] += Math.abs(weights.weight()[e]) * (1 - Math.abs(products[e]));
    }
    Optional<Integer> edge =
        IntStream.range(0, products.length)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    e ->
                        (1 - Math.abs(products[e])) * (doubt[graph.from[e]] + doubt[graph.to[e]])));
    return new Explored(
        node,
        proof,
        round(weights, products),
        edge.map(e -> graph.from[e]).orElse(0),
        edge.map(e -> graph.to[e]).orElse(1));
  }

  /** Follows the surest edges along a spanning tree, and then descends. */
  private static byte[] round(WeightedGraph weights, double[] products) {
    Adjacency graph = weights.graph();
    byte[] spins = new byte[graph.nodes];
    MinHeap heap = new MinHeap();
    for (int root = 0; root < spins.length; root++) {
      for (heap.push(0, 2 * root); !heap.isEmpty(); ) {
        int signed = heap.pop();
        int vertex = signed / 2;
        if (spins[vertex] == 0) {
          spins[vertex] = (byte) (1 - 2 * (signed & 1));
          for (int at = graph.start[vertex]; at < graph.start[vertex + 1]; at++) {
            double product = products[graph.edge[at]];
            heap.push(
                -Math.abs(product),
                2 * graph.neighbour[at] + (spins[vertex] * product < 0 ? 1 : 0));
          }
        }
      }
    }
    new OneFlipSearch(weights).descend(spins);
    return spins;
  }
}
