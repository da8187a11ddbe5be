package org.cpra.linear;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.internal.Parameters;
import org.cpra.core.internal.PotentialReduction;
import org.cpra.core.internal.Prover;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Solution;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * The paper's Algorithm 2 (CPRAS), which replaces G(σ) ⪰ 0 by the bounds σ ≥ ℓ − δ that a problem
 * declares, and shrinks δ. It seeks a critical point of Ξ; the bound that it proves is that of σ
 * moved back above ℓ. Its default parameters suit x in the unit box and weights near 1.
 *
 * <p>An iteration costs one sparse factorization of order 2n. The method page of the manual lists
 * the parameters.
 */
public final class LinearSolver implements Solver {
  private static final double ANY = Double.POSITIVE_INFINITY;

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
    double[] floor =
        problem
            .sigmaFloor()
            .orElseThrow(() -> new IllegalArgumentException(obstacle(problem).orElseThrow()));
    Run run = new Run(options);
    Equations equations = new Equations(problem, floor, parameters, run);
    var finish =
        new PotentialReduction(name(), parameters.get("gamma1"), parameters.get("backtrack"))
            .run(equations.start(), run, Status.CRITICAL_POINT);
    LinearIterate last = finish.point();
    return Solution.conclude(
        problem,
        name(),
        run,
        finish.ending(),
        new Solution.Point(last.x, last.sigma, new DenseMatrix(equations.structure.nodes, 0)),
        certify(problem, run, last.sigma, floor));
  }

  /** The best of σ itself, σ raised just above the floor, the floor, and zero. */
  private static Optional<Certificate> certify(
      CanonicalProblem problem, Run run, double[] sigma, double[] floor) {
    Prover prover = new Prover(problem, run);
    double margin = 1e-7 * (Vectors.maxAbs(floor) + Vectors.maxAbs(sigma));
    double[] raised = new double[sigma.length];
    Arrays.setAll(raised, k -> Math.max(sigma[k], floor[k]) + margin);
    Optional<Certificate> best = prover.proveAtZero();
    for (double[] candidate :
        List.of(sigma, raised, Vectors.plus(floor, margin, Vectors.filled(floor.length, 1)))) {
      best = Prover.better(best, prover.prove(candidate));
    }
    return best;
  }
}
