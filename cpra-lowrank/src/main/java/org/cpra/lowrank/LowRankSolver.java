package org.cpra.lowrank;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.Presolve;
import org.cpra.core.spi.ResultBuilder;
import org.cpra.core.spi.SolveContext;

/**
 * Solves the semidefinite relaxation with L in factored form, 2L = RRᵀ, for any canonical problem
 * (Burer and Monteiro, Math. Program. 95, 2003).
 *
 * <p>Second-order steps minimize over Y = [x R]. There σ = ∇V; while G(σ) has a negative
 * eigenvalue, its eigenvector becomes a new column of R. Unit rows are kept exactly, and other
 * constraints enter through an augmented Lagrangian. A factorization of G(σ), shifted a little into
 * the interior, proves the bound. A step costs a sparse factorization or some hundreds of sparse
 * products, and memory grows with the non-zeros, their fill and the rank. Its last digits come
 * slowly, and without an interior point it may prove nothing.
 */
public final class LowRankSolver implements Solver {
  private final Parameters parameters;

  /** With the default parameters. */
  public LowRankSolver() {
    this(
        new Parameters()
            .positive("columns", Parameters.AUTO)
            .positive("penalty", Parameters.AUTO)
            .positive("accuracy", "1e-3")
            .positive("rounds", "300"));
  }

  private LowRankSolver(Parameters parameters) {
    this.parameters = parameters;
  }

  @Override
  public String name() {
    return "lowrank";
  }

  @Override
  public Set<Capability> capabilities() {
    return Set.of(Capability.RELAXATION, Capability.UNIT_ROWS, Capability.LARGE_RELAXATIONS);
  }

  @Override
  public Map<String, String> parameters() {
    return parameters.asMap();
  }

  @Override
  public LowRankSolver with(String parameter, String value) {
    return new LowRankSolver(parameters.with(parameter, value));
  }

  @Override
  public Optional<String> obstacle(CanonicalProblem problem) {
    return Presolve.obstacle(problem);
  }

  @Override
  public Result solve(CanonicalProblem problem, SolverOptions options) {
    Presolve presolve = Presolve.of(problem, new SolveContext(options));
    RankStaircase.Top top =
        new RankStaircase(name(), presolve.problem(), parameters, presolve.context()).climb();
    return new ResultBuilder(this, presolve)
        .iterations(top.steps())
        .certificate(top.certificate())
        .interior(top.interior())
        .build(top.point(), top.termination());
  }
}
