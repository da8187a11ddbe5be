package org.cpra.core.internal.presolve;

import org.cpra.core.CanonicalProblem;
import org.cpra.core.Start;
import org.cpra.core.spi.PrimalDual;

/** A problem in other terms, with the ways there and back. */
public interface Substitution {
  /** The problem in the new terms. */
  CanonicalProblem problem();

  /** A point of the new problem, in the old terms. */
  PrimalDual restore(PrimalDual point);

  /** A start for the old problem, in the new terms. */
  Start apply(Start start);

  /** The problem as it stands. */
  record Identity(CanonicalProblem problem) implements Substitution {
    @Override
    public PrimalDual restore(PrimalDual point) {
      return point;
    }

    @Override
    public Start apply(Start start) {
      return start;
    }
  }
}
