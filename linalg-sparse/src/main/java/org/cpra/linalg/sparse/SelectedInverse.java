package org.cpra.linalg.sparse;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The diagonal blocks of the inverse of a factored positive definite matrix, by the recurrence of
 * Takahashi, Fagan and Chen (1973) over the supernodes. It takes about twice the factorization's
 * work, and forms no dense inverse.
 */
final class SelectedInverse {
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
  static double[] diagonalBlocks(Ldlt factor) {
    SelectedInverse inverse = new SelectedInverse(factor);
    factor.supernodes.downward(factor.threads, inverse::invert);
    return inverse.diagonal;
  }

  private void invert(int s) {
    Front front = factor.fronts[s];
    int b = factor.block;
    double order = front.top.rows() + front.side.rows();
    Part part =
        Front.suits(factor.backend, front.top.rows() * order * order)
            ? byBackend(front, fromParent(s))
            : byLoops(front, fromParent(s));
    DenseMatrix top = part.top;
    if (factor.supernodes.children[s].length > 0) {
      parts[s] = part;
    }
    for (int i = 0; i < top.rows(); i++) {
      int node = factor.symbolic.tree.order[factor.supernodes.first[s] + i / b];
      System.arraycopy(top.data(), i * top.rows() + i - i % b, diagonal, (node * b + i % b) * b, b);
    }
  }

  private Part byBackend(Front front, DenseMatrix rest) {
    Backend backend = factor.backend;
    DenseMatrix top = backend.inverse(front.top);
    DenseMatrix side = new DenseMatrix(rest.rows(), top.rows());
    if (rest.rows() > 0) {
      DenseMatrix multipliers = front.side.copy();
      backend.solveTriangular(front.top, true, multipliers);
      backend.multiplyAdd(-1, rest, false, multipliers, false, side);
      backend.multiplyAdd(-1, multipliers, true, side, false, top);
    }
    return new Part(top, side, rest);
  }

  /** The recurrence itself, a column at a time from the last. */
  private static Part byLoops(Front front, DenseMatrix rest) {
    int pivots = front.top.rows();
    int below = rest.rows();
    int order = pivots + below;
    double[][] inverse = new double[order][order];
    for (int i = 0; i < below; i++) {
      System.arraycopy(rest.data(), i * below, inverse[pivots + i], pivots, below);
    }
    double[][] rows = new double[order][];
    double[] weights = new double[order];
    int[] places = new int[order];
    Part part = new Part(new DenseMatrix(pivots, pivots), new DenseMatrix(below, pivots), rest);
    for (int j = pivots - 1; j >= 0; j--) {
      double pivot = front.top.get(j, j);
      double[] own = inverse[j];
      int count = 0;
      for (int i = j + 1; i < order; i++) {
        double entry = i < pivots ? front.top.get(i, j) : front.side.get(i - pivots, j);
        if (entry != 0) {
          rows[count] = inverse[i];
          places[count] = i;
          weights[count++] = entry / pivot;
        }
      }
      Front.subtract(own, j + 1, order, rows, weights, count);
      own[j] = 1 / (pivot * pivot);
      for (int t = 0; t < count; t++) {
        own[j] -= weights[t] * own[places[t]];
      }
      for (int i = j; i < order; i++) {
        inverse[i][j] = own[i];
      }
    }
    for (int i = 0; i < order; i++) {
      System.arraycopy(
          inverse[i],
          0,
          (i < pivots ? part.top : part.side).data(),
          (i < pivots ? i : i - pivots) * pivots,
          pivots);
    }
    return part;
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
