package org.cpra.maxcut;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpra.core.spi.Text;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.maxcut.internal.io.Entries;
import org.cpra.maxcut.internal.io.GraphFormats;
import org.cpra.maxcut.internal.io.ValueList;
import org.jspecify.annotations.Nullable;

/**
 * Reads graphs and binary models; the content tells the format. These are edge lists, with or
 * without an "n m" line, names and weights; dense matrices; Python's notation; DIMACS; Matrix
 * Market; qbsolv; OR-Library; and dimod's COO and JSON. Every fault is an {@link InputException}.
 */
public final class GraphFiles {
  private GraphFiles() {}

  /**
   * Each entry is an edge. A matrix or a DIMACS file that lists every edge both ways means each
   * once.
   */
  public static Graph readGraph(Input input) {
    List<String> warnings = new ArrayList<>();
    Entries entries = GraphFormats.read(input, warnings::add);
    if (entries.kind != Entries.Kind.UNKNOWN
        && entries.kind != Entries.Kind.GRAPH
        && !(entries.kind == Entries.Kind.QUBO && entries.bare)) {
      throw new InputException(
          input.name(),
          entries.kind == Entries.Kind.SPINS
              ? "this is a model of spins, not a graph; use 'cpra ising solve'"
              : "this is a QUBO, not a graph; use 'cpra qubo solve'");
    }
    if (entries.offset != 0 || entries.kind == Entries.Kind.QUBO) {
      warnings.add(
          input.name()
              + ": it looks like a QUBO, but was read as a graph; 'cpra qubo solve' minimizes it");
    }
    boolean once = entries.directed && entries.isListedBothWays();
    Graph.Builder graph = new Graph.Builder(entries.names());
    entries.forEach(once, graph::edge);
    return graph.build(
        warnings,
        entries.form + (once ? ", where each edge stands both ways and counts once" : ""));
  }

  /**
   * The function xᵀQx, where each listed entry of Q counts once, on either side of the diagonal. In
   * a file that declares one triangle of a symmetric Q, an entry off the diagonal stands for both:
   * these are symmetric Matrix Market, OR-Library, {@code .sparse} and {@code .qs} files.
   */
  public static BinaryModel readQubo(Input input) {
    return read(input, false, null);
  }

  /** The same, where you say whether the file lists one triangle of a symmetric Q. */
  public static BinaryModel readQubo(Input input, boolean symmetric) {
    return read(input, false, symmetric);
  }

  /** The same for spins: the diagonal holds the fields h, and the rest the couplings J. */
  public static BinaryModel readIsing(Input input) {
    return read(input, true, null);
  }

  /** The same, where you say whether the file lists one triangle of a symmetric J. */
  public static BinaryModel readIsing(Input input, boolean symmetric) {
    return read(input, true, symmetric);
  }

  /** Sides or values by name, as an answer is written: for {@link MaxCut#withStart}. */
  public static Map<String, Integer> readValues(Input input) {
    return ValueList.read(input);
  }

  private static BinaryModel read(Input input, boolean ising, @Nullable Boolean said) {
    List<String> warnings = new ArrayList<>();
    Entries entries = GraphFormats.read(input, warnings::add);
    checkKind(input, entries, ising)
        .ifPresent(warning -> warnings.add(input.name() + ": " + warning));
    boolean symmetric =
        said != null ? said : entries.symmetric && !(ising && entries.kind == Entries.Kind.QUBO);
    if (symmetric
        && entries.mirrored(false) > 0
        && (said != null || entries.kind != Entries.Kind.UNKNOWN)) {
      throw new InputException(
          input.name(),
          "it lists pairs on both sides of the diagonal, so it is not one triangle; "
              + (said == null ? "say --no-symmetric" : "leave out --symmetric"));
    }
    if (said == null
        && !symmetric
        && entries.bare
        && !ising
        && entries.kind == Entries.Kind.UNKNOWN
        && entries.offDiagonal() > 0
        && entries.mirrored(false) == 0) {
      warnings.add(
          input.name()
              + ": each entry counts once; if the file lists one triangle of a symmetric Q, as Biq Mac's do, say --symmetric, and otherwise --no-symmetric");
    }
    if (entries.unweighted) {
      warnings.add(input.name() + ": it has no values, so every coefficient is 1");
    }
    BinaryModel.Builder model = new BinaryModel.Builder(ising, entries.names());
    try {
      entries.forEach(
          false,
          (i, j, value) -> model.add(i, j, (symmetric && i != j ? 2 : 1) * entries.scale * value));
      model.constant(entries.scale * entries.offset);
    } catch (IllegalArgumentException e) {
      throw new InputException(input.name(), e.getMessage() + ", beyond the limit of 1e30");
    }
    return model.build(
        warnings,
        entries.form
            + (symmetric
                ? ", as one triangle of a symmetric matrix: an entry off the diagonal counts twice"
                : ", each entry counted once")
            + (entries.offset == 0 ? "" : ", plus the offset " + Text.digits(entries.offset, 15))
            + (entries.scale == 1 ? "" : ", all times the scale " + Text.digits(entries.scale, 15))
            + (entries.maximizes ? "; that collection's problems are meant for --maximize" : ""));
  }

  /**
   * Refuses the other type of variables, if the file declares it; and returns a warning, if its
   * format only suggests it.
   */
  private static Optional<String> checkKind(Input input, Entries entries, boolean ising) {
    if (entries.kind == (ising ? Entries.Kind.BITS : Entries.Kind.SPINS)) {
      throw new InputException(
          input.name(),
          ising
              ? "its variables are bits; use 'cpra qubo solve'"
              : "its variables are spins; use 'cpra ising solve'");
    }
    if (entries.kind == (ising ? Entries.Kind.QUBO : Entries.Kind.GRAPH)) {
      return Optional.of(
          ising
              ? "this format is for bits, but was read as spins; 'cpra qubo solve' reads it as bits"
              : "this is a graph, whose edges were read as products; 'cpra maxcut solve' cuts it");
    }
    return Optional.empty();
  }
}
