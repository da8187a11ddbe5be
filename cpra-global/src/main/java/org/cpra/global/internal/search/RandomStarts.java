package org.cpra.global.internal.search;

import java.util.List;
import java.util.SplittableRandom;
import org.cpra.core.internal.program.Box;
import org.cpra.core.spi.Candidate;
import org.cpra.global.Formulation;
import org.cpra.global.Heuristic;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.relaxation.LiftedRows;
import org.cpra.global.internal.relaxation.RelaxedPoint;

/**
 * Runs the heuristics from random points of the box. Most small problems are settled by their root,
 * so in a finite box the starts after the first point wait until the trees have had a turn.
 */
final class RandomStarts {
  // They end after about this much arithmetic.
  private static final double MOST_WORK = 1e8;

  // With so few monomials, the linear root takes no longer than the starts would.
  private static final int SMALL = 300;

  private RandomStarts() {}

  /** Before any relaxation. */
  static void begin(Blackboard board) {
    Root root = board.root;
    run(
        board,
        (root.domain.isFinite() || root.program.hasWhole())
            && new Monomials(root.program).size() <= SMALL
            && !board.context.options().hasIterationLimit());
  }

  /** Those that have waited. */
  static void resume(Blackboard board) {
    if (board.startsWait && board.mayGoOn()) {
      run(board, false);
    }
  }

  private static void run(Blackboard board, boolean mayWait) {
    // On linear rows, a linear program is a better start than any random point.
    if (board.root.domain.isEmpty() || board.root.program.isDisjunctive()) {
      return;
    }
    Candidate first = board.goal.best();
    board.starts.ifPresentOrElse(MultiStart::begin, () -> runHeuristics(board, first, mayWait));
    Candidate best = board.goal.best();
    board
        .starts
        .filter(any -> board.goal.hasPoint())
        .ifPresent(any -> board.root.measureBy(best.x()));
    // The best point's own σ proves it, wherever the canonical dual has no gap.
    if (board.goal.hasPoint()
        && !board.root.program.lifts.isRelaxed()
        && !(best.objective() >= first.objective() - board.goal.test().absolute())) {
      board.descendFrom(best.x());
    }
  }

  private static void runHeuristics(Blackboard board, Candidate first, boolean mayWait) {
    board.startsWait = mayWait;
    if (mayWait && board.goal.hasPoint()) {
      return;
    }
    Root root = board.root;
    Box box = root.domain;
    Monomials monomials = new Monomials(root.program);
    Formulation formulation = Strategy.describe(root.program, root.program, monomials);
    List<Heuristic> heuristics = board.plugins.allHeuristics(formulation, board.settings);
    LiftedRows rows =
        new LiftedRows(new Frame(root.program, box, root.lengths), monomials, monomials.size());
    SplittableRandom random = new SplittableRandom(board.context.options().seed());
    PointFinder finder = new PointFinder(board, 0, box, new Ledger(board.settings));
    int starts = board.settings.count("starts");
    for (int t = 0;
        t < starts
            && finder.ledger.total() < MOST_WORK
            && !board.context.shouldStop()
            && !(mayWait && finder.goal.hasPoint());
        t++) {
      double[] x = first.x();
      for (int i = 0; i < x.length; i++) {
        double near = x[i] + 2 * root.lengths[i] * random.nextGaussian();
        x[i] =
            box.clip(
                i, root.isVast(box, i) ? near : box.lower(i) + box.width(i) * random.nextDouble());
      }

      finder.run(
          heuristics,
          new NodeView(formulation, finder, RelaxedPoint.at(rows, x), box, 0, null, null),
          random);
    }
    board.startsWait &= finder.goal.hasPoint();
    board.goal = finder.goal;
  }
}
