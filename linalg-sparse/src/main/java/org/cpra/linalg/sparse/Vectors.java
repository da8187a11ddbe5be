package org.cpra.linalg.sparse;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Arithmetic on plain arrays. */
public final class Vectors {
  private Vectors() {}

  /** aᵀb, over the length of a. */
  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, 0, a.length);
  }

  /** Four running sums, because one would wait on each addition. */
  public static double dot(double[] a, int fromA, double[] b, int fromB, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < length; i += 4) {
      s0 += a[fromA + i] * b[fromB + i];
      s1 += a[fromA + i + 1] * b[fromB + i + 1];
      s2 += a[fromA + i + 2] * b[fromB + i + 2];
      s3 += a[fromA + i + 3] * b[fromB + i + 3];
    }
    for (; i < length; i++) {
      s0 += a[fromA + i] * b[fromB + i];
    }
    return s0 + s1 + s2 + s3;
  }

  /** The Euclidean norm. */
  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** The largest magnitude; NaN if any entry is. */
  public static double maxAbs(double[] a) {
    double max = 0;
    for (double value : a) {
      max = Math.max(max, Math.abs(value));
    }
    return max;
  }

  /** The entries' sum. */
  public static double sum(double[] a) {
    double sum = 0;
    for (double value : a) {
      sum += value;
    }
    return sum;
  }

  /** y ← y + αx. */
  public static void addScaled(double[] y, double alpha, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] += alpha * x[i];
    }
  }

  /** Returns y + αx. */
  public static double[] plus(double[] y, double alpha, double[] x) {
    double[] sum = y.clone();
    addScaled(sum, alpha, x);
    return sum;
  }

  /** Scales in place and returns its argument. */
  public static double[] scale(double[] a, double alpha) {
    for (int i = 0; i < a.length; i++) {
      a[i] *= alpha;
    }
    return a;
  }

  /** An array of one value. */
  public static double[] filled(int length, double value) {
    double[] a = new double[length];
    Arrays.fill(a, value);
    return a;
  }

  /** Entries uniform between −1 and 1. */
  public static double[] random(int length, SplittableRandom random) {
    double[] a = new double[length];
    for (int i = 0; i < length; i++) {
      a[i] = 2 * random.nextDouble() - 1;
    }
    return a;
  }

  /**
   * Returns {@code count} columns of a row-major matrix from {@code first} on, padded with zeros.
   */
  public static double[] columns(double[] matrix, int width, int first, int count) {
    int rows = matrix.length / width;
    double[] part = new double[rows * count];
    for (int i = 0; i < rows; i++) {
      System.arraycopy(matrix, i * width + first, part, i * count, Math.min(count, width - first));
    }
    return part;
  }

  /** Returns 0, 1, …, length − 1. */
  public static int[] range(int length) {
    int[] range = new int[length];
    for (int i = 0; i < length; i++) {
      range[i] = i;
    }
    return range;
  }

  /** The upper median; the argument is not changed. */
  public static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }
}
