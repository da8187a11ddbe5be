package org.cpra.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cpra.core.internal.Structure;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.Parallel;
import org.cpra.linalg.sparse.Vectors;

/**
 * Forms M = J W⁻¹ Jᵀ + [tr(Cₖ L Cₗ W⁻¹)]. Each Cₖ is first written as a sum of terms s·uuᵀ with
 * sparse u, so that an entry costs O(1) where Cₖ has low rank and a small support.
 */
final class SchurComplement {
  private static final double ROUNDING = 1e-13;

  private final Structure structure;
  private final int[] termStart;
  private final double[] scales;
  private final SparseMatrix vectors;

  private record Term(double scale, int[] nodes, double[] values) {}

  SchurComplement(Structure structure) {
    this.structure = structure;
    termStart = new int[structure.measures + 1];
    List<Term> terms = new ArrayList<>();
    for (int k = 0; k < structure.measures; k++) {
      terms.addAll(split(k));
      termStart[k + 1] = terms.size();
    }
    scales = terms.stream().mapToDouble(Term::scale).toArray();
    SparseMatrix.Builder rows = SparseMatrix.builder(scales.length, structure.nodes);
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
    int first = structure.supportStart[k];
    int size = structure.supportStart[k + 1] - first;
    int entries = structure.entryStart[k + 1] - structure.entryStart[k];
    List<Term> terms = new ArrayList<>();
    if (entries <= size || 4L * entries < (long) size * size) {
      for (int t = structure.entryStart[k]; t < structure.entryStart[k + 1]; t++) {
        int i = structure.support[structure.entryRow[t]];
        int j = structure.support[structure.entryColumn[t]];
        double value = structure.entryValue[t];
        if (i == j) {
          terms.add(new Term(value, new int[] {i}, new double[] {1}));
        } else {
          terms.add(new Term(value / 2, new int[] {i, j}, new double[] {1, 1}));
          terms.add(new Term(-value / 2, new int[] {i, j}, new double[] {1, -1}));
        }
      }
      return terms;
    }
    double[][] dense = new double[size][size];
    for (int t = structure.entryStart[k]; t < structure.entryStart[k + 1]; t++) {
      int i = structure.entryRow[t] - first;
      int j = structure.entryColumn[t] - first;
      dense[Math.max(i, j)][Math.min(i, j)] += structure.entryValue[t];
    }
    Eigen eigen = Eigen.of(dense);
    int[] nodes = Arrays.copyOfRange(structure.support, first, first + size);
    for (int i = 0; i < size; i++) {
      if (Math.abs(eigen.values()[i]) > ROUNDING * Vectors.maxAbs(eigen.values())) {
        terms.add(new Term(eigen.values()[i], nodes, eigen.vectors()[i]));
      }
    }
    return terms;
  }

  /** The lower triangle of M. */
  DenseMatrix form(DenseMatrix l, DenseMatrix inverse, double[] jacobian, int threads) {
    int m = structure.measures;
    DenseMatrix schur = new DenseMatrix(m, m);
    Parallel.forSpans(
        threads,
        m,
        128,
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
    int n = structure.nodes;
    int d = structure.copies;
    int[] start = structure.supportStart;
    int[] support = structure.support;
    for (int c = 0; c < d; c++) {
      double[] image = new double[n];
      for (int slot = start[k]; slot < start[k + 1]; slot++) {
        addRow(image, jacobian[slot * d + c], inverse, support[slot]);
      }
      for (int other = 0, slot = 0, at = k * structure.measures; other <= k; other++) {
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
    double[] lu = new double[structure.nodes];
    double[] wu = new double[structure.nodes];
    for (int p = start[term]; p < start[term + 1]; p++) {
      addRow(lu, scales[term] * values[p], l, nodes[p]);
      addRow(wu, values[p], inverse, nodes[p]);
    }
    for (int t = 0, p = 0, other = 0, at = k * structure.measures; t < termStart[k + 1]; t++) {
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
