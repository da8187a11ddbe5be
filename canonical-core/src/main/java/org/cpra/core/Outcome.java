package org.cpra.core;

import java.util.List;
import java.util.OptionalDouble;

/** What every solve reports, whatever the problem. Implementations are immutable. */
public interface Outcome {
  Status status();

  /** Why the run ended, with the measured value beside its threshold. */
  String message();

  /** The method that ran. */
  String method();

  /** The back end that did the heaviest work. */
  String backend();

  int iterations();

  double seconds();

  /** The value of the answer; infinite if it misses a constraint. */
  double objective();

  /** A bound on the optimum, present only where a certificate was checked. */
  OptionalDouble bound();

  /** Fallbacks that were taken, and oddities of the input. */
  List<String> warnings();

  /** How far the objective can be from the optimum. */
  default OptionalDouble gap() {
    OptionalDouble bound = bound();
    return bound.isPresent()
        ? OptionalDouble.of(Math.abs(objective() - bound.getAsDouble()))
        : bound;
  }

  default boolean isOptimal() {
    return status() == Status.OPTIMAL;
  }
}
