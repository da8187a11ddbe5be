package org.cpra.global;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Progress;
import org.cpra.core.Proof;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.internal.program.Original;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.search.GlobalSearch;
import org.cpra.global.internal.search.Plugins;
import org.cpra.global.internal.search.Root;
import org.jspecify.annotations.Nullable;

/**
 * Solves any canonical problem to proved global optimality, by spatial and integer branch and bound
 * (Tawarmalani and Sahinidis, Math. Program. 103, 2005). A node is a box, and its bound is a
 * checked certificate: multipliers for the problem's measures, and for {@link Cut}s as further
 * ones.
 *
 * <p>The time can grow exponentially. It suits some tens to a few hundred variables in non-convex
 * terms. It never assumes a bound that it cannot prove, so where variables have no finite range it
 * may end with an open gap. A result's {@code iterations} are its nodes; its {@code bound} is the
 * whole tree's, and its {@code certificate} the best that a single σ gave.
 */
public final class GlobalSolver implements Solver {

  /**
   * The stage of its {@link Progress}, in which the iteration counts nodes and the residual is the
   * gap.
   */
  public static final String STAGE = "nodes";

  private final Parameters parameters;
  private final Plugins plugins;
  private final @Nullable Checkpoint checkpoint;

  /** With the built-in cuts, heuristics and branching alone. */
  public GlobalSolver() {
    this(Settings.defaults(), new Plugins(List.of(), List.of(), List.of()), null);
  }

  private GlobalSolver(Parameters parameters, Plugins plugins, @Nullable Checkpoint checkpoint) {
    this.checkpoint = checkpoint;
    this.parameters = parameters;
    this.plugins = plugins;
  }

  @Override
  public String name() {
    return "global";
  }

  @Override
  public Set<Capability> capabilities() {
    return Set.of(Capability.GLOBAL);
  }

  @Override
  public Map<String, String> parameters() {
    return parameters.asMap();
  }

  @Override
  public GlobalSolver with(String parameter, String value) {
    return new GlobalSolver(parameters.with(parameter, value), plugins, checkpoint);
  }

  /** A copy that also asks this for cuts. */
  public GlobalSolver withSeparator(Separator separator) {
    return with(new Plugins(List.of(separator), List.of(), List.of()));
  }

  /** A copy that also asks this for points. */
  public GlobalSolver withHeuristic(Heuristic heuristic) {
    return with(new Plugins(List.of(), List.of(heuristic), List.of()));
  }

  /** A copy that asks this where to branch, after any earlier rule and before its own. */
  public GlobalSolver withBranchingRule(BranchingRule rule) {
    return with(new Plugins(List.of(), List.of(), List.of(rule)));
  }

  /**
   * A copy that keeps its search there, and goes on from what it finds there. Limits and counts of
   * nodes are then for each run. A folder of another problem, tolerance or setting is refused by an
   * {@link org.cpra.io.InputException}.
   */
  public GlobalSolver withCheckpoint(Checkpoint place) {
    return new GlobalSolver(parameters, plugins, place);
  }

  private GlobalSolver with(Plugins more) {
    return new GlobalSolver(parameters, plugins.plus(more), checkpoint);
  }

  /** Any solver's certificate as a proof, whose bound may be a little weaker. */
  public static Optional<Proof> proofOf(
      CanonicalProblem problem, Certificate certificate, SolverOptions options) {
    return Root.proofOf(
        Original.unsealed(problem), certificate, new SolveContext(options.withProof(true)));
  }

  /** Any solver's result as a proof: its own, or its certificate or its path, with its point. */
  public static Optional<Proof> proofOfResult(
      CanonicalProblem problem, Result result, SolverOptions options) {
    return result
        .proof()
        .or(
            () ->
                Root.proofOf(
                    Original.unsealed(problem), result, new SolveContext(options.withProof(true))));
  }

  @Override
  public Optional<String> obstacle(CanonicalProblem problem) {
    return Optional.empty();
  }

  @Override
  public Result solve(CanonicalProblem problem, SolverOptions options) {
    return new GlobalSearch(
            Original.unsealed(problem),
            new Settings(parameters),
            plugins,
            checkpoint,
            new SolveContext(options))
        .run(name());
  }
}
