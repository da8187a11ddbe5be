package org.cpra.matrix;

import java.util.Map;
import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.internal.Ending;
import org.cpra.core.internal.Interior;
import org.cpra.core.internal.Parameters;
import org.cpra.core.internal.PotentialReduction;
import org.cpra.core.internal.Prover;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Solution;
import org.cpra.core.internal.Structure;
import org.cpra.core.internal.Text;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * The paper's Algorithm 1 (CPRA), with matrix variables L and W, for any canonical problem.
 *
 * <p>The default form, {@code form=schur}, solves the semidefinite relaxation whether or not it is
 * tight, by predictor and corrector steps through the m×m Schur complement. It takes O(N³ + m³)
 * time a step and O(N² + m²) memory, for G₀ of order N. {@code form=paper} is the five-block
 * least-squares form, which insists on L = 0 and may stall; it is for study, at small sizes.
 */
public final class MatrixSolver implements Solver {
  private static final int LARGEST_DENSE_ORDER = 46_000;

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
    double doubles = 14 * order * order + 2 * m * m;
    if (Run.fits(doubles) && Math.max(order, m) <= LARGEST_DENSE_ORDER) {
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
  public Result solve(CanonicalProblem problem, SolverOptions options) {
    obstacle(problem)
        .ifPresent(
            reason -> {
              throw new IllegalArgumentException(reason);
            });
    Run run = new Run(options);
    Structure structure = Structure.of(problem);
    Prover prover = new Prover(problem, run);
    run.backend(100 * Math.pow(structure.nodes, 3) + 6 * Math.pow(structure.measures, 3));
    PotentialReduction loop =
        new PotentialReduction(name(), parameters.get("gamma"), parameters.get("backtrack"));
    Optional<double[]> interior =
        Interior.guess(problem, structure, prover)
            .or(() -> PhaseOne.search(problem, structure, parameters, run));
    if (interior.isEmpty()) {
      Ending ending =
          run.shouldStop()
              ? new Ending(Status.LIMIT_REACHED, run.stopReason(), 0, 0)
              : new Ending(
                  Status.NO_INTERIOR,
                  "no interior start exists: to working precision, no sigma in the domain of V* makes G(sigma) positive definite",
                  0,
                  0);
      return Solution.conclude(
          problem,
          name(),
          run,
          ending,
          new Solution.Point(
              new double[problem.variables()],
              problem.function().interior(),
              new DenseMatrix(structure.nodes, 0)),
          prover.proveAtZero());
    }
    Relaxation relaxation =
        new Relaxation(
            structure,
            problem.function(),
            parameters,
            run,
            value -> Solution.allowedGap(problem, run, value));
    PotentialReduction.Finish<Solution.Point> finish =
        parameters.is("form", "paper")
            ? new PaperForm(relaxation).solve(loop, interior.get())
            : relaxation.solve(loop, interior.get());
    double[] sigma = finish.point().sigma();
    Optional<Certificate> certificate = prover.prove(sigma);
    // The check's margin can fail at the very edge of the cone, and the paper's form can end
    // outside.
    for (double share = 1e-12; certificate.isEmpty() && share < 2; share *= 10) {
      certificate =
          prover.prove(
              Vectors.plus(sigma, Math.min(1, share), Vectors.plus(interior.get(), -1, sigma)));
    }
    return Solution.conclude(
        problem,
        name(),
        run,
        finish.ending(),
        finish.point(),
        Prover.better(certificate, prover.proveAtZero()));
  }
}
