package org.cpra.core.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.linalg.sparse.Vectors;

/**
 * One independent term of V, on the measures from {@code first} on. A user's own V may have
 * constraints among them; they count as rows of their own, and have no multiplier here.
 */
public record Penalty(int number, CanonicalFunction function, int first) {
  // Shares of the way to the interior point, for a σ that rounding has put on the edge of the
  // domain.
  private static final double[] STEPS_INWARD = {1e-15, 1e-13, 1e-10};

  static List<Penalty> of(CanonicalFunction v) {
    List<Penalty> penalties = new ArrayList<>();
    int first = 0;
    for (CanonicalFunction term : v.terms()) {
      Penalty penalty = new Penalty(penalties.size(), term, first);
      if (penalty.arguments().length > 0) {
        penalties.add(penalty);
      }
      first += term.size();
    }
    return List.copyOf(penalties);
  }

  public int size() {
    return function.size();
  }

  public boolean has(int k) {
    return function.role(k) == CanonicalFunction.Role.PENALTY;
  }

  /** The k that it has. */
  public int[] arguments() {
    return IntStream.range(0, size()).filter(this::has).toArray();
  }

  /** At most its least value; −∞ if it has none. */
  double least() {
    return -function.conjugateAbove(new double[size()]);
  }

  /** Its own entries, from a σ for all measures. */
  public double[] of(double[] sigma) {
    return own(Arrays.copyOfRange(sigma, first, first + size()));
  }

  /** Writes its own entries into a σ for all measures. */
  public void put(double[] own, double[] sigma) {
    Arrays.stream(arguments()).forEach(k -> sigma[first + k] = own[k]);
  }

  /** σ without the constraints' entries. */
  private double[] own(double[] sigma) {
    double[] own = new double[size()];
    Arrays.setAll(own, k -> has(k) ? sigma[k] : 0);
    return own;
  }

  /**
   * The same, moved inward if it lies just outside the domain, as the slope of a saturated maximum
   * may.
   */
  public double[] inside(double[] sigma) {
    double[] own = own(sigma);
    double[] moved = own;
    for (int t = 0;
        t < STEPS_INWARD.length
            && !Double.isFinite(function.conjugateAbove(moved) + function.conjugate(moved));
        t++) {
      moved = Vectors.plus(own, STEPS_INWARD[t], Vectors.plus(interior(), -1, own));
    }
    return moved;
  }

  /** A σ inside the domain of the conjugate. */
  public double[] interior() {
    return own(function.interior());
  }
}
