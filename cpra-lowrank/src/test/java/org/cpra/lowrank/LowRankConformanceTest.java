package org.cpra.lowrank;

import org.cpra.core.Solver;
import org.cpra.core.conformance.SolverConformance;

class LowRankConformanceTest extends SolverConformance {
  @Override
  protected Solver solver() {
    return new LowRankSolver();
  }
}
