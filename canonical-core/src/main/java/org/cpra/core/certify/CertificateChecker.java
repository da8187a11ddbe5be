package org.cpra.core.certify;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Duality;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Symbolic;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/** Checks certificates of one problem, keeping the symbolic analysis of G₀ between checks. */
public final class CertificateChecker {
  private static final double EPSILON = Math.ulp(1.0);

  private final CanonicalProblem problem;
  private final SolveContext context;
  private @Nullable Symbolic symbolic;
  private @Nullable Adjacency pattern;
  private @Nullable Ldlt factor;
  private double[] minimizer = new double[0];

  private record Checked(CanonicalProblem problem, double bound, double[] sigma)
      implements Certificate {
    @Override
    public double[] sigma() {
      return sigma.clone();
    }
  }

  /** The context supplies the back end and the threads. */
  public CertificateChecker(CanonicalProblem problem, SolveContext context) {
    this.problem = problem;
    this.context = context;
  }

  /** The arithmetic in one check. */
  public double flops(double[] sigma) {
    return analyse(ScalarMatrices.fromSparse(problem.g(sigma)).pattern).flops(1);
  }

  /** The x = G⁻¹F that minimizes Ξ at the σ of the last check, which must have succeeded. */
  public double[] minimizer() {
    return minimizer.clone();
  }

  /** Solves with the matrix of the last check, which must have succeeded. */
  public double[] solve(double[] vector) {
    return Objects.requireNonNull(factor).solve(vector);
  }

  /**
   * The certificate itself if it was checked for this very problem, and else a new check of its σ.
   */
  @SuppressWarnings("ReferenceEquality")
  public Optional<Certificate> confirm(Certificate claimed) {
    return claimed instanceof Checked checked && checked.problem == problem
        ? Optional.of(claimed)
        : check(claimed.sigma()).or(this::checkZero);
  }

  /** The bound that σ proves, if it proves one. */
  public Optional<Certificate> check(double[] sigma) {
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
    minimizer = x;
    double bound = Duality.complementary(problem, x, sigma) - correction - allowance(x, sigma, f);
    return Double.isFinite(bound)
        ? Optional.of(new Checked(problem, bound, sigma.clone()))
        : Optional.empty();
  }

  /** The check of σ = 0, which proves that a sum of squares is never negative. */
  public Optional<Certificate> checkZero() {
    double[] zero = new double[problem.function().size()];
    boolean vanishes =
        Vectors.maxAbs(problem.g(zero).values()) == 0 && Vectors.maxAbs(problem.f(zero)) == 0;
    double bound = 0 - problem.function().conjugate(zero);
    return vanishes && Double.isFinite(bound)
        ? Optional.of(new Checked(problem, bound, zero))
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
      if (!SolveContext.fits(4 * analysis.entries(1))) {
        context.warn("G(sigma) is too large to factor in this memory, so it proves no bound");
        return false;
      }
      factor = new Ldlt(analysis, 1, context.backend(2 * analysis.flops(1)), context.threads());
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
}
