package org.cpra.core.spi;

import java.util.Optional;
import org.cpra.core.Violation;
import org.cpra.core.internal.Evaluator;

/** A point, and what it is worth on the problem as it was given. {@link Descent} makes them. */
public final class Candidate {
  final Evaluator.Point point;

  Candidate(Evaluator.Point point) {
    this.point = point;
  }

  /** A copy of the point. */
  public double[] x() {
    return point.x().clone();
  }

  /** P there, which is +∞ if the point is not feasible. */
  public double objective() {
    return point.objective();
  }

  /** The constraint that it misses most. */
  public Optional<Violation> violation() {
    return point.violation();
  }

  /** Feasible first; then the lower, without credit for missing a constraint. */
  public boolean isBetterThan(Candidate other) {
    return point.isBetterThan(other.point);
  }
}
