package org.cpra.matrix.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.Vectors;

/**
 * Completes a matrix that is semidefinite on the cliques of a chordal graph to RRᵀ, with no more
 * columns than the largest clique has nodes (Dancis, Linear Algebra Appl. 175, 1992).
 */
final class Completion {
  // An interior method leaves about this share of the largest eigenvalue where the rank has ended.
  private static final double NEGLIGIBLE = 1e-5;

  // A pivot below this share of its diagonal entry is rounding.
  private static final double ROUNDING = 1e-10;

  private Completion() {}

  /** The cliques come as {@link Chordal} gives them. R has its longest column first. */
  static DenseMatrix of(int nodes, List<int[]> cliques, CompiledProblem.Entries matrix) {
    int width = cliques.stream().mapToInt(clique -> clique.length).max().orElse(0);
    double[][] rows = new double[nodes][0];
    SplittableRandom random = new SplittableRandom(1);
    for (int[] clique : cliques) {
      // Cholesky's method, placed nodes first, with an axis in R's space for each pivot.
      List<Integer> pivots = new ArrayList<>();
      List<double[]> factor = new ArrayList<>();
      List<double[]> axes = new ArrayList<>();
      for (int i :
          Arrays.stream(clique)
              .boxed()
              .sorted(Comparator.comparing(j -> rows[j].length == 0))
              .toList()) {
        double[] own = new double[pivots.size() + 1];
        double[] row = new double[width];
        for (int b = 0; b < pivots.size(); b++) {
          own[b] =
              (matrix.get(i, pivots.get(b)) - Vectors.dot(own, 0, factor.get(b), 0, b))
                  / factor.get(b)[b];
          Vectors.addScaled(row, own[b], axes.get(b));
        }
        double rest = matrix.get(i, i) - Vectors.dot(own, own);
        double[] axis = rows[i].length == 0 ? Vectors.random(width, random) : rows[i].clone();
        axes.forEach(other -> Vectors.addScaled(axis, -Vectors.dot(axis, other), other));
        if (rest > ROUNDING * Math.abs(matrix.get(i, i)) && Vectors.norm(axis) > 0) {
          own[pivots.size()] = Math.sqrt(rest);
          Vectors.addScaled(row, Math.sqrt(rest), Vectors.scale(axis, 1 / Vectors.norm(axis)));
          pivots.add(i);
          factor.add(own);
          axes.add(axis);
        }
        rows[i] = rows[i].length == 0 ? row : rows[i];
      }
    }
    return principal(rows, width);
  }

  /** The rows on their principal axes. An empty one is zero. */
  private static DenseMatrix principal(double[][] rows, int width) {
    double[][] scatter = new double[width][width];
    for (double[] row : rows) {
      for (int a = 0; a < row.length; a++) {
        Vectors.addScaled(scatter[a], row[a], row);
      }
    }
    Eigen eigen = Eigen.of(scatter);
    int[] kept =
        IntStream.range(0, width)
            .filter(a -> eigen.values()[a] > NEGLIGIBLE * Vectors.maxAbs(eigen.values()))
            .boxed()
            .sorted(Comparator.comparingDouble(a -> -eigen.values()[a]))
            .mapToInt(a -> a)
            .toArray();
    DenseMatrix r = new DenseMatrix(rows.length, kept.length);
    Arrays.setAll(
        r.data(),
        at -> Vectors.dot(rows[at / kept.length], eigen.vectors()[kept[at % kept.length]]));
    return r;
  }
}
