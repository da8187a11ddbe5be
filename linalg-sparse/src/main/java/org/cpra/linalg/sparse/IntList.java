package org.cpra.linalg.sparse;

import java.util.Arrays;

/** A growing list of ints. */
public final class IntList {
  private int[] items = new int[8];
  private int size;

  /** Appends an item. */
  public void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, 2 * size);
    }
    items[size++] = item;
  }

  /** The item at an index below the size. */
  public int get(int index) {
    return items[index];
  }

  /** The number of items. */
  public int size() {
    return size;
  }

  /** Drops the items from that index on. */
  public void truncate(int newSize) {
    size = newSize;
  }

  /** A copy of the items. */
  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}
