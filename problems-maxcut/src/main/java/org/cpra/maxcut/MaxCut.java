package org.cpra.maxcut;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.global.Checkpoint;
import org.jspecify.annotations.Nullable;

/**
 * Finds a heavy cut and proves a bound on all cuts; QUBO and Ising models are solved as cuts.
 * Immutable, so threads may share one. It needs the matrix and low-rank solvers on the class path.
 */
public final class MaxCut {
  private static final MaxCut AUTO = new MaxCut(null);

  /** How far a run goes. */
  enum Goal {
    BOUND,
    SEARCH,
    CUT,
    PROOF
  }

  final @Nullable Solver solver;
  // Written only on a fresh copy, before anyone else sees it.
  Goal goal = Goal.CUT;
  double accuracy = Double.NaN;
  int samples = 1;
  Map<String, Integer> start = Map.of();
  @Nullable Checkpoint checkpoint;

  private MaxCut(@Nullable Solver solver) {
    this.solver = solver;
  }

  private MaxCut with(Consumer<MaxCut> change) {
    MaxCut copy = new MaxCut(solver);
    copy.goal = goal;
    copy.accuracy = accuracy;
    copy.samples = samples;
    copy.start = start;
    copy.checkpoint = checkpoint;
    change.accept(copy);
    return copy;
  }

  /**
   * Chooses the solver by size and density, rounds, and searches until the time limit or a proof.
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
    return new MaxCut(solver);
  }

  /**
   * Goes on by reductions and branch and bound, until the cut is proved best or a limit is reached.
   * Best means in the data's last decimal place, or to rounding level, unless the options set a gap
   * tolerance.
   */
  public MaxCut exact() {
    return with(copy -> copy.goal = Goal.PROOF);
  }

  /**
   * An {@link #exact} search that is kept there, and goes on from what it finds there. The options'
   * iteration limit then counts the nodes of each run. A folder of another problem or tolerance is
   * refused by an {@link org.cpra.io.InputException}.
   */
  public MaxCut withCheckpoint(Checkpoint place) {
    return exact().with(copy -> copy.checkpoint = place);
  }

  /** Spends its time on the bound; the cut is only a quick rounding. */
  public MaxCut boundOnly() {
    return with(copy -> copy.goal = Goal.BOUND);
  }

  /**
   * Spends its time on the search, and solves no relaxation. There is then no bound, unless the
   * answer is plainly optimal.
   */
  public MaxCut withoutBound() {
    return with(copy -> copy.goal = Goal.SEARCH);
  }

  /**
   * Also gives that many distinct good answers. They are the best that it met, which need not be
   * the best there are.
   */
  public MaxCut withSamples(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("the number of samples must be at least 1");
    }
    return with(copy -> copy.samples = count);
  }

  /** Starts from these sides or values, so that the answer is no worse. Some may be left out. */
  public MaxCut withStart(Map<String, Integer> values) {
    return with(copy -> copy.start = new LinkedHashMap<>(values));
  }

  /**
   * How close, relatively, the bound must come to the relaxation's value. The default is the
   * options' gap tolerance, but 8e-5 for the low-rank solver on more than 1,000 vertices.
   */
  public MaxCut withBoundAccuracy(double relative) {
    if (!(relative > 0 && relative < 1)) {
      throw new IllegalArgumentException("the accuracy must lie between 0 and 1");
    }
    return with(copy -> copy.accuracy = relative);
  }

  /** Solves a graph with the default options. */
  public Cut solve(Graph graph) {
    return solve(graph, SolverOptions.defaults());
  }

  /** The best cut found, with a bound. */
  public Cut solve(Graph graph, SolverOptions options) {
    return new MaxCutPipeline(this, Translation.of(graph), options).solve();
  }

  /** Solves a model with the default options. */
  public Assignment solve(BinaryModel model) {
    return solve(model, SolverOptions.defaults());
  }

  /** The best values found, with a bound. */
  public Assignment solve(BinaryModel model, SolverOptions options) {
    return new MaxCutPipeline(this, Translation.of(model), options).solve();
  }
}
