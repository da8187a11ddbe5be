package org.cpra.core.spi;

import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.certify.OptimalityTest;

/**
 * Makes a solver's {@link Result}. It rounds the point, evaluates it and decides the status, so a
 * solver cannot claim more than its certificate proves.
 */
public final class ResultBuilder {
  private final Solver solver;
  private final CanonicalProblem problem;
  private final SolveContext context;
  private Optional<Certificate> certificate = Optional.empty();
  private int iterations;
  private int safeguardSteps;

  /** The context supplies the time, the back end and the warnings. */
  public ResultBuilder(Solver solver, CanonicalProblem problem, SolveContext context) {
    this.solver = solver;
    this.problem = problem;
    this.context = context;
  }

  /** The steps taken; none by default. */
  public ResultBuilder iterations(int count) {
    iterations = count;
    return this;
  }

  /** How many of them a safeguard took; none by default. */
  public ResultBuilder safeguardSteps(int count) {
    safeguardSteps = count;
    return this;
  }

  /**
   * The best certificate found. It is checked again unless it was checked for this very problem.
   */
  public ResultBuilder certificate(Optional<Certificate> best) {
    certificate = best.flatMap(new CertificateChecker(problem, context)::confirm);
    return this;
  }

  /** The result of a method that stopped at that point, for that reason. */
  public Result build(PrimalDual last, Termination termination) {
    Rounding.Rounded answer = Rounding.best(problem, last);
    Status status = Double.isNaN(answer.objective()) ? Status.BREAKDOWN : unproved(termination);
    String finding = certificate.isEmpty() ? "no bound is proved" : "x misses a constraint";
    if (certificate.isPresent() && Double.isFinite(answer.objective())) {
      OptimalityTest.Gap gap =
          OptimalityTest.of(problem, context.options())
              .compare(answer.objective(), certificate.get().bound());
      status = gap.status(status);
      finding = gap.toString();
    }
    return new Solution(
        status,
        termination.message() + "; " + finding,
        termination,
        solver.name(),
        context.backendName(),
        iterations,
        safeguardSteps,
        context.seconds(),
        answer.objective(),
        answer.x(),
        last,
        certificate,
        context.warnings());
  }

  /** The status if the gap stays open. */
  private Status unproved(Termination termination) {
    boolean relaxed =
        certificate.isPresent() && solver.capabilities().contains(Solver.Capability.RELAXATION);
    return switch (termination.reason()) {
      case CONVERGED, GAP_CLOSED, SEARCH_ENDED ->
          relaxed ? Status.DUALITY_GAP : Status.CRITICAL_POINT;
      case NO_PROGRESS, NO_DESCENT, UNSTATED -> Status.STALLED;
      case ITERATION_LIMIT, TIME_LIMIT, MEMORY_LIMIT, CANCELLED -> Status.LIMIT_REACHED;
      case NO_INTERIOR -> Status.NO_INTERIOR;
      case SINGULAR_SYSTEM, NOT_FINITE -> Status.BREAKDOWN;
    };
  }
}
