package org.cpra.matrix.internal;

import org.cpra.core.CanonicalProblem;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.SolveContext;

/**
 * About the arithmetic of a whole solve in each form; +∞ where it would not fit in memory.
 *
 * @param dense through the Schur complement
 * @param sparse on cliques
 */
public record Prices(double dense, double sparse) {
  // A square matrix of a larger order does not fit in one Java array.
  private static final int LARGEST_DENSE_ORDER = 46_000;

  // How many matrices of G₀'s order, and of the Schur complement's, are alive during a step.
  private static final double LIVE_MATRICES = 14;
  private static final double LIVE_COMPLEMENTS = 2;

  // A usual dense solve of about twenty steps, over N³ and over m³; and a sparse one's steps.
  private static final double FLOPS_BY_ORDER = 100;
  private static final double FLOPS_BY_MEASURES = 6;
  private static final double SPARSE_STEPS = 30;

  // Dense kernels do this many flops in the time of a sparse one, and so many take no time at all.
  private static final double DENSE_SPEED = 8;
  private static final double CHEAP = 3e8;

  public static Prices of(CanonicalProblem problem) {
    double order = (double) problem.variables() / problem.copies();
    double m = problem.function().size();
    return new Prices(
        SolveContext.fits(denseDoubles(order, m)) && Math.max(order, m) <= LARGEST_DENSE_ORDER
            ? denseFlops(order, m)
            : Double.POSITIVE_INFINITY,
        CliqueForm.of(problem, CompiledProblem.of(problem))
            .map(form -> SPARSE_STEPS * form.flops())
            .orElse(Double.POSITIVE_INFINITY));
  }

  public static double denseDoubles(double order, double measures) {
    return LIVE_MATRICES * order * order + LIVE_COMPLEMENTS * measures * measures;
  }

  public static double denseFlops(double order, double measures) {
    return FLOPS_BY_ORDER * Math.pow(order, 3) + FLOPS_BY_MEASURES * Math.pow(measures, 3);
  }

  public boolean favoursCliques() {
    return dense > CHEAP && DENSE_SPEED * sparse < dense;
  }

  /** That of the form to take, at the speed of sparse arithmetic. */
  public double least() {
    return favoursCliques() ? sparse : dense / DENSE_SPEED;
  }
}
