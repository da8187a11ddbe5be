package org.cpra.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.Vectors;

/**
 * Forms M = J W⁻¹ Jᵀ + [tr(Cₖ L Cₗ W⁻¹)]. Each Cₖ is first written as a sum of terms s·uuᵀ with
 * sparse u, so that an entry costs O(1) where Cₖ has low rank and a small support (Benson, Ye and
 * Zhang, SIAM J. Optim. 10, 2000). In all it costs the square of the number of terms.
 */
final class SchurComplement {
  // An eigenvalue below this share of the largest is a zero, blurred by the decomposition.
  private static final double ROUNDING = 1e-13;

  // Later rows cost more, so threads take few at a time.
  private static final int ROWS_A_TASK = 128;

  private final CompiledProblem compiled;
  private final int[] termStart;
  private final double[] scales;
  private final SparseMatrix vectors;

  private record Term(double scale, int[] nodes, double[] values) {}

  SchurComplement(CompiledProblem compiled) {
    this.compiled = compiled;
    termStart = new int[compiled.measures() + 1];
    List<Term> terms = new ArrayList<>();
    for (int k = 0; k < compiled.measures(); k++) {
      terms.addAll(split(k));
      termStart[k + 1] = terms.size();
    }
    scales = terms.stream().mapToDouble(Term::scale).toArray();
    SparseMatrix.Builder rows = SparseMatrix.builder(scales.length, compiled.nodes());
    for (int t = 0; t < scales.length; t++) {
      Term term = terms.get(t);
      for (int i = 0; i < term.nodes.length; i++) {
        rows.add(t, term.nodes[i], term.values[i]);
      }
    }
    vectors = rows.build();
  }

  /** By eigenvectors where Cₖ is dense on its support, and entry by entry otherwise. */
  private List<Term> split(int k) {
    int first = compiled.supportStart()[k];
    int size = compiled.supportStart()[k + 1] - first;
    int entries = compiled.entries(k);
    List<Term> terms = new ArrayList<>();
    if (entries <= size || 4L * entries < (long) size * size) {
      compiled.forEachEntry(
          k,
          (row, column, value) -> {
            int i = compiled.support()[row];
            int j = compiled.support()[column];
            if (i == j) {
              terms.add(new Term(value, new int[] {i}, new double[] {1}));
            } else {
              terms.add(new Term(value / 2, new int[] {i, j}, new double[] {1, 1}));
              terms.add(new Term(-value / 2, new int[] {i, j}, new double[] {1, -1}));
            }
          });
      return terms;
    }
    Eigen eigen = Eigen.of(compiled.dense(k));
    int[] nodes = Arrays.copyOfRange(compiled.support(), first, first + size);
    for (int i = 0; i < size; i++) {
      if (Math.abs(eigen.values()[i]) > ROUNDING * Vectors.maxAbs(eigen.values())) {
        terms.add(new Term(eigen.values()[i], nodes, eigen.vectors()[i]));
      }
    }
    return terms;
  }

  /** The lower triangle of M. */
  DenseMatrix form(DenseMatrix l, DenseMatrix inverse, double[] jacobian, int threads) {
    int m = compiled.measures();
    DenseMatrix schur = new DenseMatrix(m, m);
    Parallel.forSpans(
        threads,
        m,
        ROWS_A_TASK,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            addJacobianRow(k, inverse, jacobian, schur.data());
            for (int t = termStart[k]; t < termStart[k + 1]; t++) {
              addTermRow(k, t, l, inverse, schur.data());
            }
          }
        });
    return schur;
  }

  private void addJacobianRow(int k, DenseMatrix inverse, double[] jacobian, double[] schur) {
    int n = compiled.nodes();
    int d = compiled.copies();
    int[] start = compiled.supportStart();
    int[] support = compiled.support();
    for (int c = 0; c < d; c++) {
      double[] image = new double[n];
      for (int slot = start[k]; slot < start[k + 1]; slot++) {
        addRow(image, jacobian[slot * d + c], inverse, support[slot]);
      }
      for (int other = 0, slot = 0, at = k * compiled.measures(); other <= k; other++) {
        double sum = 0;
        while (slot < start[other + 1]) {
          sum += jacobian[slot * d + c] * image[support[slot++]];
        }
        schur[at + other] += sum;
      }
    }
  }

  private void addTermRow(int k, int term, DenseMatrix l, DenseMatrix inverse, double[] schur) {
    int[] start = vectors.rowStarts();
    int[] nodes = vectors.columnIndices();
    double[] values = vectors.values();
    double[] lu = new double[compiled.nodes()];
    double[] wu = new double[compiled.nodes()];
    for (int p = start[term]; p < start[term + 1]; p++) {
      addRow(lu, scales[term] * values[p], l, nodes[p]);
      addRow(wu, values[p], inverse, nodes[p]);
    }
    for (int t = 0, p = 0, other = 0, at = k * compiled.measures(); t < termStart[k + 1]; t++) {
      double left = 0;
      double right = 0;
      while (t >= termStart[other + 1]) {
        other++;
      }
      for (; p < start[t + 1]; p++) {
        left += values[p] * lu[nodes[p]];
        right += values[p] * wu[nodes[p]];
      }
      schur[at + other] += scales[t] * left * right;
    }
  }

  private static void addRow(double[] target, double weight, DenseMatrix matrix, int row) {
    double[] data = matrix.data();
    for (int j = 0, at = row * target.length; j < target.length; j++) {
      target[j] += weight * data[at + j];
    }
  }
}
