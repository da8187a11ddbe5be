package org.cpra.core.spi;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.Termination;
import org.cpra.core.Termination.Reason;
import org.cpra.core.internal.descent.Incumbent;
import org.cpra.core.internal.descent.PointSearch;
import org.cpra.core.internal.descent.SolverResult;
import org.cpra.core.internal.presolve.Scaling;

/**
 * Makes a solver's {@link Result}. It rounds the point and descends from it, checks every
 * certificate on the problem as it was given, and decides the status. So a solver cannot claim more
 * than is proved.
 */
public final class ResultBuilder {
  // Whoever allows fewer iterations than this wants to see the iterate, and not a descent from it.
  private static final int SHORT_RUN = 100;

  private final Solver solver;
  private final CanonicalProblem problem;
  private final SolveContext context;
  private final Optional<Presolve> presolve;
  private Optional<Certificate> certificate = Optional.empty();
  private Optional<double[]> interior = Optional.empty();
  private boolean relaxed;
  private boolean descent = true;
  private int iterations;
  private int safeguardSteps;

  /**
   * For a solver that worked on the problem itself. The context supplies the time, the back end and
   * the warnings.
   */
  public ResultBuilder(Solver solver, CanonicalProblem problem, SolveContext context) {
    this(solver, problem, context, Optional.empty());
  }

  /** For a solver that worked on a presolved problem, in whose terms it hands everything over. */
  public ResultBuilder(Solver solver, Presolve presolve) {
    this(solver, presolve.original, presolve.outer, Optional.of(presolve));
  }

  private ResultBuilder(
      Solver solver, CanonicalProblem problem, SolveContext context, Optional<Presolve> presolve) {
    this.solver = solver;
    this.problem = problem;
    this.context = context;
    this.presolve = presolve;
    relaxed = solver.capabilities().contains(Solver.Capability.RELAXATION);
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
    certificate = best;
    return this;
  }

  /** A σ with G(σ) ≻ 0, toward which one at the edge of the cone can be moved. */
  public ResultBuilder interior(Optional<double[]> sigma) {
    interior = sigma;
    return this;
  }

  /**
   * Whether converging gave a bound rather than a critical point, so that an open gap is a duality
   * gap. By default, whether the solver declares {@link Solver.Capability#RELAXATION}.
   */
  public ResultBuilder relaxed(boolean isRelaxed) {
    relaxed = isRelaxed;
    return this;
  }

  /** Leaves out the descents, for a point that needs none. */
  public ResultBuilder withoutDescent() {
    descent = false;
    return this;
  }

  /** The result of a method that stopped at that point, for that reason. */
  public Result build(PrimalDual end, Termination termination) {
    presolve.ifPresent(
        step -> context.absorb(step.context().warnings(), step.context().backendName()));
    PrimalDual last = restore(end);
    Optional<Scaling> scaling = presolve.flatMap(step -> step.scaling);
    Incumbent incumbent = new Incumbent(problem, context, scaling, last.x());
    incumbent.offerPrincipal(last);
    context.start(problem).ifPresent(start -> incumbent.offer(start.x()));

    boolean descends =
        descent
            && context.options().descent()
            && !context.shouldStop()
            && !(termination.reason() == Reason.ITERATION_LIMIT && iterations < SHORT_RUN);
    if (scaling.isEmpty()) {
      certificate.ifPresent(incumbent.search()::offer);
    }
    if (descends && problem.hasUnitRows() && problem.copies() == 1) {
      PointSearch.roundDraws(incumbent, last);
    } else if (descends || scaling.isPresent()) {
      List<double[]> inward =
          Stream.concat(certificate.map(Certificate::sigma).stream(), interior.stream())
              .map(sigma -> restore(new PrimalDual(end.x(), sigma, end.lifting())).sigma())
              .toList();
      PointSearch search =
          new PointSearch(incumbent, scaling.orElseGet(() -> Scaling.of(problem, context)), inward);
      search.weigh(last, scaling.isPresent() && certificate.isPresent());
      if (descends) {
        search.search(last, context.start(problem));
      }
    }
    return SolverResult.of(
        new SolverResult.Attempt(
            solver.name(), relaxed, last, termination, iterations, safeguardSteps),
        incumbent,
        context);
  }

  private PrimalDual restore(PrimalDual point) {
    return presolve.map(step -> step.restore(point)).orElse(point);
  }
}
