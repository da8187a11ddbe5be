package org.cpra.linalg.sparse;

import java.util.Arrays;

/**
 * A symmetric matrix of square row-major blocks: one on the diagonal for each node, and one for
 * each edge, in the row of its {@code from} node and the column of its {@code to} node.
 */
public final class BlockMatrix {

  /** Which blocks off the diagonal are stored. */
  public final Adjacency pattern;

  /** The order of a block. */
  public final int block;

  /** The nodes' blocks, in turn. */
  public final double[] diagonal;

  /** The edges' blocks, in turn. */
  public final double[] offDiagonal;

  /** A matrix of zeros. */
  public BlockMatrix(Adjacency pattern, int block) {
    this.pattern = pattern;
    this.block = block;
    diagonal = new double[Math.multiplyExact(pattern.nodes, block * block)];
    offDiagonal = new double[Math.multiplyExact(pattern.edges(), block * block)];
  }

  /** The number of scalar rows. */
  public int order() {
    return pattern.nodes * block;
  }

  /** Sets every entry to zero. */
  public void clear() {
    Arrays.fill(diagonal, 0);
    Arrays.fill(offDiagonal, 0);
  }

  /** Where the i-th scalar of the main diagonal stands in {@link #diagonal}. */
  public int diagonalIndex(int i) {
    return i * block + i % block;
  }

  /** Adds a multiple of the identity. */
  public void addToDiagonal(double shift) {
    for (int i = 0; i < order(); i++) {
      diagonal[diagonalIndex(i)] += shift;
    }
  }

  /** Overwrites {@code result} with the product. */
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
