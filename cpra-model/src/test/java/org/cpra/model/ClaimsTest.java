package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.cpra.core.SolverOptions;
import org.cpra.core.Termination;
import org.cpra.core.UnboundedPath;
import org.cpra.verify.Finding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every claim on random formulas, judged in exact arithmetic. The system properties {@code
 * formulas} and {@code first} choose other seeds.
 */
class ClaimsTest {
  private static final SolverOptions OPTIONS =
      SolverOptions.defaults().withThreads(1).withIterationLimit(300).withProof(true);
  private static final int SAMPLES = 40;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noClaimIsFalseAndEveryProofVerifies(boolean hasFunctions) {
    long first = Long.getLong("first", 0);
    int count = Integer.getInteger("formulas", 300);
    Map<String, Long> endings =
        LongStream.range(first, first + count)
            .parallel()
            .mapToObj(seed -> judge(seed, hasFunctions))
            .collect(Collectors.groupingBy(word -> word, TreeMap::new, Collectors.counting()));
    System.out.println(endings);
    assertThat(endings.getOrDefault("weaker proof", 0L)).isLessThanOrEqualTo(count / 1000);
    assertThat(endings.getOrDefault("open", 0L)).isLessThan(count / (hasFunctions ? 4 : 15) + 1);
  }

  /**
   * Terms that cancel on a wide frame, a remainder at the 33rd digit, a sum that empties a range, a
   * subnormal σ, open ranges that are closed together beside a finite end, and squares that cancel
   * only in exact arithmetic.
   */
  @ParameterizedTest
  @ValueSource(longs = {300346, 303429, 312315, 303298, 303738, 401297})
  void aProofLeavesItsCheckerRoom(long seed) {
    assertThat(judge(seed, false)).isEqualTo("optimal");
  }

  @Test
  void zeroHasNoPowerThatIsNegativeByItsRoundingAlone() {
    assertThat(judge(509711, true)).isIn("open", "optimal");
  }

  static String judge(long seed, boolean hasFunctions) {
    RandomFormula formula = new RandomFormula(seed, hasFunctions);
    Model model = formula.builder.build();
    Solution solution = model.solve(OPTIONS);
    String name = "seed " + seed + ": " + solution;
    double[] x = solution.values().values().stream().mapToDouble(value -> value).toArray();
    try {
      if (solution.hasPoint()) {
        checkPoint(formula, solution, x, name);
      }
    } catch (Digits.TooLarge beyondTheOracle) {
      assertThat(solution.objective()).as(name).isFinite();
    }
    for (int t = 0; t < SAMPLES && solution.bound().isPresent(); t++) {
      double[] near = t % 2 == 0 || !solution.hasPoint() ? formula.planted : x;
      checkBound(
          formula, solution.bound().getAsDouble(), t < 2 ? near : formula.sample(near), name);
    }
    solution.result().unboundedPath().ifPresent(path -> checkPath(formula, path, name));
    if (!checkProof(model, solution, name)) {
      return "weaker proof";
    }
    Termination.Reason reason = solution.termination().reason();
    return solution.isOptimal()
        ? "optimal"
        : reason == Termination.Reason.INFEASIBLE
            ? "infeasible"
            : reason == Termination.Reason.UNBOUNDED ? "unbounded" : "open";
  }

  private static BigDecimal miss(BigDecimal value, double lower, double upper) {
    return (Double.isFinite(lower) ? new BigDecimal(lower).subtract(value) : BigDecimal.ZERO)
        .max(Double.isFinite(upper) ? value.subtract(new BigDecimal(upper)) : BigDecimal.ZERO)
        .max(BigDecimal.ZERO);
  }

  private static void checkPoint(
      RandomFormula formula, Solution solution, double[] x, String name) {
    double worst = 0;
    double largest = 0;
    for (RandomFormula.Row row : formula.rows) {
      ExactTree.Value value = row.body().valueAt(x);
      largest = Math.max(largest, value.largest());
      double miss = miss(value.value(), row.lower(), row.upper()).doubleValue();
      assertThat(miss).as(name).isLessThanOrEqualTo(Math.max(1e-6, 1.001e-12 * value.largest()));
      worst = Math.max(worst, miss);
    }
    for (int i = 0; i < x.length; i++) {
      RandomFormula.Range range = formula.ranges.get(i);
      double miss = miss(new BigDecimal(x[i]), range.lower(), range.upper()).doubleValue();
      assertThat(miss).as(name).isLessThanOrEqualTo(Math.max(1e-6, 1e-12 * Math.abs(x[i])));
      assertThat(!range.whole() || x[i] == Math.rint(x[i])).as(name).isTrue();
      worst = Math.max(worst, miss);
    }
    ExactTree.Value value = formula.objective.valueAt(x);
    double objective = value.value().doubleValue();
    assertThat(solution.objective())
        .as(name)
        .isCloseTo(
            objective,
            within(
                formula.hasFunctions
                    ? 1e-6 * (1 + Math.abs(objective))
                    : 1e-14 * Math.abs(objective) + 1e-12));
    assertThat(solution.violation())
        .as(name)
        .isCloseTo(
            worst,
            within(formula.hasFunctions ? Math.max(1e-6, 1e-12 * largest) : 1e-6 * worst + 1e-12));
    if (solution.isOptimal()) {
      assertThat(solution.gap().orElseThrow())
          .as(name)
          .isLessThanOrEqualTo(1.0001e-4 * Math.abs(objective) + 1.0001e-6);
    }
  }

