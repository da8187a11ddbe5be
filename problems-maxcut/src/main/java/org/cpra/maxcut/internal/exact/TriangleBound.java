package org.cpra.maxcut.internal.exact;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.bound.CuttingLoop;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.CutProblem;
import org.cpra.maxcut.internal.model.Triangle;
import org.cpra.maxcut.internal.model.WeightedGraph;
import org.cpra.maxcut.internal.relaxation.Embedding;
import org.cpra.maxcut.internal.relaxation.TriangleSeparation;

/**
 * Bounds a node by its semidefinite relaxation with triangle inequalities, which the low-rank
 * solver takes as further measures (Rendl, Rinaldi and Wiegele, Math. Program. 121, 2010). Any σ
 * gives a checked bound, so the solver is stopped early and restarted as inequalities come and go.
 */
final class TriangleBound implements CuttingLoop.Round {
  // Without and with inherited inequalities.
  private static final CuttingLoop FIRST_LOOP = new CuttingLoop(60, 12, 4, 4);
  private static final CuttingLoop LOOP = new CuttingLoop(60, 5, 4, 4);
  // Columns of the embedding: above the rank that such small relaxations need.
  private static final int WIDTH = 16;
  // The penalty over a vertex's usual weight. A node's runs are too short to adapt it.
  private static final double PENALTY = 1.2;
  // The bound need only be sharp beside a step of the cut.
  private static final double NODE_TOLERANCE = 1e-5;
  // Every node is rounded, so a few hyperplanes each add up to many.
  private static final int HYPERPLANES = 10;
  // Among pairs that the relaxation is sure of, this still prefers the heavier.
  private static final double LEAST_DOUBT = 0.01;

  private final Subproblem node;
  private final SolveContext context;
  private final Solver solver;
  private final Map<Triangle, Double> triangles;
  private Embedding embedding;
  private double best = Double.NEGATIVE_INFINITY;
  private Reason reason = Reason.PLAIN;

  private TriangleBound(Subproblem node, WeightedGraph whole, SolveContext context) {
    this.node = node;
    this.context = context;
    double weight = Math.sqrt(Vectors.sum(whole.sums(w -> w * w))) / whole.vertices();
    solver =
        Solver.named("lowrank")
            .with("rounds", "2")
            .with("penalty", Double.toString(PENALTY * weight));
    triangles = new LinkedHashMap<>(node.triangles());
    SplittableRandom random = new SplittableRandom(context.options().seed());
    embedding =
        node.embedding().width() > 0
            ? node.embedding()
            : new Embedding(Vectors.random(node.weights().vertices() * WIDTH, random), WIDTH);
  }

  static Explored explore(Subproblem start, Component component, SolveContext context) {
    TriangleBound rounds = new TriangleBound(start, component.weights(), context);
    OptimalityTest.Gap gap = component.gapTo(start.bound());
    if (!gap.excludesBetter()) {
      (start.triangles().isEmpty() ? FIRST_LOOP : LOOP)
          .run(rounds, -component.cut() - gap.allowed(), context::shouldStop);
    }
    Subproblem node = start.with(start.bound(), rounds.embedding, rounds.triangles, List.of());
    SplittableRandom random = new SplittableRandom(context.options().seed());
    return branching(
        node,
        new CutChecker(component, context).check(node, rounds.reason),
        rounds.embedding.round(node.weights(), HYPERPLANES, random, context::shouldStop));
  }

  @Override
  public double solve() {
    int n = node.weights().vertices();
    List<Triangle> used = List.copyOf(triangles.keySet());
    CutProblem problem = CutProblem.symmetric(node.weights(), used);
    double[] sigma = new double[n + used.size()];
    Arrays.setAll(sigma, k -> k < n ? 0 : triangles.getOrDefault(used.get(k - n), 0.0));
    SolverOptions quick =
        context.nested(1).withThreads(1).withDescent(false).withListener(progress -> {});
    Result result =
        solver.solve(
            problem, quick.withGapTolerance(NODE_TOLERANCE).withStart(embedding.start(sigma)));
    context.absorb(result);
    embedding = Embedding.of(result, n);
    double[] reached = result.sigma();
    IntStream.range(0, used.size()).forEach(k -> triangles.put(used.get(k), reached[n + k]));
    triangles.values().removeIf(multiplier -> !(multiplier > 0));
    double value = -node.offset() - problem.toCut(result.bound().orElse(Double.NEGATIVE_INFINITY));
    if (value > best) {
      best = value;
      reason = new Reason.Squares(result.certificate().orElseThrow().sigma(), used);
    }
    return Math.max(value, -node.bound());
  }

  @Override
  public boolean separate(int round, double gap) {
    TriangleSeparation.mostViolated(
            node.weights().graph(), embedding, 2 * node.weights().vertices())
        .forEach(triangle -> triangles.putIfAbsent(triangle, 0.0));
    return true;
  }

  /** On the heaviest vertex, and the heavy one about which the relaxation is least sure. */
  private static Explored branching(Subproblem node, Minorant proof, byte[] spins) {
    double[] strength = node.weights().sums(w -> w * w);
    int hub = 0;
    for (int i = 0; i < strength.length; i++) {
      hub = strength[i] > strength[hub] ? i : hub;
    }
    int other = -1;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < strength.length; i++) {
      double doubt = (1 + LEAST_DOUBT - Math.abs(node.embedding().product(hub, i))) * strength[i];
      if (i != hub && (other < 0 || doubt > most)) {
        most = doubt;
        other = i;
      }
    }
    return new Explored(node, proof, spins, hub, other);
  }
}
