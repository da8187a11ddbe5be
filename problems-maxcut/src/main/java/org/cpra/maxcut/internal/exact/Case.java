package org.cpra.maxcut.internal.exact;

import java.util.List;
import org.cpra.maxcut.internal.model.OddCycle;
import org.cpra.maxcut.internal.model.Triangle;

/** What a proof needs to know of one node. Only the thread that explores the node writes to it. */
public final class Case {
  /** Why a bound holds. */
  sealed interface Reason {}

  /** Every cut was tried. */
  record Enumerated() implements Reason {}

  /** The multipliers of the vertices, and then of the triangles. */
  record Squares(double[] sigma, List<Triangle> triangles) implements Reason {}

  record Cycles(double[] multipliers, List<OddCycle> cycles) implements Reason {}

  /** Nothing but the signs of the weights. */
  static final Reason PLAIN = new Cycles(new double[0], List.of());

  /** The node's own best bound, not that which it inherits. */
  double bound = Double.POSITIVE_INFINITY;

  Reason reason = PLAIN;

  /** The two vertices that its children merge: on the same side, and then on opposite sides. */
  int kept;

  int gone;
  List<Case> children = List.of();

  Case() {}

  void offer(double newBound, Reason newReason) {
    if (newBound < bound) {
      bound = newBound;
      reason = newReason;
    }
  }

  void branch(int keptVertex, int goneVertex) {
    kept = keptVertex;
    gone = goneVertex;
    children = List.of(new Case(), new Case());
  }
}
