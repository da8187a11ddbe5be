package org.cpra.core.internal.program;

import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.UnboundedPath;
import org.cpra.core.Violation;
import org.cpra.core.internal.BuiltProblem;

/**
 * What the user wrote, where a problem was made from that. Points and paths are then judged on it,
 * by the user's own variables, which come first.
 */
public interface Original {
  /**
   * The objective at a point, and what is missed most; NaN where a function has no value. Its
   * tolerance is at most what the play of each variable can change.
   */
  Worth at(double[] x, double[] play);

  /** Whether the objective falls without end along the path, whose origin is feasible. */
  boolean isUnbounded(UnboundedPath path);

  /** The objective, and the worst miss. */
  record Worth(double objective, Optional<Violation> violation) {
    public boolean isFeasible() {
      return violation.stream().allMatch(Violation::isTolerated);
    }
  }

  /**
   * The same problem, which must be a builder's, with this as its original. If it needs its links,
   * it is sealed: it refuses to give its coefficients, which a solver that knows no links would
   * take for the whole problem.
   */
  default CanonicalProblem behind(CanonicalProblem problem, Lifts lifts) {
    return ((BuiltProblem) problem).withOriginal(this, lifts);
  }

  /** The same problem for a solver that knows links, or that wants only a relaxation. */
  static CanonicalProblem unsealed(CanonicalProblem problem) {
    return problem instanceof BuiltProblem built ? built.unsealed() : problem;
  }

  static Optional<Original> of(CanonicalProblem problem) {
    return problem instanceof BuiltProblem built ? built.original() : Optional.empty();
  }
}
