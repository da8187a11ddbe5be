package org.cpra.core;

import org.cpra.core.spi.Text;

/**
 * Why a solve ended, in a form that a program can act on. Whether its answer is optimal is another
 * matter, which {@link Outcome#status} tells.
 *
 * @param reason the test that ended it
 * @param measured the value that the reason names; NaN if it names none
 * @param threshold what that value was held against; NaN likewise
 * @param message the same in words, which may change in any release
 */
public record Termination(Reason reason, double measured, double threshold, String message) {
  /** The tests that can end a solve, each with what it measures. */
  public enum Reason {
    /** The method solved its own equations: its residual, against its tolerance. */
    CONVERGED,
    /** A checked bound met the objective: the gap, against the gap allowed. */
    GAP_CLOSED,
    /** A heuristic search ended by its own rule: the starts made, against the most allowed. */
    SEARCH_ENDED,
    /** The residual stopped falling: the steps without a gain, against the most allowed. */
    NO_PROGRESS,
    /** No step lowers the method's merit function: its residual, against its tolerance. */
    NO_DESCENT,
    /** The iterations taken, against their limit. */
    ITERATION_LIMIT,
    /** The seconds used, against their limit, of which some may be kept for the certificate. */
    TIME_LIMIT,
    /** The bytes needed, against those that may be used. */
    MEMORY_LIMIT,
    /** The caller asked it to stop. */
    CANCELLED,
    /** No σ was found that makes G(σ) positive definite. */
    NO_INTERIOR,
    /** A linear system cannot be factored: the method's residual, against its tolerance. */
    SINGULAR_SYSTEM,
    /** An iterate or its objective overflowed, or is not a number. */
    NOT_FINITE,
    /** A checked certificate shows that no point meets the constraints. */
    INFEASIBLE,
    /** A checked path shows that the objective has no lower bound. */
    UNBOUNDED,
    /** The solver does not say. */
    UNSTATED
  }

  /** For a reason that measures nothing. */
  public Termination(Reason reason, String message) {
    this(reason, Double.NaN, Double.NaN, message);
  }

  /** The method's residual has met its tolerance. */
  public static Termination converged(double residual, double tolerance) {
    return new Termination(
        Reason.CONVERGED,
        residual,
        tolerance,
        "converged: residual " + Text.brief(residual) + " against " + Text.brief(tolerance));
  }

  /** The same reason and values in other words. */
  public Termination withMessage(String words) {
    return new Termination(reason, measured, threshold, words);
  }
}
