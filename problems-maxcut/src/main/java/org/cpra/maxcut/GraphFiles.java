package org.cpra.maxcut;

import java.util.ArrayList;
import java.util.List;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.maxcut.internal.io.GraphFormats;

/**
 * Reads graphs and binary models; the content tells the format. These are edge lists, with or
 * without an "n m" line, names and weights; DIMACS; qbsolv; and Matrix Market. Every fault is an
 * {@link InputException}.
 */
public final class GraphFiles {
  private GraphFiles() {}

  /** Each entry is an edge, once, even in a Matrix Market file that says it is symmetric. */
  public static Graph readGraph(Input input) {
    List<String> warnings = new ArrayList<>();
    Graph.Builder graph = Graph.builder();
    if (GraphFormats.read(
        input,
        warnings::add,
        graph::vertex,
        (from, to, value, mirrored) -> graph.edge(from, to, value))) {
      throw new InputException(
          input.name(), "this is a QUBO in qbsolv's format, not a graph; solve it as a QUBO");
    }
    return graph.build(warnings);
  }

  /**
   * The function xᵀQx, where each listed entry of Q counts once, on either side of the diagonal. In
   * a Matrix Market file that says it is symmetric, an entry off the diagonal stands for both.
   */
  public static BinaryModel readQubo(Input input) {
    return read(input, BinaryModel.qubo());
  }

  /** The same for spins: the diagonal holds the fields h, and the rest the couplings J. */
  public static BinaryModel readIsing(Input input) {
    return read(input, BinaryModel.ising());
  }

  private static BinaryModel read(Input input, BinaryModel.Builder model) {
    List<String> warnings = new ArrayList<>();
    GraphFormats.read(
        input,
        warnings::add,
        name -> model.linear(name, 0),
        (from, to, value, mirrored) -> {
          if (from.equals(to)) {
            model.linear(from, value);
          } else {
            model.product(from, to, value).product(to, from, mirrored ? value : 0);
          }
        });
    return model.build(warnings);
  }
}
