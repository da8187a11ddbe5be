package org.cpra.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;

/** A tiny linear program in fractions, by Chvátal's dictionaries and Bland's rule. */
final class ExactLp {
  /** The value is null where there is none. */
  record Answer(String verdict, BigFraction value, BigFraction[] x) {}

  // Row r says that basic[r] is its first entry plus the others times the nonbasic variables. The
  // last two are the objective and the first phase's.
  private final BigFraction[][] rows;
  private final int[] basic;
  private final int[] nonbasic;
  private final int m;

  /** Each constraint is a·x ≤ its last entry. Each x is the difference of two variables. */
  private ExactLp(double[] cost, List<double[]> constraints) {
    int n = cost.length;
    m = constraints.size();
    rows = new BigFraction[m + 2][2 * n + 2];
    for (int r = 0; r < m + 2; r++) {
      double[] a = r < m ? constraints.get(r) : Arrays.copyOf(r == m ? cost : new double[0], n + 1);
      rows[r][0] = new BigFraction(a[n]);
      rows[r][1] = new BigFraction(r < m ? 1 : r == m ? 0 : -1);
      for (int i = 0; i < n; i++) {
        rows[r][2 + 2 * i] = new BigFraction(-a[i]);
        rows[r][3 + 2 * i] = new BigFraction(a[i]);
      }
    }
    nonbasic = IntStream.range(0, 2 * n + 2).toArray();
    basic = IntStream.range(2 * n + 2, 2 * n + 2 + m).toArray();
  }

  static Answer minimize(double[] cost, List<double[]> constraints) {
    return new ExactLp(cost, constraints).solve(cost.length);
  }

  private Answer solve(int n) {
    IntStream.range(0, m)
        .boxed()
        .min(Comparator.comparing(r -> rows[r][0]))
        .filter(r -> sign(rows[r][0]) < 0)
        .ifPresent(r -> pivot(r, 1));
    maximize(m + 1);
    if (sign(rows[m + 1][0]) < 0) {
      return new Answer("infeasible", null, null);
    }
    boolean isBounded = maximize(m);
    BigFraction[] x = new BigFraction[n];
    Arrays.fill(x, BigFraction.ZERO);
    for (int r = 0; r < m; r++) {
      int i = basic[r] / 2 - 1;
      if (i >= 0 && i < n) {
        x[i] = x[i].add(rows[r][0].multiply(basic[r] % 2 == 0 ? 1 : -1));
      }
    }
    return isBounded
        ? new Answer("optimal", rows[m][0].negate(), x)
        : new Answer("unbounded", null, x);
  }

  /** The second phase keeps to the face on which the first is at its best. */
  private boolean maximize(int goal) {
    while (true) {
      Optional<Integer> entering =
          IntStream.range(1, nonbasic.length)
              .filter(c -> sign(rows[goal][c]) > 0 && (goal > m || sign(rows[m + 1][c]) == 0))
              .boxed()
              .min(Comparator.comparingInt(c -> nonbasic[c]));
      if (entering.isEmpty()) {
        return true;
      }
      int c = entering.get();
      Optional<Integer> leaving =
          IntStream.range(0, m)
              .filter(r -> sign(rows[r][c]) < 0)
              .boxed()
              .min(
                  Comparator.<Integer, BigFraction>comparing(
                          r -> rows[r][0].divide(rows[r][c].negate()))
                      .thenComparingInt(r -> basic[r]));
      if (leaving.isEmpty()) {
        return false;
      }
      pivot(leaving.get(), c);
    }
  }

  private void pivot(int r, int c) {
    BigFraction[] row = rows[r];
    BigFraction divisor = row[c].negate();
    row[c] = BigFraction.MINUS_ONE;
    Arrays.setAll(row, k -> row[k].divide(divisor));
    for (BigFraction[] other : rows) {
      BigFraction factor = other[c];
      if (other != row && sign(factor) != 0) {
        other[c] = BigFraction.ZERO;
        Arrays.setAll(other, k -> other[k].add(factor.multiply(row[k])));
      }
    }
    int left = basic[r];
    basic[r] = nonbasic[c];
    nonbasic[c] = left;
  }

  private static int sign(BigFraction value) {
    return value.getNumerator().signum();
  }
}
