package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;
import org.cpra.core.SolverOptions;
import org.cpra.verify.Finding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The verdicts on random linear and integer programs, against exact arithmetic. The system
 * properties {@code programs} and {@code first} choose other seeds.
 */
class LinearClaimsTest {
  private static final SolverOptions OPTIONS =
      SolverOptions.defaults().withThreads(1).withIterationLimit(20_000).withProof(true);
  // The exact search covers the whole values up to this size.
  private static final int WINDOW = 12;

  @Test
  void everyVerdictIsRightAndVerifies() {
    long first = Long.getLong("first", 0);
    Map<String, Long> verdicts =
        LongStream.range(first, first + Integer.getInteger("programs", 300))
            .parallel()
            .mapToObj(LinearClaimsTest::judge)
            .collect(Collectors.groupingBy(word -> word, TreeMap::new, Collectors.counting()));
    System.out.println(verdicts);
    assertThat(verdicts).containsOnlyKeys("optimal", "infeasible", "unbounded");
  }

  @Test
  void propagationDoesNotChaseAnOpenRangeOutOfReach() {
    assertThat(judge(52506)).isEqualTo("infeasible");
  }

  @ParameterizedTest
  @ValueSource(longs = {69102, 73061, 83346})
  void aCutLeavesItsCheckerRoomToRoundTheSplit(long seed) {
    assertThat(judge(seed)).isEqualTo("optimal");
  }

  @ParameterizedTest
  @ValueSource(longs = {50172, 53673, 65192, 76310, 82202, 84755})
  void equationsThatOnlyTogetherHaveNoWholeSolutionAreRefutedOnOpenRanges(long seed) {
    assertThat(judge(seed)).isEqualTo("infeasible");
  }

  /** Two to six variables; none, some or all are whole. A third of the programs have decimals. */
  static final class Drawn {
    final ModelBuilder builder = Model.builder();
    final List<double[]> constraints = new ArrayList<>();
    final double[] cost;
    final boolean[] whole;

    private final SplittableRandom random;
    private final Variable[] x;
    private final int denominator;

    Drawn(long seed) {
      random = new SplittableRandom(seed);
      x = new Variable[random.nextInt(2, 7)];
      whole = new boolean[x.length];
      double wholeShare = random.nextInt(3) / 2.0;
      denominator = random.nextInt(3) == 0 ? 10 : 1;
      for (int i = 0; i < x.length; i++) {
        int kind = random.nextInt(8);
        double lower = kind < 2 ? Double.NEGATIVE_INFINITY : kind == 7 ? random.nextInt(-5, 2) : 0;
        double upper =
            kind == 0 || (kind >= 2 && kind < 6) ? Double.POSITIVE_INFINITY : random.nextInt(1, 10);
        whole[i] = random.nextDouble() < wholeShare;
        x[i] =
            whole[i]
                ? builder.integer("x" + i, lower, upper)
                : builder.variable("x" + i, lower, upper);
        double[] unit = new double[x.length];
        unit[i] = 1;
        limit(unit, lower, upper);
      }
      cost = coefficients();
      builder.minimize(form(cost));
      for (int r = random.nextInt(1, x.length + 2); r > 0; r--) {
        double[] a = coefficients();
        double side = number(20);
        // The doubles of 1.5x − 3.6y = 2 may have whole solutions, though only far out.
        int kind = random.nextInt(denominator > 1 && wholeShare > 0 ? 1 : 0, 5);
        builder.subjectTo(
            kind == 0
                ? form(a).equalTo(side)
                : kind == 1 ? form(a).atLeast(side) : form(a).atMost(side));
        limit(
            a,
            kind < 2 ? side : Double.NEGATIVE_INFINITY,
            kind == 1 ? Double.POSITIVE_INFINITY : side);
      }
    }

    private double number(int most) {
      return random.nextInt(-most * denominator, most * denominator + 1) / (double) denominator;
    }

