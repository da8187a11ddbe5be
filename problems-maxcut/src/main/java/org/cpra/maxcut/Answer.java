package org.cpra.maxcut;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.cpra.core.Proof;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.spi.Text;

/** A cut, or the assignment that it stands for. */
record Answer(
    Status status,
    String message,
    Termination termination,
    String method,
    String backend,
    int iterations,
    double seconds,
    double objective,
    OptionalDouble bound,
    Optional<Proof> proof,
    OptionalLong openSubproblems,
    List<String> warnings,
    Map<String, Integer> values,
    Map<String, Double> multipliers,
    List<Sample> samples)
    implements Cut, Assignment {
  @Override
  public Map<String, Integer> sides() {
    return values;
  }

  @Override
  public String toString() {
    return Text.describe(this);
  }
}
