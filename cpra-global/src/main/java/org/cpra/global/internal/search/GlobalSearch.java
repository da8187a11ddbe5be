package org.cpra.global.internal.search;

import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Result;
import org.cpra.core.Termination;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.local.LocalSolver;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.Checkpoint;
import org.cpra.global.internal.Settings;
import org.jspecify.annotations.Nullable;

/** The stages of one solve, in their order. Each runs only while the problem is still open. */
public final class GlobalSearch {
  // A descent may need this many times longer than it had at first, to show a path without end.
  private static final int PATIENCE = 8;

  private final Blackboard board;

  public GlobalSearch(
      CanonicalProblem problem,
      Settings settings,
      Plugins plugins,
      @Nullable Checkpoint checkpoint,
      SolveContext context) {
    board = new Blackboard(problem, settings, plugins, checkpoint, context);
  }

  public Result run(String name) {
    Preparation preparation = board.preparation;
    Optional<Strategy> linear = preparation.run();
    Optional<Termination> limit = board.isSettled() ? Optional.empty() : board.findLimit();
    if (linear.isPresent()) {
      limit = new Race(board).run(linear.get());
      if (preparation.isPlain()
          && limit.isEmpty()
          && board.goal.hasPoint()
          && board.path.isEmpty()) {
        new CertificateChecker(board.problem, board.context)
            .check(board.last.sigma())
            .ifPresent(board.root::keep);
      }
    }
    limit = board.isSettled() ? limit : limit.or(board.archive::endOfShare);
    if (limit.isEmpty()
        && board.mayGoOn()
        && !board.root.program.isDisjunctive()
        && board.bound() == Double.NEGATIVE_INFINITY) {
      board.take(
          new LocalSolver().solve(board.problem, board.options(PATIENCE * board.descentSteps())));
    }
    board.report();
    return GlobalResult.of(name, board, limit);
  }
}
