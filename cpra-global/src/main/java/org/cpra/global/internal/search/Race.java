package org.cpra.global.internal.search;

import java.util.List;
import java.util.Optional;
import org.cpra.core.Start;
import org.cpra.core.Termination;
import org.cpra.core.internal.program.Box;
import org.cpra.global.internal.sdp.SemidefiniteRelaxation;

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

  // The names of the trees in a checkpoint.
  private static final String LINEAR = "linear";
  private static final String CONES = "semidefinite";

  private final Blackboard board;
  private boolean wantsCones;

  Race(Blackboard board) {
    this.board = board;
    wantsCones =
        board.settings.allows("semidefinite")
            && !board.root.program.lifts.isRelaxed()
            && !(board.root.program.isDisjunctive() && board.settings.allows("linear"));
  }

  /** Returns the limit that ended it, if any did. */
  Optional<Termination> run(Strategy linear) {
    board.seekRay();
    Optional<Tree> cones = plantCones();
    Optional<Neighbourhoods> neighbourhoods = Optional.empty();
    if (board.settings.allows("linear") || cones.isEmpty() || board.archive.hasTree(LINEAR)) {
      Tree tree =
          new Tree(board, linear, LINEAR, Tree.box(board, LINEAR, linear.relaxation().program()));
      board.trees.add(tree);
      neighbourhoods =
          Optional.of(tree)
              .filter(own -> board.settings.has("neighbourhoods") && board.root.program.hasWhole())
              .map(Neighbourhoods::new);
      neighbourhoods
          .filter(own -> board.mayGoOn() && !board.archive.isShare())
          .ifPresent(
              own -> board.context.start(board.problem).map(Start::x).ifPresent(own::complete));
    }
    if (!board.settings.allows("linear") && cones.isEmpty() && !board.isSettled()) {
      board.context.warn(
          "the semidefinite relaxation needs products, no links, a finite box and cliques of moderate size, so the linear one ran");
    }
    cones.ifPresent(board.trees::add);
    double earlier = board.work();
    neighbourhoods.ifPresent(Neighbourhoods::startCounting);
    board.starts.ifPresent(MultiStart::startCounting);
    while (!board.isSettled()) {
      List<Tree> live = board.trees.stream().filter(tree -> !tree.isSpent()).toList();
      Optional<Termination> limit = board.findLimit().or(board.archive::attend);
      if (live.isEmpty() || limit.isPresent()) {
        return limit;
      }

      Tree tree = next(live.get(0), live.get(live.size() - 1));
      double work =
          tree.allNodes() == 0 && board.allNodes() > 0
              ? 0
              : Math.max(FIRST_TURN, GROWTH * (board.work() - earlier));
      limit = tree.run(work, board.nodeLimit() - board.nodes());
      if (limit.isPresent()) {
        return limit;
      }
      RandomStarts.resume(board);
      board.seekRay();
      board.dual.runFor(board.work());
      neighbourhoods.ifPresent(Neighbourhoods::search);
      board.starts.ifPresent(MultiStart::search);
      plantCones().ifPresent(board.trees::add);
    }
    return Optional.empty();
  }

  /** It needs a finite box, which may come only with the cutoff of a point that is found later. */
  private Optional<Tree> plantCones() {
    Root root = board.root;
    root.propagate(board.goal.cutoff());
    Box box = Tree.box(board, CONES, root.program);
    boolean isDue =
        board.archive.hasTree(CONES)
            || (box.isFinite() && !board.isSettled() && !board.archive.isShare());
    if (!wantsCones || !isDue) {
      return Optional.empty();
    }
    wantsCones = false;
    return SemidefiniteRelaxation.of(root.program, box, board.settings, board.context)
        .map(cones -> new Tree(board, Strategy.of(board, cones, root.propagator), CONES, box));
  }

  private Tree next(Tree first, Tree second) {
    Goal goal = board.goal;
    if (board.dual.isNear() && first.bound() <= second.bound()) {
      double owed = (first.allNodes() == 0 ? RootDual.ROUNDS : 1) * first.work();
      return second.allNodes() > 0 && owed < LINEAR_SHARE * second.work() ? first : second;
    }
    if (second.allNodes() == 0) {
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
