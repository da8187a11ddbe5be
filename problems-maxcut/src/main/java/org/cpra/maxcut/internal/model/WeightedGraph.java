package org.cpra.maxcut.internal.model;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cpra.core.certify.Enclosures;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;

/** A weighted graph on numbered vertices. A cut is an array of spins, each +1 or −1. */
public record WeightedGraph(Adjacency graph, double[] weight) {

  public int vertices() {
    return graph.nodes;
  }

  public double total() {
    return Vectors.sum(weight);
  }

  public double magnitude() {
    double sum = 0;
    for (double w : weight) {
      sum += Math.abs(w);
    }
    return sum;
  }

  public double cut(byte[] spins) {
    double cut = 0;
    for (int e = 0; e < weight.length; e++) {
      cut += spins[graph.from[e]] == spins[graph.to[e]] ? 0 : weight[e];
    }
    return cut;
  }

  /** The sum, at each vertex, of a function of its edges' weights. */
  public double[] sums(DoubleUnaryOperator function) {
    double[] sums = new double[graph.nodes];
    for (int e = 0; e < weight.length; e++) {
      double value = function.applyAsDouble(weight[e]);
      sums[graph.from[e]] += value;
      sums[graph.to[e]] += value;
    }
    return sums;
  }

  /**
   * A multiple of the unit that divides the value of every cut, for weights that are multiples of
   * it.
   */
  public double granularity(double unit) {
    if (unit == 0) {
      return 0;
    }
    long divisor = 0;
    for (double w : weight) {
      for (long other = Math.abs(Math.round(w / unit)); other != 0; ) {
        long rest = divisor % other;
        divisor = other;
        other = rest;
      }
    }
    // A cut has the parity of the sum of the degrees on one side.
    long twice = 2 * divisor;
    return unit
        * (Arrays.stream(sums(w -> Math.rint(w / unit))).allMatch(degree -> degree % twice == 0)
            ? twice
            : divisor);
  }

  /**
   * At each vertex, a multiple of a function of its edges' weights, plus half an entry of σ:
   * rounded up.
   */
  public double[] multipliers(double factor, DoubleUnaryOperator function, double[] sigma) {
    Enclosures sums = new Enclosures(graph.nodes);
    for (int e = 0; e < weight.length; e++) {
      sums.add(graph.from[e], factor, function.applyAsDouble(weight[e]));
      sums.add(graph.to[e], factor, function.applyAsDouble(weight[e]));
    }
    for (int i = 0; i < sigma.length; i++) {
      sums.add(i, 0.5, sigma[i]);
    }
    return IntStream.range(0, graph.nodes).mapToDouble(sums::upper).toArray();
  }

  /** Collects edges; repeated ones add up, and those that come to zero vanish. */
  public static final class Builder {
    private final Adjacency.Builder edges = new Adjacency.Builder();
    private double[] weight = new double[16];
    private int count;

    /** Returns whether the two different vertices were already joined. */
    public boolean add(int i, int j, double w) {
      int edge = edges.edge(i, j);
      boolean repeated = edge < count;
      count = Math.max(count, edge + 1);
      if (count > weight.length) {
        weight = Arrays.copyOf(weight, 2 * count);
      }
      weight[edge] += w;
      return repeated;
    }

    public WeightedGraph build(int vertices) {
      Adjacency all = edges.build(vertices);
      int[] kept = IntStream.range(0, count).filter(e -> weight[e] != 0).toArray();
      if (kept.length == count) {
        return new WeightedGraph(all, Arrays.copyOf(weight, count));
      }
      return new WeightedGraph(
          new Adjacency(
              vertices,
              Arrays.stream(kept).map(e -> all.from[e]).toArray(),
              Arrays.stream(kept).map(e -> all.to[e]).toArray()),
          Arrays.stream(kept).mapToDouble(e -> weight[e]).toArray());
    }
  }
}
