package org.cpra.core.internal;

import java.util.Arrays;
import org.cpra.core.certify.Directed;
import org.cpra.linalg.sparse.Vectors;

/**
 * Bounds on the variables, of which any may be infinite.
 *
 * @param empty whether no point is feasible at all. The bounds are then those found before that
 */
public record Box(double[] lower, double[] upper, boolean empty) {
  public static Box whole(int variables) {
    return new Box(
        Vectors.filled(variables, Double.NEGATIVE_INFINITY),
        Vectors.filled(variables, Double.POSITIVE_INFINITY),
        false);
  }

  public double width(int i) {
    return upper[i] - lower[i];
  }

  public boolean isFinite(int i) {
    return Double.isFinite(width(i));
  }

  public boolean isFixed(int i) {
    return lower[i] == upper[i];
  }

  /** The nearest point inside. */
  public double[] clip(double[] x) {
    double[] clipped = new double[x.length];
    Arrays.setAll(clipped, i -> Math.max(lower[i], Math.min(upper[i], x[i])));
    return clipped;
  }

  /** The box as seen from a new origin, rounded outward. */
  public Box from(double[] origin) {
    Box moved = new Box(new double[origin.length], new double[origin.length], empty);
    for (int i = 0; i < origin.length; i++) {
      moved.lower[i] = Directed.addDown(lower[i], -origin[i]);
      moved.upper[i] = Directed.addUp(upper[i], -origin[i]);
    }
    return moved;
  }
}
