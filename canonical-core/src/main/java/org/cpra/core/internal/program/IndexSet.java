package org.cpra.core.internal.program;

import org.cpra.linalg.sparse.IntList;

/**
 * A set of indices that is walked in order. A second level of bits marks the words in use, so that
 * a walk over a few of very many indices costs next to nothing.
 */
public final class IndexSet {
  private static final int SHIFT = 6;

  private final long[] words;
  private final long[] used;

  /** For indices up to the capacity. */
  public IndexSet(int capacity) {
    words = new long[(capacity >> SHIFT) + 2];
    used = new long[(words.length >> SHIFT) + 1];
  }

  public void add(int i) {
    words[i >> SHIFT] |= 1L << i;
    used[i >> (2 * SHIFT)] |= 1L << (i >> SHIFT);
  }

  public void addRange(int from, int to) {
    for (int i = from; i < to; i++) {
      add(i);
    }
  }

  public void remove(int i) {
    words[i >> SHIFT] &= ~(1L << i);
    if (words[i >> SHIFT] == 0) {
      used[i >> (2 * SHIFT)] &= ~(1L << (i >> SHIFT));
    }
  }

  public boolean isEmpty() {
    return next(0) < 0;
  }

  /** The least member from that index on; −1 if there is none. */
  public int next(int from) {
    int word = from >> SHIFT;
    long bits = words[word] & (-1L << from);
    if (bits == 0) {
      int group = ++word >> SHIFT;
      long marks = used[group] & (-1L << word);
      while (marks == 0) {
        if (++group == used.length) {
          return -1;
        }
        marks = used[group];
      }
      word = (group << SHIFT) + Long.numberOfTrailingZeros(marks);
      bits = words[word];
    }
    return (word << SHIFT) + Long.numberOfTrailingZeros(bits);
  }

  /** Removes the greatest member, which is at most that index, and returns it; or −1. */
  public int pollLast(int most) {
    int word = most >> SHIFT;
    if (words[word] == 0) {
      int group = word >> SHIFT;
      while (used[group] == 0) {
        if (--group < 0) {
          return -1;
        }
      }
      word = (group << SHIFT) + highest(used[group]);
    }
    int last = (word << SHIFT) + highest(words[word]);
    remove(last);
    return last;
  }

  private static int highest(long bits) {
    return Long.SIZE - 1 - Long.numberOfLeadingZeros(bits);
  }

  /** Removes all members, and returns them in rising order. */
  public int[] drain() {
    IntList members = new IntList();
    for (int i = next(0); i >= 0; i = next(i)) {
      members.add(i);
      remove(i);
    }
    return members.toArray();
  }
}
