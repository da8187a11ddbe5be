package org.cpra.core.internal.descent;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.Termination.Reason;
import org.cpra.core.UnboundedPath;
import org.cpra.core.Violation;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.internal.Evaluator;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.linalg.DenseMatrix;

/** A solver's result. */
public record SolverResult(
    Status status,
    String message,
    Termination termination,
    String method,
    String backend,
    int iterations,
    int safeguardSteps,
    double seconds,
    double objective,
    double[] x,
    PrimalDual last,
    Optional<Certificate> certificate,
    Optional<Violation> violation,
    Optional<UnboundedPath> unboundedPath,
    List<String> warnings)
    implements Result {
  @Override
  public double[] x() {
    return x.clone();
  }

  @Override
  public double[] relaxedX() {
    return last.x().clone();
  }

  @Override
  public double[] sigma() {
    return last.sigma().clone();
  }

  @Override
  public DenseMatrix lifting() {
    return last.lifting().copy();
  }

  @Override
  public String toString() {
    return Text.describe(this);
  }

  /**
   * How a method ended. It is {@code relaxed} if converging gave it a bound, rather than a critical
   * point.
   */
  public record Attempt(
      String method,
      boolean relaxed,
      PrimalDual last,
      Termination termination,
      int iterations,
      int safeguardSteps) {}

  /** What an incumbent comes to after that run. */
  public static Result of(Attempt run, Incumbent incumbent, SolveContext context) {
    Evaluator.Point best = incumbent.best();
    Termination termination =
        incumbent.isInfeasible()
            ? new Termination(
                Reason.INFEASIBLE, "the problem is infeasible, as the certificate proves")
            : incumbent.path().isPresent()
                ? new Termination(
                    Reason.UNBOUNDED, "the problem is unbounded, as a checked path proves")
                : run.termination;
    Optional<OptimalityTest.Gap> measured = incumbent.gap();
    OptimalityTest.Gap gap = measured.orElse(OptimalityTest.Gap.OPEN);
    String finding =
        !best.isFeasible()
            ? best.violation().orElseThrow().toString()
            : measured.isPresent()
                ? gap.toString()
                : incumbent.certificate().isPresent()
                    ? "the objective is not finite"
                    : "no bound is proved";
    context.requireProof(
        Optional.empty(),
        incumbent.certificate().stream().mapToDouble(Certificate::bound).findAny(),
        0);
    return new SolverResult(
        gap.status(unproved(run, incumbent)),
        termination.message() + "; " + finding,
        hasFailed(termination) ? gap.termination(termination) : termination,
        run.method,
        context.backendName(),
        run.iterations,
        run.safeguardSteps,
        context.seconds(),
        best.objective(),
        best.x(),
        run.last,
        incumbent.certificate(),
        best.violation(),
        incumbent.path(),
        context.warnings());
  }

  /** Such an ending is beside the point once a descent has closed the gap. */
  private static boolean hasFailed(Termination termination) {
    return EnumSet.of(
            Reason.NO_PROGRESS,
            Reason.NO_DESCENT,
            Reason.NO_INTERIOR,
            Reason.SINGULAR_SYSTEM,
            Reason.NOT_FINITE)
        .contains(termination.reason());
  }

  /** The status if the gap stays open. */
  private static Status unproved(Attempt run, Incumbent incumbent) {
    if (incumbent.isInfeasible() || incumbent.path().isPresent()) {
      return run.termination.reason() == Reason.NO_INTERIOR ? Status.NO_INTERIOR : Status.STALLED;
    }
    boolean critical = incumbent.isCritical() && incumbent.best().isFeasible();
    Status converged =
        run.relaxed && incumbent.certificate().isPresent()
            ? Status.DUALITY_GAP
            : incumbent.best().isFeasible() ? Status.CRITICAL_POINT : Status.STALLED;
    return Double.isNaN(incumbent.best().objective())
        ? Status.BREAKDOWN
        : switch (run.termination.reason()) {
          case CONVERGED, GAP_CLOSED, SEARCH_ENDED -> converged;
          case NO_PROGRESS, NO_DESCENT, INFEASIBLE, UNBOUNDED, UNSTATED -> Status.STALLED;
          case ITERATION_LIMIT, TIME_LIMIT, MEMORY_LIMIT, CANCELLED -> Status.LIMIT_REACHED;
          case NO_INTERIOR -> critical ? Status.CRITICAL_POINT : Status.NO_INTERIOR;
          case SINGULAR_SYSTEM, NOT_FINITE -> critical ? Status.CRITICAL_POINT : Status.BREAKDOWN;
        };
  }
}
