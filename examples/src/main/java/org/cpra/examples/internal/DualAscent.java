package org.cpra.examples.internal;

import java.util.Map;
import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Duality;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Termination;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.certify.CertificateSearch;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.Presolve;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.ResultBuilder;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;

/**
 * Gradient ascent on the dual function Pᵈ (Uzawa, 1958), whose gradient is Λ(x) − ∇V*(σ) at x =
 * G⁻¹F. A step costs one sparse factorization. It converges only where the best σ has G(σ) ≻ 0.
 */
public final class DualAscent implements Solver {
  private final Parameters parameters;

  /** With the default parameters. */
  public DualAscent() {
    this(new Parameters().positive("step", "1").positive("epsilon", "1e-7"));
  }

  private DualAscent(Parameters parameters) {
    this.parameters = parameters;
  }

  @Override
  public String name() {
    return "dual-ascent";
  }

  @Override
  public Map<String, String> parameters() {
    return parameters.asMap();
  }

  @Override
  public Solver with(String parameter, String value) {
    return new DualAscent(parameters.with(parameter, value));
  }

  @Override
  public Optional<String> obstacle(CanonicalProblem problem) {
    return Presolve.obstacle(problem);
  }

  @Override
  public Result solve(CanonicalProblem problem, SolverOptions options) {
    UnsuitableProblemException.check(this, problem);
    SolveContext context = new SolveContext(options);
    CertificateSearch search = new CertificateSearch(problem, context);
    ResultBuilder result = new ResultBuilder(this, problem, context);
    double[] sigma =
        search.interior(CompiledProblem.of(problem)).orElseGet(problem.function()::interior);
    double bound = search.attempt(sigma).orElse(Double.NaN);
    if (Double.isNaN(bound)) {
      return result.build(
          PrimalDual.of(problem, new double[problem.variables()], sigma),
          new Termination(Termination.Reason.NO_INTERIOR, "no interior point is known"));
    }
    double[] x = search.checker().minimizer();
    double step = parameters.get("step");
    for (int k = 0; ; k++) {
      double[] slope =
          Vectors.plus(problem.lambda(x), -1, problem.function().conjugateGradient(sigma));
      context.report(name(), k, Duality.primal(problem, x), bound, Vectors.norm(slope));
      Optional<Termination> end = test(Vectors.norm(slope), step, k, context);
      if (end.isPresent()) {
        return result
            .iterations(k)
            .certificate(search.best())
            .build(PrimalDual.of(problem, x, sigma), end.get());
      }
      double[] trial = Vectors.plus(sigma, step, slope);
      double proved = search.attempt(trial).orElse(Double.NEGATIVE_INFINITY);
      step *= proved > bound ? 2 : 0.25;
      if (proved > bound) {
        sigma = trial;
        bound = proved;
        x = search.checker().minimizer();
      }
    }
  }

  private Optional<Termination> test(double residual, double step, int k, SolveContext context) {
    double epsilon = parameters.get("epsilon");
    if (residual <= epsilon) {
      return Optional.of(Termination.converged(residual, epsilon));
    }
    return step > Math.ulp(parameters.get("step"))
        ? context.limitReached(k)
        : Optional.of(
            new Termination(
                Termination.Reason.NO_DESCENT, residual, epsilon, "no step raises the bound"));
  }
}
