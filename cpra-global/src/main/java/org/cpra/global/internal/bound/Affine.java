package org.cpra.global.internal.bound;

import static org.cpra.core.spi.Row.NONE;

import org.cpra.core.certify.Directed;

/**
 * Σ slope·y + constant, which is within {@code error} of the function that it stands for, all over
 * the box.
 */
public record Affine(int[] variables, double[] slopes, double constant, double error) {
  /** Receives a polynomial in y. A variable may be {@link Monomials#NONE}. */
  public interface Sink {
    /** Adds ab·yᵢyⱼ. */
    void add(int i, int j, double a, double b);

    /** Adds yᵢ times an unknown of at most that size. */
    default void widen(int i, double error) {}
  }

  /** Passes on what its error can add to its product with another. */
  void timesError(Affine other, Sink sink) {
    if (error > 0) {
      sink.widen(
          NONE, Directed.multiplyUp(error, Directed.addUp(Math.abs(other.constant), other.error)));
      for (int t = 0; t < other.variables.length; t++) {
        sink.widen(other.variables[t], Directed.multiplyUp(error, Math.abs(other.slopes[t])));
      }
    }
  }

  void times(Affine other, Sink sink) {
    for (int s = -1; s < variables.length; s++) {
      for (int t = -1; t < other.variables.length; t++) {
        sink.add(
            s < 0 ? NONE : variables[s],
            t < 0 ? NONE : other.variables[t],
            s < 0 ? constant : slopes[s],
            t < 0 ? other.constant : other.slopes[t]);
      }
    }
  }
}
