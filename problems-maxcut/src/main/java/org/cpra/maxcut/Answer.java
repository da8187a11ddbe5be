package org.cpra.maxcut;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.cpra.core.Status;

/** A cut, or the assignment that it stands for. */
record Answer(
    Status status,
    String message,
    String method,
    String backend,
    int iterations,
    double seconds,
    double objective,
    OptionalDouble bound,
    List<String> warnings,
    Map<String, Integer> values,
    Map<String, Double> multipliers)
    implements Cut, Assignment {
  @Override
  public Map<String, Integer> sides() {
    return values;
  }

  @Override
  public String toString() {
    return status
        + " by "
        + method
        + " on "
        + backend
        + ", objective "
        + objective
        + " ("
        + message
        + ")";
  }
}
