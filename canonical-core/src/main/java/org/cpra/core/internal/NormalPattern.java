package org.cpra.core.internal;

import org.cpra.linalg.sparse.internal.Adjacency;
import org.cpra.linalg.sparse.internal.BlockMatrix;
import org.cpra.linalg.sparse.internal.IntList;

/** The pattern of G + JᵀDJ for a diagonal D: that of G₀, and a clique on each measure's support. */
public final class NormalPattern {
  public final Adjacency pattern;
  private final Structure structure;
  private final int[] pairEdges;

  public NormalPattern(Structure structure) {
    this.structure = structure;
    Adjacency.Builder edges = new Adjacency.Builder();
    IntList pairs = new IntList();
    // G₀'s edges come first, so that they keep their numbers.
    for (int e = 0; e < structure.pattern.edges(); e++) {
      edges.edge(structure.pattern.from[e], structure.pattern.to[e]);
    }
    for (int k = 0; k < structure.measures; k++) {
      for (int s = structure.supportStart[k]; s < structure.supportStart[k + 1]; s++) {
        for (int t = structure.supportStart[k]; t < s; t++) {
          pairs.add(edges.edge(structure.support[s], structure.support[t]));
        }
      }
    }
    pattern = edges.build(structure.nodes);
    pairEdges = pairs.toArray();
  }

  /** How many pairs of nodes the cliques hold, to price the pattern before building it. */
  public static double pairs(Structure structure) {
    double pairs = 0;
    for (int k = 0; k < structure.measures; k++) {
      double size = structure.supportStart[k + 1] - structure.supportStart[k];
      pairs += size * (size - 1) / 2;
    }
    return pairs;
  }

  /** Adds G₀ ⊗ I, of the given width, to the part of each block that starts at (row, column). */
  public void addG(BlockMatrix g, int width, BlockMatrix target, int row, int column) {
    int b = target.block;
    for (int j = 0; j < width; j++) {
      int offset = (row + j) * b + column + j;
      for (int i = 0; i < g.diagonal.length; i++) {
        target.diagonal[i * b * b + offset] += g.diagonal[i];
      }
      for (int e = 0; e < g.offDiagonal.length; e++) {
        target.offDiagonal[e * b * b + offset] += g.offDiagonal[e];
      }
    }
  }

  /** Adds Jᵀdiag(weights)J to the part of each block that starts at (row, column). */
  public void addNormal(
      double[] jacobian, int width, double[] weights, BlockMatrix target, int row, int column) {
    int b = target.block;
    int offset = row * b + column;
    int pair = 0;
    for (int k = 0; k < structure.measures; k++) {
      for (int s = structure.supportStart[k]; s < structure.supportStart[k + 1]; s++) {
        int node = structure.support[s];
        addOuter(
            weights[k],
            jacobian,
            s * width,
            s * width,
            width,
            target.diagonal,
            node * b * b + offset,
            b);
        for (int t = structure.supportStart[k]; t < s; t++) {
          int edge = pairEdges[pair++];
          boolean forward = pattern.from[edge] == node;
          addOuter(
              weights[k],
              jacobian,
              (forward ? s : t) * width,
              (forward ? t : s) * width,
              width,
              target.offDiagonal,
              edge * b * b + offset,
              b);
        }
      }
    }
  }

  private static void addOuter(
      double weight,
      double[] jacobian,
      int left,
      int right,
      int width,
      double[] target,
      int at,
      int stride) {
    for (int r = 0; r < width; r++) {
      double scaled = weight * jacobian[left + r];
      for (int c = 0; c < width; c++) {
        target[at + r * stride + c] += scaled * jacobian[right + c];
      }
    }
  }
}
