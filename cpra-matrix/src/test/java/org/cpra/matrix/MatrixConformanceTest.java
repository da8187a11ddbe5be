package org.cpra.matrix;

import org.cpra.core.Solver;
import org.cpra.core.conformance.SolverConformance;

class MatrixConformanceTest extends SolverConformance {
  @Override
  protected Solver solver() {
    return new MatrixSolver();
  }
}
