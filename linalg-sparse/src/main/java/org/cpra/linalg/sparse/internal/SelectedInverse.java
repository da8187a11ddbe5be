package org.cpra.linalg.sparse.internal;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The diagonal blocks of the inverse of a factored positive definite matrix, by Takahashi's
 * recurrence over the supernodes: about twice the factorization's work, and no dense inverse.
 */
public final class SelectedInverse {
  private final Ldlt factor;
  private final double[] diagonal;
  // The inverse on each front, kept until its last child has read it.
  private final @Nullable Part[] parts;
  private final AtomicIntegerArray readers;

  private record Part(DenseMatrix top, DenseMatrix side, DenseMatrix rest) {}

  private SelectedInverse(Ldlt factor) {
    this.factor = factor;
    diagonal = new double[factor.symbolic.pattern.nodes * factor.block * factor.block];
    parts = new Part[factor.fronts.length];
    readers = new AtomicIntegerArray(parts.length);
  }

  /** The blocks, laid out as {@link BlockMatrix#diagonal}. */
  public static double[] diagonalBlocks(Ldlt factor) {
    SelectedInverse inverse = new SelectedInverse(factor);
    factor.supernodes.downward(factor.threads, inverse::invert);
    return inverse.diagonal;
  }

  private void invert(int s) {
    Backend backend = factor.backend;
    Front front = factor.fronts[s];
    int b = factor.block;
    DenseMatrix top = backend.inverse(front.top);
    DenseMatrix side = new DenseMatrix(front.side.rows(), top.rows());
    DenseMatrix rest = fromParent(s);
    if (side.rows() > 0) {
      DenseMatrix multipliers = front.side.copy();
      backend.solveTriangular(front.top, true, multipliers);
      backend.multiplyAdd(-1, rest, false, multipliers, false, side);
      backend.multiplyAdd(-1, multipliers, true, side, false, top);
    }
    if (factor.supernodes.children[s].length > 0) {
      parts[s] = new Part(top, side, rest);
    }
    for (int i = 0; i < top.rows(); i++) {
      int node = factor.symbolic.tree.order[factor.supernodes.first[s] + i / b];
      System.arraycopy(top.data(), i * top.rows() + i - i % b, diagonal, (node * b + i % b) * b, b);
    }
  }

  private DenseMatrix fromParent(int s) {
    int parent = factor.supernodes.parent[s];
    if (parent < 0) {
      return new DenseMatrix(0, 0);
    }
    Part part = Objects.requireNonNull(parts[parent]);
    int[] places = factor.supernodes.placesInParent(s, factor.block);
    int pivots = part.top.rows();
    int n = places.length;
    DenseMatrix rest = new DenseMatrix(n, n);
    double[] target = rest.data();
    for (int i = 0; i < n; i++) {
      int row = places[i];
      int j = 0;
      double[] source = row < pivots ? part.top.data() : part.side.data();
      int from = (row < pivots ? row : row - pivots) * pivots;
      for (; j <= i && places[j] < pivots; j++) {
        target[i * n + j] = source[from + places[j]];
      }
      source = part.rest.data();
      from = (row - pivots) * part.rest.rows() - pivots;
      for (; j <= i; j++) {
        target[i * n + j] = source[from + places[j]];
      }
    }
    rest.mirrorLower();
    if (readers.incrementAndGet(parent) == factor.supernodes.children[parent].length) {
      parts[parent] = null;
    }
    return rest;
  }
}
