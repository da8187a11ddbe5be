package org.cpra.maxcut.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/** One connected component, with the best cut and bound known for it. Safe for several threads. */
public final class Component {
  final int[] vertices;
  final Weights weights;
  private final double granularity;
  private final double tolerance;
  private byte[] spins;
  private double cut;
  private double bound;
  private double[] multipliers;

  /** Starts with a two-colouring, and with the bound that counts every positive edge as cut. */
  Component(int[] vertices, Weights weights, double tolerance) {
    this.vertices = vertices;
    this.weights = weights;
    this.tolerance = tolerance;
    granularity = weights.granularity();
    Adjacency graph = weights.graph();
    spins = new byte[vertices.length];
    spins[0] = 1;
    // The vertices are in breadth-first order, so each has its spin by its turn.
    for (int i = 0; i < spins.length; i++) {
      for (int at = graph.start[i]; at < graph.start[i + 1]; at++) {
        if (spins[graph.neighbour[at]] == 0) {
          spins[graph.neighbour[at]] =
              (byte) (weights.weight()[graph.edge[at]] > 0 ? -spins[i] : spins[i]);
        }
      }
    }
    new Flips(weights).descend(spins);
    cut = weights.cut(spins);
    // These make Diag(y) − Laplacian/4 diagonally dominant, which needs no factorization.
    multipliers = weights.sums(w -> Math.max(0, w) / 2);
    bound = Arrays.stream(weights.weight()).reduce(0, (sum, w) -> sum + Math.max(0, w));
    if (cut < 0) {
      Arrays.fill(spins, (byte) 1);
      cut = 0;
    }
  }

  /** The components that have edges, largest first. */
  public static List<Component> split(Weights whole, double tolerance) {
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
      components.add(
          new Component(
              vertices,
              new Weights(new Adjacency(vertices.length, from.toArray(), to.toArray()), weight),
              tolerance));
    }
    components.sort(Comparator.comparingInt(component -> -component.vertices.length));
    return components;
  }

  public synchronized double cut() {
    return cut;
  }

  public synchronized double bound() {
    return bound;
  }

  synchronized byte[] spins() {
    return spins.clone();
  }

  /** Writes its spins and multipliers into those of the whole graph. */
  public synchronized void export(byte[] allSpins, double[] allMultipliers) {
    for (int i = 0; i < vertices.length; i++) {
      allSpins[vertices[i]] = (byte) (spins[i] * spins[0]);
      allMultipliers[vertices[i]] = multipliers[i];
    }
  }

  /** Keeps a better cut, and says whether it was one. */
  synchronized boolean offer(byte[] candidate) {
    double value = weights.cut(candidate);
    if (value <= cut) {
      return false;
    }
    cut = value;
    spins = candidate.clone();
    return true;
  }

  /** Keeps checked multipliers that prove a lower bound. */
  synchronized void certify(double[] y) {
    if (Vectors.sum(y) < Vectors.sum(multipliers)) {
      multipliers = y;
      bound = Math.min(bound, Vectors.sum(y));
    }
  }

  /** Takes the largest bound over the leaves of a search tree, rounded down to a possible cut. */
  synchronized void tighten(double treeBound) {
    bound =
        Math.min(
            bound,
            Math.max(
                cut,
                granularity > 0 ? Math.floor(treeBound / granularity) * granularity : treeBound));
  }

  /** A bound below this leaves no room for a better cut. */
  synchronized double threshold() {
    return threshold(granularity);
  }

  private double threshold(double step) {
    return cut + (step > 0 ? step * (1 - 1e-7) : tolerance * cut + 1e-12 * weights.magnitude());
  }

  /** By a gap that anyone can check: below 1 with whole weights, and else within the tolerance. */
  public synchronized boolean isProved() {
    return bound <= cut || bound < threshold(Math.min(1, granularity));
  }
}
