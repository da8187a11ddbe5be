package org.cpra.linalg.sparse;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The symbolic analysis of a pattern: a fill-reducing order and its supernodes. One analysis serves
 * every factorization on that pattern, at any block size.
 */
public final class Symbolic {
  // On fewer nodes, minimum degree orders as well.
  private static final int DISSECT_FROM = 2000;
  // Flops over n^1.5 beyond which a dissection is so poor that minimum degree gets a try.
  private static final double POOR_DISSECTION = 1000;

  final Adjacency pattern;
  final EliminationTree tree;
  private @Nullable Supernodes supernodes;

  private Symbolic(Adjacency pattern, EliminationTree tree) {
    this.pattern = pattern;
    this.tree = tree;
  }

  /** Orders by approximate minimum degree. */
  public static Symbolic of(Adjacency pattern) {
    return of(pattern, () -> false);
  }

  /** The same, but a large graph that is stopped gets a poor order. */
  public static Symbolic of(Adjacency pattern, BooleanSupplier stop) {
    return new Symbolic(pattern, new EliminationTree(pattern, MinimumDegree.order(pattern, stop)));
  }

  /** For the nodes in about that order: the same factor, with the subtrees side by side. */
  public static Symbolic of(Adjacency pattern, int[] order) {
    return new Symbolic(pattern, new EliminationTree(pattern, order));
  }

  /** Orders a large graph without hubs by nested dissection, guided by its nodes' coordinates. */
  public static Symbolic of(Adjacency pattern, double[] coordinates, int dim, int threads) {
    boolean suited = pattern.nodes >= DISSECT_FROM;
    for (int i = 0; suited && i < pattern.nodes; i++) {
      suited = !MinimumDegree.isDense(pattern, i);
    }
    if (!suited) {
      return of(pattern);
    }
    Symbolic dissected =
        new Symbolic(
            pattern,
            new EliminationTree(
                pattern, NestedDissection.order(pattern, coordinates, dim, threads)));
    if (dissected.flops(1) < POOR_DISSECTION * Math.pow(pattern.nodes, 1.5)) {
      return dissected;
    }
    Symbolic greedy = of(pattern);
    return greedy.flops(1) < dissected.flops(1) ? greedy : dissected;
  }

  /** The nodes, in the order of their elimination. */
  public int[] order() {
    return tree.order.clone();
  }

  /** The arithmetic in one factorization, not counting the zeros that supernodes add. */
  public double flops(int block) {
    return tree.flops() * block * block * block;
  }

  /** The entries of the factor, not counting the zeros that supernodes add. */
  public double entries(int block) {
    return tree.entries() * block * block;
  }

  synchronized Supernodes supernodes() {
    if (supernodes == null) {
      supernodes = new Supernodes(pattern, tree);
    }
    return supernodes;
  }
}
