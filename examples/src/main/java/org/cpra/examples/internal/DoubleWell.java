package org.cpra.examples.internal;

import java.util.Map;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemFamily;
import org.cpra.core.Quadratic;

/** ½(½x² − 2)² − tilt·x, whose three critical points show the three cases of triality. */
public final class DoubleWell implements ProblemFamily {
  public static CanonicalProblem problem(double tilt) {
    return CanonicalProblem.builder(1)
        .objective(Quadratic.builder().b(0, tilt).build())
        .add(Functions.squares(1, 2), Quadratic.builder().c(0, 0, 1).build())
        .sigmaFloor(0)
        .build();
  }

  @Override
  public String name() {
    return "double-well";
  }

  @Override
  public Map<String, String> parameters() {
    return Map.of("tilt", "0.5");
  }

  @Override
  public Instance create(Map<String, String> parameters, long seed) {
    return new Instance(
        problem(Double.parseDouble(parameters.get("tilt"))), result -> Map.of("x", result.x()[0]));
  }
}
