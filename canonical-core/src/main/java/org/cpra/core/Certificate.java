package org.cpra.core;

import java.util.Optional;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.spi.SolveContext;

/**
 * A proof that no x has P(x) below {@link #bound}: a σ in the domain of V* for which G(σ) has been
 * factored. The check uses the problem's own Λ, G, F and V*, and nothing from a solver. It runs in
 * floating point, with margins against rounding that err on the side of a weaker bound.
 */
public interface Certificate {
  /** Checks σ, wherever it came from. Empty unless it proves a bound. */
  static Optional<Certificate> check(CanonicalProblem problem, double[] sigma) {
    return new CertificateChecker(problem, new SolveContext(SolverOptions.defaults())).check(sigma);
  }

  /** Pᵈ(σ), less the margins. */
  double bound();

  /** A copy of the σ that proves the bound. */
  double[] sigma();
}
