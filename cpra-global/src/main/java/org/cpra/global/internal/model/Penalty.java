package org.cpra.global.internal.model;

import java.util.Arrays;
import org.cpra.core.CanonicalFunction;

/**
 * One independent term of V, on the rows from {@code first} on. A user's own V may have constraints
 * among them; they count as rows of their own, and have no multiplier here.
 */
public record Penalty(CanonicalFunction function, int first) {
  public int size() {
    return function.size();
  }

  public boolean has(int k) {
    return function.role(k) == CanonicalFunction.Role.PENALTY;
  }

  /** σ without the constraints' entries. */
  public double[] own(double[] sigma) {
    double[] own = new double[size()];
    Arrays.setAll(own, k -> has(k) ? sigma[k] : 0);
    return own;
  }

  /** A σ inside the domain of the conjugate. */
  public double[] interior() {
    return own(function.interior());
  }
}
