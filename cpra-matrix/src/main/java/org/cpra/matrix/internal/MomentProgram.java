package org.cpra.matrix.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * A semidefinite relaxation in its moments y, one for each monomial: the least cᵀy + constant +
 * V(Ay + e), where each cone's matrix Y is semidefinite. Its dual has σ, and a semidefinite W for
 * each cone; these add up to G(σ), bordered with F(σ).
 *
 * @param cones for each, the moment at each entry of Y; a negative number stands for the entry of
 *     the identity there
 */
public record MomentProgram(
    double[] cost,
    double constant,
    SparseMatrix rows,
    double[] offsets,
    CanonicalFunction function,
    List<int[][]> cones) {
  // In flops: an entry of the Newton matrix beside its elimination, and a cone beside its entries.
  private static final double ENTRY_PRICE = 100;
  private static final double CONE_PRICE = 2e4;

  /** About the arithmetic that a cone of that order adds to a step. */
  public static double flops(int order) {
    double moments = order * (order + 1.0) / 2;
    return moments * moments * (moments / 3 + ENTRY_PRICE) + CONE_PRICE;
  }

  int[] inequalities() {
    return IntStream.range(0, offsets.length)
        .filter(k -> function.role(k) == CanonicalFunction.Role.INEQUALITY)
        .toArray();
  }

  /** Y, for a corner of 1; or its change, for a corner of 0. */
  double[][] matrix(int cone, double[] y, double corner) {
    int[][] moment = cones.get(cone);
    double[][] matrix = new double[moment.length][moment.length];
    for (int a = 0; a < moment.length; a++) {
      for (int b = 0; b < moment.length; b++) {
        matrix[a][b] = moment[a][b] >= 0 ? y[moment[a][b]] : a == b ? corner : 0;
      }
    }
    return matrix;
  }

  /** The gradient of Σ W•Y in y. */
  double[] collect(double[][][] w) {
    double[] sum = new double[cost.length];
    for (int c = 0; c < w.length; c++) {
      int[][] moment = cones.get(c);
      for (int a = 0; a < moment.length; a++) {
        for (int b = 0; b < moment.length; b++) {
          if (moment[a][b] >= 0) {
            sum[moment[a][b]] += w[c][a][b];
          }
        }
      }
    }
    return sum;
  }

  /** Ay. */
  double[] times(double[] y) {
    double[] image = new double[offsets.length];
    Arrays.setAll(
        image,
        k -> {
          double sum = 0;
          for (int at = rows.rowStarts()[k]; at < rows.rowStarts()[k + 1]; at++) {
            sum += rows.values()[at] * y[rows.columnIndices()[at]];
          }
          return sum;
        });
    return image;
  }

  /** c + Aᵀσ − the gradient of Σ W•Y. */
  double[] dualResidual(double[] sigma, double[][][] w) {
    double[] residual = Vectors.plus(cost, -1, collect(w));
    for (int k = 0; k < sigma.length; k++) {
      for (int at = rows.rowStarts()[k]; at < rows.rowStarts()[k + 1]; at++) {
        residual[rows.columnIndices()[at]] += sigma[k] * rows.values()[at];
      }
    }
    return residual;
  }
}
