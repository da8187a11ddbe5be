package org.cpra.global.internal.search;

import java.util.List;
import java.util.Optional;
import org.cpra.core.Termination;

/**
 * Lets the trees take turns. Which relaxation suits a problem is hard to foresee, so the tree with
 * the better bound gets most of the work.
 */
final class Race {
  // The linear tree's first turn, and the least of any later one. Turns grow by a share of all work
  // so far.
  private static final double FIRST_TURN = 4e8;
  private static final double GROWTH = 0.2;
  // The tree that is behind gets this share of the work, times the square of the ratio of their
  // gaps.
  private static final double RIVAL_SHARE = 0.6;
  // The linear tree often starts behind and then overtakes, so it gets at least this share.
  private static final double LINEAR_SHARE = 0.06;

  private Race() {}

  /** Returns the limit that ended it, if any did. */
  static Optional<Termination> run(Blackboard board) {
    while (!board.isSettled()) {
      List<Tree> live = board.trees.stream().filter(tree -> !tree.isSpent()).toList();
      Optional<Termination> limit = board.findLimit();
      if (live.isEmpty() || limit.isPresent()) {
        return limit;
      }
      double spent = board.trees.stream().mapToDouble(tree -> tree.ledger.total()).sum();
      Tree tree = next(live.get(0), live.get(live.size() - 1), board.goal);
      double work =
          tree.nodes() == 0 && board.nodes() > 0 ? 0 : Math.max(FIRST_TURN, GROWTH * spent);
      limit = tree.run(work, board.nodeLimit() - board.nodes());
      if (limit.isPresent()) {
        return limit;
      }
    }
    return Optional.empty();
  }

  private static Tree next(Tree first, Tree second, Goal goal) {
    if (second.nodes() == 0) {
      return first.work() < Math.max(FIRST_TURN / 2, second.work()) ? first : second;
    }
    Tree leader = second.bound() > first.bound() ? second : first;
    Tree rival = leader.equals(first) ? second : first;
    double ratio =
        goal.hasPoint() ? (goal.cutoff() - leader.bound()) / (goal.cutoff() - rival.bound()) : 1;
    double share =
        rival.equals(first)
            ? Math.max(LINEAR_SHARE, RIVAL_SHARE * ratio * ratio)
            : LINEAR_SHARE * ratio * ratio;
    return rival.work() < share * leader.work() ? rival : leader;
  }
}
