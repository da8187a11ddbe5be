package org.cpra.core;

import java.util.Optional;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.spi.SolveContext;

/**
 * A proof that no feasible x has P(x) below {@link #bound}. The check uses the problem's own
 * coefficients and nothing from a solver, and it accounts for every rounding error. See {@link
 * CertificateChecker} for what it assumes.
 */
public interface Certificate {
  /**
   * Checks σ, wherever it came from. Empty unless it proves a bound, which is +∞ if it proves that
   * no point is feasible.
   */
  static Optional<Certificate> check(CanonicalProblem problem, double[] sigma) {
    CertificateChecker checker =
        new CertificateChecker(problem, new SolveContext(SolverOptions.defaults()));
    return checker.checkInfeasibility(sigma).or(() -> checker.check(sigma));
  }

  /**
   * A number that is at most the least value of Ξ(x, σ) on the feasible set. Where G(σ) ≻ 0, it is
   * at least about Pᵈ(σ).
   */
  double bound();

  /** A copy of the σ that proves the bound. */
  double[] sigma();
}
