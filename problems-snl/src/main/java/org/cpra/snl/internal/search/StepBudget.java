package org.cpra.snl.internal.search;

/** The Newton steps that one line of work may still take on a whole piece. Not for two threads. */
final class StepBudget {
  private final int limit;
  private int used;

  StepBudget(int limit) {
    this.limit = limit;
  }

  int used() {
    return used;
  }

  int left() {
    return limit - used;
  }

  void spend(int steps) {
    used += steps;
  }

  /** Refines within the budget, and returns the cost. */
  double refine(NewtonRefinement refinement, double[] x, double tolerance, int most) {
    int before = refinement.steps();
    double cost = refinement.refine(x, tolerance, Math.min(most, left()));
    spend(refinement.steps() - before);
    return cost;
  }
}
