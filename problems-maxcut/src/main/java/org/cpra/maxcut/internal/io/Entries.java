package org.cpra.maxcut.internal.io;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/** What a file lists of a graph or a model, and what it declares about them. */
public final class Entries {
  /** What the file says that it holds. */
  public enum Kind {
    UNKNOWN,
    GRAPH,
    QUBO,
    BITS,
    SPINS
  }

  /** Receives entries, by the places of their ends among the names. */
  public interface Sink {
    void entry(int from, int to, double value);
  }

  private final Numbering numbering = new Numbering(List.of());
  final List<String> names = numbering.names;
  private final IntList ends = new IntList();
  private double[] values = new double[16];

  public Kind kind = Kind.UNKNOWN;

  /** The format, and where the values stand, in words. */
  public String form = "";

  /** Whether it lists one triangle of a symmetric matrix. */
  public boolean symmetric;

  /** Whether it is a matrix or a set of arcs, where an edge may well stand twice. */
  public boolean directed;

  /** Whether it has the layout of files that list one triangle, without saying so. */
  public boolean bare;

  /** Whether it is a list without values, which are then 1. */
  public boolean unweighted;

  /** Whether it comes from a collection of problems to be maximized. */
  public boolean maximizes;

  /** The function is scale × (entries + offset). */
  public double scale = 1;

  public double offset;

  /** The place of that name, which is new if the name is. */
  int vertex(String name) {
    return numbering.of(name);
  }

  /** The places of distinct names. The first ones need no look-up. */
  int[] vertices(List<String> distinct) {
    if (names.isEmpty()) {
      names.addAll(distinct);
      return Vectors.range(distinct.size());
    }
    return distinct.stream().mapToInt(this::vertex).toArray();
  }

  void add(int from, int to, double value) {
    values = size() == values.length ? Arrays.copyOf(values, 2 * size()) : values;
    values[size()] = value;
    ends.add(from);
    ends.add(to);
  }

  public int size() {
    return ends.size() / 2;
  }

  public List<String> names() {
    return names;
  }

  /** Passes on all entries, or only those on and above the diagonal. */
  public void forEach(boolean upperOnly, Sink sink) {
    for (int e = 0; e < size(); e++) {
      if (!upperOnly || from(e) <= to(e)) {
        sink.entry(from(e), to(e), values[e]);
      }
    }
  }

  private int from(int e) {
    return ends.get(2 * e);
  }

  private int to(int e) {
    return ends.get(2 * e + 1);
  }

  public long offDiagonal() {
    return IntStream.range(0, size()).filter(e -> from(e) != to(e)).count();
  }

  /**
   * How many entries above the diagonal have a mirror image below it; with the same value, if
   * asked.
   */
  public long mirrored(boolean equal) {
    Map<Long, Double> lower = new HashMap<>();
    long above = IntStream.range(0, size()).filter(e -> from(e) < to(e)).count();
    for (int e = 0; above > 0 && e < size(); e++) {
      if (from(e) > to(e)) {
        lower.put((long) to(e) * names.size() + from(e), values[e]);
      }
    }
    long count = 0;
    for (int e = 0; !lower.isEmpty() && e < size(); e++) {
      Double image = from(e) < to(e) ? lower.remove((long) from(e) * names.size() + to(e)) : null;
      count += image != null && (!equal || image == values[e]) ? 1 : 0;
    }
    return count;
  }

  /** Whether every entry off the diagonal stands on both sides of it. */
  public boolean isListedBothWays() {
    return offDiagonal() > 0 && 2 * mirrored(true) == offDiagonal();
  }
}
