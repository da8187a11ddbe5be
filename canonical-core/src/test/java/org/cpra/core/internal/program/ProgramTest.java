package org.cpra.core.internal.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.Quadratic;
import org.cpra.core.internal.BuiltProblem;
import org.cpra.core.spi.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProgramTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private static Interval random(SplittableRandom random) {
    double[] ends =
        random.doubles(2, -3, 3).map(end -> Math.abs(end) < 0.5 ? 0 : end).sorted().toArray();
    return new Interval(ends[0], ends[1]);
  }

  private static void assertIsHull(
      Interval found, Interval a, Interval b, BinaryOperator<BigDecimal> operation) {
    List<BigDecimal> corners =
        Stream.of(a.low(), a.high())
            .flatMap(
                x ->
                    Stream.of(b.low(), b.high())
                        .map(y -> operation.apply(new BigDecimal(x), new BigDecimal(y))))
            .sorted()
            .toList();
    assertThat(corners.get(0).subtract(new BigDecimal(found.low())).doubleValue())
        .isBetween(0.0, 2e-15);
    assertThat(new BigDecimal(found.high()).subtract(corners.get(3)).doubleValue())
        .isBetween(0.0, 2e-15);
  }

  @Test
  void anIntervalJustHoldsTheExactResults() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 1000; trial++) {
      Interval a = random(random);
      Interval b = random(random);
      assertIsHull(a.times(b), a, b, BigDecimal::multiply);
      assertIsHull(a.plus(b), a, b, BigDecimal::add);
      assertThat(a.excludesZero()).isEqualTo(a.low() * a.high() > 0);
    }
    assertThat(new Interval(-3, 2).abs().and(Interval.ALL).plus(Interval.of(1)))
        .isEqualTo(new Interval(1, 4));
  }

  @Test
  void aBoxMeasuresWhatHasGone() {
    double[][] before = {{0, 0, 0, 5}, {8, INF, INF, 5}};
    double[][] after = {{2, 1, 0, 5}, {4, INF, 9, 5}};
    Box earlier = Box.of(4, i -> before[0][i], i -> before[1][i]);
    Box box = Box.of(4, i -> after[0][i], i -> after[1][i]);
    assertThat(IntStream.range(0, 4).mapToObj(i -> box.shrinkage(i, earlier)))
        .containsExactly(0.75, 0.0, 1.0, 0.0);
    assertThat(box.clip(new double[] {9, 0, 3, 0})).containsExactly(4, 1, 3, 5);
    assertThat(List.of(box.isFinite(), box.copy(1).isFinite())).containsExactly(false, true);
  }

  @Test
  void knowsWhichVariablesTangentsCanRelax() {
    Program program =
        Program.of(
            CanonicalProblem.builder(7)
                .objective(Quadratic.builder().c(0, 0, 2).c(1, 1, -2).build())
                .atMost(Quadratic.builder().c(2, 2, 2).c(3, 4, 1).build(), 1)
                .equalTo(Quadratic.builder().c(5, 5, 2).build(), 0.5)
                .atMost(Quadratic.builder().b(6, 1).b(0, 1).build(), 1)
                .atMost(Quadratic.builder().b(6, 2).build(), 1)
                .add(Functions.squares(1, 0), Quadratic.builder().b(6, 1).b(0, 1).build())
                .build());
    assertThat(IntStream.range(0, 7).filter(program::isCurved)).containsExactly(0, 1, 2, 3, 4, 5);
    assertThat(IntStream.range(0, 7).filter(program::isNonconvex)).containsExactly(1, 3, 4, 5);
    assertThat(program.linearRows()).extracting(Row::measure).containsExactly(2);
    assertThat(program.rows.stream().filter(StatedBounds::limitsOneVariable))
        .extracting(Row::measure)
        .containsExactly(3);
    assertThat(program.entries).isEqualTo(10);
    assertThat(Program.incidence(program.rows, 7))
        .isDeepEqualTo(new int[][] {{2, 4}, {}, {0}, {0}, {0}, {1}, {2, 3, 4}});
    List<Row> rows = new ArrayList<>(program.rows);
    rows.set(1, new Row.Builder().build(1, Role.EQUALITY, 0, 0));
    rows.add(new Row.Builder().build(5, Role.EQUALITY, 0, 0));
    assertThat(program.with(program.objective, rows, 8).measures).isEqualTo(rows);
  }

  @Test
  void copiesAreWrittenOut() {
    Quadratic measure = Quadratic.builder().c(1, 1, 2).c(1, 2, 3).b(5, 7).build();
    CanonicalProblem problem =
        new BuiltProblem(
            6,
            2,
            measure,
            List.of(measure),
            Functions.squares(1, 0),
            new BuiltProblem.Declared(Optional.empty(), Optional.empty()));
    assertThat(Program.of(problem).measure(0).at(new double[] {9, 9, 1, 2, 10, 100}))
        .isEqualTo(5 + 3 * 210 - 700);
  }

  @ParameterizedTest
  @CsvSource({
    "3, -15, 18, 2 3",
    "-2, 2, 4, -1 2",
    "1, -5, 6.01, ''",
    "1, -2, 1, ''",
    "1, 0, -2, ''"
  })
  void anEquationStatesWholeValuesOnlyIfBothItsRootsAreWhole(
      double a, double b, double c, String roots) {
    Row row = new Row.Builder().add(0, 0, a).add(0, NONE, b).build(0, Role.EQUALITY, c + 1, 1);
    assertThat(
            Arrays.stream(StatedBounds.wholeRoots(row))
                .mapToObj(root -> "" + (int) root)
                .collect(Collectors.joining(" ")))
        .isEqualTo(roots);
  }

  @Test
  void aTermOfVKeepsToItsOwnEntriesOfSigmaAndToItsDomain() {
    Penalty term =
        Penalty.of(Functions.sum(List.of(Functions.equality(0), Functions.logSumExp(2, 1)))).get(0);
    double[] sigma = {9, 0, 0};
    term.put(term.of(new double[] {7, 0.25, 0.5}), sigma);
    assertThat(sigma).containsExactly(9, 0.25, 0.5);
    assertThat(term.inside(new double[] {0.25, 0.5})).containsExactly(0.25, 0.5);
    double[] moved = term.inside(new double[] {0.5, 0.5 + 1e-15});
    assertThat(moved).containsExactly(new double[] {0.5, 0.5}, within(1e-10));
    assertThat(term.function().conjugateAbove(moved)).isFinite();
    assertThat(term.inside(new double[] {0.5, 0.6})[1]).isCloseTo(0.6, within(1e-9));
  }
}
