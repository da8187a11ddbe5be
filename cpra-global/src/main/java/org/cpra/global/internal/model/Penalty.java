package org.cpra.global.internal.model;

import java.util.Arrays;
import org.cpra.core.CanonicalFunction;
import org.cpra.linalg.sparse.Vectors;

/**
 * One independent term of V, on the rows from {@code first} on. A user's own V may have constraints
 * among them; they count as rows of their own, and have no multiplier here.
 */
public record Penalty(CanonicalFunction function, int first) {
  // Shares of the way to the interior point, for a σ that rounding has put on the edge of the
  // domain.
  private static final double[] STEPS_INWARD = {1e-15, 1e-13, 1e-10};

  public int size() {
    return function.size();
  }

  public boolean has(int k) {
    return function.role(k) == CanonicalFunction.Role.PENALTY;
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
