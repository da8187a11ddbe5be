package org.cpra.linalg.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import org.cpra.linalg.Backend;

/**
 * Multifrontal supernodal factorization A = L D Lᵀ with D = diag(±1), for positive definite and
 * quasi-definite block matrices (Duff and Reid, ACM TOMS 9, 1983; Vanderbei, SIAM J. Optim. 5,
 * 1995).
 *
 * <p>It costs {@link Symbolic#flops}. The signs are given in advance, so there is no pivoting: any
 * other indefinite matrix fails, and {@link #factor} may be called again with new values. Threads
 * share the elimination tree; the result does not depend on their number.
 */
public final class Ldlt implements Factorization {
  final Symbolic symbolic;
  final Supernodes supernodes;
  final int block;
  final Engine backend;
  final int threads;
  final Front[] fronts;
  // Each pivot's, in the order of elimination.
  private final double[] signs;

  /** For positive definite matrices. */
  public Ldlt(Symbolic symbolic, int block, Backend backend, int threads) {
    this(symbolic, Vectors.filled(block, 1), backend, threads);
  }

  /** For matrices whose pivots have the given signs within each block. */
  public Ldlt(Symbolic symbolic, double[] signs, Backend backend, int threads) {
    this(symbolic, signs.length, row -> signs[row % signs.length], backend, threads);
  }

  /** For matrices whose first so many nodes have positive pivots, and the others negative ones. */
  public static Ldlt quasiDefinite(
      Symbolic symbolic, int block, int positive, Backend backend, int threads) {
    return new Ldlt(symbolic, block, row -> row / block < positive ? 1 : -1, backend, threads);
  }

  private Ldlt(
      Symbolic symbolic, int block, IntToDoubleFunction sign, Backend backend, int threads) {
    this.symbolic = symbolic;
    this.backend = Engine.of(backend);
    this.threads = threads;
    this.block = block;
    signs = new double[symbolic.pattern.nodes * block];
    Arrays.setAll(
        signs, i -> sign.applyAsDouble(symbolic.tree.order[i / block] * block + i % block));
    supernodes = symbolic.supernodes();
    fronts = new Front[supernodes.count];
    for (int s = 0; s < fronts.length; s++) {
      fronts[s] = new Front(supernodes.columns(s) * block, supernodes.rows[s].length * block);
    }
  }

  /** It can stop between two fronts. */
  @Override
  public boolean factor(BlockMatrix matrix, BooleanSupplier stop) {
    AtomicBoolean failed = new AtomicBoolean();
    supernodes.upward(
        threads,
        s -> {
          if (!failed.get() && (stop.getAsBoolean() || !eliminate(s, matrix))) {
            failed.set(true);
          }
        });
    return !failed.get();
  }

  private boolean eliminate(int s, BlockMatrix matrix) {
    Front front = fronts[s];
    front.clear();
    assemble(s, matrix);
    int[] children = supernodes.children[s];
    int[][] places = new int[children.length][];
    for (int t = 0; t < children.length; t++) {
      places[t] = supernodes.placesInParent(children[t], block);
      front.addToPivotColumns(fronts[children[t]], places[t]);
    }
    if (!front.eliminate(
        Arrays.copyOfRange(signs, supernodes.first[s] * block, supernodes.first[s + 1] * block),
        backend)) {
      return false;
    }
    for (int t = 0; t < children.length; t++) {
      front.addToUpdate(fronts[children[t]], places[t]);
    }
    return true;
  }

  private void assemble(int s, BlockMatrix matrix) {
    Adjacency pattern = symbolic.pattern;
    Front front = fronts[s];
    int first = supernodes.first[s];
    int end = supernodes.first[s + 1];
    int b = block;
    for (int j = first; j < end; j++) {
      int node = symbolic.tree.order[j];
      int column = (j - first) * b;
      for (int r = 0; r < b; r++) {
        for (int c = 0; c <= r; c++) {
          front.add(column + r, column + c, matrix.diagonal[(node * b + r) * b + c]);
        }
      }
      for (int at = pattern.start[node]; at < pattern.start[node + 1]; at++) {
        int i = symbolic.tree.position[pattern.neighbour[at]];
        if (i < j) {
          continue;
        }
        int row =
            b * (i < end ? i - first : end - first + Arrays.binarySearch(supernodes.rows[s], i));
        int edge = pattern.edge[at];
        boolean transposed = pattern.from[edge] == node;
        front.addBlock(row, column, matrix.offDiagonal, edge * b * b, b, transposed);
      }
    }
  }

