package org.cpra.maxcut;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.SolverOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProofStandardTest {
  private static final int ITEMS = 14;

  /**
   * Σ values·x + penalty (Σ sizes·x − capacity)², without its constant; the coefficients are exact
   * decimals.
   */
  private record Knapsack(BigDecimal[][] q) {
    static Knapsack of(long seed, int places, long largestSize, long penalty) {
      SplittableRandom random = new SplittableRandom(seed);
      long[] sizes = random.longs(ITEMS, largestSize / 4, largestSize).toArray();
      long capacity = Arrays.stream(sizes).sum() / 2;
      BigDecimal[][] q = new BigDecimal[ITEMS][ITEMS];
      for (int i = 0; i < ITEMS; i++) {
        for (int j = 0; j < i; j++) {
          q[i][j] = BigDecimal.valueOf(2 * penalty * sizes[i] * sizes[j]);
        }
        q[i][i] =
            BigDecimal.valueOf(penalty * sizes[i] * (sizes[i] - 2 * capacity))
                .subtract(BigDecimal.valueOf(random.nextInt(1, 300), places));
      }
      return new Knapsack(q);
    }

    BinaryModel model() {
      BinaryModel.Builder model = BinaryModel.qubo();
      for (int i = 0; i < ITEMS; i++) {
        model.linear("x" + i, q[i][i].doubleValue());
        for (int j = 0; j < i; j++) {
          model.product("x" + i, "x" + j, q[i][j].doubleValue());
        }
      }
      return model.build();
    }

    BigDecimal least() {
      return IntStream.range(0, 1 << ITEMS)
          .mapToObj(
              bits -> {
                BigDecimal sum = BigDecimal.ZERO;
                for (int at = 0; at < ITEMS * ITEMS; at++) {
                  if (at % ITEMS <= at / ITEMS
                      && (bits >> at / ITEMS & bits >> at % ITEMS & 1) == 1) {
                    sum = sum.add(q[at / ITEMS][at % ITEMS]);
                  }
                }
                return sum;
              })
          .min(BigDecimal::compareTo)
          .orElseThrow();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aPenaltyDoesNotHideTheLastDecimalPlace(int seed) {
    Knapsack knapsack = Knapsack.of(seed, 1, 40, 5000);
    BigDecimal least = knapsack.least();
    Assignment best = MaxCut.auto().exact().solve(knapsack.model());
    assertThat(best.isOptimal()).isTrue();
    assertThat(best.message()).contains("last decimal place, 0.1");
    assertThat(best.objective()).isCloseTo(least.doubleValue(), within(1e-4));
    assertThat(new BigDecimal(best.bound().orElseThrow())).isLessThanOrEqualTo(least);
    Assignment loose =
        MaxCut.auto()
            .exact()
            .solve(knapsack.model(), SolverOptions.defaults().withGapTolerance(1e-3));
    assertThat(loose.isOptimal()).isTrue();
    assertThat(loose.message()).contains("within the tolerance");
  }

  @Test
  void wholeWeightsBeyondADoubleGetABoundAndNoClaim() {
    Knapsack partition = Knapsack.of(1, 0, 60_000_000, 1);
    Assignment best = MaxCut.auto().exact().solve(partition.model());
    assertThat(best.isOptimal()).isFalse();
    assertThat(best.warnings()).anyMatch(warning -> warning.contains("too large"));
    assertThat(new BigDecimal(best.bound().orElseThrow())).isLessThanOrEqualTo(partition.least());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-25, 0.001, 1, 1e12, 1e25})
  void theScaleOfTheWeightsChangesNoProof(double scale) {
    Graph.Builder cycle = Graph.builder();
    IntStream.range(0, 13).forEach(i -> cycle.edge("v" + i, "v" + (i + 1) % 13, scale));
    Cut cut = MaxCut.auto().exact().solve(cycle.build());
    assertThat(cut.isOptimal()).as(cut.message()).isTrue();
    assertThat(cut.objective() / scale).isCloseTo(12, within(1e-12));
  }

  @Test
  void aTightRelaxationOfRealWeightsIsProvedToRoundingLevel() {
    SplittableRandom random = new SplittableRandom(1);
    Graph.Builder graph = Graph.builder();
    for (int i = 0; i < 60; i++) {
      for (int j = 0; j < i; j++) {
        graph.edge("v" + i, "v" + j, random.nextDouble() * ((i + j) % 2 == 1 ? 1 : 0.1));
      }
    }
    Cut cut = MaxCut.auto().solve(graph.build());
    assertThat(cut.isOptimal()).isTrue();
    assertThat(cut.message()).contains("rounding level");
    assertThat(cut.gap().orElseThrow()).isLessThan(1e-10 * cut.objective());
  }
}
