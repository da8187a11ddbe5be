package org.cpra.linalg.sparse.internal;

import java.util.Arrays;

/**
 * A symmetric matrix of square row-major blocks: one on the diagonal for each node, and one for
 * each edge, in the row of its {@code from} node and the column of its {@code to} node.
 */
public final class BlockMatrix {
  public final Adjacency pattern;
  public final int block;
  public final double[] diagonal;
  public final double[] offDiagonal;

  public BlockMatrix(Adjacency pattern, int block) {
    this.pattern = pattern;
    this.block = block;
    diagonal = new double[Math.multiplyExact(pattern.nodes, block * block)];
    offDiagonal = new double[Math.multiplyExact(pattern.edges(), block * block)];
  }

  public int order() {
    return pattern.nodes * block;
  }

  public void clear() {
    Arrays.fill(diagonal, 0);
    Arrays.fill(offDiagonal, 0);
  }

  /** Where the i-th scalar of the main diagonal stands in {@link #diagonal}. */
  public int diagonalIndex(int i) {
    return i * block + i % block;
  }

  public void addToDiagonal(double shift) {
    for (int i = 0; i < order(); i++) {
      diagonal[diagonalIndex(i)] += shift;
    }
  }

  public void multiply(double[] x, double[] result) {
    int b = block;
    for (int i = 0; i < order(); i++) {
      double sum = 0;
      int base = i - i % b;
      for (int c = 0; c < b; c++) {
        sum += diagonal[i * b + c] * x[base + c];
      }
      result[i] = sum;
    }
    for (int e = 0, at = 0; e < pattern.edges(); e++) {
      int i = pattern.from[e] * b;
      int j = pattern.to[e] * b;
      for (int r = 0; r < b; r++) {
        double sum = 0;
        double xi = x[i + r];
        for (int c = 0; c < b; c++, at++) {
          sum += offDiagonal[at] * x[j + c];
          result[j + c] += offDiagonal[at] * xi;
        }
        result[i + r] += sum;
      }
    }
  }
}
