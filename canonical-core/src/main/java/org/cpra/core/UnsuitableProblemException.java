package org.cpra.core;

import java.util.Optional;

/** A sound problem that the chosen solver cannot take. The message says why, and what can. */
public final class UnsuitableProblemException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** The reason is worded for the user. */
  public UnsuitableProblemException(String reason) {
    super(reason);
  }

  /** Throws one if the solver has an {@linkplain Solver#obstacle obstacle}. */
  public static void check(Solver solver, CanonicalProblem problem) {
    Optional<String> obstacle = solver.obstacle(problem);
    if (obstacle.isPresent()) {
      throw new UnsuitableProblemException(obstacle.get());
    }
  }
}
