package org.cpra.global.internal.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cpra.core.spi.Row.NONE;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.global.Cut;
import org.cpra.global.Examples;
import org.cpra.global.Fact;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

/** What a checked sum proves of a box, against closed forms. */
class MinorantTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final double[] NO_LENGTHS = {};

  private static Program program(double[] v) {
    Quadratic objective =
        Quadratic.builder()
            .c(0, 0, 2 * v[0])
            .b(0, -v[1])
            .c(0, 1, v[2])
            .c(1, 1, 2 * v[3])
            .constant(10)
            .build();
    return Program.of(
        CanonicalProblem.builder(2)
            .objective(objective)
            .bounds(0, v[4], v[5])
            .bounds(1, v[6], v[7])
            .atMost(Quadratic.builder().build(), 1)
            .build());
  }

  /**
   * The objective 10 + a·x² + b·x + c·xy + d·y², and the two ranges. Then the bound, and what a
   * cutoff of 18 leaves of x.
   */
  @ParameterizedTest
  @CsvSource({
    "0, 2, 0, 1, -1, 9, 1, 2, 9, -1, 3.5",
    "0, -2, 0, 0, -9, 1, 1, 2, 8, -4, 1",
    "1, -2, 0, 0, -9, 9, 0, 0, 9, -2, 4",
    "1, -2, 0, 0, -Infinity, Infinity, 0, 0, 9, -2, 4",
    "1, 2, 0, 0, 1, Infinity, 0, 0, 13, 1, 2",
    "0, 2, 0, 0, -Infinity, 9, 0, 0, -Infinity, -Infinity, 4",
    "0, -2, 0, 0, -9, Infinity, 0, 0, -Infinity, -4, Infinity",
    "0, 2, 0, -1, -9, 9, 0, Infinity, -Infinity, -9, 9",
    "0, 2, 0, -1, -Infinity, 9, 0, Infinity, -Infinity, -Infinity, 9",
    "-1, 20, 0, 0, -1, 1, 0, 0, -11, -1, 0.45",
    "0, 0, 3, 0, 0, Infinity, 0, Infinity, 10, 0, Infinity",
    "0, 0, -3, 0, 0, Infinity, -Infinity, 0, 10, 0, Infinity",
    "1, 0, 2, 0, -Infinity, Infinity, -1, 1, 9, -4, 4",
    "0, 0, 2, 1, -1, 1, -Infinity, Infinity, 9, -1, 1",
    "3, 0, 2, 1, -Infinity, Infinity, -Infinity, Infinity, 10, -2, 2",
    "3, 0, 2, 0.9, -Infinity, Infinity, -Infinity, Infinity, -Infinity, -Infinity, Infinity"
  })
  void aMinorantBoundsAndShrinksAsAlgebraSays(ArgumentsAccessor given) {
    double[] v = IntStream.range(0, given.size()).mapToDouble(given::getDouble).toArray();
    Program program = program(v);
    Domain domain = new Domain(program, program.bounds);
    NodeChecker.check(new Frame(program, domain, NO_LENGTHS), new Multipliers(program, true))
        .applyTo(domain, 18);
    assertThat(domain.bound()).isBetween(v[8] - 1e-9, v[8]);
    assertThat(domain.lower(0)).isBetween(v[9] - 1e-8, v[9]);
    assertThat(domain.upper(0)).isBetween(v[10], v[10] + 1e-8);
  }

  @ParameterizedTest
  @CsvSource({"2.1, false, true", "1.9, true, false", "2, false, true"})
  void withoutTheObjectiveOnlyAPositiveSumProvesAnything(
      double limit, boolean empty, boolean open) {
    Program program =
        Program.of(
            CanonicalProblem.builder(2)
                .constant(50)
                .atMost(Examples.sum(2), limit)
                .bounds(0, 1, 5)
                .bounds(1, 1, 5)
                .build());
    Multipliers ray = new Multipliers(program, false);
    ray.sigma[0] = 3;
    Domain domain = new Domain(program, program.bounds);
    Minorant proved = NodeChecker.check(new Frame(program, domain, NO_LENGTHS), ray);
    proved.applyTo(domain, -99);
    assertThat(proved.bound()).isEqualTo(open ? -INF : INF);
    assertThat(domain.isEmpty()).isEqualTo(empty);
    assertThat(domain.upper(0)).isCloseTo(empty ? 5 : limit - 1, within(1e-9));
  }

  @Test
  void aProductWithoutASumOfItsOwnIsTakenAtItsWorst() {
    Program program = program(new double[] {0, 0, 0, 0, 0, 2, 0, 2});
    Multipliers given = new Multipliers(program, true);
    given.addCut(new Cut.Product(Fact.lower(0), Fact.upper(1)), 3);
    given.addCut(new Cut.Square(0, 1), 0.5);
    assertThat(NodeChecker.check(new Frame(program, program.bounds, NO_LENGTHS), given).bound())
        .isCloseTo(10 - 3 * 4 - 0.5, within(1e-9));
  }

  /** The rows are ±x + e·y ≤ 4 and ±y + e·x ≤ 1, of which the last few may be missing. */
  @ParameterizedTest
  @CsvSource({
    "0.4, 4, 8",
    "-0.4, 4, 8",
    "0.6, 4, Infinity",
    "0.4, 3, Infinity",
    "0.4, 2, Infinity",
  })
  void openEndsThatOnlyHoldEachOtherCloseTogether(double coupling, int count, double reach) {
    ProblemBuilder builder = CanonicalProblem.builder(2);
    for (int end = 0; end < count; end++) {
      builder.atMost(
          Quadratic.builder().b(end / 2, end % 2 == 0 ? 1 : -1).b(1 - end / 2, -coupling).build(),
          end < 2 ? 4 : 1);
    }
    Program program = Program.of(builder.build());
    Domain domain = new Domain(program, program.bounds);
    Frame frame = new Frame(program, domain, NO_LENGTHS);
    Map<Integer, Minorant> ends = new HashMap<>();
    for (int end = 0; end < count; end++) {
      Multipliers ray = new Multipliers(program, false);
      ray.sigma[end] = 3;
      ends.put(end, NodeChecker.check(frame, ray));
    }
    Minorant.shrinkTogether(ends, domain, INF);
    assertThat(domain.upper(0)).isBetween(reach, reach + 1e-9);
    assertThat(domain.lower(0)).isEqualTo(-domain.upper(0));
  }

  /** The product has no sum of its own, so its sign decides its worst value. */
  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, false"})
  void aProductOfHalfLinesIsNeverTakenOffForNothing(boolean firstRises, boolean secondRises) {
    Program program =
        program(
            new double[] {
              0,
              0,
              0,
              0,
              firstRises ? 0 : -INF,
              firstRises ? INF : 0,
              secondRises ? 0 : -INF,
              secondRises ? INF : 0
            });
    Multipliers given = new Multipliers(program, true);
    given.addCut(
        new Cut.Product(
            firstRises ? Fact.lower(0) : Fact.upper(0),
            secondRises ? Fact.lower(1) : Fact.upper(1)),
        1);
    assertThat(NodeChecker.check(new Frame(program, program.bounds, NO_LENGTHS), given).bound())
        .isEqualTo(-INF);
  }

  @Test
  void anEndBeyondTheHorizonBecomesOpen() {
    Program program = program(new double[] {0, 0, 0, 0, 10, 20, 10, 20});
    Frame frame = new Frame(program, program.bounds, NO_LENGTHS);
    frame.place(0, 12, 2, 5);
    frame.place(1, 18, 2, 5);
    assertThat(frame.reach(1)).isEqualTo(INF);
    assertThat(
            List.of(
                frame.least(0, NONE, 1),
                frame.least(0, NONE, -1),
                frame.least(1, NONE, 1),
                frame.least(1, NONE, -1)))
        .containsExactly(-1.0, -INF, -INF, -1.0);
  }

  @Test
  void aNodeAboveTheCutoffIsEmptied() {
    Program program = program(new double[] {0, 0, 0, 0, 1, 1, 1, 1});
    Domain domain = new Domain(program, program.bounds);
    NodeChecker.check(new Frame(program, domain, NO_LENGTHS), new Multipliers(program, true))
        .applyTo(domain, 9);
    assertThat(domain.isEmpty()).isTrue();
  }

  /** Each row opposes one variable's rising, with a slope on the next; nothing holds the last. */
  @ParameterizedTest
  @CsvSource({"0.4, Infinity", "0, 8"})
  void anEndThatRestsOnAnOpenOneStaysOpen(double coupling, double reach) {
    ProblemBuilder builder = CanonicalProblem.builder(3);
    for (int i = 0; i < 3; i++) {
      builder
          .bounds(i, 0, INF)
          .atMost(
              Quadratic.builder().b(i, -2).b(Math.min(2, i + 1), i == 0 ? 0.8 : coupling).build(),
              8);
    }
    Program program = Program.of(builder.build());
    Domain domain = new Domain(program, program.bounds);
    Frame frame = new Frame(program, domain, NO_LENGTHS);
    Map<Integer, Minorant> ends = new HashMap<>();
    for (int i = 0; i < 2; i++) {
      Multipliers ray = new Multipliers(program, false);
      ray.sigma[i] = 1;
      ends.put(2 * i + 1, NodeChecker.check(frame, ray));
    }
    Minorant.shrinkTogether(ends, domain, INF);
    assertThat(domain.upper(0)).isBetween(reach, reach + 1e-9);
  }
}
