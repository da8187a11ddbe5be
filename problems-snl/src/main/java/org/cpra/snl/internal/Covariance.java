package org.cpra.snl.internal;

import java.util.Arrays;
import org.cpra.core.internal.Run;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.Vectors;

/** Each node's covariance: its block of the inverse normal matrix, times the variance factor. */
final class Covariance {
  private Covariance() {}

  /** In a piece without anchors, the t-th datum node keeps its coordinates from the t-th on. */
  static double[] of(Framework framework, double[] x, int[] datum, double varianceFactor, Run run) {
    int dim = framework.dim;
    Stiffness stiffness = new Stiffness(framework, dim, false);
    stiffness.evaluate(x);
    BlockMatrix normal = stiffness.matrix(0);
    for (int node = 0; node < framework.free; node++) {
      stiffenFlatDirections(framework, node, normal.diagonal, varianceFactor);
    }
    for (int t = 0; t < datum.length; t++) {
      for (int c = t; c < dim; c++) {
        normal.diagonal[normal.diagonalIndex(datum[t] * dim + c)] +=
            1e14 * stiffness.nodeScale[datum[t]];
      }
    }
    if (framework.free == 1) {
      return Vectors.scale(
          run.backend(0).inverse(factored(normal.diagonal, dim, run)).data(), varianceFactor);
    }
    // The ridge lets nodes that can move go far, without disturbing the others.
    Ldlt factor = framework.factorization(x, dim, run);
    for (double ridge = 1e-13; ridge < 1e-6; ridge *= 100) {
      for (int i = 0; i < normal.order(); i++) {
        normal.diagonal[normal.diagonalIndex(i)] += ridge * stiffness.nodeScale[i / dim];
      }
      if (factor.factor(normal)) {
        return Vectors.scale(factor.inverseDiagonal(), varianceFactor);
      }
    }
    return Vectors.filled(normal.diagonal.length, Double.NaN);
  }

  private static DenseMatrix factored(double[] block, int dim, Run run) {
    DenseMatrix matrix = new DenseMatrix(dim, dim, block);
    if (!run.backend(0).cholesky(matrix)) {
      Arrays.fill(block, Double.NaN);
    }
    return matrix;
  }

  /**
   * A node in the plane of its neighbours has no stiffness across it to first order. A step t
   * across still lengthens a link by t²/2d, which is one deviation at t² = 2d·sd; that sets the
   * stiffness.
   */
  private static void stiffenFlatDirections(
      Framework framework, int node, double[] blocks, double varianceFactor) {
    int dim = framework.dim;
    int at = node * dim * dim;
    Adjacency graph = framework.graph;
    double curvature = 0;
    double trace = 0;
    if (graph.degree(node) < dim && framework.free > 1) {
      return;
    }
    for (int p = graph.start[node]; p < graph.start[node + 1]; p++) {
      int e = graph.edge[p];
      curvature += framework.weight[e] / (4 * framework.distance[e] * framework.distance[e]);
      trace += framework.weight[e];
    }
    double least = Math.max(1e-12 * trace, Math.sqrt(varianceFactor * curvature));
    if (determinant(blocks, at, dim) > least * Math.pow(trace / (dim - 1), dim - 1)) {
      return;
    }
    double[][] block = new double[dim][];
    Arrays.setAll(block, r -> Arrays.copyOfRange(blocks, at + r * dim, at + (r + 1) * dim));
    Eigen eigen = Eigen.of(block);
    for (int k = 0; k < dim; k++) {
      double[] v = eigen.vectors()[k];
      for (int i = 0; i < dim * dim; i++) {
        blocks[at + i] += Math.max(0, least - eigen.values()[k]) * v[i / dim] * v[i % dim];
      }
    }
  }

  private static double determinant(double[] a, int at, int dim) {
    return dim == 2
        ? a[at] * a[at + 3] - a[at + 1] * a[at + 2]
        : a[at] * (a[at + 4] * a[at + 8] - a[at + 5] * a[at + 7])
            - a[at + 1] * (a[at + 3] * a[at + 8] - a[at + 5] * a[at + 6])
            + a[at + 2] * (a[at + 3] * a[at + 7] - a[at + 4] * a[at + 6]);
  }
}
