package org.cpra.global.internal.lp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.global.internal.relaxation.SparseRows;
import org.cpra.linalg.sparse.Vectors;
import org.junit.jupiter.api.Test;

class SimplexTest {
  /**
   * Weak duality makes a feasible point and multipliers with the same value a proof, and likewise a
   * ray.
   */
  @Test
  void endsWithAProofOfOptimalityOrOfInfeasibility() {
    Set<Simplex.End> ends = EnumSet.noneOf(Simplex.End.class);
    for (int seed = 0; seed < 300; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int n = 1 + random.nextInt(40);
      SparseRows matrix = new SparseRows();
      Simplex simplex =
          new Simplex(matrix, Vectors.filled(n, -1), Vectors.filled(n, 1), () -> false);
      double[] limits = new double[random.nextInt(2 * n)];
      for (int r = 0; r < limits.length; r++) {
        IntStream.range(0, n)
            .filter(i -> random.nextInt(n) < 4)
            .forEach(
                i -> matrix.add(i, random.nextInt(1, 3) * (random.nextBoolean() ? 0.5 : -0.5)));
        matrix.endRow();
        limits[r] = random.nextInt(-6, 2) / 4.0;
        simplex.addRow(limits[r], Double.POSITIVE_INFINITY);
        simplex.suggest(n + r, (byte) random.nextInt(3));
      }
      for (int round = 0; round < 2; round++) {
        double[] cost = random.ints(n, -2, 3).asDoubleStream().toArray();
        simplex.setCost(cost);
        if (round > 0) {
          simplex.improve();
        }
        Simplex.End end = simplex.solve(Double.POSITIVE_INFINITY);
        ends.add(end);
        double[] duals =
            Arrays.stream(simplex.rowDuals(end)).map(dual -> Math.max(0, dual)).toArray();
        double[] reduced = end == Simplex.End.OPTIMAL ? cost.clone() : new double[n];
        IntStream.range(0, limits.length).forEach(r -> matrix.addTo(reduced, -duals[r], r));
        double bound = Vectors.dot(duals, limits) - Arrays.stream(reduced).map(Math::abs).sum();
        if (end != Simplex.End.OPTIMAL) {
          assertThat(bound).as("%d", seed).isPositive();
          break;
        }
        double[] z = simplex.point();
        assertThat(Vectors.dot(cost, z)).as("%d", seed).isCloseTo(bound, within(1e-6));
        assertThat(Vectors.maxAbs(z)).isLessThan(1 + 1e-8);
        assertThat(
                IntStream.range(0, limits.length)
                    .allMatch(r -> matrix.dot(r, z) > limits[r] - 1e-8))
            .isTrue();
      }
    }
    assertThat(ends).containsExactly(Simplex.End.OPTIMAL, Simplex.End.INFEASIBLE);
  }
}
