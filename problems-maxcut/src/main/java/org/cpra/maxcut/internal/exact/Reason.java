package org.cpra.maxcut.internal.exact;

import java.util.List;
import org.cpra.maxcut.internal.model.OddCycle;
import org.cpra.maxcut.internal.model.Triangle;

/** Why a node's bound holds. */
sealed interface Reason {
  /** Nothing but the signs of the weights. */
  Reason PLAIN = new Cycles(new double[0], List.of());

  /** The multipliers of the vertices, and then of the triangles. */
  record Squares(double[] sigma, List<Triangle> triangles) implements Reason {}

  record Cycles(double[] multipliers, List<OddCycle> cycles) implements Reason {}
}
