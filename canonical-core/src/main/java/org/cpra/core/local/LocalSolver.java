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
import org.cpra.core.certify.CertificateSearch;
import org.cpra.core.internal.descent.Incumbent;
import org.cpra.core.internal.descent.LocalDescent;
import org.cpra.core.internal.descent.PointSearch;
import org.cpra.core.internal.descent.SolverResult;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.PrimalDual;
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
  public Result solve(CanonicalProblem problem, SolverOptions options) {
    SolveContext context = new SolveContext(options);
    Scaling scaling = Scaling.of(problem, context);
    CanonicalProblem scaled = scaling.problem();
    CertificateSearch inner = new CertificateSearch(scaled, context);
    Optional<double[]> interior =
        inner
            .interior(CompiledProblem.of(scaled))
            .filter(sigma -> inner.attempt(sigma).isPresent());
    double[] y =
        interior.isPresent() ? inner.checker().minimizer() : new double[problem.variables()];
    PrimalDual first =
        scaling.restore(PrimalDual.of(problem, y, interior.orElseGet(scaled.function()::interior)));
    Start start = context.start(problem).orElseGet(() -> Start.at(first.x()));
    Incumbent incumbent = new Incumbent(problem, context, Optional.of(scaling), start.x());
    incumbent.offer(start.x());
    PointSearch search =
        new PointSearch(
            incumbent, scaling, interior.isPresent() ? List.of(first.sigma()) : List.of());
    search
        .descent()
        .report(
            (steps, value, residual) ->
                context.report(name(), steps, scaling.restoreValue(value), Double.NaN, residual));
    LocalDescent.Ending end =
        search.descend(start, options.iterationLimit(), false, context.start(problem).isPresent());
    search.take(end);
    return SolverResult.of(
        new SolverResult.Attempt(
            name(), false, search.restore(end.x(), end.sigma()), end.termination(), end.steps(), 0),
        incumbent,
        context);
  }
}
