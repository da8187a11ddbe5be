package org.cpra.core.certify;

import java.util.Optional;
import java.util.OptionalDouble;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;

/**
 * The one search for a certificate near a given σ. It keeps the best that it meets, from σ = 0 on.
 *
 * <p>A solver's last σ lies at the edge of the cone G(σ) ⪰ 0, where the check fails or Pᵈ falls
 * steeply. So σ is moved along a ray into the cone, by growing steps. Pᵈ is concave, so the search
 * can end once the bound falls again. Each step costs a sparse factorization. Not for two threads.
 */
public final class CertificateSearch {
  // From the rounding of a σ that is all but inside, to the interior point itself.
  private static final Steps INWARD = new Steps(1e-12, 10, 1);

  private final CanonicalProblem problem;
  private final CertificateChecker checker;
  private Optional<Certificate> best;

  /**
   * The lengths to try along a ray.
   *
   * @param first the shortest, which must be positive
   * @param growth the factor from each to the next, above 1
   * @param last the longest
   */
  public record Steps(double first, double growth, double last) {
    /** That many lengths, from the first on. */
    public static Steps counted(double first, double growth, int count) {
      return new Steps(first, growth, first * Math.pow(growth, count - 1));
    }
  }

  /** The context supplies the back end and the threads. */
  public CertificateSearch(CanonicalProblem problem, SolveContext context) {
    this.problem = problem;
    checker = new CertificateChecker(problem, context);
    best = checker.checkZero();
  }

  /** The strongest certificate so far. */
  public Optional<Certificate> best() {
    return best;
  }

  /** The checker that it uses, which holds the factorization of the last σ tried. */
  public CertificateChecker checker() {
    return checker;
  }

  /** A σ well inside the cone: the problem's own, or a cheap guess that was checked. */
  public Optional<double[]> interior(CompiledProblem compiled) {
    return Interior.guess(problem, compiled, checker);
  }

  /** Checks one σ, and returns the bound that it proves. */
  public OptionalDouble attempt(double[] sigma) {
    Optional<Certificate> found = checker.check(sigma);
    if (found.isEmpty()) {
      return OptionalDouble.empty();
    }
    if (best.isEmpty() || found.get().bound() > best.get().bound()) {
      best = found;
    }
    return OptionalDouble.of(found.get().bound());
  }

  /** Checks σ, and if that fails, moves it toward an interior point until it proves a bound. */
  public void toward(double[] sigma, double[] interior) {
    if (attempt(sigma).isEmpty()) {
      along(sigma, Vectors.plus(interior, -1, sigma), INWARD, Double.NEGATIVE_INFINITY);
    }
  }

  /**
   * Tries σ + t·way for growing t, until a bound reaches the goal or falls again.
   *
   * @param goal the bound that is good enough: −∞ to take the first, +∞ to seek the best
   * @return the t that proved most, if any proved a bound
   */
  public OptionalDouble along(double[] sigma, double[] way, Steps steps, double goal) {
    OptionalDouble length = OptionalDouble.empty();
    double reached = Double.NEGATIVE_INFINITY;
    for (double t = steps.first; ; t = Math.min(steps.last, t * steps.growth)) {
      double bound = attempt(Vectors.plus(sigma, t, way)).orElse(Double.NEGATIVE_INFINITY);
      if (bound > reached) {
        reached = bound;
        length = OptionalDouble.of(t);
      }
      if ((length.isPresent() && (bound < reached || bound >= goal))
          || !(t < steps.last && t * steps.growth > t)) {
        return length;
      }
    }
  }
}
