package org.cpra.global.internal.relaxation;

import java.util.Optional;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.jspecify.annotations.Nullable;

/** A way to bound a node, together with what it has learnt at the node's ancestors. Immutable. */
public interface Relaxation {
  /** How hard to work. */
  enum Effort {
    /** A look that proves nothing, for a heuristic. */
    GUESS,
    /** A quick look, to choose a branch. */
    PROBE,
    NODE,
    /** Also shrink the box as far as the relaxation can. */
    SHRINK,
    /** The same, and with all the patience that the root deserves. */
    ROOT
  }

  /**
   * What a node is asked for.
   *
   * @param known the bound that it already has
   * @param enough a bound that would close it
   * @param cutoff the objective above which points may be dropped
   */
  record Request(
      Effort effort,
      double known,
      double enough,
      double cutoff,
      Separation separation,
      Workspace workspace) {}

  /** What one thread keeps from solve to solve, for a relaxation that has a use for it. */
  interface Workspace {}

  /**
   * What came of it.
   *
   * @param proof the checked certificate; a look may have none
   * @param estimate the relaxation's own value, which is not proved
   * @param next the relaxation to use below this node
   * @param work about the arithmetic spent
   * @param ray about a direction in x along which the relaxation has no bound
   */
  record Solved(
      @Nullable Minorant proof,
      double estimate,
      RelaxedPoint point,
      Relaxation next,
      double work,
      Optional<double[]> ray) {}

  /** Raises the domain's bound, and may shrink it. */
  Solved solve(Domain domain, Request request);

  /** One that may succeed where rounding has kept a node open at that point. */
  default Optional<Relaxation> refinedAt(RelaxedPoint point) {
    return Optional.empty();
  }

  /** Writes what it has learnt. */
  void pack(Packer out);

  /** The same relaxation, with what one like it had learnt. */
  Relaxation unpack(Unpacker in);

  Program program();

  /** Those that have a column. */
  Monomials monomials();

  /** Whether a solve is cheap enough to try branches before taking one. */
  boolean isCheap();

  /** A guess at the arithmetic that the root takes. */
  double rootWork();

  /** About how much memory it holds for its node. */
  double bytes();
}
