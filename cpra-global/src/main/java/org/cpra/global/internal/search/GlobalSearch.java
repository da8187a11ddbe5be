package org.cpra.global.internal.search;

import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Result;
import org.cpra.core.Termination;
import org.cpra.core.local.LocalSolver;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.sdp.SemidefiniteRelaxation;

/** The stages of one solve, in their order. Each runs only while the problem is still open. */
public final class GlobalSearch {
  // A descent may need this many times longer than it had at first, to show a path without end.
  private static final int PATIENCE = 8;

  private final Blackboard board;

  public GlobalSearch(
      CanonicalProblem problem, Settings settings, Plugins plugins, SolveContext context) {
    board = new Blackboard(problem, settings, plugins, context);
  }

  public Result run(String name) {
    Optional<Termination> limit = board.findLimit();
    if (limit.isEmpty() && !board.isSettled()) {
      RandomStarts.run(board);
    }
    if (limit.isEmpty() && !board.isSettled()) {
      plantTrees(new BoxFinder(board).run());
      limit = Race.run(board);
    }
    if (limit.isEmpty() && !board.isSettled() && board.bound() == Double.NEGATIVE_INFINITY) {
      board.take(
          new LocalSolver().solve(board.problem, board.options(PATIENCE * board.descentSteps())));
    }
    board.report();
    return GlobalResult.of(name, board, limit);
  }

  /** On the relaxations that are allowed; on the linear one also where the other cannot serve. */
  private void plantTrees(Strategy linear) {
    if (board.isSettled()) {
      return;
    }
    Root root = board.root;
    Optional<Relaxation> cones =
        board.settings.allowsSemidefinite
            ? SemidefiniteRelaxation.of(
                root.program,
                root.domain.copy(root.program.variables),
                board.settings,
                board.context::shouldStop)
            : Optional.empty();
    if (board.settings.allowsLinear || cones.isEmpty()) {
      board.trees.add(new Tree(board, linear));
    }
    if (!board.settings.allowsLinear && cones.isEmpty()) {
      board.context.warn(
          "the semidefinite relaxation needs products, a finite box and cliques of moderate size, so the linear one ran");
    }
    cones.ifPresent(
        found -> board.trees.add(new Tree(board, Strategy.of(board, found, root.propagator))));
  }
}
