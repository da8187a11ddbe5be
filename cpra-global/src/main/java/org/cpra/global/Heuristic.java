package org.cpra.global;

import java.util.List;
import java.util.SplittableRandom;

/**
 * Proposes points: at nodes, and before any relaxation from random points of the box. It is called
 * on many threads at once, and must depend on its arguments alone.
 */
@FunctionalInterface
public interface Heuristic {
  /** Points that may be good. The solver checks each, and keeps the best that is feasible. */
  List<double[]> propose(RelaxedNode node, SplittableRandom random);
}
