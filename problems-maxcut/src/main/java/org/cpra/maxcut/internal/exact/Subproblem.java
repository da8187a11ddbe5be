package org.cpra.maxcut.internal.exact;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.OddCycle;
import org.cpra.maxcut.internal.model.Triangle;
import org.cpra.maxcut.internal.model.WeightedGraph;
import org.cpra.maxcut.internal.relaxation.Embedding;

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
 * @param names for each merged vertex, the variable that stands for it in a proof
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
    int[] names) {

  static Subproblem root(Component component) {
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
        component.vertices());
  }

  Subproblem with(
      double newBound,
      Embedding newEmbedding,
      Map<Triangle, Double> newTriangles,
      List<OddCycle> newCycles) {
    return new Subproblem(
        weights, offset, image, sign, newBound, newEmbedding, newTriangles, newCycles, names);
  }

  Subproblem within(double newBound) {
    return with(newBound, embedding, triangles, cycles);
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
    return List.of(merge(kept, gone, 1), merge(kept, gone, -1));
  }

  Subproblem merge(int kept, int gone, int relative) {
    IntUnaryOperator number = v -> (v == gone ? kept : v) - ((v == gone ? kept : v) > gone ? 1 : 0);
    IntUnaryOperator turn = v -> v == gone ? relative : 1;
    Subproblem merged = contract(number, turn, weights.vertices() - 1);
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
        merged.weights,
        merged.offset,
        Arrays.stream(image).map(number).toArray(),
        signs,
        bound,
        new Embedding(rows, width),
        inherited,
        cycles.stream().flatMap(cycle -> cycle.renamed(number, turn).stream()).toList(),
        IntStream.range(0, names.length).filter(i -> i != gone).map(i -> names[i]).toArray());
  }

  /**
   * Only its edges and its offset are new, for vertices that get those numbers and are so turned.
   */
  private Subproblem contract(IntUnaryOperator number, IntUnaryOperator turn, int vertices) {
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
    return new Subproblem(
        merged.build(vertices), settled, image, sign, bound, embedding, triangles, cycles, names);
  }

  void writePlace(Packer out) {
    out.indices(image).bytes(sign).indices(names);
  }

  void writeHint(Packer out) {
    out.numbers(embedding.rows()).index(embedding.width());
    out.list(
        triangles.entrySet(),
        entry -> {
          Triangle t = entry.getKey();
          out.index(t.i())
              .index(t.j())
              .index(t.k())
              .index(t.s())
              .index(t.t())
              .number(entry.getValue());
        });
    out.list(cycles, cycle -> out.indices(cycle.vertices()).indices(cycle.signs()));
  }

  /** The node of this root that has that place and bound. */
  Subproblem readPlace(Unpacker in, double newBound) {
    int[] newImage = in.indices();
    byte[] signs = in.bytes();
    int[] newNames = in.indices();
    Subproblem merged = contract(v -> newImage[v], v -> signs[v], newNames.length);
    return new Subproblem(
        merged.weights,
        merged.offset,
        newImage,
        signs,
        newBound,
        embedding,
        triangles,
        cycles,
        newNames);
  }

  Subproblem readHint(Unpacker in) {
    Embedding vectors = new Embedding(in.numbers(), in.index());
    Map<Triangle, Double> active = new LinkedHashMap<>();
    in.each(
        () ->
            active.put(
                new Triangle(in.index(), in.index(), in.index(), in.index(), in.index()),
                in.number()));
    return with(bound, vectors, active, in.list(() -> new OddCycle(in.indices(), in.indices())));
  }
}
