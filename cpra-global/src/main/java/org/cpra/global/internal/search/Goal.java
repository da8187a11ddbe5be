package org.cpra.global.internal.search;

import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.spi.Candidate;
import org.cpra.core.spi.Descent;
import org.cpra.global.internal.bound.Lattice;

/**
 * The best point so far, and what it asks of the rest of the search.
 *
 * @param test what a bound must pass to prove the point optimal
 * @param enough a bound at least this high closes a node
 * @param cutoff points with a higher objective may be dropped
 */
record Goal(Candidate best, Lattice lattice, OptimalityTest test, double enough, double cutoff) {
  // Nodes close a little early, since a later point may come with a slightly stricter test.
  private static final double CAUTION = 0.95;
  // A cutoff lies this share of a step above the next better value.
  private static final double ABOVE_STEP = 1e-3;

  static Goal of(Candidate best, Lattice lattice, Descent descent) {
    double value = best.objective();
    if (!Double.isFinite(value)) {
      return new Goal(
          best,
          lattice,
          new OptimalityTest(0, 0),
          Double.POSITIVE_INFINITY,
          Double.POSITIVE_INFINITY);
    }
    OptimalityTest test = descent.test(best);
    double enough = value - CAUTION * test.absolute();
    double cutoff = value - (1 - ABOVE_STEP) * lattice.step();
    return lattice.raise(cutoff) >= enough
        ? new Goal(best, lattice, test, Math.min(enough, cutoff), cutoff)
        : new Goal(best, lattice, test, enough, value);
  }

  /**
   * A cleaner point may have a slightly higher value, but what a cutoff has dropped stays dropped.
   */
  Goal offer(Candidate candidate, Descent descent) {
    if (!candidate.isBetterThan(best)) {
      return this;
    }
    Goal next = of(candidate, lattice, descent);
    return new Goal(candidate, lattice, next.test, next.enough, Math.min(cutoff, next.cutoff));
  }

  boolean hasPoint() {
    return Double.isFinite(cutoff);
  }

  boolean isClosedBy(double bound) {
    return bound >= enough;
  }

  /** A bound on all the points that the cutoff has dropped. */
  double dropped() {
    return lattice.raise(cutoff);
  }
}
