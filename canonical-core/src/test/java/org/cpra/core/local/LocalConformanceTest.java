package org.cpra.core.local;

import org.cpra.core.Solver;
import org.cpra.core.conformance.SolverConformance;

class LocalConformanceTest extends SolverConformance {
  @Override
  protected Solver solver() {
    return new LocalSolver();
  }
}
