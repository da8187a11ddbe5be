package org.cpra.global.internal.simplex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.linalg.sparse.Vectors;
import org.junit.jupiter.api.Test;

class SimplexTest {
  private static final double OPEN = Double.POSITIVE_INFINITY;

  /** A program that is changed between solves, as a search changes it. */
  private static final class Changing {
    final SplittableRandom random;
    final int n;
    final SparseRows matrix = new SparseRows();
    // The columns' ends, and then the rows'.
    final List<double[]> ends = new ArrayList<>();
    final Simplex simplex;
    double[] cost;

    Changing(int seed) {
      random = new SplittableRandom(seed);
      n = 1 + random.nextInt(seed % 10 == 0 ? 200 : 30);
      simplex = new Simplex(matrix, new double[n], new double[n], () -> false);
      for (int i = 0; i < n; i++) {
        ends.add(null);
        moveEnds(i, seed % 3 / 8.0);
      }
      for (int r = random.nextInt(2 * n); r > 0; r--) {
        addRow();
        simplex.suggest(ends.size() - 1, (byte) random.nextInt(4));
      }
      aim();
    }

    void moveEnds(int i, double open) {
      double lower = random.nextDouble() < open ? -OPEN : -random.nextInt(3);
      ends.set(i, new double[] {lower, random.nextDouble() < open ? OPEN : random.nextInt(3)});
      simplex.setEnds(i, lower, ends.get(i)[1]);
    }

    void addRow() {
      IntStream.range(0, n)
          .filter(i -> random.nextInt(n) < 4)
          .forEach(i -> matrix.add(i, random.nextInt(1, 3) * (random.nextBoolean() ? 0.5 : -0.5)));
      matrix.endRow();
      double lower = random.nextInt(-12, 2) / 4.0;
      double upper = random.nextInt(8) > 0 ? OPEN : Math.max(0, lower);
      ends.add(new double[] {lower, upper});
      simplex.addRow(lower, upper);
    }

    void aim() {
      cost = random.ints(n, -2, 3).asDoubleStream().toArray();
      simplex.setCost(cost);
    }

    /** The columns' values and then the rows'. */
    double[] activities(double[] z) {
      return IntStream.range(0, ends.size())
          .mapToDouble(j -> j < n ? z[j] : matrix.dot(j - n, z))
          .toArray();
    }

    /** What weak duality makes of the multipliers. */
    double bound(double[] own, double[] duals) {
      double[] all = Arrays.copyOf(own, ends.size());
      IntStream.range(0, duals.length).forEach(r -> matrix.addTo(all, -duals[r], r));
      System.arraycopy(duals, 0, all, n, duals.length);
      return IntStream.range(0, all.length)
          .filter(j -> Math.abs(all[j]) > 1e-8)
          .mapToDouble(j -> all[j] * ends.get(j)[all[j] > 0 ? 0 : 1])
          .sum();
    }
  }

  @Test
  void eachSolveEndsWithAProofOfItsVerdict() {
    Set<Simplex.End> verdicts = EnumSet.noneOf(Simplex.End.class);
    for (int seed = 0; seed < 400; seed++) {
      Changing lp = new Changing(seed);
      Simplex.Vertex first = null;
      for (int round = 0; round < 8; round++) {
        Simplex.End end = lp.simplex.solve(OPEN, 100_000);
        verdicts.add(end);
        check(lp, end, seed + " " + round);
        first = first == null ? lp.simplex.vertex() : first;
        switch (lp.random.nextInt(4)) {
          case 0 -> lp.aim();
          case 1 -> lp.addRow();
          case 2 -> lp.moveEnds(lp.random.nextInt(lp.n), 0.2);
          default -> lp.simplex.returnTo(first);
        }
      }
    }
    assertThat(verdicts)
        .containsExactly(Simplex.End.OPTIMAL, Simplex.End.INFEASIBLE, Simplex.End.UNBOUNDED);
  }

  private static void check(Changing lp, Simplex.End end, String name) {
    if (end == Simplex.End.INFEASIBLE) {
      assertThat(lp.bound(new double[0], lp.simplex.dualRay())).as(name).isPositive();
      return;
    }
    double[] values = lp.activities(lp.simplex.point());
    double[] slopes =
        lp.activities(end == Simplex.End.UNBOUNDED ? lp.simplex.primalRay() : new double[lp.n]);
    for (int j = 0; j < values.length; j++) {
      assertThat(values[j]).as(name).isBetween(lp.ends.get(j)[0] - 1e-7, lp.ends.get(j)[1] + 1e-7);
      assertThat(
              Math.abs(slopes[j]) < 1e-9
                  || Double.isInfinite(lp.ends.get(j)[slopes[j] < 0 ? 0 : 1]))
          .as(name)
          .isTrue();
    }
    if (end == Simplex.End.UNBOUNDED) {
      assertThat(Vectors.dot(lp.cost, 0, slopes, 0, lp.n)).as(name).isNegative();
    } else {
      assertThat(lp.simplex.objective())
          .as(name)
          .isCloseTo(lp.bound(lp.cost, lp.simplex.duals()), within(1e-6));
    }
  }

  /** Independent blocks must not cost more each when there are more of them. */
  @Test
  void theArithmeticOfAPivotDoesNotGrowWithTheProgram() {
    assertThat(workOnBlocks(40_000)).isLessThan(12 * workOnBlocks(4_000));
  }

  private static double workOnBlocks(int blocks) {
    SparseRows matrix = new SparseRows();
    Simplex simplex =
        new Simplex(matrix, new double[2 * blocks], Vectors.filled(2 * blocks, 1), () -> false);
    for (int b = 0; b < blocks; b++) {
      matrix.add(2 * b, 1);
      matrix.add(2 * b + 1, 0.5);
      matrix.endRow();
      simplex.addRow(-OPEN, 1);
    }
    simplex.setCost(Vectors.filled(2 * blocks, -1));
    assertThat(simplex.solve(OPEN, blocks)).isEqualTo(Simplex.End.OPTIMAL);
    assertThat(simplex.objective()).isEqualTo(-1.5 * blocks);
    return simplex.work();
  }
}