  /** No point that meets every row exactly may beat the bound, beyond the tree's last digits. */
  private static void checkBound(RandomFormula formula, double bound, double[] x, String name) {
    BigDecimal value;
    try {
      for (int i = 0; i < x.length; i++) {
        if (x[i] < formula.ranges.get(i).lower() || x[i] > formula.ranges.get(i).upper()) {
          return;
        }
      }
      if (formula.rows.stream()
          .anyMatch(row -> miss(row.body().at(x), row.lower(), row.upper()).signum() > 0)) {
        return;
      }
      value = formula.objective.at(x);
    } catch (ArithmeticException outsideItsDomain) {
      return;
    }
    assertThat(bound).as("%s at %s", name, Arrays.toString(x)).isFinite();
    assertThat(formula.sense * value.subtract(new BigDecimal(bound)).doubleValue())
        .as("%s at %s", name, Arrays.toString(x))
        .isGreaterThanOrEqualTo(formula.hasFunctions ? -1e-25 * (1 + Math.abs(bound)) : -1e-150);
  }

  /** Far along the path, the objective still improves. */
  private static void checkPath(RandomFormula formula, UnboundedPath path, String name) {
    assertThat(formula.ranges)
        .as(name)
        .anyMatch(range -> Double.isInfinite(range.upper() - range.lower()));
    double t =
        0x1p60
            * Arrays.stream(path.at(0))
                .limit(formula.planted.length)
                .map(Math::abs)
                .reduce(0x1p70, Math::max);
    BigDecimal near;
    BigDecimal far;
    try {
      near = formula.objective.at(along(path, t));
      far = formula.objective.at(along(path, 1e9 * t));
    } catch (Digits.TooLarge beyondTheOracle) {
      return;
    }
    assertThat(formula.sense * far.compareTo(near)).as(name).isNegative();
    // A logarithm may need longer to make up for a bounded term.
    assertThat(
            formula.hasFunctions
                || formula.sense * near.compareTo(formula.objective.at(path.at(0))) < 0)
        .as(name)
        .isTrue();
  }

  private static BigDecimal[] along(UnboundedPath path, double t) {
    BigDecimal time = new BigDecimal(t);
    BigDecimal[] x = new BigDecimal[path.bend().length];
    Arrays.setAll(
        x,
        i ->
            new BigDecimal(path.bend()[i])
                .multiply(time)
                .add(path.exactDirection().get(i))
                .multiply(time)
                .add(new BigDecimal(path.at(0)[i])));
    return x;
  }

  /** Says whether it reaches the solution's bound. */
  private static boolean checkProof(Model model, Solution solution, String name) {
    boolean isUnbounded = solution.result().unboundedPath().isPresent();
    assertThat(solution.proof().isPresent())
        .as(name)
        .isEqualTo(isUnbounded || solution.bound().isPresent());
    if (solution.proof().isEmpty()) {
      assertThat(solution.warnings())
          .as(name)
          .anyMatch(warning -> warning.startsWith("the proof file is missing"));
      return true;
    }
    Finding finding = Proofs.examine(model, solution);
    assertThat(finding.verification().message()).as(name).isEqualTo("every step holds");
    assertThat(finding.isUnbounded()).as(name).isEqualTo(isUnbounded);
    assertThat(finding.isFeasible()).as(name).isEqualTo(solution.hasPoint());
    if (solution.warnings().stream()
        .anyMatch(warning -> warning.startsWith("the proof file reaches only"))) {
      return false;
    }
    assertThat(finding.isOptimal(1e-4) || !solution.isOptimal()).as(name).isTrue();
    double bound = solution.bound().orElse(-model.value(Double.POSITIVE_INFINITY));
    assertThat(finding.verification().bound().orElseThrow())
        .as(name)
        .isCloseTo(bound, within(Double.isFinite(bound) ? 1e-9 * (1 + Math.abs(bound)) : 0));
    return true;
  }
}
