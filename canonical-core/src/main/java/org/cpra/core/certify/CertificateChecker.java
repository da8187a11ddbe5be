package org.cpra.core.certify;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Quadratic;
import org.cpra.core.internal.CheckedCertificate;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.EnclosedSigma;
import org.cpra.core.internal.program.ExactDual;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The one checker of certificates. For σ in the domain of V*, P(x) ≥ Ξ(x, σ) at every feasible x;
 * the checker proves a lower bound on that quadratic. It holds for any σ from anywhere, since every
 * rounding is accounted for, from the measures' own coefficients on.
 *
 * <p>It assumes that the problem is the one that its {@code measure} and {@code quadraticPart}
 * describe; that {@link CanonicalFunction#conjugateAbove} is at least the conjugate of V; and that
 * a back end's Cholesky factorization, triangular solve and products are the usual sums in double
 * precision, in any order.
 *
 * <p>It keeps its symbolic analysis between checks. Not for two threads.
 */
public final class CertificateChecker {
  private final CanonicalProblem problem;
  private final SolveContext context;
  private Lagrangian.@Nullable Layout layout;
  private @Nullable DiagonalMinorant minorant;
  private @Nullable ConstrainedBound constrained;
  private double[] minimizer = new double[0];

  /** The context supplies the back end and the threads. */
  public CertificateChecker(CanonicalProblem problem, SolveContext context) {
    this.problem = problem;
    this.context = context;
  }

  /**
   * The best bound that σ proves, by any means. Inside a box every σ in the domain proves one. This
   * can cost some tens of factorizations.
   */
  public Optional<Certificate> check(double[] sigma) {
    Optional<Certificate> definite = checkDefinite(sigma);
    Program program = layout().program();
    if (definite.isPresent()
        && program.measures.stream().noneMatch(row -> row.isConstraint() && row.isLinear())
        && IntStream.range(0, program.variables).noneMatch(program.box()::isFixed)) {
      return definite;
    }
    EnclosedSigma multipliers = new EnclosedSigma(sigma, 1);
    Optional<Certificate> best =
        CheckedCertificate.better(
            definite,
            constrained().bound(multipliers).map(bound -> certificate(bound.sum(), sigma, false)));
    return best.or(() -> exactly(multipliers).map(sum -> certificate(sum, sigma, true)));
  }

  /**
   * The bound Pᵈ(σ), if one factorization proves that G(σ) is definite on the variables that Ξ has.
   */
  public Optional<Certificate> checkDefinite(double[] sigma) {
    requireOneEach(sigma);
    Box space = Box.open(problem.variables());
    double[] unshifted = new double[layout().pattern().nodes];
    Optional<QuadraticBound> bound =
        Lagrangian.at(new EnclosedSigma(sigma, 1), layout(), problem.function())
            .flatMap(xi -> QuadraticBound.of(xi, space, unshifted, minorant()));
    bound.ifPresent(found -> minimizer = found.centre());
    return bound.map(found -> certificate(found.sum(), sigma, true));
  }

  /**
   * The check of σ = 0 where there is no quadratic part, which proves that a sum of squares is
   * never negative.
   */
  public Optional<Certificate> checkZero() {
    Quadratic part = problem.quadraticPart();
    if (!part.isConstant()) {
      return Optional.empty();
    }
    double[] zero = new double[problem.function().size()];
    Enclosures sum = new Enclosures(1);
    sum.add(0, part.constant());
    sum.add(0, -problem.function().conjugateAbove(zero));
    return Double.isFinite(sum.lower(0))
        ? Optional.of(certificate(sum, zero, true))
        : Optional.empty();
  }

  /**
   * A certificate with the bound +∞, if the constraints' multipliers in σ make their weighted sum
   * positive all over the box, or the box is empty.
   */
  public Optional<Certificate> checkInfeasibility(double[] sigma) {
    requireOneEach(sigma);
    Program program = layout().program();
    double[] ray = new double[sigma.length];
    Arrays.setAll(ray, k -> program.measure(k).isConstraint() ? sigma[k] : 0);
    EnclosedSigma multipliers = new EnclosedSigma(ray, 0);
    boolean proved =
        program.box().isEmpty()
            || (Vectors.maxAbs(ray) > 0
                && constrained()
                    .bound(multipliers)
                    .map(QuadraticBound::sum)
                    .or(() -> exactly(multipliers))
                    .filter(sum -> sum.lower(0) > 0)
                    .isPresent());
    return proved
        ? Optional.of(new CheckedCertificate(problem, Double.POSITIVE_INFINITY, 0, ray, false))
        : Optional.empty();
  }

  /**
   * The certificate itself if it was checked for this very problem, and else a new check of its σ.
   */
  public Optional<Certificate> confirm(Certificate claimed) {
    return own(claimed).map(Certificate.class::cast).or(() -> check(claimed.sigma()));
  }

  /**
   * How σ proves its bound, or without the objective that no point is feasible. Empty if it does
   * not, or only in exact arithmetic.
   */
  public Optional<Derivation> explain(double[] sigma, boolean withObjective) {
    requireOneEach(sigma);
    Program program = layout().program();
    return program.box().isEmpty()
        ? Optional.empty()
        : constrained()
            .bound(new EnclosedSigma(sigma, withObjective ? 1 : 0))
            .map(bound -> bound.derivation(program.box()));
  }

  /** The same, but only where G(σ) ⪰ 0, so that σ proves its bound without a box. */
  public Optional<Certificate> confirmDefinite(Certificate claimed) {
    return own(claimed)
        .filter(CheckedCertificate::definite)
        .map(Certificate.class::cast)
        .or(() -> checkDefinite(claimed.sigma()));
  }

  @SuppressWarnings("ReferenceEquality")
  private Optional<CheckedCertificate> own(Certificate claimed) {
    return claimed instanceof CheckedCertificate checked && checked.problem() == problem
        ? Optional.of(checked)
        : Optional.empty();
  }

  /** The arithmetic in one factorization. */
  public double flops() {
    return minorant().flops();
  }

  /** The x = G⁻¹F of the last {@link #checkDefinite}, which must have succeeded. */
  public double[] minimizer() {
    return minimizer.clone();
  }

  /**
   * About G₀⁻¹ times the vector, for the last {@link #checkDefinite}, which must have succeeded.
   */
  public double[] solve(double[] vector) {
    return minorant().solve(vector);
  }

  private Optional<Enclosures> exactly(EnclosedSigma sigma) {
    return ExactDual.of(layout().program(), sigma, problem.function())
        .map(ExactDual::sum)
        .filter(sum -> Double.isFinite(sum.lower(0)));
  }

  private Certificate certificate(Enclosures sum, double[] sigma, boolean definite) {
    return new CheckedCertificate(
        problem, sum.lower(0), sum.beyond(0, sum.lower(0)), sigma.clone(), definite);
  }

  private void requireOneEach(double[] sigma) {
    if (sigma.length != problem.function().size()) {
      throw new IllegalArgumentException(
          sigma.length + " multipliers for " + problem.function().size() + " measures");
    }
  }

  private Lagrangian.Layout layout() {
    if (layout == null) {
      layout = Lagrangian.Layout.of(Program.of(problem), problem.copies(), List.of());
    }
    return layout;
  }

  private DiagonalMinorant minorant() {
    if (minorant == null) {
      minorant = new DiagonalMinorant(layout().pattern(), context);
    }
    return minorant;
  }

  private ConstrainedBound constrained() {
    if (constrained == null) {
      constrained = new ConstrainedBound(layout().program(), problem.function(), context);
    }
    return constrained;
  }
}
