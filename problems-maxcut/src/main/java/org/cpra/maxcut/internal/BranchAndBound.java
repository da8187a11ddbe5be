package org.cpra.maxcut.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.Vectors;

/**
 * Best-first branch and bound on one component. A node's bound is a checked certificate of its
 * relaxation with triangle inequalities, which the low-rank solver takes as further measures. Any σ
 * gives one, so the solver is stopped early and restarted as inequalities come and go.
 */
public final class BranchAndBound {
  // Nodes are taken in fixed batches, so that the number of threads cannot change the tree.
  private static final int BATCH = 8;
  private static final int ENUMERATED = 10;
  private static final int MOST_ROUNDS = 60;
  private static final int WIDTH = 16;

  private final Component component;
  private final Run run;
  private final Runnable onGain;
  private final Solver solver;
  private final PriorityQueue<Subproblem> open =
      new PriorityQueue<>(Comparator.comparingDouble(node -> -node.bound()));
  private double closed = Double.NEGATIVE_INFINITY;

  private record Explored(Subproblem node, byte[] spins) {}

  public BranchAndBound(Component component, Run run, Runnable onGain) {
    this.component = component;
    this.run = run;
    this.onGain = onGain;
    double weight =
        Math.sqrt(Vectors.sum(component.weights.sums(w -> w * w))) / component.vertices.length;
    solver =
        Solver.named("lowrank").with("rounds", "2").with("penalty", Double.toString(1.2 * weight));
  }

  /** Returns the number of nodes explored. */
  public int search() {
    int explored = 0;
    int n = component.vertices.length;
    open.add(
        Subproblem.root(
            component,
            new Embedding(
                Vectors.random(n * WIDTH, new SplittableRandom(run.options.seed())), WIDTH)));
    while (!open.isEmpty() && !run.shouldStop()) {
      List<Subproblem> batch = new ArrayList<>();
      while (batch.size() < BATCH && !open.isEmpty()) {
        batch.add(open.remove());
      }
      Explored[] results = new Explored[batch.size()];
      Parallel.forEach(run.threads(), results.length, t -> results[t] = explore(batch.get(t)));
      explored += results.length;
      for (Explored result : results) {
        component.offer(result.spins);
      }
      for (Explored result : results) {
        if (isClosed(result.node.bound())) {
          closed = Math.max(closed, result.node.bound());
        } else {
          open.addAll(result.node.branch());
        }
      }
      component.tighten(open.isEmpty() ? closed : Math.max(closed, open.element().bound()));
      onGain.run();
      if (!Run.fits(400.0 * n * open.size())) {
        run.warn("the search tree has filled the memory");
        break;
      }
    }
    return explored;
  }

  private boolean isClosed(double bound) {
    return bound < component.threshold();
  }

  private Explored explore(Subproblem start) {
    if (start.weights().vertices() <= ENUMERATED) {
      return enumerate(start);
    }
    Subproblem node = start;
    double[] history = new double[MOST_ROUNDS];
    for (int round = 0;
        round < MOST_ROUNDS && !isClosed(node.bound()) && !run.shouldStop();
        round++) {
      node = tighten(node);
      history[round] = node.bound();
      // Branch once the last four rounds' pace would not close the gap in sixteen more.
      int least = start.triangles().isEmpty() ? 12 : 5;
      if (round >= least
          && 4 * (history[round - 4] - history[round]) < node.bound() - component.threshold()) {
        break;
      }
    }

    return new Explored(
        node,
        node.expand(
            node.embedding()
                .round(
                    node.weights(),
                    10,
                    new SplittableRandom(run.options.seed()),
                    run::shouldStop)));
  }

  private Subproblem tighten(Subproblem node) {
    int n = node.weights().vertices();
    List<Triangle> triangles = List.copyOf(node.triangles().keySet());
    CutProblem problem = CutProblem.symmetric(node.weights(), triangles);
    double[] sigma =
        DoubleStream.concat(
                Arrays.stream(new double[n]),
                node.triangles().values().stream().mapToDouble(value -> value))
            .toArray();
    Result result =
        solver.solve(
            problem,
            run.nested(1)
                .withThreads(1)
                .withGapTolerance(1e-5)
                .withListener(progress -> {})
                .withStart(node.embedding().start(sigma)));
    run.absorb(result);
    Embedding embedding = Embedding.of(result, n);
    Map<Triangle, Double> next = new LinkedHashMap<>();
    double[] reached = result.sigma();
    for (int k = 0; k < triangles.size(); k++) {
      if (reached[n + k] > 0) {
        next.put(triangles.get(k), reached[n + k]);
      }
    }
    for (Triangle triangle : Separation.mostViolated(node.weights().graph(), embedding, 2 * n)) {
      next.putIfAbsent(triangle, 0.0);
    }
    return node.with(
        Math.min(
            node.bound(),
            node.offset() + problem.toCut(result.bound().orElse(Double.NEGATIVE_INFINITY))),
        embedding,
        next);
  }

  private static Explored enumerate(Subproblem node) {
    int n = node.weights().vertices();
    byte[] best = new byte[0];
    double most = Double.NEGATIVE_INFINITY;
    for (int pattern = 0; pattern < 1 << (n - 1); pattern++) {
      byte[] spins = new byte[n];
      for (int i = 0; i < n; i++) {
        spins[i] = (byte) (1 - 2 * (pattern >> i & 1));
      }
      if (node.weights().cut(spins) > most) {
        most = node.weights().cut(spins);
        best = spins;
      }
    }
    return new Explored(
        node.with(node.offset() + most, node.embedding(), Map.of()), node.expand(best));
  }
}
