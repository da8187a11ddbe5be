package org.cpra.linear;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.certify.CertificateSearch;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.ResultBuilder;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;

/**
 * Algorithm 2 (CPRAS) of V. Latorre, <i>A Potential Reduction Method for Canonical Duality, with an
 * Application to the Sensor Network Localization Problem</i>. It replaces G(σ) ⪰ 0 by the bounds σ
 * ≥ ℓ − δ that a problem declares, and shrinks δ while it drives ∇Ξ to zero.
 *
 * <p>An iteration costs one sparse factorization of order 2n. It finds a critical point, which need
 * not be a minimum; the bound that it proves is that of σ moved back above ℓ. Its default
 * parameters, which the manual's method page lists, suit x in the unit box and weights near 1.
 */
public final class LinearSolver implements Solver {
  private static final double ANY = Double.POSITIVE_INFINITY;

  // At the floor G may be singular; this share of σ's size above it is clear of rounding.
  private static final double ABOVE_FLOOR = 1e-7;

  private final Parameters parameters;

  /** With the default parameters. */
  public LinearSolver() {
    this(
        new Parameters()
            .choice("direction", "exact", "lsqr")
            .number("x0", "1", -ANY, ANY)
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
    return problem.sigmaFloor().isPresent()
        ? Optional.empty()
        : Optional.of(
            "the linear method needs bounds on sigma that imply G(sigma) is positive semidefinite, and the problem declares none (sigmaFloor)");
  }

  @Override
  public Result solve(CanonicalProblem problem, SolverOptions options) {
    UnsuitableProblemException.check(this, problem);
    double[] floor = problem.sigmaFloor().orElseThrow();
    SolveContext context = new SolveContext(options);
    Equations equations = new Equations(problem, floor, parameters, context);
    var finish =
        new PotentialReduction(name(), parameters.get("gamma1"), parameters.get("backtrack"))
            .run(equations.start(), context);
    LinearIterate last = finish.point();
    return new ResultBuilder(this, problem, context)
        .iterations(finish.iterations())
        .safeguardSteps(finish.safeguardSteps())
        .certificate(certify(problem, context, last.sigma, floor))
        .build(PrimalDual.of(problem, last.x, last.sigma), finish.termination());
  }

  /** The best of σ itself, σ raised just above the floor, the floor, and zero. */
  private static Optional<Certificate> certify(
      CanonicalProblem problem, SolveContext context, double[] sigma, double[] floor) {
    double margin = ABOVE_FLOOR * (Vectors.maxAbs(floor) + Vectors.maxAbs(sigma));
    double[] raised = new double[sigma.length];
    Arrays.setAll(raised, k -> Math.max(sigma[k], floor[k]) + margin);
    CertificateSearch search = new CertificateSearch(problem, context);
    search.attempt(sigma);
    search.attempt(raised);
    search.attempt(Vectors.plus(floor, margin, Vectors.filled(floor.length, 1)));
    return search.best();
  }
}
