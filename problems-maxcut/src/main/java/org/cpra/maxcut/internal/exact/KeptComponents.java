package org.cpra.maxcut.internal.exact;

import org.cpra.global.internal.store.Archive;
import org.cpra.global.internal.store.Packer;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.WeightedGraph;

/** What a checkpoint holds of a graph beside its trees: each component's cut and multipliers. */
public final class KeptComponents {
  private KeptComponents() {}

  public static String digest(WeightedGraph weights, int[] vertices) {
    Adjacency graph = weights.graph();
    return Packer.digest(
        out ->
            out.indices(vertices).indices(graph.from).indices(graph.to).numbers(weights.weight()));
  }

  /** Every run finds the kernels again, and knows each by its edges. */
  static String name(Component component, Archive archive) {
    return archive.isKept() ? digest(component.weights(), component.vertices()) : "";
  }

  /** Gives it what other jobs have found, and signs it up. */
  public static void follow(Component component, Archive archive) {
    String name = name(component, archive);
    archive.share(
        "cut " + name, out -> out.bytes(component.spins()), in -> component.offer(in.bytes()));
    archive
        .keep("multipliers " + name, out -> out.numbers(component.multipliers()))
        .ifPresent(in -> component.certify(in.numbers()));
  }
}
