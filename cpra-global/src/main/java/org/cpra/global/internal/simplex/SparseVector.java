package org.cpra.global.internal.simplex;

/** A vector with a list of the places that may not be zero. It is cleared at the cost of those. */
public final class SparseVector {
  // Stands for a sum that has cancelled, so that its place is not listed again.
  private static final double CANCELLED = 1e-200;

  final double[] value;
  final int[] index;
  int size;

  public SparseVector(int length) {
    value = new double[length];
    index = new int[length];
  }

  public void add(int i, double term) {
    double old = value[i];
    if (old == 0) {
      index[size++] = i;
    }
    double sum = old + term;
    value[i] = sum == 0 ? CANCELLED : sum;
  }

  /** The number of listed places. */
  public int size() {
    return size;
  }

  public int place(int t) {
    return index[t];
  }

  public double get(int i) {
    return value[i] == CANCELLED ? 0 : value[i];
  }

  public SparseVector clear() {
    for (int t = 0; t < size; t++) {
      value[index[t]] = 0;
    }
    size = 0;
    return this;
  }
}
