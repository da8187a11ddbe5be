package org.cpra.global.internal.search;

import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Result;
import org.cpra.core.Termination;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.internal.program.Program;
import org.cpra.core.local.LocalSolver;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.Settings;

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
    board.dual.runFirst();
    if (limit.isEmpty() && !board.isSettled()) {
      RandomStarts.run(board);
    }
    if (limit.isEmpty() && !board.isSettled()) {
      Strategy linear = new BoxFinder(board).run();
      Program program = board.root.program;
      boolean isPlain = program.isLinear() && !program.hasWhole();
      linear =
          !board.mayGoOn()
              ? linear
              : isPlain ? PlainLp.solve(board, linear) : Strengthening.of(board, linear);
      board.seekRay();
      limit = new Race(board).run(linear);
      if (isPlain && limit.isEmpty() && board.goal.hasPoint() && board.path.isEmpty()) {
        new CertificateChecker(board.problem, board.context)
            .check(board.last.sigma())
            .ifPresent(board.root::keep);
      }
    }
    if (limit.isEmpty()
        && board.mayGoOn()
        && !board.root.program.isLinear()
        && board.bound() == Double.NEGATIVE_INFINITY) {
      board.take(
          new LocalSolver().solve(board.problem, board.options(PATIENCE * board.descentSteps())));
    }
    board.report();
    return GlobalResult.of(name, board, limit);
  }
}
