package org.cpra.matrix;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.certify.CertificateSearch;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.Presolve;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.ResultBuilder;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.matrix.internal.CliqueForm;
import org.cpra.matrix.internal.Prices;
import org.cpra.matrix.internal.Steering;

/**
 * Algorithm 1 (CPRA) of V. Latorre, <i>A Potential Reduction Method for Canonical Duality, with an
 * Application to the Sensor Network Localization Problem</i>, with matrix variables L and W, for
 * any canonical problem.
 *
 * <p>It solves the semidefinite relaxation whether or not that is tight, by predictor and corrector
 * steps, in the cheaper of two forms. {@code form=schur} goes through the m×m Schur complement, in
 * O(N³ + m³) time a step and O(N² + m²) memory, for G₀ of order N. {@code form=cliques} has a cone
 * for each clique of G₀'s pattern, and a sparse Newton system. {@code form=paper} is the five-block
 * least-squares form, which insists on L = 0 and may stall; it is for study, at small sizes.
 */
public final class MatrixSolver implements Solver {
  // Small problems are solved well past the gap tolerance, which buys digits of x for nothing.
  private static final int SMALL = 300;
  private static final double SMALL_TOLERANCE = 1e-3;

  // A large one is solved to half the gap, which leaves the other half to rounding x.
  private static final double LARGE_TOLERANCE = 0.5;

  // On cliques the residuals cost the bound something too, and a further step costs little.
  private static final double SPARSE_TOLERANCE = 0.02;

  private final Parameters parameters;

  /** With the default parameters. */
  public MatrixSolver() {
    this(Steering.DEFAULTS);
  }

  private MatrixSolver(Parameters parameters) {
    this.parameters = parameters;
  }

  @Override
  public String name() {
    return "matrix";
  }

  @Override
  public Set<Capability> capabilities() {
    return parameters.is("form", "paper") ? Set.of() : Set.of(Capability.RELAXATION);
  }

  @Override
  public Map<String, String> parameters() {
    return parameters.asMap();
  }

  @Override
  public MatrixSolver with(String parameter, String value) {
    return new MatrixSolver(parameters.with(parameter, value));
  }

  @Override
  public Optional<String> obstacle(CanonicalProblem problem) {
    if (Presolve.obstacle(problem).isPresent()) {
      return Presolve.obstacle(problem);
    }
    double order = (double) problem.variables() / problem.copies();
    double m = problem.function().size();
    if (parameters.is("form", "paper")) {
      return PaperForm.obstacle(problem);
    }
    Prices prices = Prices.of(problem);
    if (Double.isFinite(prices.dense())
        || (Double.isFinite(prices.sparse()) && !parameters.is("form", "schur"))) {
      return Optional.empty();
    }
    return Optional.of(
        "the matrix method would need about "
            + Text.brief(8e-9 * Prices.denseDoubles(order, m))
            + " GB for dense matrices of order "
            + (long) order
            + " and "
            + (long) m
            + ", and has "
            + Text.brief(1e-9 * Runtime.getRuntime().maxMemory())
            + " GB; use the lowrank method");
  }

  @Override
  public Result solve(CanonicalProblem given, SolverOptions options) {
    UnsuitableProblemException.check(this, given);
    SolveContext context = new SolveContext(options);
    boolean isChosen = parameters.is("form", "cliques");
    if (!isChosen
        && !(parameters.is("form", Parameters.AUTO) && Prices.of(given).favoursCliques())) {
      return solveDense(Presolve.of(given, context));
    }
    Presolve sparse = Presolve.sparse(given, context);
    Optional<CliqueForm> form =
        CliqueForm.of(sparse.problem(), CompiledProblem.of(sparse.problem()));
    if (form.isEmpty()) {
      context.warn("the cliques are too large, so the Schur form ran");
      return solveDense(Presolve.of(given, context));
    }
    Result result = solveSparse(sparse, form.get());
    if (isChosen || result.status() != Status.DUALITY_GAP) {
      return result;
    }
    // Substituting linear equalities fills the pattern in, but makes the relaxation stronger.
    Presolve dense = Presolve.of(given, context);
    Result second =
        dense.problem().variables() < sparse.problem().variables() ? solveDense(dense) : result;
    return second.bound().orElse(Double.NEGATIVE_INFINITY) > result.bound().orElseThrow()
        ? second
        : result;
  }

  private Steering steering(Presolve presolve, double share) {
    return new Steering(
        parameters,
        OptimalityTest.of(presolve.problem(), presolve.context().options())::allowedGap,
        share);
  }

  private Result solveSparse(Presolve presolve, CliqueForm form) {
    PotentialReduction.Finish<PrimalDual> finish =
        form.solve(steering(presolve, SPARSE_TOLERANCE), presolve.context());
    CertificateSearch search = new CertificateSearch(presolve.problem(), presolve.context());
    return result(
        presolve, finish, search, search.interior(CompiledProblem.of(presolve.problem())));
  }

  private Result solveDense(Presolve presolve) {
    CanonicalProblem problem = presolve.problem();
    SolveContext context = presolve.context();
    CompiledProblem compiled = CompiledProblem.of(problem);
    CertificateSearch search = new CertificateSearch(problem, context);
    context.backend(Prices.denseFlops(compiled.nodes(), compiled.measures()));
    // A certificate may leave a variable out, but the barrier needs all of G to be definite.
    Optional<double[]> interior =
        search
            .interior(compiled)
            .filter(
                sigma -> context.backend(0).cholesky(ScalarMatrices.toDense(compiled.g(sigma))));
    Steering steering =
        steering(presolve, compiled.nodes() > SMALL ? LARGE_TOLERANCE : SMALL_TOLERANCE);
    Ball.Method method =
        (rows, function, start, earlier) -> {
          Relaxation relaxation = new Relaxation(rows, function, steering, context);
          return parameters.is("form", "paper") && interior.isPresent()
              ? new PaperForm(relaxation).solve(start)
              : relaxation.solve(start, earlier);
        };
    if (parameters.is("form", "paper") && interior.isEmpty()) {
      context.warn("the paper's form needs an interior point, so the Schur form ran");
    }
    PotentialReduction.Finish<PrimalDual> finish =
        interior.isPresent()
            ? method.solve(compiled, problem.function(), interior.get(), 0)
            : Ball.solve(problem, method, steering.allowedGap());
    return result(presolve, finish, search, interior);
  }

  private Result result(
      Presolve presolve,
      PotentialReduction.Finish<PrimalDual> finish,
      CertificateSearch search,
      Optional<double[]> interior) {
    search.toward(finish.point().sigma(), interior.orElse(finish.point().sigma()));
    return new ResultBuilder(this, presolve)
        .iterations(finish.iterations())
        .safeguardSteps(finish.safeguardSteps())
        .certificate(search.best())
        .interior(interior)
        .build(finish.point(), finish.termination());
  }
}
