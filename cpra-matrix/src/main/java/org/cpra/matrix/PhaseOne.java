package org.cpra.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.Quadratic;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/**
 * Finds an interior σ, or that there is none, by the same algorithm. The extra constraint ½‖x‖² = T
 * adds s·I to G(σ), which makes a start easy, and charges T for each unit of s. Once s is negative,
 * G(σ) ≻ 0. If it stays positive however large T grows, no σ will do. This is the big-M first phase
 * of Vandenberghe and Boyd (SIAM Review 38, 1996), and costs up to three solves.
 */
final class PhaseOne {
  // Several times what a solve takes; a longer run is creeping along the boundary.
  private static final int STEPS = 100;

  // T grows until the weight on s hides the problem's own terms in rounding.
  private static final double[] CHARGES = {1e2, 1e6, 1e10};

  // Only the sign of s matters, so this relaxation need not be solved closely.
  private static final double ACCURACY = 1e-6;

  // An s counts as negative once it is clear of rounding by this share of G's size.
  private static final double MARGIN = 1e-9;

  private PhaseOne() {}

  static Optional<double[]> search(
      CanonicalProblem problem,
      CompiledProblem original,
      Parameters parameters,
      SolveContext context) {
    int m = original.measures();
    Quadratic.Builder trace = Quadratic.builder();
    Quadratic.Builder a = Quadratic.builder();
    for (int i = 0; i < original.nodes(); i++) {
      trace.c(i, i, 1);
      a.c(i, i, original.a().diagonal[i]);
    }
    for (int e = 0; e < original.pattern().edges(); e++) {
      a.c(original.pattern().from[e], original.pattern().to[e], original.a().offDiagonal[e]);
    }
    CompiledProblem extended =
        new CompiledProblem(
            original.nodes(),
            original.copies(),
            a.build(),
            m + 1,
            k -> k < m ? problem.measure(k) : trace.build());
    double[] start = Arrays.copyOf(problem.function().interior(), m + 1);
    double scale = 1 + Vectors.maxAbs(ScalarMatrices.rowSums(extended.g(start)));
    start[m] = 2 * scale;
    PotentialReduction loop =
        new PotentialReduction(
            "interior start", parameters.get("gamma"), parameters.get("backtrack"));
    for (double charge : CHARGES) {
      CanonicalFunction function =
          Functions.sum(List.of(problem.function(), Functions.equality(charge)));
      SchurIterate first =
          new Relaxation(
                  extended,
                  function,
                  parameters,
                  context,
                  value -> ACCURACY * (1 + Math.abs(value)))
              .coldStart(start)
              .orElseThrow();
      Seeker last = loop.run(new Seeker(first, MARGIN * scale, 0), context).point();
      if (last.hasArrived()) {
        return Optional.of(Arrays.copyOf(last.point.sigma, m));
      }
    }
    return Optional.empty();
  }

  /** An iterate that counts as converged as soon as s is negative. */
  private record Seeker(SchurIterate point, double margin, int steps)
      implements PotentialReduction.Iterate<Seeker> {
    boolean hasArrived() {
      return point.sigma[point.sigma.length - 1] < -margin;
    }

    @Override
    public double residual() {
      return point.residual();
    }

    @Override
    public double tolerance() {
      return hasArrived() || steps >= STEPS ? Double.POSITIVE_INFINITY : point.tolerance();
    }

    @Override
    public double objective() {
      return Double.NaN;
    }

    @Override
    public Optional<PotentialReduction.Ray<Seeker>> direction() {
      return point.direction().map(this::follow);
    }

    @Override
    public Optional<PotentialReduction.Ray<Seeker>> safeguard() {
      return point.safeguard().map(this::follow);
    }

    private PotentialReduction.Ray<Seeker> follow(PotentialReduction.Ray<SchurIterate> ray) {
      return new PotentialReduction.Ray<>(
          ray.slope(),
          ray.firstStep(),
          length ->
              ray.at()
                  .apply(length)
                  .map(
                      trial ->
                          new PotentialReduction.Trial<>(
                              trial.change(),
                              () -> new Seeker(trial.point().get(), margin, steps + 1))));
    }
  }
}
