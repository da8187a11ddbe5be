package org.cpra.global.internal.bound;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/** Numbers the monomials: first each variable, and then products of two. It only grows. */
public final class Monomials {

  // Fibonacci hashing: 2⁶⁴ over the golden ratio.
  private static final long SPREAD = 0x9E3779B97F4A7C15L;

  public final int variables;
  private int[] first;
  private int[] second;
  private int[] table = new int[16];
  private int size;

  /** With those that the program's objective and rows have. */
  public Monomials(Program program) {
    variables = program.variables;
    size = variables;
    first = Vectors.range(variables);
    second = new int[variables];
    Arrays.fill(second, NONE);
    addAll(program.objective);
    program.rows.forEach(this::addAll);
  }

  private void addAll(Row row) {
    for (int t = 0; t < row.size(); t++) {
      add(row.first(t), row.second(t));
    }
  }

  /** Adds all products among the variables. */
  public void addClique(int[] clique) {
    for (int a = 0; a < clique.length; a++) {
      for (int b = a; b < clique.length; b++) {
        add(clique[a], clique[b]);
      }
    }
  }

  public int size() {
    return size;
  }

  public int first(int monomial) {
    return first[monomial];
  }

  /** At least the first, or none for a variable alone. */
  public int second(int monomial) {
    return second[monomial];
  }

  /** The number of xᵢxⱼ, where one of the two may be none. */
  public int find(int i, int j) {
    if (i == NONE || j == NONE) {
      return Math.max(i, j);
    }
    return table[slot(Math.min(i, j), Math.max(i, j))] - 1;
  }

  /** The same, made if need be. */
  public int add(int i, int j) {
    int found = find(i, j);
    if (found != NONE || i == NONE) {
      return found;
    }
    if (size == first.length) {
      first = Arrays.copyOf(first, 2 * size);
      second = Arrays.copyOf(second, 2 * size);
    }
    first[size] = Math.min(i, j);
    second[size++] = Math.max(i, j);
    boolean crowded = 4 * (size - variables) > table.length;
    table = crowded ? new int[2 * table.length] : table;
    for (int m = crowded ? variables : size - 1; m < size; m++) {
      table[slot(first[m], second[m])] = m + 1;
    }
    return size - 1;
  }

  private int slot(int i, int j) {
    int at = (int) ((((long) i * variables + j) * SPREAD) >>> Integer.SIZE) & (table.length - 1);
    while (table[at] != 0 && (first[table[at] - 1] != i || second[table[at] - 1] != j)) {
      at = (at + 1) & (table.length - 1);
    }
    return at;
  }

  /** For each variable, those that it has a product with, in rising order. */
  public int[][] neighbours() {
    IntList[] lists = new IntList[variables];
    Arrays.setAll(lists, i -> new IntList());
    for (int m = variables; m < size; m++) {
      lists[first[m]].add(second[m]);
      if (first[m] != second[m]) {
        lists[second[m]].add(first[m]);
      }
    }
    return Arrays.stream(lists)
        .map(list -> Arrays.stream(list.toArray()).sorted().toArray())
        .toArray(int[][]::new);
  }
}
