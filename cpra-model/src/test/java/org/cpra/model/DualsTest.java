package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpra.core.SolverOptions;
import org.junit.jupiter.api.Test;

/** Duals against differences of the optimum. */
class DualsTest {
  private static final int CASES = Integer.getInteger("cases", 24);
  private static final int ROWS = 3;
  private static final SolverOptions SHARP =
      SolverOptions.defaults().withThreads(1).withGapTolerance(1e-8).withIterationLimit(200);

  /** Convex in either sense, with a feasible origin, and with that row's limit moved. */
  private static Model draw(long seed, int moved, double shift) {
    SplittableRandom random = new SplittableRandom(seed);
    ModelBuilder m = Model.builder();
    double unit = Math.pow(10, random.nextInt(-2, 4));
    List<Expression> x =
        IntStream.range(0, 4)
            .mapToObj(i -> m.variable("x" + i, -2 * unit, 3 * unit).over(unit))
            .toList();
    Supplier<Expression> sum =
        () ->
            Expression.sum(
                x.stream().map(v -> v.times(random.nextDouble(-1, 1))).toArray(Expression[]::new));
    Supplier<Expression> convex =
        () ->
            switch ((int) (seed % 4)) {
              case 0 -> sum.get();
              case 1 -> sum.get().plus(sum.get().squared());
              case 2 -> sum.get().plus(sum.get().exp()).minus(1);
              default -> sum.get().plus(sum.get().abs().times(2));
            };
    double[] shifts = new double[ROWS];
    shifts[moved] = shift;
    m.subjectTo(
        convex.get().atMost(0.5 + shifts[0]),
        sum.get().times(100).atLeast(100 * (shifts[1] - 0.3)),
        sum.get().equalTo(shifts[2]));
    Expression cost = convex.get();
    return (random.nextBoolean() ? m.minimize(cost) : m.maximize(cost.times(-1))).build();
  }

  @Test
  void eachLiesBetweenTheRatesOnItsTwoSides() {
    int active = 0;
    for (long seed = 0; seed < CASES; seed++) {
      Solution best = draw(seed, 0, 0).solve(SHARP);
      double[] duals = best.duals().orElseThrow();
      int k = (int) (seed % ROWS);
      double step = 1e-2 * (k == 1 ? 100 : 1);
      double up = (draw(seed, k, 1e-2).solve(SHARP).objective() - best.objective()) / step;
      double down = (best.objective() - draw(seed, k, -1e-2).solve(SHARP).objective()) / step;
      assertThat(duals[k])
          .as("%d", seed)
          .isBetween(Math.min(up, down) - 1e-5 / step, Math.max(up, down) + 1e-5 / step);
      active += Math.abs(duals[k]) * step > 1e-4 ? 1 : 0;
    }
    assertThat(active).isGreaterThan(CASES / 2);
  }

  @Test
  void wholeVariablesAreHeldAndAnIndicatorCountsOnlyWhileItIsOn() {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x");
    Variable n = m.integer("n", 0, 9);
    Variable bit = m.binary("bit");
    m.subjectTo(n.atMost(2.5))
        .indicator(bit, true, x.minus(n).atMost(1))
        .indicator(bit, false, x.atMost(0));
    Solution best = m.maximize(x.times(3).plus(n)).build().solve();
    assertThat(best.duals().orElseThrow()).containsExactly(new double[] {0, 3, 0}, within(1e-9));
  }

  @Test
  void whereNoMultipliersExistThereAreNone() {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x", -1, 1);
    Solution best = m.subjectTo(x.squared().atMost(0)).minimize(x).build().solve();
    assertThat(best.isOptimal()).isTrue();
    assertThat(best.duals()).isEmpty();
  }
}
