package org.cpra.maxcut.internal.exact;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.OddCycle;
import org.cpra.maxcut.internal.model.Triangle;
import org.cpra.maxcut.internal.model.WeightedGraph;
import org.cpra.maxcut.internal.relaxation.Embedding;
import org.jspecify.annotations.Nullable;

/**
 * A node of the search tree: the component with some vertices merged, on the same or opposite
 * sides.
 *
 * @param offset the value of the edges that merging has settled
 * @param image for each original vertex, its merged vertex
 * @param sign for each original vertex, its spin relative to that vertex
 * @param bound a checked bound on every cut in this node
 * @param triangles the active inequalities, with their multipliers
 * @param cycles the same of the linear program, without multipliers
 * @param record where its steps are kept, if a proof is wanted
 */
record Subproblem(
    WeightedGraph weights,
    double offset,
    int[] image,
    byte[] sign,
    double bound,
    Embedding embedding,
    Map<Triangle, Double> triangles,
    List<OddCycle> cycles,
    @Nullable Case record) {
  static Subproblem root(Component component, @Nullable Case record) {
    byte[] sign = new byte[component.weights().vertices()];
    Arrays.fill(sign, (byte) 1);
    return new Subproblem(
        component.weights(),
        0,
        Vectors.range(sign.length),
        sign,
        component.bound(),
        new Embedding(new double[0], 0),
        Map.of(),
        List.of(),
        record);
  }

  Subproblem with(
      double newBound,
      Embedding newEmbedding,
      Map<Triangle, Double> newTriangles,
      List<OddCycle> newCycles) {
    return new Subproblem(
        weights, offset, image, sign, newBound, newEmbedding, newTriangles, newCycles, record);
  }

  /** The original vertices' spins. */
  byte[] expand(byte[] spins) {
    byte[] expanded = new byte[image.length];
    for (int i = 0; i < expanded.length; i++) {
      expanded[i] = (byte) (sign[i] * spins[image[i]]);
    }
    return expanded;
  }

  /** Both ways to join two vertices. */
  List<Subproblem> branch(int kept, int gone) {
    if (record == null) {
      return List.of(merge(kept, gone, 1, null), merge(kept, gone, -1, null));
    }
    record.branch(kept, gone);
    return List.of(
        merge(kept, gone, 1, record.children.get(0)),
        merge(kept, gone, -1, record.children.get(1)));
  }

  Subproblem merge(int kept, int gone, int relative, @Nullable Case child) {
    IntUnaryOperator number = v -> (v == gone ? kept : v) - ((v == gone ? kept : v) > gone ? 1 : 0);
    IntUnaryOperator turn = v -> v == gone ? relative : 1;
    Adjacency graph = weights.graph();
    WeightedGraph.Builder merged = new WeightedGraph.Builder();
    double settled = offset;
    for (int e = 0; e < graph.edges(); e++) {
      int i = number.applyAsInt(graph.from[e]);
      int j = number.applyAsInt(graph.to[e]);
      double w = weights.weight()[e];
      // An edge to a reversed vertex is cut exactly when the merged edge is not.
      int orientation = turn.applyAsInt(graph.from[e]) * turn.applyAsInt(graph.to[e]);
      settled += orientation < 0 ? w : 0;
      if (i != j) {
        merged.add(i, j, orientation * w);
      }
    }
    byte[] signs = new byte[sign.length];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = (byte) (sign[i] * turn.applyAsInt(image[i]));
    }
    Map<Triangle, Double> inherited = new LinkedHashMap<>();
    for (Map.Entry<Triangle, Double> entry : triangles.entrySet()) {
      entry
          .getKey()
          .renamed(number, turn)
          .ifPresent(t -> inherited.merge(t, entry.getValue(), Double::sum));
    }
    int width = embedding.width();
    double[] rows = new double[embedding.rows().length - width];
    Arrays.setAll(rows, at -> embedding.rows()[at < gone * width ? at : at + width]);
    return new Subproblem(
        merged.build(graph.nodes - 1),
        settled,
        Arrays.stream(image).map(number).toArray(),
        signs,
        bound,
        new Embedding(rows, width),
        inherited,
        cycles.stream().flatMap(cycle -> cycle.renamed(number, turn).stream()).toList(),
        child);
  }
}
