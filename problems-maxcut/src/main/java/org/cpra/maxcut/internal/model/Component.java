package org.cpra.maxcut.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/** One connected component, with the best cut and bound known for it. Safe for several threads. */
public final class Component {
  // A gap must fall short of a whole step by more than the rounding of the bound.
  private static final double WITHIN_STEP = 1 - 1e-7;

  // The share of the weights' magnitude that is lost in the rounding of a cut.
  private static final double ROUNDING = 1e-12;

  private final int[] vertices;
  private final WeightedGraph weights;
  private final double granularity;
  private final double tolerance;
  private byte[] spins;
  private double cut;
  private double bound;
  private double[] multipliers;

  /** Starts with the given cut, and with the bound that counts every positive edge as cut. */
  private Component(int[] vertices, WeightedGraph weights, double tolerance, byte[] first) {
    this.vertices = vertices;
    this.weights = weights;
    this.tolerance = tolerance;
    granularity = weights.granularity();
    spins = first;
    cut = weights.cut(spins);
    // These make Diag(y) − Laplacian/4 diagonally dominant, which needs no factorization.
    multipliers = weights.sums(w -> Math.max(0, w) / 2);
    bound = Arrays.stream(weights.weight()).reduce(0, (sum, w) -> sum + Math.max(0, w));
    if (cut < 0) {
      Arrays.fill(spins, (byte) 1);
      cut = 0;
    }
  }

  /** The components that have edges, largest first, each in breadth-first order. */
  public static List<Component> split(
      WeightedGraph whole, double tolerance, Function<WeightedGraph, byte[]> firstCut) {
    Adjacency graph = whole.graph();
    int[] place = new int[graph.nodes];
    List<Component> components = new ArrayList<>();
    for (int[] vertices : graph.components(vertex -> graph.degree(vertex) > 0)) {
      IntList from = new IntList();
      IntList to = new IntList();
      IntList edges = new IntList();
      for (int i = 0; i < vertices.length; i++) {
        place[vertices[i]] = i;
      }
      for (int i = 0; i < vertices.length; i++) {
        for (int at = graph.start[vertices[i]]; at < graph.start[vertices[i] + 1]; at++) {
          if (place[graph.neighbour[at]] > i) {
            from.add(i);
            to.add(place[graph.neighbour[at]]);
            edges.add(graph.edge[at]);
          }
        }
      }
      double[] weight = new double[edges.size()];
      Arrays.setAll(weight, e -> whole.weight()[edges.get(e)]);
      WeightedGraph part =
          new WeightedGraph(new Adjacency(vertices.length, from.toArray(), to.toArray()), weight);
      components.add(new Component(vertices, part, tolerance, firstCut.apply(part)));
    }
    components.sort(Comparator.comparingInt(component -> -component.weights().vertices()));
    return components;
  }

  public WeightedGraph weights() {
    return weights;
  }

  public synchronized double cut() {
    return cut;
  }

  public synchronized double bound() {
    return bound;
  }

  public synchronized byte[] spins() {
    return spins.clone();
  }

  /** Writes its spins and multipliers into those of the whole graph. */
  public synchronized void export(byte[] allSpins, double[] allMultipliers) {
    for (int i = 0; i < vertices.length; i++) {
      allSpins[vertices[i]] = (byte) (spins[i] * spins[0]);
      allMultipliers[vertices[i]] = multipliers[i];
    }
  }

  /** Keeps a better cut. */
  public synchronized void offer(byte[] candidate) {
    double value = weights.cut(candidate);
    if (value > cut) {
      cut = value;
      spins = candidate.clone();
    }
  }

  /** Keeps checked multipliers that prove a lower bound. */
  public synchronized void certify(double[] y) {
    if (Vectors.sum(y) < Vectors.sum(multipliers)) {
      multipliers = y;
      bound = Math.min(bound, Vectors.sum(y));
    }
  }

  /** Takes the largest bound over the leaves of a search tree, rounded down to a possible cut. */
  public synchronized void tighten(double treeBound) {
    bound =
        Math.min(
            bound,
            Math.max(
                cut,
                granularity > 0 ? Math.floor(treeBound / granularity) * granularity : treeBound));
  }

  /** The gap between the best cut and a bound on some of the cuts. */
  public synchronized OptimalityTest.Gap gapTo(double partBound) {
    return test(granularity).compare(-cut, -partBound);
  }

  /**
   * Closed by a test that anyone can repeat: below 1 with whole weights, and else within the
   * tolerance.
   */
  public synchronized OptimalityTest.Gap gap() {
    return test(Math.min(1, granularity)).compare(-cut, -bound);
  }

  public boolean isProved() {
    return gap().isClosed();
  }

  private OptimalityTest test(double step) {
    return step > 0
        ? new OptimalityTest(0, WITHIN_STEP * step)
        : new OptimalityTest(tolerance, ROUNDING * weights.magnitude());
  }
}