  @Override
  public double[] solve(double[] vector) {
    int[] order = symbolic.tree.order;
    double[] x = new double[vector.length];
    for (int j = 0; j < order.length; j++) {
      for (int c = 0; c < block; c++) {
        x[j * block + c] = vector[order[j] * block + c];
      }
    }
    int[] halves = supernodes.halves();
    double[] second = halves.length == 0 ? x : new double[x.length];
    // Two halves of the tree run side by side. The second keeps its own copy of the rows above
    // both.
    if (halves.length > 0) {
      int from = supernodes.first[halves[1]] * block;
      int to = supernodes.first[halves[2]] * block;
      System.arraycopy(x, from, second, from, to - from);
      Parallel.forEach(
          threads,
          2,
          half -> {
            for (int s = halves[half]; s < halves[half + 1]; s++) {
              forward(s, half == 0 ? x : second);
            }
          });
      Arrays.fill(x, from, to, 0);
      Vectors.addScaled(x, 1, second);
    }
    int top = halves.length == 0 ? 0 : halves[2];
    for (int s = top; s < fronts.length; s++) {
      forward(s, x);
    }
    for (int i = 0; i < x.length; i++) {
      x[i] *= signs[i];
    }
    double[] own = new double[x.length];
    for (int s = fronts.length - 1; s >= top; s--) {
      backward(s, x, own);
    }
    Parallel.forEach(
        threads,
        halves.length == 0 ? 0 : 2,
        half -> {
          for (int s = halves[half + 1] - 1; s >= halves[half]; s--) {
            backward(s, x, half == 0 ? own : second);
          }
        });
    for (int j = 0; j < order.length; j++) {
      for (int c = 0; c < block; c++) {
        own[order[j] * block + c] = x[j * block + c];
      }
    }
    return own;
  }

  /**
   * The diagonal blocks of a positive definite A's inverse, laid out as {@link
   * BlockMatrix#diagonal}.
   */
  public double[] inverseDiagonal() {
    return SelectedInverse.diagonalBlocks(this);
  }

  /** For each row of L, how many entries it can have; and then, for each, those of its column. */
  public int[][] lengths() {
    int[][] lengths = new int[2][symbolic.pattern.nodes * block];
    for (int s = 0; s < fronts.length; s++) {
      int[] places = places(s);
      int pivots = supernodes.columns(s) * block;
      for (int i = 0; i < places.length; i++) {
        lengths[0][places[i]] += Math.min(i + 1, pivots);
        lengths[1][places[i]] += i < pivots ? places.length - i : 0;
      }
    }
    return lengths;
  }

  /** |L||Lᵀ| times the vector, which bounds the rounding of the factorization and of a solve. */
  public double[] absoluteProduct(double[] vector) {
    double[] product = new double[vector.length];
    for (int s = 0; s < fronts.length; s++) {
      fronts[s].addAbsoluteProduct(places(s), vector, product);
    }
    return product;
  }

  /**
   * Some columns of L.
   *
   * @param places the matrix's row for each of theirs
   * @param rows their entries, without the zeros above the diagonal
   */
  public record Columns(int[] places, double[][] rows) {}

  /** All of L, by supernodes. */
  public List<Columns> columns() {
    List<Columns> all = new ArrayList<>();
    for (int s = 0; s < fronts.length; s++) {
      int[] places = places(s);
      int k = supernodes.columns(s) * block;
      double[][] rows = new double[places.length][];
      for (int i = 0; i < rows.length; i++) {
        rows[i] =
            i < k
                ? Arrays.copyOfRange(fronts[s].top.data(), i * k, i * k + i + 1)
                : Arrays.copyOfRange(fronts[s].side.data(), (i - k) * k, (i - k + 1) * k);
      }
      all.add(new Columns(places, rows));
    }
    return all;
  }

  /** The matrix's row for each row of a front. */
  private int[] places(int s) {
    int columns = supernodes.columns(s);
    int[] places = new int[(columns + supernodes.rows[s].length) * block];
    for (int i = 0; i < places.length; i++) {
      int t = i / block;
      places[i] =
          symbolic
                      .tree
                      .order[
                      t < columns ? supernodes.first[s] + t : supernodes.rows[s][t - columns]]
                  * block
              + i % block;
    }
    return places;
  }

  private void forward(int s, double[] x) {
    double[] top = fronts[s].top.data();
    double[] side = fronts[s].side.data();
    int k = supernodes.columns(s) * block;
    int base = supernodes.first[s] * block;
    for (int i = 0; i < k; i++) {
      x[base + i] = (x[base + i] - Vectors.dot(top, i * k, x, base, i)) / top[i * k + i];
    }
    int at = 0;
    for (int row : supernodes.rows[s]) {
      for (int c = 0; c < block; c++, at += k) {
        x[row * block + c] -= Vectors.dot(side, at, x, base, k);
      }
    }
  }

  private void backward(int s, double[] x, double[] own) {
    double[] top = fronts[s].top.data();
    double[] side = fronts[s].side.data();
    int k = supernodes.columns(s) * block;
    int base = supernodes.first[s] * block;
    System.arraycopy(x, base, own, 0, k);
    int at = 0;
    for (int row : supernodes.rows[s]) {
      for (int c = 0; c < block; c++, at += k) {
        double value = x[row * block + c];
        for (int j = 0; j < k; j++) {
          own[j] -= value * side[at + j];
        }
      }
    }
    for (int i = k - 1; i >= 0; i--) {
      double value = own[i] / top[i * k + i];
      x[base + i] = value;
      for (int j = 0; j < i; j++) {
        own[j] -= value * top[i * k + j];
      }
    }
  }
}
