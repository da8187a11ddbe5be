package org.cpra.global.internal.search;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.Certificate;
import org.cpra.core.certify.CertificateSearch;
import org.cpra.core.internal.program.Propagator;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.global.internal.lp.SumsOfSquares;
import org.cpra.global.internal.lp.Workbench;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.Separation;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.matrix.MatrixSolver;

/** Shrinks the root's domain until the variables in products have finite ranges, if it can. */
record BoxFinder(Blackboard board) {

  /** Names the definite parts of rows, and returns the linear relaxation's strategy. */
  Strategy lift() {
    Root root = board.root;
    BooleanSupplier stop = board.context::shouldStop;
    root.propagate(board.goal.cutoff());
    boolean lifts = board.settings.has("sums-of-squares");
    // All later runs would inherit a lifting that was cut short.
    boolean mayStop = !board.archive.isKept();
    SumsOfSquares.Lifted lifted =
        SumsOfSquares.of(
            root.program, root.domain, () -> !lifts || (mayStop && stop.getAsBoolean()));
    Propagator propagator = root.lift(lifted, board.goal.cutoff());
    LinearRelaxation relaxation =
        LinearRelaxation.of(
            root.program, lifted.program(), root.domain, board.settings, root.lengths, stop);
    if (board.goal.hasPoint() && !root.domain.isEmpty()) {
      relaxation = relaxation.touching(board.goal.best().x(), root.domain);
    }
    return Strategy.of(board, relaxation, propagator);
  }

  /** By the rows, by linear programs and by duality. */
  void shrink(Strategy linear) {
    Root root = board.root;
    LinearRelaxation relaxation = (LinearRelaxation) linear.relaxation();
    if (!root.domain.isEmpty() && !root.program.isDisjunctive()) {
      // The least values of the objective's own terms, which no linear program finds on open
      // ranges.
      NodeChecker.check(
              relaxation.frame(root.domain),
              relaxation.monomials(),
              new Multipliers(relaxation.program(), true))
          .applyTo(root.domain, board.goal.cutoff());
    }
    if (!root.domain.isEmpty()
        && !root.program.isDisjunctive()
        && (!root.domain.copy(root.program.variables).isFinite() || isOpen())) {
      PointFinder finder = new PointFinder(board, 0, root.domain, new Ledger(board.settings));
      Separation cuts = NodeView.separation(linear, finder, 0);
      double never = Double.POSITIVE_INFINITY;
      Relaxation.Request request =
          new Relaxation.Request(
              Relaxation.Effort.ROOT,
              board.bound(),
              never,
              board.goal.cutoff(),
              cuts,
              new Workbench());
      relaxation.solve(root.domain, request);
      root.propagate(board.goal.cutoff());
    }
    // A quotient that stays open on a finite box has a pole, which no ellipsoid can leave out.
    if (isOpen()
        && !root.program.lifts.isRelaxed()
        && IntStream.range(0, root.program.lifts.stated())
            .anyMatch(i -> root.isVast(root.domain, i))) {
      useDuality();
    }
  }

  /** The canonical dual may settle the problem, and otherwise may give an ellipsoid. */
  private void useDuality() {
    boolean affordable = board.dual.runWithoutBox();
    if (board.isSettled() || !board.goal.hasPoint() || !board.settings.has("ellipsoid")) {
      return;
    }
    Ellipsoid ellipsoid = new Ellipsoid(board);
    innerSigmas().forEach(ellipsoid::shrink);
    board.root.propagate(board.goal.cutoff());
    if (affordable && isOpen()) {
      new Ellipsoid(board).shrink(new MatrixSolver());
      board.root.propagate(board.goal.cutoff());
    }
  }

  /** Whether there is still time, and a variable in a term that is not linear has a vast range. */
  private boolean isOpen() {
    Root root = board.root;
    IntPredicate matters = i -> root.program.isCurved(i) || !root.program.penalties().isEmpty();
    return !root.domain.isEmpty()
        && !root.program.isDisjunctive()
        && !board.context.shouldStop()
        && IntStream.range(0, root.program.variables)
            .filter(matters)
            .anyMatch(i -> root.isVast(root.domain, i));
  }

  /**
   * An interior σ, and the one halfway from there to the best, whose ellipsoid is often smaller.
   */
  private List<double[]> innerSigmas() {
    Optional<double[]> interior =
        new CertificateSearch(board.problem, board.context)
            .interior(CompiledProblem.of(board.problem));
    Optional<double[]> halfway =
        board
            .root
            .certificate(board.goal)
            .map(Certificate::sigma)
            .map(best -> Vectors.scale(Vectors.plus(best, 1, interior.orElse(best)), 0.5));
    return Stream.concat(interior.stream(), halfway.stream()).toList();
  }
}
