package org.cpra.global.internal.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.Result;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.matrix.MatrixSolver;
import org.cpra.matrix.internal.Prices;

/**
 * The canonical dual of the whole problem, by the solver {@code matrix}. Whether it has a gap
 * cannot be foreseen, so it runs once the search has spent, or is about to spend, as much as it
 * costs.
 */
final class RootDual {
  // Loading and compiling its code takes as long as this much arithmetic.
  private static final double OVERHEAD = 2e7;
  // Without a box a search may get nowhere, so this much is worth a try.
  private static final double WITHOUT_BOX = 2e9;
  // With whole variables a tree is the better bet for this many times longer.
  private static final double WHOLE = 20;

  // The linear root, with its cuts and its shrinking, costs this many first solves.
  static final double ROUNDS = 30;

  // A gap below this share of the objective is small.
  private static final double NEAR = 0.01;

  private final Blackboard board;
  private double price = Double.NaN;
  private MatrixSolver solver = new MatrixSolver();
  private boolean hasRun;
  private double bound = Double.NEGATIVE_INFINITY;

  RootDual(Blackboard board) {
    this.board = board;
  }

  /**
   * Where it is no dearer than the linear relaxation's root, and the products outnumber their
   * variables. They then form cycles, of which envelopes know nothing.
   */
  void runFirst() {
    Monomials monomials = new Monomials(board.root.program);
    int[] products =
        IntStream.range(monomials.variables, monomials.size())
            .filter(m -> monomials.first(m) != monomials.second(m))
            .toArray();
    if (products.length
        > Arrays.stream(products)
            .flatMap(m -> IntStream.of(monomials.first(m), monomials.second(m)))
            .distinct()
            .count()) {
      runFor(ROUNDS * LinearRelaxation.rootWork(monomials));
    }
  }

  /** Returns whether it has run, now or before. */
  boolean runWithoutBox() {
    if (isDue(WITHOUT_BOX)) {
      board.take(solve(true));
    }
    return hasRun;
  }

  /** If it has not run, and costs no more than that. */
  void runFor(double work) {
    if (isDue(work)) {
      Result dual = solve(!board.goal.hasPoint());
      board.take(dual);
      bound = dual.bound().orElse(bound);
      if (board.mayGoOn() && dual.bound().isPresent()) {
        board.descendFrom(dual.relaxedX());
      }
    }
  }

  /**
   * Whether it has left a small gap, which a tree on cones is likelier to close than a linear one.
   */
  boolean isNear() {
    double best = board.goal.best().objective();
    return board.goal.hasPoint() && best - bound <= NEAR * Math.abs(best);
  }

  private Result solve(boolean seeksPoints) {
    hasRun = true;
    return solver.solve(
        board.problem, board.options(Blackboard.ROOT_STEPS).withDescent(seeksPoints));
  }

  private boolean isDue(double work) {
    Program program = board.root.program;
    if (hasRun
        || work < OVERHEAD
        || program.isLinear()
        || !board.settings.has("root-dual")
        || !board.mayGoOn()) {
      return false;
    }
    if (Double.isNaN(price)) {
      Prices prices = Prices.of(board.problem);
      price = (program.hasWhole() ? WHOLE : 1) * (OVERHEAD + prices.least());
      // Left to itself it might go on to the dense form, which is not in the price.
      solver = prices.favoursCliques() ? solver.with("form", "cliques") : solver;
    }
    return price <= work;
  }
}
