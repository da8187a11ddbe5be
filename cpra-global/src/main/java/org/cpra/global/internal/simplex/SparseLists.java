package org.cpra.global.internal.simplex;

import java.util.Arrays;
import org.cpra.core.internal.program.IndexSet;

/** Sparse vectors in one pool. Any of them can grow: one that has no room moves to the end. */
final class SparseLists {
  private static final int LEAST_ROOM = 4;

  int[] start = new int[0];
  int[] size = new int[0];
  int[] index = new int[0];
  double[] value = new double[0];

  private int[] room = new int[0];
  private int end;

  /** Leaves that many, all empty. */
  void clear(int lists) {
    allow(lists);
    Arrays.fill(size, 0);
    Arrays.fill(room, 0);
    end = 0;
  }

  /** Makes sure that there are that many. */
  void allow(int lists) {
    if (lists > size.length) {
      start = Arrays.copyOf(start, lists);
      size = Arrays.copyOf(size, lists);
      room = Arrays.copyOf(room, lists);
    }
  }

  /** Makes room for that many entries in a list. */
  void reserve(int list, int entries) {
    if (end + entries > index.length) {
      index = Arrays.copyOf(index, 2 * (end + entries) + size.length);
      value = Arrays.copyOf(value, index.length);
    }
    if (size[list] > 0) {
      System.arraycopy(index, start[list], index, end, size[list]);
      System.arraycopy(value, start[list], value, end, size[list]);
    }
    start[list] = end;
    room[list] = entries;
    end += entries;
  }

  void add(int list, int i, double entry) {
    if (size[list] == room[list]) {
      reserve(list, Math.max(LEAST_ROOM, 2 * size[list]));
    }
    int at = start[list] + size[list]++;
    index[at] = i;
    value[at] = entry;
  }

  /** The place in the pool after a list's last entry. */
  int end(int list) {
    return start[list] + size[list];
  }

  /** The place in the pool of an index that the list has. */
  int find(int list, int i) {
    int at = start[list];
    while (index[at] != i) {
      at++;
    }
    return at;
  }

  /** Removes the entry at that place, and returns its value. */
  double remove(int list, int at) {
    double removed = value[at];
    int last = start[list] + --size[list];
    index[at] = index[last];
    value[at] = value[last];
    return removed;
  }

  double largest(int list) {
    double largest = 0;
    for (int at = start[list], last = end(list); at < last; at++) {
      double entry = Math.abs(value[at]);
      largest = entry > largest ? entry : largest;
    }
    return largest;
  }

  /** Takes a multiple of a list off the vector, notes where, and returns the list's size. */
  int subtract(int list, double factor, double[] vector, IndexSet places) {
    for (int at = start[list], last = end(list); at < last; at++) {
      int i = index[at];
      double old = vector[i];
      vector[i] = old - factor * value[at];
      if (old == 0) {
        places.add(i);
      }
    }
    return size[list];
  }
}
