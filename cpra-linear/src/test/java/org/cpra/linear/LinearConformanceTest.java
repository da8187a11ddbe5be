package org.cpra.linear;

import org.cpra.core.Solver;
import org.cpra.core.conformance.SolverConformance;

class LinearConformanceTest extends SolverConformance {
  @Override
  protected Solver solver() {
    return new LinearSolver();
  }
}
