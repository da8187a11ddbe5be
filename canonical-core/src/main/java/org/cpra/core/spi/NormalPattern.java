package org.cpra.core.spi;

import java.util.function.IntToDoubleFunction;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.IntList;

/** The pattern of G + JᵀDJ for a diagonal D: that of G₀, and a clique on each measure's support. */
public final class NormalPattern {
  private final Adjacency pattern;
  private final CompiledProblem compiled;
  private final int[] pairEdges;
  private final int longest;

  /** Takes time and memory in proportion to {@link #pairs}. */
  public NormalPattern(CompiledProblem compiled) {
    this(compiled, Integer.MAX_VALUE);
  }

  /** Leaves out the measures on more than that many nodes, whose cliques would be dear. */
  public NormalPattern(CompiledProblem compiled, int longest) {
    this.compiled = compiled;
    this.longest = longest;
    Adjacency.Builder edges = new Adjacency.Builder();
    IntList pairs = new IntList();
    // G₀'s edges come first, so that they keep their numbers.
    for (int e = 0; e < compiled.pattern().edges(); e++) {
      edges.edge(compiled.pattern().from[e], compiled.pattern().to[e]);
    }
    for (int k = 0; k < compiled.measures(); k++) {
      for (int s = compiled.supportStart()[k];
          includes(k) && s < compiled.supportStart()[k + 1];
          s++) {
        for (int t = compiled.supportStart()[k]; t < s; t++) {
          pairs.add(edges.edge(compiled.support()[s], compiled.support()[t]));
        }
      }
    }
    pattern = edges.build(compiled.nodes());
    pairEdges = pairs.toArray();
  }

  /** The pattern, whose first edges are those of G₀. */
  public Adjacency pattern() {
    return pattern;
  }

  /** Whether measure k has its clique. */
  public boolean includes(int k) {
    return compiled.supportStart()[k + 1] - compiled.supportStart()[k] <= longest;
  }

  /** How many pairs of nodes the cliques hold, to price the pattern before building it. */
  public static double pairs(CompiledProblem compiled) {
    double pairs = 0;
    for (int k = 0; k < compiled.measures(); k++) {
      double size = compiled.supportStart()[k + 1] - compiled.supportStart()[k];
      pairs += size * (size - 1) / 2;
    }
    return pairs;
  }

  /** Adds a multiple of G₀ ⊗ I, of the given width, to each block from (row, column) on. */
  public void addG(
      BlockMatrix g, double scale, int width, BlockMatrix target, int row, int column) {
    int offset = row * target.block + column;
    addToBlocks(g.diagonal, scale, width, target.diagonal, target.block, offset);
    addToBlocks(g.offDiagonal, scale, width, target.offDiagonal, target.block, offset);
  }

  private static void addToBlocks(
      double[] values, double scale, int width, double[] blocks, int block, int offset) {
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < width; j++) {
        blocks[i * block * block + offset + j * (block + 1)] += scale * values[i];
      }
    }
  }

  /**
   * Adds Jᵀdiag(weights[p])J to the p-th square part of each block, counting by rows. A block is
   * one part, or two by two; all are filled in one pass, because the time goes into reaching them.
   */
  public void addNormal(double[] jacobian, int width, double[][] weights, BlockMatrix target) {
    for (int k = 0, pair = 0; k < compiled.measures(); k++) {
      if (includes(k)) {
        pair =
            target.block == 1
                ? addScalars(k, pair, jacobian, weights[0][k], target)
                : addMeasure(k, pair, jacobian, width, weights, target);
      }
    }
  }

  private int addScalars(
      int k, int firstPair, double[] jacobian, double weight, BlockMatrix target) {
    int first = compiled.supportStart()[k];
    int pair = firstPair;
    for (int s = first; s < compiled.supportStart()[k + 1]; s++) {
      target.diagonal[compiled.support()[s]] += weight * (jacobian[s] * jacobian[s]);
      for (int t = first; t < s; t++) {
        target.offDiagonal[pairEdges[pair++]] += weight * (jacobian[s] * jacobian[t]);
      }
    }
    return pair;
  }

  private int addMeasure(
      int k, int firstPair, double[] jacobian, int width, double[][] weights, BlockMatrix target) {
    int size = target.block * target.block;
    int pair = firstPair;
    for (int s = compiled.supportStart()[k]; s < compiled.supportStart()[k + 1]; s++) {
      int node = compiled.support()[s];
      addOuter(weights, k, jacobian, s * width, s * width, width, target.diagonal, node * size);
      for (int t = compiled.supportStart()[k]; t < s; t++) {
        int edge = pairEdges[pair++];
        boolean forward = pattern.from[edge] == node;
        addOuter(
            weights,
            k,
            jacobian,
            (forward ? s : t) * width,
            (forward ? t : s) * width,
            width,
            target.offDiagonal,
            edge * size);
      }
    }
    return pair;
  }

  private static void addOuter(
      double[][] weights,
      int k,
      double[] jacobian,
      int left,
      int right,
      int width,
      double[] target,
      int first) {
    boolean four = weights.length == 4;
    int stride = four ? 2 * width : width;
    int lower = width * stride;
    double w0 = weights[0][k];
    double w1 = four ? weights[1][k] : 0;
    double w2 = four ? weights[2][k] : 0;
    double w3 = four ? weights[3][k] : 0;
    for (int r = 0; r < width; r++) {
      for (int c = 0; c < width; c++) {
        double product = jacobian[left + r] * jacobian[right + c];
        int at = first + r * stride + c;
        target[at] += w0 * product;
        if (four) {
          target[at + width] += w1 * product;
          target[at + lower] += w2 * product;
          target[at + lower + width] += w3 * product;
        }
      }
    }
  }

  /** The D of an augmented Lagrangian, dσ/dξ: ∇²V, and the given weight on each constraint. */
  public static SparseMatrix weights(
      CanonicalFunction function, double[] xi, IntToDoubleFunction weight) {
    SparseMatrix smooth = function.hessian(xi);
    SparseMatrix.Builder weights = SparseMatrix.builder(xi.length, xi.length);
    for (int k = 0; k < xi.length; k++) {
      if (function.role(k) == Role.PENALTY) {
        for (int at = smooth.rowStarts()[k]; at < smooth.rowStarts()[k + 1]; at++) {
          weights.add(k, smooth.columnIndices()[at], smooth.values()[at]);
        }
      } else if (weight.applyAsDouble(k) != 0) {
        weights.add(k, k, weight.applyAsDouble(k));
      }
    }
    return weights.build();
  }
}
