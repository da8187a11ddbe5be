package org.cpra.core;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** What every solve reports, whatever the problem. Implementations are immutable. */
public interface Outcome {

  /** How good the answer is known to be. */
  Status status();

  /** Why the run ended, with the measured value beside its threshold. */
  String message();

  /** Why the run ended, for a program to read. */
  default Termination termination() {
    return new Termination(Termination.Reason.UNSTATED, message());
  }

  /** The method that ran. */
  String method();

  /** The back end that did most of the arithmetic, or {@code builtin} for CPRA's own loops. */
  String backend();

  /** The steps of the method that ran; for branch and bound, its nodes. */
  int iterations();

  /** The time that the solve took, by the wall clock. */
  double seconds();

  /** The value of the answer; infinite if it misses a constraint. */
  double objective();

  /** A bound on the optimum, present only where a certificate was checked. */
  OptionalDouble bound();

  /**
   * The steps that prove a bound, where {@link SolverOptions#withProof} asked for them and the
   * method records them.
   */
  default Optional<Proof> proof() {
    return Optional.empty();
  }

  /**
   * The subproblems that are left in the search's checkpoint, which are none once a further run
   * could do no more. Empty without a checkpoint, or if it could not be saved.
   */
  default OptionalLong openSubproblems() {
    return OptionalLong.empty();
  }

  /** Fallbacks that were taken, and oddities of the input. */
  List<String> warnings();

  /** How far the objective can be from the optimum. */
  default OptionalDouble gap() {
    OptionalDouble bound = bound();
    return bound.isPresent() && bound.getAsDouble() == objective()
        ? OptionalDouble.of(0)
        : bound.isPresent()
            ? OptionalDouble.of(Math.abs(objective() - bound.getAsDouble()))
            : bound;
  }

  /** Whether the status is {@link Status#OPTIMAL}. */
  default boolean isOptimal() {
    return status() == Status.OPTIMAL;
  }
}
