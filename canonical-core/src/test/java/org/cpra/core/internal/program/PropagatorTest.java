package org.cpra.core.internal.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cpra.core.spi.Row.NONE;

import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.spi.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

class PropagatorTest {
  private static final int CASES = Integer.getInteger("cases", 2000);
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final Domain.Cause CAUSE = new Domain.Cause() {};

  /** a·x² + b·x + c·xy + d·y. */
  private static Quadratic row(double a, double b, double c, double d) {
    return Quadratic.builder().b(0, -b).c(0, 0, 2 * a).c(0, 1, c).b(1, -d).build();
  }

  private static Domain search(ProblemBuilder builder, double cutoff) {
    Program program = Program.of(builder.build());
    Domain domain = new Domain(program, program.bounds);
    new Propagator(program).new Agenda(domain).addAll().propagate(cutoff);
    return domain;
  }

  /** 0.1 × 3 is no double, so its row has each monomial twice. */
  @ParameterizedTest
  @CsvSource({"1, 0", "-1, 0", "1, 1", "-1, 1"})
  void aMonomialThatComesTwiceIsOnePart(double sign, int partner) {
    Quadratic.Builder row = Quadratic.builder();
    for (double piece : new double[] {0.1 * 3, Math.fma(0.1, 3, -(0.1 * 3))}) {
      row = partner == 0 ? row.b(0, -sign * piece) : row.c(0, 1, sign * piece);
    }
    for (double limit : new double[] {3, -3}) {
      Box box =
          Program.of(CanonicalProblem.builder(2).atMost(row.build(), limit).bounds(1, 1, 1).build())
              .box();
      double end = sign > 0 ? box.upper(0) : -box.lower(0);
      assertThat(end).isCloseTo(limit / 0.3, within(1e-11));
      assertThat(new BigDecimal(end).multiply(new BigDecimal(0.1)).multiply(BigDecimal.valueOf(3)))
          .isGreaterThanOrEqualTo(new BigDecimal(limit));
    }
  }

  /** The row is at most the limit; then come the ranges of x and y, and what is left of x's. */
  @ParameterizedTest
  @CsvSource({
    "0, 2, 0, 1, 7, -Infinity, Infinity, 1, 5, -Infinity, 3",
    "0, -2, 0, -1, 7, -9, 9, 1, 5, -6, 9",
    "1, -2, 0, 1, 9, -Infinity, Infinity, 1, 5, -2, 4",
    "2, 0, 0, 1, 0, -9, 9, 0, 5, 0, 0",
    "-1, 2, 0, 1, -7, -1, 9, 1, 5, 4, 9",
    "-1, 2, 0, 1, -7, -9, 3, 1, 5, -9, -2",
    "-1, 2, 0, 1, -7, -2, 4, 1, 5, -2, 4",
    "-1, 2, 0, 1, 7, -1, 9, 1, 5, -1, 9",
    "0, 0, 2, 0, 8, -9, 9, 1, 5, -9, 4",
    "0, 0, 2, 0, 8, -9, 9, -5, -1, -4, 9",
    "0, 0, -2, 0, -8, -9, 9, 1, 2, 2, 9",
    "0, 0, 2, 0, -8, -9, 9, 1, 2, -9, -2",
    "0, 0, 2, 0, -8, -1, 9, -2, 2, 2, 9",
    "0, 0, 2, 0, -8, -9, 9, -2, 0, 2, 9",
    "0, 0, 2, 0, -8, -9, 9, 0, 2, -9, -2",
    "0, 0, 2, 0, 0, -9, 9, 0, 2, -9, 9",
    "0, 0, 2, 0, 0, -9, 9, 1, 2, -9, 0",
    "0, 2, 0, 1, 7, -Infinity, Infinity, -Infinity, 5, -Infinity, Infinity",
    "0, 2, 0, 1, 7, 0, Infinity, -Infinity, 5, 0, Infinity"
  })
  void eachKindOfTermNarrowsAsAlgebraSays(ArgumentsAccessor given) {
    double[] v = IntStream.range(0, given.size()).mapToDouble(given::getDouble).toArray();
    ProblemBuilder builder =
        CanonicalProblem.builder(2)
            .atMost(row(v[0], v[1], v[2], v[3]), v[4])
            .bounds(0, v[5], v[6])
            .bounds(1, v[7], v[8]);
    for (Box box : List.of(Program.of(builder.build()).box(), search(builder, INF))) {
      assertThat(box.isEmpty()).isFalse();
      assertThat(box.lower(0)).isBetween(v[9] - 1e-6, v[9]);
      assertThat(box.upper(0)).isBetween(v[10], v[10] + 1e-6);
    }
  }

