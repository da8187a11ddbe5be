package org.cpra.maxcut.internal.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.cpra.core.Quadratic;

/**
 * The inequality (xᵢ + s·xⱼ + t·xₖ)² ≥ 1 for i &lt; j &lt; k and signs s and t, which every cut
 * meets.
 */
public record Triangle(int i, int j, int k, int s, int t) {
  /** From signed vertices in any order; empty if two coincide. */
  public static Optional<Triangle> of(int[] vertices, int[] signs) {
    Integer[] order = {0, 1, 2};
    Arrays.sort(order, Comparator.comparingInt(place -> vertices[place]));
    int i = vertices[order[0]];
    int j = vertices[order[1]];
    int k = vertices[order[2]];
    return i == j || j == k
        ? Optional.empty()
        : Optional.of(
            new Triangle(
                i, j, k, signs[order[0]] * signs[order[1]], signs[order[0]] * signs[order[2]]));
  }

  /** After the vertices have got new numbers, and some have been turned over. */
  public Optional<Triangle> renamed(IntUnaryOperator number, IntUnaryOperator turn) {
    int[] signs = {turn.applyAsInt(i), s * turn.applyAsInt(j), t * turn.applyAsInt(k)};
    return of(IntStream.of(i, j, k).map(number).toArray(), signs);
  }

  /** Λ = −(s·xᵢxⱼ + t·xᵢxₖ + st·xⱼxₖ), which must not exceed 1. */
  Quadratic measure() {
    return Quadratic.builder().c(i, j, -s).c(i, k, -t).c(j, k, -s * t).build();
  }

  double at(double[] x) {
    return -(s * x[i] * x[j] + t * x[i] * x[k] + s * t * x[j] * x[k]);
  }
}
