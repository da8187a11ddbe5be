package org.cpra.linalg.sparse;

import java.util.Arrays;

/** A binary heap of ints by key. An item may be pushed again; callers skip stale copies. */
public final class MinHeap {
  private double[] keys = new double[16];
  private int[] items = new int[16];
  private int size;

  /** Whether no item is left. */
  public boolean isEmpty() {
    return size == 0;
  }

  /** The least key, of a heap that is not empty. */
  public double minKey() {
    return keys[0];
  }

  /** Adds an item. */
  public void push(double key, int item) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      items = Arrays.copyOf(items, 2 * size);
    }
    int at = size++;
    while (at > 0 && keys[(at - 1) / 2] > key) {
      keys[at] = keys[(at - 1) / 2];
      items[at] = items[(at - 1) / 2];
      at = (at - 1) / 2;
    }
    keys[at] = key;
    items[at] = item;
  }

  /** Removes and returns the item with the least key. */
  public int pop() {
    int top = items[0];
    double key = keys[--size];
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) {
        child++;
      }
      if (keys[child] >= key) {
        break;
      }
      keys[at] = keys[child];
      items[at] = items[child];
      at = child;
    }
    keys[at] = key;
    items[at] = items[size];
    return top;
  }
}
