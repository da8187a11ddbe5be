package org.cpra.global.internal.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.matrix.MatrixSolver;
import org.cpra.matrix.internal.Prices;
import org.jspecify.annotations.Nullable;

/**
 * The canonical dual of the whole problem, by the solver {@code matrix}. Whether it has a gap
 * cannot be foreseen, so it runs once the search has spent, or is about to spend, as much as it
 * costs.
 */
final class RootDual {
  /** The linear root, with its cuts and its shrinking, costs this many first solves. */
  static final double ROUNDS = 30;

  // Loading and compiling its code takes as long as this much arithmetic.
  private static final double OVERHEAD = 5e7;
  // Without a box a search may get nowhere, so this much is worth a try.
  private static final double WITHOUT_BOX = 2e9;
  // With whole variables a tree is the better bet for this many times longer.
  private static final double WHOLE = 40;
  // A gap below this share of the objective is small.
  private static final double NEAR = 0.01;

  private final Blackboard board;
  private @Nullable Prices prices;

  // What it has proved, once it has run.
  private double bound = Double.NaN;

  RootDual(Blackboard board) {
    this.board = board;
    board.archive.keep("dual", out -> out.number(bound)).ifPresent(in -> bound = in.number());
  }

  /**
   * Where it is no dearer than the linear relaxation's root, and the products are bounded and
   * outnumber their variables. They then form cycles, of which envelopes know nothing.
   */
  void runFirst() {
    Monomials monomials = new Monomials(board.root.program);
    int[] products =
        IntStream.range(monomials.variables, monomials.size())
            .filter(m -> monomials.first(m) != monomials.second(m))
            .toArray();
    int[] factors =
        Arrays.stream(products)
            .flatMap(m -> IntStream.of(monomials.first(m), monomials.second(m)))
            .distinct()
            .toArray();
    if (products.length > factors.length
        && Arrays.stream(factors).allMatch(board.root.domain::isFinite)) {
      runFor(ROUNDS * LinearRelaxation.rootWork(monomials));
    }
  }

  /** Returns whether it has run, now or before. */
  boolean runWithoutBox() {
    runFor(reluctance() * OVERHEAD + WITHOUT_BOX);
    return !Double.isNaN(bound);
  }

  /** If it has not run, and costs no more than that. A descent from its point follows. */
  void runFor(double work) {
    Program program = board.root.program;
    double budget = work / reluctance() - OVERHEAD;
    if (!Double.isNaN(bound)
        || board.archive.isShare()
        || budget < 0
        || program.isDisjunctive()
        || program.lifts.isRelaxed()
        || !board.settings.has("root-dual")
        || !board.mayGoOn()) {
      return;
    }
    prices = prices == null ? Prices.of(board.problem) : prices;
    if (prices.least() <= budget) {
      // Left to itself it might go on to the dense form, which is not in the price.
      Solver solver =
          new MatrixSolver().with("form", prices.favoursCliques() ? "cliques" : "schur");
      Result dual =
          solver.solve(board.problem, board.options(Blackboard.ROOT_STEPS).withDescent(false));
      bound =
          board.context.shouldStop() ? Double.NaN : dual.bound().orElse(Double.NEGATIVE_INFINITY);
      board.take(dual);
      if (board.mayGoOn() && Double.isFinite(Vectors.maxAbs(dual.relaxedX()))) {
        board.descendFrom(dual.relaxedX());
      }
    }
  }

  private double reluctance() {
    return board.root.program.hasWhole() ? WHOLE : 1;
  }

  /**
   * Whether it has left a small gap, which a tree on cones is likelier to close than a linear one.
   */
  boolean isNear() {
    double best = board.goal.best().objective();
    return board.goal.hasPoint() && best - bound <= NEAR * Math.abs(best);
  }
}