    private double[] coefficients() {
      return IntStream.range(0, x.length)
          .mapToDouble(i -> random.nextInt(5) == 0 ? 0 : number(6))
          .toArray();
    }

    private Expression form(double[] a) {
      return IntStream.range(0, a.length)
          .mapToObj(i -> x[i].times(a[i]))
          .reduce(Expression::plus)
          .orElseThrow();
    }

    private void limit(double[] a, double lower, double upper) {
      for (int sign : new int[] {-1, 1}) {
        double[] row =
            Arrays.copyOf(Arrays.stream(a).map(value -> sign * value).toArray(), a.length + 1);
        row[a.length] = sign > 0 ? upper : -lower;
        if (Double.isFinite(row[a.length])) {
          constraints.add(row);
        }
      }
    }
  }

  static String judge(long seed) {
    Drawn drawn = new Drawn(seed);
    Model model = drawn.builder.build();
    Solution solution = model.solve(OPTIONS);
    String name = "seed " + seed + ": " + solution;
    String verdict =
        solution.isOptimal()
            ? "optimal"
            : solution.termination().reason().name().toLowerCase(Locale.ROOT);
    assertThat(verdict).as(name).isIn("optimal", "infeasible", "unbounded");
    Finding finding = Proofs.examine(model, solution);
    assertThat(finding.verification().message()).as(name).isEqualTo("every step holds");
    assertThat(finding.isOptimal(1e-4)).as(name).isEqualTo(solution.isOptimal());
    assertThat(finding.isUnbounded()).as(name).isEqualTo(verdict.equals("unbounded"));

    ExactLp.Answer relaxed = ExactLp.minimize(drawn.cost, drawn.constraints);
    if (IntStream.range(0, drawn.whole.length).noneMatch(i -> drawn.whole[i])) {
      assertThat(verdict).as(name).isEqualTo(relaxed.verdict());
      if (solution.isOptimal()) {
        double value = relaxed.value().doubleValue();
        assertThat(solution.objective())
            .as(name)
            .isCloseTo(value, within(1e-6 * (1 + Math.abs(value))));
      }
    } else if (!verdict.equals("infeasible")) {
      assertThat(verdict).as(name).isEqualTo(relaxed.verdict());
    }
    if (!verdict.equals("unbounded")) {
      assertThat(beats(drawn, drawn.constraints, solution.bound().orElseThrow()))
          .as(name)
          .isFalse();
    }
    return verdict;
  }

  /** Whether a point in the window lies below the bound, by exact branch and bound. */
  private static boolean beats(Drawn drawn, List<double[]> constraints, double bound) {
    ExactLp.Answer answer = ExactLp.minimize(drawn.cost, constraints);
    if (answer.x() == null
        || (answer.value() != null
            && Double.isFinite(bound)
            && answer.value().compareTo(new BigFraction(bound)) >= 0)) {
      return false;
    }
    for (int i = 0; i < drawn.whole.length; i++) {
      if (drawn.whole[i] && !answer.x()[i].getDenominator().equals(BigInteger.ONE)) {
        BigFraction x = answer.x()[i];
        double floor =
            new BigDecimal(x.getNumerator())
                .divide(new BigDecimal(x.getDenominator()), 0, RoundingMode.FLOOR)
                .doubleValue();
        return (floor >= -WINDOW
                && beats(drawn, with(constraints, i, 1, Math.min(floor, WINDOW), drawn), bound))
            || (floor < WINDOW
                && beats(
                    drawn, with(constraints, i, -1, -Math.max(floor + 1, -WINDOW), drawn), bound));
      }
    }
    return true;
  }

  private static List<double[]> with(
      List<double[]> constraints, int i, int sign, double limit, Drawn drawn) {
    double[] row = new double[drawn.cost.length + 1];
    row[i] = sign;
    row[drawn.cost.length] = limit;
    return Stream.concat(constraints.stream(), Stream.of(row)).toList();
  }
}
