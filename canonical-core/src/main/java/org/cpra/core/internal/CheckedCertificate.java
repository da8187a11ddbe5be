package org.cpra.core.internal;

import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.spi.Text;

/**
 * What the checker has proved of one problem.
 *
 * @param tail by how much the proved bound exceeds the double that states it
 * @param definite whether G(σ) ⪰ 0 was proved, so that no box or equality was needed
 */
public record CheckedCertificate(
    CanonicalProblem problem, double bound, double tail, double[] sigma, boolean definite)
    implements Certificate {
  @Override
  public double[] sigma() {
    return sigma.clone();
  }

  /** The stronger of two. */
  public static Optional<Certificate> better(Optional<Certificate> a, Optional<Certificate> b) {
    if (a.isEmpty() || b.isEmpty()) {
      return a.isEmpty() ? b : a;
    }
    return b.get().bound() > a.get().bound()
            || (b.get().bound() == a.get().bound() && tail(b.get()) > tail(a.get()))
        ? b
        : a;
  }

  private static double tail(Certificate certificate) {
    return certificate instanceof CheckedCertificate checked ? checked.tail : 0;
  }

  @Override
  public String toString() {
    return "bound " + bound + " from " + Text.count(sigma.length, "multiplier");
  }
}
