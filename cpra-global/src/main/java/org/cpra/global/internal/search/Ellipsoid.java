package org.cpra.global.internal.search;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.linalg.sparse.ScalarMatrices;

/**
 * A box for a problem that states none. Any σ with G(σ) ≻ 0 gives one, since every better point
 * lies in the ellipsoid Ξ(x, σ) ≤ cutoff. A certificate for P(x) − Σ ½dᵢ(xᵢ − x̄ᵢ)², restated for P
 * itself, leaves the diagonal d, and so bounds each |xᵢ − x̄ᵢ|.
 *
 * @param box the root's, before any of its own steps
 */
record Ellipsoid(Blackboard board, Box box) {
  // The share of G's diagonal that d takes starts at a half, and falls by this factor so many
  // times.
  private static final double FALL = 8;
  private static final int TRIES = 8;
  // Each try with a solver is dear, so there are only these.
  private static final double[] SOLVED_SHARES = {1e-2, 1e-5};

  Ellipsoid(Blackboard board) {
    this(board, board.root.domain.copy(board.root.program.variables));
  }

  /** From a σ that is thought to lie inside the cone. */
  void shrink(double[] sigma) {
    double[] diagonal = ScalarMatrices.diagonal(board.problem.g(sigma));
    for (int t = 0; t < TRIES && !board.context.shouldStop(); t++) {
      double share = 0.5 / Math.pow(FALL, t);
      if (tryDiagonal(
          i -> share * diagonal[i / board.problem.copies()],
          tilted -> new CertificateChecker(tilted, board.context).check(sigma))) {
        return;
      }
    }
  }

  /** With a solver to find the σ. The objective changes by about the gap over the lengths. */
  void shrink(Solver solver) {
    double gap = board.goal.cutoff() - board.bound();
    double size = Double.isFinite(gap) ? gap : 1 + Math.abs(board.goal.cutoff());
    for (double share : SOLVED_SHARES) {
      SolverOptions options = board.options(Blackboard.ROOT_STEPS).withDescent(false);
      if (board.context.shouldStop()
          || tryDiagonal(
              i -> share * size / Math.pow(board.root.lengths[i], 2),
              tilted -> solver.solve(tilted, options).certificate())) {
        return;
      }
    }
  }

  private boolean tryDiagonal(
      IntToDoubleFunction diagonal, Function<CanonicalProblem, Optional<Certificate>> prover) {
    Root root = board.root;
    Program program = root.program;
    double[] centre = board.goal.best().x();
    Quadratic.Builder lowered = program.objective.toQuadratic(1);
    ProblemBuilder builder = CanonicalProblem.builder(box.size());
    boolean any = false;
    for (int i = 0; i < box.size(); i++) {
      double d = diagonal.applyAsDouble(i);
      if ((program.isCurved(i) || !program.penalties().isEmpty())
          && root.isVast(box, i)
          && d > Double.MIN_NORMAL
          && Double.isFinite(d * centre[i])) {
        d = Math.scalb(1.0, Math.getExponent(d));
        lowered.c(i, i, -d).b(i, -d * centre[i]);
        any = true;
      }
      int variable = i;
      board
          .problem
          .usualRange(i)
          .ifPresent(range -> builder.usualRange(variable, range[0], range[1]));
    }
    if (!any) {
      return false;
    }
    Quadratic[] measures =
        program.measures.stream().map(row -> row.toQuadratic(1).build()).toArray(Quadratic[]::new);
    CanonicalProblem tilted =
        builder.objective(lowered.build()).add(board.problem.function(), measures).build();
    Optional<Minorant> proved =
        prover
            .apply(tilted)
            .filter(found -> Double.isFinite(found.bound()))
            .flatMap(found -> root.restatement.of(tilted, found, box));
    proved.ifPresent(minorant -> minorant.applyTo(root.domain, board.goal.cutoff()));
    return proved.filter(minorant -> Double.isFinite(minorant.bound())).isPresent();
  }
}
