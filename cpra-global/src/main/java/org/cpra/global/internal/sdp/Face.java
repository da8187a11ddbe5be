package org.cpra.global.internal.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cpra.linalg.sparse.Vectors;

/**
 * The matrices that stand for vvᵀ where v meets some linear equalities aᵀv = 0: a face of the cone.
 */
final class Face {
  // An equality with less than this share of its length outside the earlier ones depends on them.
  private static final double DEPENDENT = 1e-7;

  private final int equalities;
  private final List<double[]> normals = new ArrayList<>();
  // Each normal as a combination of the equalities.
  private final List<double[]> recipes = new ArrayList<>();

  /** Overwrites the vectors. */
  Face(List<double[]> vectors) {
    equalities = vectors.size();
    for (int e = 0; e < equalities; e++) {
      double[] normal = vectors.get(e);
      double length = Vectors.norm(normal);
      double[] recipe = new double[equalities];
      recipe[e] = 1;
      for (int k = 0; k < normals.size(); k++) {
        double share = Vectors.dot(normal, normals.get(k));
        Vectors.addScaled(normal, -share, normals.get(k));
        Vectors.addScaled(recipe, -share, recipes.get(k));
      }
      double left = Vectors.norm(normal);
      if (left > DEPENDENT * length) {
        normals.add(Vectors.scale(normal, 1 / left));
        recipes.add(Vectors.scale(recipe, 1 / left));
      }
    }
  }

  /**
   * Restricts the matrix to the face, with that curvature across it, by taking utᵀ + tuᵀ off for
   * each normal u. Returns each t.
   */
  List<double[]> restrict(double[][] matrix, double across) {
    List<double[]> partners = new ArrayList<>();
    for (double[] u : normals) {
      double[] t = new double[u.length];
      for (int a = 0; a < u.length; a++) {
        if (u[a] != 0) {
          Tridiagonal.addScaled(t, u[a], matrix[a], 0);
        }
      }
      Vectors.addScaled(t, -(Vectors.dot(t, u) + across) / 2, u);
      for (int a = 0; a < u.length; a++) {
        Tridiagonal.subtractPair(matrix[a], u[a], t, t[a], u, 0);
      }
      partners.add(t);
    }
    return partners;
  }

  /** What one equality was multiplied by, in all that {@link #restrict} took off. */
  double[] factor(int equality, List<double[]> partners, int order) {
    double[] sum = new double[order];
    for (int k = 0; k < normals.size(); k++) {
      Vectors.addScaled(sum, 2 * recipes.get(k)[equality], partners.get(k));
    }
    return sum;
  }

  /**
   * Writes the nearest positive semidefinite matrix on the face, from whichever eigenvalues are
   * fewer.
   */
  void project(double[][] matrix, double[][] target, double[][] scratch) {
    int order = matrix.length;
    Cone.copy(matrix, target);
    restrict(target, -1);
    Cone.copy(target, scratch);
    Tridiagonal reduced = new Tridiagonal(scratch);
    double[] all = reduced.eigenvalues();
    int negative = 0;
    while (negative < order && all[negative] <= 0) {
      negative++;
    }
    boolean fromPositive = order - negative <= negative;
    double[] values =
        fromPositive ? Arrays.copyOfRange(all, negative, order) : Arrays.copyOf(all, negative);
    double[][] vectors = reduced.eigenvectors(values);
    for (int a = 0; a < order; a++) {
      if (fromPositive) {
        Arrays.fill(target[a], 0);
      }
      for (int k = 0; k < values.length; k++) {
        Tridiagonal.addScaled(target[a], Math.abs(values[k]) * vectors[k][a], vectors[k], 0);
      }
    }
  }
}
