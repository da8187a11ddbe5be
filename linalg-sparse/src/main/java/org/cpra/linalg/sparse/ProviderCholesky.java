package org.cpra.linalg.sparse;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.cpra.linalg.Backend;
import org.cpra.linalg.SparseCholesky;
import org.cpra.linalg.SparseMatrix;

/**
 * A back end's own sparse factorization, in CPRA's fill-reducing order. It cannot be stopped early.
 */
final class ProviderCholesky implements Factorization {
  private final SparseCholesky cholesky;
  private final int[] place;

  // For each entry of the lower triangle, its place among the diagonal blocks and then the others.
  private final double[] source;

  private ProviderCholesky(SparseCholesky cholesky, int[] place, double[] source) {
    this.cholesky = cholesky;
    this.place = place;
    this.source = source;
  }

  static Optional<Factorization> of(Symbolic symbolic, int block, Backend backend) {
    Adjacency pattern = symbolic.pattern;
    int size = block * block;
    int[] place = new int[pattern.nodes * block];
    Arrays.setAll(place, i -> symbolic.tree.position[i / block] * block + i % block);
    SparseMatrix.Builder lower = SparseMatrix.builder(place.length, place.length);
    for (int at = 0; at < (pattern.nodes + pattern.edges()) * size; at++) {
      int edge = at / size - pattern.nodes;
      int i = place[(edge < 0 ? at / size : pattern.from[edge]) * block + at % size / block];
      int j = place[(edge < 0 ? at / size : pattern.to[edge]) * block + at % block];
      if (edge >= 0 || i >= j) {
        lower.add(Math.max(i, j), Math.min(i, j), at);
      }
    }
    SparseMatrix sources = lower.build();
    return backend
        .sparseCholesky(sources)
        .map(cholesky -> new ProviderCholesky(cholesky, place, sources.values()));
  }

  @Override
  public boolean factor(BlockMatrix matrix, BooleanSupplier stop) {
    double[] values = new double[source.length];
    for (int t = 0; t < values.length; t++) {
      int at = (int) source[t];
      values[t] =
          at < matrix.diagonal.length
              ? matrix.diagonal[at]
              : matrix.offDiagonal[at - matrix.diagonal.length];
    }
    return !stop.getAsBoolean() && cholesky.factor(values);
  }

  @Override
  public double[] solve(double[] vector) {
    double[] ordered = new double[vector.length];
    for (int i = 0; i < place.length; i++) {
      ordered[place[i]] = vector[i];
    }
    double[] x = cholesky.solve(ordered);
    return Arrays.stream(place).mapToDouble(at -> x[at]).toArray();
  }
}