  @Test
  void endsAreExactWhereTheArithmeticIsButTheSearchGivesWayOnCurves() {
    ProblemBuilder builder =
        CanonicalProblem.builder(2).atMost(row(1, -2, 0, 0), 8).equalTo(row(0, 0, 0, 2), -1);
    assertThat(DomainTest.ends(Program.of(builder.build()).box()))
        .containsExactly(-2.0, 4.0, -0.5, -0.5);
    assertThat(search(builder, INF).upper(0)).isBetween(4 + 1e-13, 4 + 1e-11);
    assertThat(search(builder, INF).lower(1)).isEqualTo(-0.5);
  }

  /**
   * The row is exactly not negative at each end that it has moved, and negative a little inside.
   */
  @Test
  void anEndLiesJustOutsideTheExactOne() {
    int moved = 0;
    for (int seed = 0; seed < CASES; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double a = seed % 3 == 0 ? random.nextGaussian() : 0;
      double c = seed % 3 == 1 ? random.nextGaussian() : 0;
      double b = c == 0 ? random.nextGaussian() : 0;
      double d = c == 0 ? random.nextGaussian() : 0;
      double[] v = random.doubles(6, -3, 3).toArray();
      Quadratic measure =
          Quadratic.builder().c(0, 0, 2 * a).b(0, -b).c(0, 1, c).b(1, -d).constant(v[5]).build();
      Program program =
          Program.of(
              CanonicalProblem.builder(2)
                  .atMost(measure, v[4])
                  .bounds(0, v[0], v[0] + 4)
                  .bounds(1, v[1], v[1] + 1)
                  .build());
      ToDoubleFunction<Double> least =
          x ->
              DoubleStream.of(v[1], v[1] + 1)
                  .map(y -> exactly(program.measure(0), x, y).doubleValue())
                  .min()
                  .orElseThrow();
      Box box = program.box();
      for (double x = v[0]; x < v[0] + 4; x += 0.125) {
        assertThat(least.applyAsDouble(x) > 0 || (!box.isEmpty() && box.clip(0, x) == x))
            .as("%d", seed)
            .isTrue();
      }
      for (int side = -1; side <= 1 && !box.isEmpty(); side += 2) {
        double end = side < 0 ? box.lower(0) : box.upper(0);
        assertThat(least.applyAsDouble(end - side * 1e-8)).as("%d", seed).isNegative();
        if (end != v[0] && end != v[0] + 4) {
          assertThat(least.applyAsDouble(end)).as("%d", seed).isNotNegative();
          moved++;
        }
      }
    }
    assertThat(moved).isGreaterThan(CASES / 10);
  }

  private static BigDecimal exactly(Row row, double... x) {
    BigDecimal sum = new BigDecimal(row.constant()).subtract(new BigDecimal(row.limit()));
    for (int t = 0; t < row.size(); t++) {
      BigDecimal other = new BigDecimal(row.second(t) == NONE ? 1 : x[row.second(t)]);
      sum =
          sum.add(
              new BigDecimal(row.value(t))
                  .multiply(new BigDecimal(x[row.first(t)]))
                  .multiply(other));
    }
    return sum;
  }

  @Test
  void dataThatMissesByItsLastDigitIsForgivenAndNoMore() {
    DoubleFunction<ProblemBuilder> sum =
        limit ->
            CanonicalProblem.builder(2)
                .atMost(row(0, 1, 0, 1), limit)
                .bounds(0, 0.1, 1)
                .bounds(1, 0.2, 1);
    assertThat(DomainTest.ends(Program.of(sum.apply(0.3).build()).box()))
        .containsExactly(0.1, 0.1, 0.2, 0.2);
    assertThat(search(sum.apply(0.3), INF).isEmpty()).isFalse();
    assertThat(search(sum.apply(0.3 - 1e-12), INF).isEmpty()).isTrue();
    CanonicalProblem tenths =
        CanonicalProblem.builder(2).atMost(row(0, 0.1, 0, 0), 0.3).whole(0).build();
    assertThat(Program.of(tenths).box().upper(0)).isEqualTo(3);
  }

