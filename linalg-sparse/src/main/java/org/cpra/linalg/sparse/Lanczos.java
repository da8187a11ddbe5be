package org.cpra.linalg.sparse;

import java.util.Arrays;

/**
 * An estimate, from above, of a symmetric matrix's least eigenvalue, with its unit vector (Lanczos,
 * J. Res. NBS 45, 1950). It proves nothing. A step costs one product.
 *
 * <p>The basis is not reorthogonalized, which does not harm the extreme eigenvalue, and is not
 * stored: a second pass rebuilds it for the vector. Memory is a few vectors for any step count.
 */
public record Lanczos(double value, double[] vector) {

  // A new direction this short, beside the matrix, is rounding: the subspace is invariant.
  private static final double BREAKDOWN = 1e-12;

  // Bisection ends at this share of the spectrum's width, a little above rounding.
  private static final double RESOLUTION = 1e-13;

  /** The pair after that many steps from the start. */
  public static Lanczos least(SymmetricOperator matrix, double[] start, int steps) {
    double[] diagonal = new double[steps];
    double[] offDiagonal = new double[steps];
    double[] vector = new double[start.length];
    int size = recur(matrix, start, diagonal, offDiagonal, new double[steps], vector);
    diagonal = Arrays.copyOf(diagonal, size);
    recur(matrix, start, diagonal, offDiagonal, leastVector(diagonal, offDiagonal), vector);
    Vectors.scale(vector, 1 / Vectors.norm(vector));
    double[] image = new double[start.length];
    matrix.apply(vector, image);
    return new Lanczos(Vectors.dot(vector, image), vector);
  }

  /** The value alone, at half the price. */
  public static double leastValue(SymmetricOperator matrix, double[] start, int steps) {
    double[] diagonal = new double[steps];
    double[] offDiagonal = new double[steps];
    int size =
        recur(matrix, start, diagonal, offDiagonal, new double[steps], new double[start.length]);
    return justBelowLeast(Arrays.copyOf(diagonal, size), offDiagonal);
  }

  /** Fills the tridiagonal matrix, adds the weighted basis to {@code sum}, and returns its size. */
  private static int recur(
      SymmetricOperator matrix,
      double[] start,
      double[] diagonal,
      double[] offDiagonal,
      double[] weights,
      double[] sum) {
    double[] current = Vectors.scale(start.clone(), 1 / Vectors.norm(start));
    double[] previous = new double[start.length];
    double[] next = new double[start.length];
    double beta = 0;
    double scale = 0;
    for (int k = 0; k < diagonal.length; k++) {
      Vectors.addScaled(sum, weights[k], current);
      matrix.apply(current, next);
      Vectors.addScaled(next, -beta, previous);
      diagonal[k] = Vectors.dot(next, current);
      Vectors.addScaled(next, -diagonal[k], current);
      beta = Vectors.norm(next);
      offDiagonal[k] = beta;
      scale = Math.max(scale, Math.abs(diagonal[k]) + beta);
      if (!(beta > BREAKDOWN * scale)) {
        return k + 1;
      }
      double[] spare = previous;
      previous = current;
      current = Vectors.scale(next, 1 / beta);
      next = spare;
    }
    return diagonal.length;
  }

  /** Bisects for the largest shift that keeps the tridiagonal matrix definite. */
  private static double justBelowLeast(double[] diagonal, double[] offDiagonal) {
    double[] pivots = new double[diagonal.length];
    double reach = Vectors.maxAbs(diagonal) + 2 * Vectors.maxAbs(offDiagonal) + 1e-100;
    double low = -2 * reach;
    double high = reach;
    while (high - low > RESOLUTION * reach) {
      double middle = (low + high) / 2;
      if (factor(diagonal, offDiagonal, middle, pivots)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low - RESOLUTION * reach;
  }

  /** Inverse iteration. */
  private static double[] leastVector(double[] diagonal, double[] offDiagonal) {
    int n = diagonal.length;
    double[] pivots = new double[n];
    factor(diagonal, offDiagonal, justBelowLeast(diagonal, offDiagonal), pivots);
    double[] vector = new double[n];
    vector[0] = 1;
    for (int round = 0; round < 3; round++) {
      for (int i = 1; i < n; i++) {
        vector[i] -= offDiagonal[i - 1] / pivots[i - 1] * vector[i - 1];
      }
      for (int i = n - 1; i >= 0; i--) {
        vector[i] = (vector[i] - (i + 1 < n ? offDiagonal[i] * vector[i + 1] : 0)) / pivots[i];
      }
      Vectors.scale(vector, 1 / Vectors.maxAbs(vector));
    }
    return vector;
  }

  private static boolean factor(
      double[] diagonal, double[] offDiagonal, double shift, double[] pivots) {
    for (int i = 0; i < diagonal.length; i++) {
      pivots[i] =
          diagonal[i]
              - shift
              - (i > 0 ? offDiagonal[i - 1] * offDiagonal[i - 1] / pivots[i - 1] : 0);
      if (!(pivots[i] > 0)) {
        return false;
      }
    }
    return true;
  }
}
