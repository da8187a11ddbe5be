package org.cpra.matrix.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Symbolic;
import org.cpra.linalg.sparse.Vectors;

/**
 * The quasi-definite matrix [H Aᵀ; A −D] of a step, with a row for each moment and then for each
 * measure (Vanderbei, SIAM J. Optim. 5, 1995). H has a dense block for each cone.
 */
final class MomentMatrix {
  // Shares of the diagonal to add in turn, as rounding takes the smallest pivots' signs.
  private static final double[] RIDGES = {1e-15, 1e-13, 1e-11, 1e-9, 1e-7};

  // What stands in for a zero on the diagonal, in the objective's units. Refinement removes it.
  private static final double STAND_IN = 1e-10;
  private static final int REFINEMENTS = 6;

  // A usual run's factorizations, which decide whether a native back end pays.
  private static final double FACTORIZATIONS = 30;

  private final MomentProgram program;
  private final SolveContext context;
  private final int moments;
  private final BlockMatrix matrix;
  private final Ldlt factor;
  // The edge of each entry of A, and then of each pair of moments in each cone.
  private final int[] edges;

  MomentMatrix(MomentProgram program, SolveContext context) {
    this.program = program;
    this.context = context;
    moments = program.cost().length;
    Adjacency.Builder graph = new Adjacency.Builder();
    IntList numbers = new IntList();
    SparseMatrix rows = program.rows();
    SparseMatrix couplings = program.function().conjugateHessian(program.function().interior());
    for (int k = 0; k < rows.rows(); k++) {
      for (int at = rows.rowStarts()[k]; at < rows.rowStarts()[k + 1]; at++) {
        numbers.add(graph.edge(rows.columnIndices()[at], moments + k));
      }
      for (int at = couplings.rowStarts()[k]; at < couplings.rowStarts()[k + 1]; at++) {
        if (couplings.columnIndices()[at] < k) {
          graph.edge(moments + couplings.columnIndices()[at], moments + k);
        }
      }
    }
    for (int[][] cone : program.cones()) {
      int[] own = entries(cone)[2];
      for (int s = 0; s < own.length; s++) {
        for (int t = 0; t < s; t++) {
          numbers.add(graph.edge(own[s], own[t]));
        }
      }
    }
    edges = numbers.toArray();
    Adjacency pattern = graph.build(moments + rows.rows());
    matrix = new BlockMatrix(pattern, 1);
    Symbolic symbolic = Symbolic.of(pattern, order(pattern));
    factor =
        Ldlt.quasiDefinite(
            symbolic,
            1,
            moments,
            context.backend(FACTORIZATIONS * symbolic.flops(1)),
            context.threads());
  }

  /** The rows, the columns and the moments of a cone's entries in one triangle. */
  private static int[][] entries(int[][] cone) {
    List<IntList> lists = List.of(new IntList(), new IntList(), new IntList());
    for (int a = 0; a < cone.length; a++) {
      for (int b = 0; b <= a; b++) {
        if (cone[a][b] >= 0) {
          lists.get(0).add(a);
          lists.get(1).add(b);
          lists.get(2).add(cone[a][b]);
        }
      }
    }
    return lists.stream().map(IntList::toArray).toArray(int[][]::new);
  }

  /** By minimum degree; but an equality has no pivot of its own until its moments are gone. */
  private int[] order(Adjacency pattern) {
    int[] waits = new int[pattern.nodes];
    IntStream.range(moments, pattern.nodes)
        .filter(node -> program.function().role(node - moments) == Role.EQUALITY)
        .forEach(node -> waits[node] = pattern.degree(node));
    IntList order = new IntList();
    BitSet due = new BitSet();
    for (int node : Symbolic.of(pattern, context::shouldStop).order()) {
      due.set(node);
      if (waits[node] <= 0) {
        order.add(node);
      }
      for (int at = pattern.start[node]; node < moments && at < pattern.start[node + 1]; at++) {
        int other = pattern.neighbour[at];
        if (--waits[other] == 0 && due.get(other)) {
          order.add(other);
        }
      }
    }
    return order.toArray();
  }

  /** False if even a ridge does not help, or the solve must stop. */
  boolean factor(
      double[][][] w, double[][][] inverses, SparseMatrix curvature, double[] slack, double unit) {
    matrix.clear();
    int next = 0;
    for (; next < program.rows().rowStarts()[slack.length]; next++) {
      matrix.offDiagonal[edges[next]] += program.rows().values()[next];
    }
    for (int c = 0; c < w.length; c++) {
      next = addCone(entries(program.cones().get(c)), w[c], inverses[c], next);
    }
    Adjacency pattern = matrix.pattern;
    for (int k = 0; k < slack.length; k++) {
      matrix.diagonal[moments + k] = -slack[k] - curvature.get(k, k);
      for (int at = pattern.start[moments + k]; at < pattern.start[moments + k + 1]; at++) {
        if (pattern.neighbour[at] >= moments) {
          matrix.offDiagonal[pattern.edge[at]] = -curvature.get(k, pattern.neighbour[at] - moments);
        }
      }
    }
    double[] plain = matrix.diagonal.clone();
    boolean factored = false;
    for (int t = 0; t < RIDGES.length && !factored; t++) {
      double ridge = RIDGES[t];
      double standIn = STAND_IN * Math.sqrt(ridge / RIDGES[0]);
      Arrays.setAll(
          matrix.diagonal,
          i ->
              plain[i] != 0
                  ? plain[i] * (1 + ridge)
                  : i < moments ? standIn * unit : -standIn / unit);
      factored = factor.factor(matrix, context::shouldStop);
    }
    System.arraycopy(plain, 0, matrix.diagonal, 0, plain.length);
    return factored;
  }

  /** The second derivatives of dY•(W dY Y⁻¹)/2. Returns the place of the next cone's first edge. */
  private int addCone(int[][] entries, double[][] w, double[][] inverse, int first) {
    int next = first;
    for (int s = 0; s < entries[2].length; s++) {
      double[] wa = w[entries[0][s]];
      double[] wb = w[entries[1][s]];
      double[] ia = inverse[entries[0][s]];
      double[] ib = inverse[entries[1][s]];
      double share = entries[0][s] == entries[1][s] ? 0.5 : 1;
      for (int t = 0; t <= s; t++) {
        int c = entries[0][t];
        int d = entries[1][t];
        double value =
            (c == d ? share / 2 : share)
                * (wa[c] * ib[d] + wa[d] * ib[c] + wb[c] * ia[d] + wb[d] * ia[c]);
        if (t < s) {
          matrix.offDiagonal[edges[next++]] += value;
        } else {
          matrix.diagonal[entries[2][s]] += value;
        }
      }
    }
    return next;
  }

  /** Refined for as long as that halves the residual. */
  double[] solve(double[] right) {
    double[] x = factor.solve(right);
    double[] residual = residual(right, x);
    for (int t = 0; t < REFINEMENTS; t++) {
      double[] refined = Vectors.plus(x, 1, factor.solve(residual));
      double[] left = residual(right, refined);
      double ratio = Vectors.norm(left) / Vectors.norm(residual);
      x = ratio < 1 ? refined : x;
      if (!(ratio < 0.5)) {
        break;
      }
      residual = left;
    }
    return x;
  }

  private double[] residual(double[] right, double[] x) {
    return Vectors.plus(right, -1, ScalarMatrices.times(matrix, x, 1));
  }
}
