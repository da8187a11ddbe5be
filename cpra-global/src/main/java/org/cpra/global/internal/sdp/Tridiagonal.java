package org.cpra.global.internal.sdp;

import java.util.Arrays;
import org.cpra.linalg.sparse.Vectors;

/**
 * A symmetric matrix after Householder's reduction, which leaves its first coordinate alone (Golub
 * and Van Loan, <i>Matrix Computations</i>, sections 8.3 and 8.4). Eigenvectors come one at a time
 * by inverse iteration, as a projection needs only a few; a library's full decomposition finds all.
 */
final class Tridiagonal {
  private static final double ROUNDING = 1e-15;
  private static final int SWEEPS = 40;
  private static final int INVERSE_STEPS = 2;
  // The fractional parts of its multiples make a start that no eigenvector is orthogonal to.
  private static final double GOLDEN = 0.6180339887498949;

  private final int n;
  private final double[][] reflectors;
  private final double[] diagonal;
  private final double[] beside;
  private final double tiny;

  /**
   * Overwrites the matrix. Its loops add multiples of whole rows, which the compiler vectorizes.
   */
  Tridiagonal(double[][] a) {
    n = a.length;
    reflectors = a;
    diagonal = new double[n];
    beside = new double[n];
    double[] p = new double[n];
    for (int j = 0; j < n; j++) {
      double[] v = a[j];
      diagonal[j] = v[j];
      double norm = Math.sqrt(Vectors.dot(v, j + 1, v, j + 1, n - j - 1));
      if (norm < Math.sqrt(Double.MIN_NORMAL)) {
        Arrays.fill(v, 0);
        continue;
      }
      beside[j] = -Math.copySign(norm, v[j + 1]);
      v[j + 1] -= beside[j];
      double scale = 1 / Math.sqrt(norm * Math.abs(v[j + 1]));
      for (int c = j + 1; c < n; c++) {
        v[c] *= scale;
      }
      Arrays.fill(p, 0);
      for (int i = j + 1; i < n; i++) {
        addScaled(p, v[i], a[i], j + 1);
      }
      addScaled(p, -Vectors.dot(v, j + 1, p, j + 1, n - j - 1) / 2, v, j + 1);
      for (int i = j + 1; i < n; i++) {
        subtractPair(a[i], v[i], p, p[i], v, j + 1);
      }
    }
    tiny =
        ROUNDING * (Vectors.maxAbs(diagonal) + Vectors.maxAbs(beside))
            + Math.sqrt(Double.MIN_NORMAL);
  }

  static void addScaled(double[] target, double a, double[] x, int from) {
    for (int c = from; c < target.length; c++) {
      target[c] += a * x[c];
    }
  }

  static void subtractPair(double[] target, double a, double[] x, double b, double[] y, int from) {
    for (int c = from; c < target.length; c++) {
      target[c] -= a * x[c] + b * y[c];
    }
  }

  /** In rising order, by the implicit QL method. */
  double[] eigenvalues() {
    double[] d = diagonal.clone();
    double[] e = beside.clone();
    for (int l = 0; l < n; l++) {
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        int m = l;
        while (m < n - 1 && Math.abs(e[m]) > tiny) {
          m++;
        }
        if (m == l) {
          break;
        }
        rotate(d, e, l, m);
      }
    }
    Arrays.sort(d);
    return d;
  }

  private static void rotate(double[] d, double[] e, int l, int m) {
    double g = (d[l + 1] - d[l]) / (2 * e[l]);
    g = d[m] - d[l] + e[l] / (g + Math.copySign(Math.sqrt(g * g + 1), g));
    double sine = 1;
    double cosine = 1;
    double shift = 0;
    for (int i = m - 1; i >= l; i--) {
      double f = sine * e[i];
      double b = cosine * e[i];
      double r = Math.sqrt(f * f + g * g);
      e[i + 1] = r;
      if (r == 0) {
        d[i + 1] -= shift;
        e[m] = 0;
        return;
      }
      sine = f / r;
      cosine = g / r;
      g = d[i + 1] - shift;
      r = (d[i] - g) * sine + 2 * cosine * b;
      shift = sine * r;
      d[i + 1] = g + shift;
      g = cosine * r - b;
    }
    d[l] -= shift;
    e[l] = g;
    e[m] = 0;
  }

  /** Orthonormal eigenvectors of the original matrix, for these of its eigenvalues. */
  double[][] eigenvectors(double[] values) {
    double[][] vectors = new double[values.length][n];
    double[] inverse = new double[n];
    for (int k = 0; k < values.length; k++) {
      double[] v = vectors[k];
      for (int i = 0; i < n; i++) {
        double pivot =
            diagonal[i] - values[k] - (i == 0 ? 0 : beside[i - 1] * beside[i - 1] * inverse[i - 1]);
        inverse[i] = 1 / (Math.abs(pivot) < tiny ? tiny : pivot);
        double turn = (i + 1) * (k + 1) * GOLDEN;
        v[i] = turn - Math.rint(turn);
      }
      for (int step = 0; step < INVERSE_STEPS; step++) {
        for (int i = 1; i < n; i++) {
          v[i] -= beside[i - 1] * inverse[i - 1] * v[i - 1];
        }
        for (int i = n - 1; i >= 0; i--) {
          v[i] = (v[i] - (i == n - 1 ? 0 : beside[i] * v[i + 1])) * inverse[i];
        }
        for (int l = 0; l < k; l++) {
          addScaled(v, -Vectors.dot(v, vectors[l]), vectors[l], 0);
        }
        Vectors.scale(v, 1 / Math.max(Math.sqrt(Vectors.dot(v, v)), Double.MIN_NORMAL));
      }
    }
    for (double[] v : vectors) {
      for (int j = n - 2; j >= 0; j--) {
        addScaled(v, -Vectors.dot(v, j + 1, reflectors[j], j + 1, n - j - 1), reflectors[j], j + 1);
      }
    }
    return vectors;
  }

  /** The least of vᵀAv + shift·‖y‖² over v = (1, y); −∞ unless that is strictly convex in y. */
  double leastWithUnitHead(double shift) {
    double pivot = Double.POSITIVE_INFINITY;
    for (int i = n - 1; i > 0; i--) {
      pivot = diagonal[i] + shift - beside[i] * beside[i] / pivot;
      if (!(pivot > 0)) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return diagonal[0] - beside[0] * beside[0] / pivot;
  }

  /** At least the size of any eigenvalue. */
  double norm() {
    return 2 * tiny / ROUNDING;
  }
}
