package org.cpra.core.local;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.Termination;
import org.cpra.core.certify.CertificateSearch;
import org.cpra.core.internal.descent.Incumbent;
import org.cpra.core.internal.descent.LocalDescent;
import org.cpra.core.internal.descent.PointSearch;
import org.cpra.core.internal.descent.SolverResult;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.core.internal.program.Original;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.Row;
import org.cpra.core.spi.SolveContext;

/**
 * A sparse second-order descent to a KKT point of any canonical problem, by the primal-dual
 * interior method of Wächter and Biegler (Math. Program. 106, 2006). The method of multipliers
 * (Birgin and Martínez, <i>Practical Augmented Lagrangian Methods</i>, 2014) restores feasibility,
 * and takes over where that fails. It begins at the options' start; without one, at x = G⁻¹F for an
 * interior σ, or at the problem's centre.
 *
 * <p>A step costs one sparse factorization. The point is only locally best, but its σ is checked,
 * so a global optimum with G(σ) ≻ 0 is proved at once. Whole variables are rounded and then held.
 */
public final class LocalSolver implements Solver {

  // Natural lengths spread only a few rows far, so a larger problem is first tried in the user's
  // own units.
  private static final int SMALL = 100;

  // The first of two frames gets this share of the steps, unless they are too few to share.
  private static final double FIRST_SHARE = 0.6;
  private static final int FEW_STEPS = 100;

  /** It has no parameters. */
  public LocalSolver() {}

  @Override
  public String name() {
    return "local";
  }

  @Override
  public Set<Capability> capabilities() {
    return Set.of(Capability.CRITICAL_POINT);
  }

  @Override
  public Map<String, String> parameters() {
    return Map.of();
  }

  @Override
  public LocalSolver with(String parameter, String value) {
    throw new IllegalArgumentException(
        "unknown parameter '" + parameter + "'; the local method has none");
  }

  @Override
  public Optional<String> obstacle(CanonicalProblem problem) {
    return Optional.empty();
  }

  @Override
  public Result solve(CanonicalProblem given, SolverOptions options) {
    CanonicalProblem problem = Original.unsealed(given);
    SolveContext context = new SolveContext(options);
    Program program = Program.of(problem);
    int limit = options.iterationLimit();
    boolean hasTwoFrames =
        limit >= FEW_STEPS
            && !program.hasWhole()
            && !program.lifts.isRelaxed()
            && program.rows.stream().anyMatch(Row::isConstraint);
    boolean isPlain = hasTwoFrames && problem.variables() > SMALL;
    Framed first = Framed.of(problem, isPlain, context);
    Incumbent incumbent =
        new Incumbent(problem, context, Optional.of(first.scaling), first.start.x());
    SolverResult.Attempt attempt =
        descend(first, incumbent, hasTwoFrames ? (int) (FIRST_SHARE * limit) : limit, 0, context);
    boolean hasConverged =
        attempt.termination().reason() == Termination.Reason.CONVERGED
            && incumbent.best().isFeasible();
    if (hasTwoFrames && !hasConverged && !incumbent.isSettled() && !context.shouldStop()) {
      attempt =
          descend(
              Framed.of(problem, !isPlain, context),
              incumbent,
              limit,
              attempt.iterations(),
              context);
    }
    return SolverResult.of(attempt, incumbent, context);
  }

  /** A scaling, and what it suggests: a start, and perhaps an interior σ. */
  private record Framed(Scaling scaling, Start start, boolean isGiven, List<double[]> inward) {
    static Framed of(CanonicalProblem problem, boolean isPlain, SolveContext context) {
      Scaling scaling = isPlain ? Scaling.plain(problem) : Scaling.of(problem, context);
      CanonicalProblem scaled = scaling.problem();
      CertificateSearch inner = new CertificateSearch(scaled, context);
      Optional<double[]> interior =
          inner
              .interior(CompiledProblem.of(scaled))
              .filter(sigma -> inner.attempt(sigma).isPresent());
      double[] y =
          interior.isPresent() ? inner.checker().minimizer() : new double[problem.variables()];
      PrimalDual first =
          scaling.restore(
              PrimalDual.of(problem, y, interior.orElseGet(scaled.function()::interior)));
      Optional<Start> given = context.start(problem);
      return new Framed(
          scaling,
          given.orElseGet(() -> Start.at(first.x())),
          given.isPresent(),
          interior.isPresent() ? List.of(first.sigma()) : List.of());
    }
  }

  private SolverResult.Attempt descend(
      Framed frame, Incumbent incumbent, int limit, int spent, SolveContext context) {
    incumbent.offer(frame.start.x());
    PointSearch search = new PointSearch(incumbent, frame.scaling, frame.inward);
    search
        .descent()
        .report(
            (steps, value, residual) ->
                context.report(
                    name(),
                    spent + steps,
                    frame.scaling.restoreValue(value),
                    Double.NaN,
                    residual));
    LocalDescent.Ending end = search.descend(frame.start, limit - spent, false, frame.isGiven);
    search.take(end);
    Termination ending = end.termination();
    return new SolverResult.Attempt(
        name(),
        false,
        search.restore(end.x(), end.sigma()),
        ending.reason() == Termination.Reason.ITERATION_LIMIT
            ? new Termination(ending.reason(), spent + end.steps(), limit, ending.message())
            : ending,
        spent + end.steps(),
        0);
  }
}
