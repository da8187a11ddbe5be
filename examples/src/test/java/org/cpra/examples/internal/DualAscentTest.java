package org.cpra.examples.internal;

import org.cpra.core.Solver;
import org.cpra.core.conformance.SolverConformance;

class DualAscentTest extends SolverConformance {
  @Override
  protected Solver solver() {
    return new DualAscent();
  }
}
