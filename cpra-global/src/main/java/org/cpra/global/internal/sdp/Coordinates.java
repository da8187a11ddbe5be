package org.cpra.global.internal.sdp;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.relaxation.LinearForm;
import org.cpra.linalg.sparse.Vectors;

/**
 * A change of variables, old = shift + ratio·new, and what it does to all that is lifted from them.
 */
record Coordinates(double[] shift, double[] ratio) {
  Coordinates inverse() {
    return inverse(new double[shift.length], Vectors.filled(shift.length, 1));
  }

  /** The change from its new variables to others, in which the old ones are centre + radius·y. */
  Coordinates inverse(double[] centre, double[] radius) {
    return new Coordinates(
        IntStream.range(0, shift.length)
            .mapToDouble(i -> (centre[i] - shift[i]) / ratio[i])
            .toArray(),
        IntStream.range(0, shift.length).mapToDouble(i -> radius[i] / ratio[i]).toArray());
  }

  /** The same on a cone's vector v, whose head stays 1. */
  Coordinates on(int[] variables) {
    return new Coordinates(
        Arrays.stream(variables).mapToDouble(i -> i == NONE ? 0 : shift[i]).toArray(),
        Arrays.stream(variables).mapToDouble(i -> i == NONE ? 1 : ratio[i]).toArray());
  }

  /** Rewrites the coefficients of a linear form in the old v for the new one. */
  double[] form(double[] vector) {
    vector[0] += Vectors.dot(shift, vector);
    for (int a = 1; a < vector.length; a++) {
      vector[a] *= ratio[a];
    }
    return vector;
  }

  /** The same for a quadratic form, times a factor. */
  void form(double[][] matrix, double factor) {
    for (int a = 1; a < matrix.length; a++) {
      Vectors.addScaled(matrix[0], shift[a], matrix[a]);
      Vectors.scale(matrix[a], ratio[a]);
    }
    for (double[] row : matrix) {
      Vectors.scale(form(row), factor);
    }
  }

  /** Rewrites what stands for the new vvᵀ for the old one. */
  void moments(double[][] matrix) {
    for (int a = 1; a < matrix.length; a++) {
      Vectors.addScaled(Vectors.scale(matrix[a], ratio[a]), shift[a], matrix[0]);
    }
    for (double[] row : matrix) {
      for (int b = 1; b < row.length; b++) {
        row[b] = ratio[b] * row[b] + shift[b] * row[0];
      }
    }
  }

  /** The old monomials, from the new ones. */
  double[] moments(double[] z, Monomials monomials) {
    double[] old = new double[z.length];
    for (int m = 0; m < z.length; m++) {
      int i = monomials.first(m);
      int j = monomials.second(m);
      old[m] =
          j == NONE
              ? shift[i] + ratio[i] * z[i]
              : shift[j] * old[i] + ratio[j] * (shift[i] * z[j] + ratio[i] * z[m]);
    }
    return old;
  }

  /** Adds a multiple of an old monomial to an expression in the new ones. */
  void add(LinearForm target, Monomials monomials, int m, double value) {
    target.substitute(monomials.first(m), monomials.second(m), value, shift, ratio);
  }
}
