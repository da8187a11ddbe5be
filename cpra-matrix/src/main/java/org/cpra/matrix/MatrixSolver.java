package org.cpra.matrix;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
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

/**
 * Algorithm 1 (CPRA) of V. Latorre, <i>A Potential Reduction Method for Canonical Duality, with an
 * Application to the Sensor Network Localization Problem</i>, with matrix variables L and W, for
 * any canonical problem.
 *
 * <p>The default form, {@code form=schur}, solves the semidefinite relaxation whether or not it is
 * tight, by predictor and corrector steps through the m×m Schur complement. It takes O(N³ + m³)
 * time a step and O(N² + m²) memory, for G₀ of order N. {@code form=paper} is the five-block
 * least-squares form, which insists on L = 0 and may stall; it is for study, at small sizes.
 */
public final class MatrixSolver implements Solver {
  // A square matrix of a larger order does not fit in one Java array.
  private static final int LARGEST_DENSE_ORDER = 46_000;

  // How many matrices of G₀'s order, and of the Schur complement's, are alive during a step.
  private static final double LIVE_MATRICES = 14;
  private static final double LIVE_COMPLEMENTS = 2;

  // The arithmetic of a usual solve of about twenty steps, over N³ and over m³.
  private static final double FLOPS_BY_ORDER = 100;
  private static final double FLOPS_BY_MEASURES = 6;

  private final Parameters parameters;

  /** With the default parameters. */
  public MatrixSolver() {
    this(
        new Parameters()
            .choice("form", "schur", "paper")
            .number("gamma", "1e-4", 0, 1)
            .number("backtrack", "0.7", 0, 1)
            .number("boundary", "0.9", 0, 1)
            .number("beta", "0.2", 0, 1.0 / 3)
            .positive("eta", Parameters.AUTO)
            .positive("epsilon", "1e-16"));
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
    double order = (double) problem.variables() / problem.copies();
    double m = problem.function().size();
    if (parameters.is("form", "paper")) {
      return PaperForm.obstacle(problem);
    }
    double doubles = LIVE_MATRICES * order * order + LIVE_COMPLEMENTS * m * m;
    if (SolveContext.fits(doubles) && Math.max(order, m) <= LARGEST_DENSE_ORDER) {
      return Optional.empty();
    }
    return Optional.of(
        "the matrix method would need about "
            + Text.brief(8e-9 * doubles)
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
    Presolve presolve = Presolve.of(given, new SolveContext(options));
    CanonicalProblem problem = presolve.problem();
    SolveContext context = presolve.context();
    CompiledProblem compiled = CompiledProblem.of(problem);
    CertificateSearch search = new CertificateSearch(problem, context);
    context.backend(
        FLOPS_BY_ORDER * Math.pow(compiled.nodes(), 3)
            + FLOPS_BY_MEASURES * Math.pow(compiled.measures(), 3));
    // A certificate may leave a variable out, but the barrier needs all of G to be definite.
    Optional<double[]> interior =
        search
            .interior(compiled)
            .filter(
                sigma -> context.backend(0).cholesky(ScalarMatrices.toDense(compiled.g(sigma))));
    DoubleUnaryOperator allowedGap = OptimalityTest.of(problem, options)::allowedGap;
    PotentialReduction loop =
        new PotentialReduction(name(), parameters.get("gamma"), parameters.get("backtrack"));
    Ball.Method method =
        (rows, function, start, earlier) -> {
          Relaxation relaxation = new Relaxation(rows, function, parameters, context, allowedGap);
          return parameters.is("form", "paper") && interior.isPresent()
              ? new PaperForm(relaxation).solve(loop, start)
              : relaxation.solve(loop, start, earlier);
        };
    if (parameters.is("form", "paper") && interior.isEmpty()) {
      context.warn("the paper's form needs an interior point, so the Schur form ran");
    }
    PotentialReduction.Finish<PrimalDual> finish =
        interior.isPresent()
            ? method.solve(compiled, problem.function(), interior.get(), 0)
            : Ball.solve(problem, method, allowedGap);
    search.toward(finish.point().sigma(), interior.orElse(finish.point().sigma()));
    return new ResultBuilder(this, presolve)
        .iterations(finish.iterations())
        .safeguardSteps(finish.safeguardSteps())
        .certificate(search.best())
        .interior(interior)
        .build(finish.point(), finish.termination());
  }
}
