package org.cpra.core.internal;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Duality;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Symbolic;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/** Checks certificates of one problem, keeping the symbolic analysis of G₀ between checks. */
public final class Prover {
  private static final double EPSILON = Math.ulp(1.0);

  private final CanonicalProblem problem;
  private final Run run;
  private @Nullable Symbolic symbolic;
  private @Nullable Adjacency pattern;
  private @Nullable Ldlt factor;

  private record Checked(double bound, double[] sigma) implements Certificate {
    @Override
    public double[] sigma() {
      return sigma.clone();
    }
  }

  public Prover(CanonicalProblem problem, Run run) {
    this.problem = problem;
    this.run = run;
  }

  /** The arithmetic in one check. */
  public double flops(double[] sigma) {
    return analyse(ScalarMatrices.fromSparse(problem.g(sigma)).pattern).flops(1);
  }

  /** Solves with the matrix of the last check, which must have succeeded. */
  public double[] solve(double[] vector) {
    return Objects.requireNonNull(factor).solve(vector);
  }

  public Optional<Certificate> prove(double[] sigma) {
    if (sigma.length != problem.function().size()) {
      throw new IllegalArgumentException(
          sigma.length + " multipliers for " + problem.function().size() + " measures");
    }
    if (!Double.isFinite(problem.function().conjugate(sigma))) {
      return Optional.empty();
    }
    BlockMatrix g = ScalarMatrices.fromSparse(problem.g(sigma));
    double[] f = problem.f(sigma);
    int d = problem.copies();
    BlockMatrix lowered = lowered(g, f);
    if (!factor(lowered)) {
      return Optional.empty();
    }
    // Pᵈ = Ξ(x, σ) − ½rᵀG⁻¹r for r = Gx − F and any x. Near G⁻¹F this form does not cancel.
    double[] x = new double[f.length];
    double correction = 0;
    for (int j = 0; j < d; j++) {
      double[] right = Vectors.columns(f, d, j, 1);
      double[] column = solve(right);
      double[] residual = Vectors.plus(ScalarMatrices.times(g, column, 1), -1, right);
      correction += Vectors.dot(residual, solve(residual)) / 2;
      for (int i = 0; i < column.length; i++) {
        x[i * d + j] = column[i];
      }
    }
    double bound = Duality.complementary(problem, x, sigma) - correction - allowance(x, sigma, f);
    return Double.isFinite(bound)
        ? Optional.of(new Checked(bound, sigma.clone()))
        : Optional.empty();
  }

  /** The check of σ = 0, which proves that a sum of squares is never negative. */
  public Optional<Certificate> proveAtZero() {
    double[] zero = new double[problem.function().size()];
    boolean vanishes =
        Vectors.maxAbs(problem.g(zero).values()) == 0 && Vectors.maxAbs(problem.f(zero)) == 0;
    double bound = 0 - problem.function().conjugate(zero);
    return vanishes && Double.isFinite(bound)
        ? Optional.of(new Checked(bound, zero))
        : Optional.empty();
  }

  /**
   * G less a margin for the factorization's rounding. A variable absent from Ξ gets a unit pivot.
   */
  private BlockMatrix lowered(BlockMatrix g, double[] f) {
    BlockMatrix lowered = new BlockMatrix(g.pattern, 1);
    double[] sums = ScalarMatrices.rowSums(g);
    int d = problem.copies();
    System.arraycopy(g.offDiagonal, 0, lowered.offDiagonal, 0, g.offDiagonal.length);
    for (int i = 0; i < sums.length; i++) {
      boolean absent =
          sums[i] == 0 && Vectors.maxAbs(Arrays.copyOfRange(f, i * d, (i + 1) * d)) == 0;
      lowered.diagonal[i] = absent ? 1 : g.diagonal[i] - (sums.length + 2) * EPSILON * sums[i];
    }
    return lowered;
  }

  private boolean factor(BlockMatrix matrix) {
    Symbolic analysis = analyse(matrix.pattern);
    if (factor == null) {
      if (!Run.fits(4 * analysis.entries(1))) {
        run.warn("G(sigma) is too large to factor in this memory, so it proves no bound");
        return false;
      }
      factor = new Ldlt(analysis, 1, run.backend(2 * analysis.flops(1)), run.threads());
    }
    return factor.factor(matrix);
  }

  private Symbolic analyse(Adjacency current) {
    if (symbolic == null
        || pattern == null
        || !Arrays.equals(pattern.from, current.from)
        || !Arrays.equals(pattern.to, current.to)) {
      pattern = current;
      symbolic = Symbolic.of(current);
      factor = null;
    }
    return symbolic;
  }

  /** What rounding may have added to the sums in Ξ. */
  private double allowance(double[] x, double[] sigma, double[] f) {
    double[] xi = problem.lambda(x);
    double size = Math.abs(problem.function().conjugate(sigma)) + Math.abs(Vectors.dot(f, x));
    for (int k = 0; k < xi.length; k++) {
      size += Math.abs(sigma[k] * xi[k]);
    }
    return 4 * Math.sqrt((double) xi.length + x.length) * EPSILON * size;
  }

  /** The stronger of two. */
  public static Optional<Certificate> better(Optional<Certificate> a, Optional<Certificate> b) {
    return a.isEmpty() || (b.isPresent() && b.get().bound() > a.get().bound()) ? b : a;
  }
}
