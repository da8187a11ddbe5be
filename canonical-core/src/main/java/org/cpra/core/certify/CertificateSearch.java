package org.cpra.core.certify;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.internal.CheckedCertificate;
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

  // The same for a σ that is exact but for rounding, and whose every digit may count.
  private static final Steps FINELY_INWARD = new Steps(1e-15, 10, 1);

  private final CanonicalProblem problem;
  private final SolveContext context;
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
    this.context = context;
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
    Optional<double[]> found = Interior.guess(problem, compiled, checker);
    if (problem
        .interior()
        .filter(declared -> !Arrays.equals(declared, found.orElse(null)))
        .isPresent()) {
      context.warn(
          "the declared interior point does not make G(sigma) positive definite, and is ignored");
    }
    return found;
  }

  /** Checks one σ by one factorization, and returns the bound that it proves. */
  public OptionalDouble attempt(double[] sigma) {
    return keep(checker.checkDefinite(sigma));
  }

  /** Takes a certificate from elsewhere, which is checked unless it was for this very problem. */
  public void offer(Certificate claimed) {
    keep(checker.confirm(claimed));
  }

  private OptionalDouble keep(Optional<Certificate> found) {
    best = CheckedCertificate.better(best, found);
    return found.isPresent() ? OptionalDouble.of(found.get().bound()) : OptionalDouble.empty();
  }

  /**
   * Checks σ by every means, and then points on the way to each of some others, until the best
   * bound is good enough.
   */
  public void near(double[] sigma, List<double[]> inward, BooleanSupplier enough) {
    Function<double[], OptionalDouble> thorough = trial -> keep(checker.check(trial));
    keep(checker.check(sigma));
    for (double[] target : inward) {
      if (!enough.getAsBoolean() && !Arrays.equals(target, sigma)) {
        climb(
            sigma,
            Vectors.plus(target, -1, sigma),
            FINELY_INWARD,
            thorough,
            bound -> enough.getAsBoolean());
      }
    }
  }

  /** Checks σ, and if that fails, moves it toward an interior point until it proves a bound. */
  public void toward(double[] sigma, double[] interior) {
    if (attempt(sigma).isEmpty() && !Arrays.equals(sigma, interior)) {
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
    return climb(sigma, way, steps, this::attempt, bound -> bound >= goal);
  }

  private static OptionalDouble climb(
      double[] sigma,
      double[] way,
      Steps steps,
      Function<double[], OptionalDouble> check,
      DoublePredicate enough) {
    OptionalDouble length = OptionalDouble.empty();
    double reached = Double.NEGATIVE_INFINITY;
    for (double t = steps.first; ; t = Math.min(steps.last, t * steps.growth)) {
      double bound = check.apply(Vectors.plus(sigma, t, way)).orElse(Double.NEGATIVE_INFINITY);
      if (bound > reached) {
        reached = bound;
        length = OptionalDouble.of(t);
      }
      if ((length.isPresent() && (bound < reached || enough.test(bound)))
          || !(t < steps.last && t * steps.growth > t)) {
        return length;
      }
    }
  }
}
