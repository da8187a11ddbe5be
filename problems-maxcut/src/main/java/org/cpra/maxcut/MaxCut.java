package org.cpra.maxcut;

import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.spi.SolveContext;
import org.jspecify.annotations.Nullable;

/**
 * Finds a heavy cut and proves a bound on all cuts; QUBO and Ising models are solved as cuts.
 * Immutable, so threads may share one. It needs the matrix and low-rank solvers on the class path.
 */
public final class MaxCut {
  private static final MaxCut AUTO = new MaxCut(null, Goal.CUT, Double.NaN);

  /** How far a run goes. */
  enum Goal {
    BOUND,
    CUT,
    PROOF
  }

  final @Nullable Solver solver;
  final Goal goal;
  final double accuracy;

  private MaxCut(@Nullable Solver solver, Goal goal, double accuracy) {
    this.solver = solver;
    this.goal = goal;
    this.accuracy = accuracy;
  }

  /**
   * Chooses the solver by size and density, rounds, and anneals until the time limit or a proof.
   * Without a limit it does a fixed amount of work, so that a seed gives one answer.
   */
  public static MaxCut auto() {
    return AUTO;
  }

  /**
   * One solver's relaxation, rounded by random hyperplanes and local search. A global solver stands
   * for {@link #exact}, which is the same tree search with the relaxation that suits cuts.
   */
  public static MaxCut using(Solver solver) {
    if (solver.capabilities().contains(Solver.Capability.GLOBAL)) {
      return auto().exact();
    }
    return new MaxCut(solver, Goal.CUT, Double.NaN);
  }

  /**
   * Goes on by branch and bound, until the cut is proved best or a limit is reached. Best means in
   * the data's last decimal place, or to rounding level, unless the options set a gap tolerance.
   */
  public MaxCut exact() {
    return new MaxCut(solver, Goal.PROOF, accuracy);
  }

  /** Spends its time on the bound; the cut is only a quick rounding. */
  public MaxCut boundOnly() {
    return new MaxCut(solver, Goal.BOUND, accuracy);
  }

  /**
   * How close, relatively, the bound must come to the relaxation's value. The default is the
   * options' gap tolerance, but 8e-5 for the low-rank solver on more than 1,000 vertices.
   */
  public MaxCut withBoundAccuracy(double relative) {
    if (!(relative > 0 && relative < 1)) {
      throw new IllegalArgumentException("the accuracy must lie between 0 and 1");
    }
    return new MaxCut(solver, goal, relative);
  }

  /** Solves a graph with the default options. */
  public Cut solve(Graph graph) {
    return solve(graph, SolverOptions.defaults());
  }

  /** The best cut found, with a bound. */
  public Cut solve(Graph graph, SolverOptions options) {
    return new MaxCutPipeline(this, Translation.of(graph), new SolveContext(options)).solve();
  }

  /** Solves a model with the default options. */
  public Assignment solve(BinaryModel model) {
    return solve(model, SolverOptions.defaults());
  }

  /** The best values found, with a bound. */
  public Assignment solve(BinaryModel model, SolverOptions options) {
    return new MaxCutPipeline(this, Translation.of(model), new SolveContext(options)).solve();
  }
}