  @Test
  void aCutoffLimitsTheObjectiveAndEachArgumentOfV() {
    // x + 1 + (y − 5)² + log(1 + exp(−x)) is at most 12, for x from 2 on.
    ProblemBuilder builder =
        CanonicalProblem.builder(2)
            .objective(row(0, 1, 0, 0))
            .constant(1)
            .add(Functions.squares(2, 5), row(0, 0, 0, 1))
            .add(Functions.logSumExp(1, 1), row(0, -1, 0, 0))
            .bounds(0, 2, INF);
    Domain domain = search(builder, 12);
    assertThat(domain.upper(0)).isBetween(11.0, 11 + 1e-9);
    // Rooms are kept in steps of √2, and so are the slopes that are tried.
    assertThat(domain.lower(1)).isBetween(5 - 3.5, 5 - 3.0);
    assertThat(domain.upper(1)).isBetween(5 + 3.0, 5 + 3.5);
    assertThat(search(builder, 2.9).isEmpty()).isTrue();
    assertThat(search(builder, INF).isFinite(1)).isFalse();
  }

  @Test
  void aLevelSetHoldsEveryPointWithinItsRoom() {
    for (double room = 0.01; room < 1e4; room *= 1.07) {
      Domain domain =
          search(
              CanonicalProblem.builder(2)
                  .add(Functions.squares(2, 0), row(0, 1, 0, 0))
                  .objective(row(0, 0, 0, -1))
                  .bounds(1, 0, 7),
              room - 7);
      assertThat(domain.upper(0) / Math.sqrt(room)).isBetween(1.0, 1.22);
    }
  }

  @Test
  void itStartsFromWhatHasChanged() {
    // In each of many pairs, x ≤ y.
    ProblemBuilder builder =
        CanonicalProblem.builder(2000).objective(Quadratic.builder().b(1, -1).build());
    for (int i = 0; i < 2000; i += 2) {
      builder
          .atMost(Quadratic.builder().b(i, -1).b(i + 1, 1).build(), 0)
          .bounds(i, 0, 100)
          .bounds(i + 1, 0, 100);
    }
    Program program = Program.of(builder.build());
    Domain domain = new Domain(program, program.bounds);
    Propagator.Agenda agenda = new Propagator(program).new Agenda(domain);
    assertThat(agenda.addAll().propagate(INF)).isEqualTo(2000);
    assertThat(agenda.propagate(INF)).isZero();
    domain.narrow(501, 0, 30, CAUSE);
    assertThat(agenda.propagate(INF)).isEqualTo(4);
    assertThat(domain.upper(500)).isCloseTo(30, within(1e-9));
    // What moves a range by a hundredth does not bring its rows back.
    domain.narrow(501, 0, 29.7, CAUSE);
    assertThat(agenda.propagate(INF)).isEqualTo(2);
    Domain.Mark before = domain.mark();
    assertThat(agenda.propagate(50)).isLessThan(10);
    assertThat(agenda.propagate(50)).isZero();
    domain.narrow(501, 0, 1, CAUSE);
    domain.moveTo(before);
    agenda.restart(INF);
    assertThat(agenda.propagate(INF)).isZero();
    agenda.propagate(50);
    assertThat(domain.upper(0)).isCloseTo(50, within(1e-9));
    assertThat(agenda.propagate(50)).isZero();
  }

  @Test
  void aBoundIsNoRow() {
    ProblemBuilder builder =
        CanonicalProblem.builder(6)
            .atMost(row(0, -1, 0, 0), 4)
            .atMost(row(0, 2, 0, 0), 4)
            .equalTo(Quadratic.builder().c(3, 3, 6).build(), 12)
            .equalTo(Quadratic.builder().c(4, 4, 2).b(4, 0.5).build(), 0)
            .atMost(Quadratic.builder().b(1, -1).build(), 2)
            .atMost(Quadratic.builder().b(5, -1).build(), 2.5)
            .equalTo(Quadratic.builder().c(0, 4, 1).b(0, 1).build(), 0)
            .bounds(1, 3, 3)
            .bounds(2, 5, 6)
            .whole(2, 5);
    Program program = Program.of(builder.build());
    // Those that the box cannot stand for: a multiple, roots apart, a root that is not whole, one
    // of two
    // that contradict, a fraction on a whole variable, and a product.
    assertThat(program.rows).extracting(Row::measure).containsExactly(1, 2, 3, 5, 6, 7);
    assertThat(DomainTest.ends(program.bounds))
        .containsExactly(-4.0, INF, -INF, 2.0, 5.0, 6.0, -2.0, 2.0, -INF, INF, -INF, INF);
    assertThat(IntStream.range(0, 6).filter(program::isWhole)).containsExactly(2, 3, 5);
    assertThat(program.box().isEmpty()).isTrue();
  }

