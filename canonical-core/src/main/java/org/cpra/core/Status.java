package org.cpra.core;

/** How a run ended. The list is closed; {@link Termination} has the finer reasons. */
public enum Status {
  /** A checked certificate shows that the objective is within the gap tolerance of the optimum. */
  OPTIMAL,
  /** The answer is stationary, or locally best, with no proof that nothing is better. */
  CRITICAL_POINT,
  /** The relaxation is solved, but its bound stays apart from the answer's objective. */
  DUALITY_GAP,
  /** A time or iteration limit, or a cancellation, ended the run. */
  LIMIT_REACHED,
  /**
   * No step made progress before the method's equations were solved. That includes a problem that
   * has no solution, which the {@link Termination} then calls infeasible or unbounded.
   */
  STALLED,
  /** No σ makes G(σ) positive definite, so an interior method cannot start. */
  NO_INTERIOR,
  /** The arithmetic failed. */
  BREAKDOWN
}
