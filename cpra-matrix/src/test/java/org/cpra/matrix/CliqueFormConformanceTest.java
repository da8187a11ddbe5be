package org.cpra.matrix;

import org.cpra.core.Solver;
import org.cpra.core.conformance.SolverConformance;

class CliqueFormConformanceTest extends SolverConformance {
  @Override
  protected Solver solver() {
    return new MatrixSolver().with("form", "cliques");
  }
}
