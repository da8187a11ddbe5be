package org.cpra.linear;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.Presolve;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.ResultBuilder;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.linalg.sparse.Vectors;

/**
 * Algorithm 2 (CPRAS) of V. Latorre, <i>A Potential Reduction Method for Canonical Duality, with an
 * Application to the Sensor Network Localization Problem</i>. It replaces G(σ) ⪰ 0 by the bounds σ
 * ≥ ℓ − δ that a problem declares, and shrinks δ while it drives ∇Ξ to zero.
 *
 * <p>An iteration costs one sparse factorization of order 2n. That form finds a critical point,
 * which need not be a minimum, and it can stall. In either case the {@link MonotoneForm} goes on.
 * Without declared bounds ℓ, every Cₖ must be positive semidefinite. The manual's method page lists
 * the parameters.
 */
public final class LinearSolver implements Solver {
  private static final double ANY = Double.POSITIVE_INFINITY;

  // At the floor G may be singular; this share of σ's size above it is clear of rounding.
  private static final double ABOVE_FLOOR = 1e-7;

  // On a scaled fit, a σ within this share of the first δ below the floor is the data's noise. The
  // monotone form would only find a worse x there, and a bound near zero.
  private static final double NOISE = 0.02;

  private final Parameters parameters;

  /** With the default parameters. */
  public LinearSolver() {
    this(
        new Parameters()
            .choice("direction", "exact", "lsqr")
            .number("x0", Parameters.AUTO, -ANY, ANY)
            .positive("sigma0", "10")
            .positive("lambda0", "10")
            .positive("w0", "20")
            .positive("delta0", Parameters.AUTO)
            .number("beta", "0.03", 0, 1)
            .number("gamma1", "1e-4", 0, 1)
            .number("gamma2", "0.9", 0, 1)
            .number("backtrack", "0.5", 0, 1)
            .number("boundary", "0.99", 0, 1)
            .positive("eta", Parameters.AUTO)
            .positive("epsilon", "1e-14")
            .number("lsqr-tolerance", "1e-10", 0, 1)
            .positive("lsqr-limit", "20000"));
  }

  private LinearSolver(Parameters parameters) {
    this.parameters = parameters;
  }

  @Override
  public String name() {
    return "linear";
  }

  @Override
  public Set<Capability> capabilities() {
    return Set.of(Capability.CRITICAL_POINT, Capability.SQUARES);
  }

  @Override
  public Map<String, String> parameters() {
    return parameters.asMap();
  }

  @Override
  public LinearSolver with(String parameter, String value) {
    return new LinearSolver(parameters.with(parameter, value));
  }

  @Override
  public Optional<String> obstacle(CanonicalProblem problem) {
    if (Presolve.obstacle(problem).isPresent()) {
      return Presolve.obstacle(problem);
    }
    if (problem.sigmaFloor().isPresent()) {
      return Optional.empty();
    }
    CanonicalProblem presolved =
        Presolve.of(problem, new SolveContext(SolverOptions.defaults())).problem();
    return Floor.of(presolved, CompiledProblem.of(presolved)).isPresent()
        ? Optional.empty()
        : Optional.of(
            "the linear method needs bounds on sigma that imply G(sigma) is positive semidefinite; the problem declares none (sigmaFloor), and diagonal dominance gives none");
  }

  @Override
  public Result solve(CanonicalProblem given, SolverOptions options) {
    UnsuitableProblemException.check(this, given);
    Presolve presolve = Presolve.of(given, new SolveContext(options));
    CanonicalProblem problem = presolve.problem();
    SolveContext context = presolve.context();
    CompiledProblem compiled = CompiledProblem.of(problem);
    double[] floor = Floor.of(problem, compiled).orElseGet(() -> new double[compiled.measures()]);
    Equations equations = new Equations(problem, compiled, floor, parameters, context);
    CertificateSearch search = new CertificateSearch(problem, context);
    var paper = loop(name()).run(equations.start(search.checker()), context);
    PotentialReduction.Finish<PrimalDual> finish =
        paper.with(PrimalDual.of(problem, paper.point().x, paper.point().sigma));
    certify(search, finish.point().sigma(), floor);
    Optional<double[]> inside = Floor.above(floor, problem.function());
    Optional<String> shortfall =
        shortfall(equations, finish, search).filter(reason -> inside.isPresent());
    ResultBuilder result = new ResultBuilder(this, presolve).interior(inside);
    if (shortfall.isPresent()) {
      MonotoneForm form =
          new MonotoneForm(compiled, problem.function(), floor, parameters, context);
      var monotone =
          loop(name() + ", monotone")
              .resume(
                  form.start(
                      equations.minimizer(inside.orElseThrow(), search.checker()),
                      inside.orElseThrow()),
                  context,
                  paper.iterations());
      context.warn(
          "the paper's form "
              + shortfall.get()
              + " after "
              + Text.count(paper.iterations(), "step")
              + ", so the monotone form went on");
      certify(search, monotone.point().sigma, floor);
      boolean keepsPaper =
          Duality.primal(problem, finish.point().x()) < Duality.primal(problem, monotone.point().x);
      boolean critical = keepsPaper && isConverged(finish);
      result.relaxed(!critical);
      finish =
          new PotentialReduction.Finish<>(
              keepsPaper
                  ? finish.point()
                  : PrimalDual.of(problem, monotone.point().x, monotone.point().sigma),
              (critical ? paper : monotone).termination(),
              monotone.iterations(),
              paper.safeguardSteps() + monotone.safeguardSteps());
    } else if (problem.isScaled() && isConverged(finish)) {
      result.withoutDescent();
    }
    return result
        .iterations(finish.iterations())
        .safeguardSteps(finish.safeguardSteps())
        .certificate(search.best())
        .build(finish.point(), finish.termination());
  }

  private PotentialReduction loop(String stage) {
    return new PotentialReduction(stage, parameters.get("gamma1"), parameters.get("backtrack"));
  }

  private static boolean isConverged(PotentialReduction.Finish<?> finish) {
    return finish.termination().reason() == Termination.Reason.CONVERGED;
  }

  /** Why the paper's form is not enough, unless it is or a limit has been reached. */
  private static Optional<String> shortfall(
      Equations equations, PotentialReduction.Finish<PrimalDual> finish, CertificateSearch search) {
    if (equations.context.limitReached(finish.iterations()).isPresent()) {
      return Optional.empty();
    }
    if (!isConverged(finish)) {
      return Optional.of("stalled");
    }
    double depth =
        Arrays.stream(Vectors.plus(equations.floor, -1, finish.point().sigma()))
            .max()
            .orElseThrow();
    double allowed = (equations.problem.isScaled() ? NOISE : ABOVE_FLOOR) * equations.firstDelta();
    return depth <= allowed || search.attempt(finish.point().sigma()).isPresent()
        ? Optional.empty()
        : Optional.of("ended below the floor");
  }

  /** Tries σ itself, σ raised just above the floor, and the floor. */
  private static void certify(CertificateSearch search, double[] sigma, double[] floor) {
    double margin =
        ABOVE_FLOOR
            * (Math.max(0, Arrays.stream(floor).max().orElseThrow()) + Vectors.maxAbs(sigma));
    double[] raised = new double[sigma.length];
    Arrays.setAll(raised, k -> Math.max(sigma[k], floor[k]) + margin);
    search.attempt(sigma);
    search.attempt(raised);
    search.attempt(Vectors.plus(floor, margin, Vectors.filled(floor.length, 1)));
  }
}
