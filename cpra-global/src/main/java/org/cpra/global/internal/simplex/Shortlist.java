package org.cpra.global.internal.simplex;

import java.util.function.IntToDoubleFunction;

/**
 * The variables that may be worth a pivot. Only the latest of very many are compared, so that a
 * choice costs no more on a large program than on a middling one.
 */
final class Shortlist {
  private static final int COMPARED = 1000;

  private final int[] items;
  private final boolean[] isListed;
  private int size;

  Shortlist(int capacity) {
    items = new int[capacity];
    isListed = new boolean[capacity];
  }

  void add(int j) {
    if (!isListed[j]) {
      isListed[j] = true;
      items[size++] = j;
    }
  }

  /** How many a choice looks at. */
  int compared() {
    return Math.min(size, COMPARED);
  }

  /** The one of most merit; −1 if none has any. Those without are dropped. */
  int best(IntToDoubleFunction merit) {
    int best = -1;
    double most = 0;
    int kept = size;
    int t = size - 1;
    for (; t >= 0 && size - kept < COMPARED; t--) {
      int j = items[t];
      double own = merit.applyAsDouble(j);
      if (own > 0) {
        items[--kept] = j;
        best = own > most ? j : best;
        most = own > most ? own : most;
      } else {
        isListed[j] = false;
      }
    }
    System.arraycopy(items, kept, items, t + 1, size - kept);
    size = t + 1 + size - kept;
    return best;
  }
}
