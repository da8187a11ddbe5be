package org.cpra.core.certify;

import org.cpra.core.CanonicalProblem;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.spi.Text;

/**
 * The one test of optimality: a checked bound lies within relative × |scale| + absolute of the
 * objective. It speaks of minimizing; negate both values of a maximization.
 *
 * @param relative the share of the scale that the gap may be
 * @param absolute the gap that counts as none
 */
public record OptimalityTest(double relative, double absolute) {
  /** By the options' gap tolerance and the problem's negligible gap. */
  public static OptimalityTest of(CanonicalProblem problem, SolverOptions options) {
    return new OptimalityTest(options.gapTolerance(), problem.negligibleGap());
  }

  /** The largest gap that counts as closed at that scale. */
  public double allowedGap(double scale) {
    return relative * Math.abs(scale) + absolute;
  }

  /** Holds a feasible point's objective against a checked bound, on the objective's own scale. */
  public Gap compare(double objective, double bound) {
    return compare(objective, bound, objective);
  }

  /** The same on another scale, such as the objective less a constant that no point can change. */
  public Gap compare(double objective, double bound, double scale) {
    return new Gap(objective - bound, allowedGap(scale));
  }

  /**
   * The outcome of the test.
   *
   * @param size the objective less the bound
   * @param allowed the largest size that counts as closed
   */
  public record Gap(double size, double allowed) {
    /** The gap where there is no bound. */
    public static final Gap OPEN = new Gap(Double.POSITIVE_INFINITY, 0);

    /** Whether the bound leaves no room for a materially better answer. */
    public boolean excludesBetter() {
      return size <= allowed;
    }

    /**
     * Whether the answer is proved optimal. One that lies materially below the bound is not: it
     * owes its value to missing a constraint.
     */
    public boolean isClosed() {
      return Math.abs(size) <= allowed && allowed < Double.POSITIVE_INFINITY;
    }

    /**
     * {@link Status#OPTIMAL} for a closed gap, and otherwise the given status, less any such claim.
     */
    public Status status(Status unproved) {
      return isClosed()
          ? Status.OPTIMAL
          : unproved == Status.OPTIMAL ? Status.CRITICAL_POINT : unproved;
    }

    /**
     * {@link Termination.Reason#GAP_CLOSED} for a closed gap, and otherwise the given termination.
     */
    public Termination termination(Termination unproved) {
      return isClosed()
          ? new Termination(Termination.Reason.GAP_CLOSED, size, allowed, toString())
          : unproved;
    }

    /** The gap of a sum of independent problems, which is closed only if both parts are. */
    public Gap and(Gap other) {
      return !isClosed()
          ? this
          : !other.isClosed() ? other : new Gap(size + other.size, allowed + other.allowed);
    }

    @Override
    public String toString() {
      return size < -allowed
          ? "the objective lies " + Text.brief(-size) + " below the bound"
          : "gap "
              + Text.brief(Math.max(0, size))
              + (isClosed() ? " is within " : " exceeds ")
              + Text.brief(allowed);
    }
  }
}
