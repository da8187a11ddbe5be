package org.cpra.global.internal.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class CuttingLoopTest {
  private static int solves(
      CuttingLoop loop, double target, IntToDoubleFunction values, int cuts, int settlesAt) {
    AtomicInteger solves = new AtomicInteger();
    loop.run(
        new CuttingLoop.Round() {
          @Override
          public double solve() {
            return values.applyAsDouble(solves.getAndIncrement());
          }

          @Override
          public boolean separate(int round, double gap) {
            return round < cuts;
          }

          @Override
          public boolean hasSettled(int round, double gap) {
            return round >= settlesAt;
          }
        },
        target,
        () -> false);
    return solves.get();
  }

  @Test
  void endsWhenTheNodeClosesOrTailsOffOrRunsOutOfCutsOrRounds() {
    CuttingLoop loop = new CuttingLoop(50, 4, 2, 10);
    assertThat(solves(loop, 10, round -> round, 99, 0)).isEqualTo(11);
    assertThat(solves(loop, 10, round -> round, 3, 0)).isEqualTo(4);
    assertThat(solves(loop, 3000, round -> round * round, 99, 99)).isEqualTo(50);
    // Ten windows gain 20, and so close a gap of less.
    assertThat(solves(loop, 24, round -> round, 99, 0)).isEqualTo(5);
    assertThat(solves(loop, 23.5, round -> round, 99, 0)).isEqualTo(25);
    assertThat(solves(loop, 100, round -> round, 99, 7)).isEqualTo(8);
    assertThat(solves(loop, Double.POSITIVE_INFINITY, round -> round, 99, 0)).isEqualTo(21);
    assertThat(solves(loop, Double.POSITIVE_INFINITY, round -> Double.POSITIVE_INFINITY, 99, 0))
        .isEqualTo(1);
  }
}