  @Test
  void aRowAddsUpItsTermsOnlyWhereThatIsExact() {
    for (int others : new int[] {0, 40}) {
      Row.Builder builder = new Row.Builder();
      IntStream.range(0, others).forEach(i -> builder.add(2 + i, NONE, 1));
      Row row =
          builder
              .add(1, 0, 2)
              .add(0, 1, 3)
              .add(0, NONE, 1)
              .add(0, NONE, -1)
              .add(1, 1, 1)
              .add(1, 1, 1e-20)
              .build(0, Role.EQUALITY, 0, 0);
      assertThat(
              IntStream.range(others, row.size())
                  .mapToObj(t -> row.value(t) + ":" + row.first(t) + ":" + row.second(t)))
          .containsExactly("5.0:0:1", "1.0:1:1", "1.0E-20:1:1");
    }
  }

  @Test
  void aProductNarrowsItsSecondFactorAndFollowsItsChanges() {
    Program program =
        Program.of(
            CanonicalProblem.builder(2)
                .atMost(row(0, 0, 1, 0), 24)
                .bounds(0, 3, 4)
                .bounds(1, 1, 100)
                .build());
    Domain domain = new Domain(program, program.bounds);
    Propagator.Agenda agenda = new Propagator(program).new Agenda(domain);
    agenda.addAll().propagate(INF);
    assertThat(domain.upper(1)).isBetween(8.0, 8 + 1e-9);
    domain.narrow(1, 7.5, 8, CAUSE);
    agenda.propagate(INF);
    assertThat(domain.upper(0)).isBetween(3.2, 3.2 + 1e-9);
  }

  /** The root of x² − 3x has no rounding in its row to give way by. */
  @Test
  void aSearchsEndGivesWayEvenWhereItsRowHasNoSize() {
    for (int sign = -1; sign <= 1; sign += 2) {
      Domain domain =
          search(
              CanonicalProblem.builder(2)
                  .atMost(row(-1, 3 * sign, 0, 0), 0)
                  .bounds(0, sign > 0 ? 1 : -INF, sign > 0 ? INF : -1),
              INF);
      assertThat(sign > 0 ? domain.lower(0) : -domain.upper(0)).isBetween(3 - 1e-11, 3 - 1e-14);
    }
  }

  @Test
  void theTermsOfVHaveTheRoomThatTheirLeastValuesAndTheObjectiveLeave() {
    // V is ½ξ² − 50 on the last two measures, of which the first is constant.
    CanonicalFunction square = Functions.squares(new double[] {1, 1}, new double[2]);
    CanonicalFunction lowered =
        (CanonicalFunction)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {CanonicalFunction.class},
                (self, method, arguments) ->
                    switch (method.getName()) {
                      case "terms" -> List.of(self);
                      case "conjugateAbove" -> (double) method.invoke(square, arguments) + 50;
                      default -> method.invoke(square, arguments);
                    });
    Program program =
        Program.of(
            CanonicalProblem.builder(2)
                .objective(row(0, 1, 0, 0))
                .atMost(row(0, 2, 0, 0), 1000)
                .add(lowered, row(0, 0, 0, 0), row(0, 0, 0, 1))
                .bounds(0, 0, INF)
                .build());
    Domain domain = new Domain(program, program.bounds);
    Propagator.Agenda agenda = new Propagator(program).new Agenda(domain);
    agenda.addAll().propagate(0);
    assertThat(domain.upper(0)).isBetween(50.0, 50 + 1e-9);
    assertThat(domain.upper(1)).isBetween(10.0, 12.0);
    domain.narrow(0, 42, 50, CAUSE);
    agenda.propagate(0);
    assertThat(domain.upper(1)).isBetween(4.0, 4.9);
  }
}
