package org.cpra.global;

import org.cpra.core.Solver;
import org.cpra.core.conformance.SolverConformance;

class GlobalConformanceTest extends SolverConformance {
  @Override
  protected Solver solver() {
    return new GlobalSolver();
  }
}
