package org.cpra.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.cpra.io.Input;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The steps on a formula's nodes, and the point and the path: each as it should be, and misused.
 */
class RestatementTest {
  private static final double OPEN = Double.POSITIVE_INFINITY;

  /** x is variable 0, in [1, 3]; b is variable 1, a bit; y is variable 2, and free. */
  private static Minimization formula(String name) {
    Minimization f = new Minimization();
    f.variable(1, 3, false);
    f.variable(0, 1, true);
    f.variable(-OPEN, OPEN, false);
    int objective =
        switch (name) {
          case "third" -> f.quotient(0, f.polynomial(List.of(Term.of(3))));
          case "square" -> f.power(f.polynomial(List.of(Term.of(1, 2), Term.of(-1))), 2);
          case "cube" -> f.power(2, 3);
          case "bit" -> f.power(1, 3);
          case "ratio" -> f.quotient(2, 0);
          case "twins" ->
              f.polynomial(List.of(Term.of(1, f.call("sqrt", 0)), Term.of(-1, f.call("sqrt", 0))));
          case "others" ->
              f.polynomial(List.of(Term.of(1, f.call("sqrt", 0)), Term.of(-1, f.call("sqrt", 1))));
          case "kinds" ->
              f.polynomial(List.of(Term.of(1, f.call("sqrt", 0)), Term.of(-1, f.call("abs", 0))));
          case "ratios" ->
              f.polynomial(List.of(Term.of(1, f.quotient(2, 0)), Term.of(-1, f.quotient(2, 1))));
          case "e" -> f.call("exp", f.polynomial(List.of(Term.of(1))));
          case "soft" ->
              f.call("log", f.polynomial(List.of(Term.of(2, f.call("exp", 2)), Term.of(1))));
          case "fall" -> f.polynomial(List.of(Term.of(-1, f.call("sqrt", 2))));
          default -> f.call(name, 2);
        };
    f.minimize(List.of(Term.of(1, objective)));
    f.fact(List.of(Term.of(1, 0), Term.of(-2)), false);
    f.restateBy(() -> "restate\nminimize\n");
    return f;
  }

  private static Finding examine(Minimization part, String lines) {
    String text = "cpra-proof 2;problem test;" + lines + ";end";
    return new Statement("test", List.of(part), bounds -> bounds[0])
        .examine(Input.of("p", text.replace(';', '\n').getBytes(StandardCharsets.UTF_8)));
  }

  /** The claim has the wrong size, so a restatement that holds is followed by just that flaw. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      third|let 1/3:0;identity 3:3 -1:0;bound -1:3 0.3333333333333333;bound 1:3 -1;minimize 1:3|another size
      third|minimize 0.3333333333333333:0|not the problem's objective
      third|let 1/3:0;identity 1:3 -0.3333333333333333:0|not the old one
      third|let 1/3:0;bound -1:3 0.33333333333333337|ranges do not show
      third|let 1:3|no such variable
      third|bound 1:2|ranges do not show
      third|value 1:0 -3|ranges do not show
      third|value 1:1:1 -1:1;fact 0;fact 0 3 3:0 -6;let 1/3:0;minimize 1:3|another size
      third|value 1:0:0 -4:0 3|ranges do not show
      third|fact 0 -1 -1:0 2|scale is not positive
      third|fact 0 1 1:0 -1.9999999999999998|not the old one
      third|fact 1|no such fact
      bit|minimize 1:1|another size
      cube|minimize 1:2|not the problem's objective
      cube|let 1:2:2;identity 1:3 -1:2:2;bound -1:3;minimize 1:2:3|another size
      cube|let 1:2:2:2;bound -1:3|ranges do not show
      cube|drop 3 1|may be negative
      square|minimize 1:2:2 -2:2 1|another size
      square|let 1:2 -1;same 3 1:3;minimize 1:3:3|another size
      square|let 1:2;same 3 1:3|another value
      square|drop 4 1/2;minimize 0.5:2:2 -1:2 0.5|another size
      square|drop 4 -1|may be negative
      square|squares 4 1 2 1 1 2;minimize|another size
      square|let 2:2;squares 4 1 0.5 2 2 3;minimize|another size
      square|let 2:2;squares 4 1 0.5000000000000001 2 2 3|weight is too large
      square|squares 4 1 2 0 1 2|another argument
      square|squares 3 1 2 1 1 2|no even power
      square|exponential 4 1 1 2|no exponential
      ratio|take 3;defining 3 0 1:3:0 -1:2;minimize 1:3|another size
      ratio|take 3;defining 3 0 1:3:2 -1:0|not the old one
      ratio|take 3;defining 3 1|no such fact
      ratio|take 3;bound -1:3|ranges do not show
      abs|take 3;defining 3 0 1:3:3 -1:2:2;defining 3 1 1:2 -1:3;defining 3 2 -1:2 -1:3;bound -1:3;minimize 1:3|another size
      abs|take 3;defining 3 1 -1:2 1:3|not the old one
      sqrt|take 3;defining 3 0 1:3:3 -1:2;bound -1:3;minimize 1:3|another size
      sqrt|minimize|not the problem's objective
      twins|take 3;same 4 1:3;minimize|another size
      twins|take 3;same 4 2:3|another value
      others|take 3;same 4 1:3|another value
      kinds|take 3;same 4 1:3|another value
      ratios|take 3;same 4 1:3|another value
      e|take 4;bound -1:3 2.71828182845904;bound 1:3 -2.71828182845905;minimize 1:3|another size
      e|take 4;bound 1:3 -2.718281828459045|ranges do not show
      exp|exponential 3 1 1 2;minimize|another size
      exp|exponential 3 1 1.0000000000000002 2|weight is too large
      exp|exponential 3 1 1 0|another argument
      soft|let 1:2 0.69;logSumExp 5 1 1 1 one 0 3 0.69 3;minimize|another size
      soft|let 1:2 0.7;logSumExp 5 1 1 1 one 0 3 0.7 3|no such term
      soft|logSumExp 5 1 1 1 3 0 3 0 2|no such term
      soft|logSumExp 5 1 1 0.9 one 0 3 0 2|weight is too large
      soft|logSumExp 5 1 1 1 one 0 3 0 0|another argument
      """)
  void eachStepHoldsJustWhereItShould(String name, String steps, String flaw) {
    assertThat(
            examine(formula(name), "restate;" + steps + ";claim 99 99 0").verification().message())
        .contains(flaw);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      point 1 0 1|true|true|0
      point 1 1 1.1 7|true|false|0
      point 2.0000001 0 1|true|true|1e-7
      point 2.000001 0 1|false|false|1e-6
      point 1 0.9999999999 1|false|false|1e-10
      point 0.5 0 1|false|false|0.5
      point 1 0|false|false|
      """)
  void aPointIsJudgedOnTheFormula(
      String point, boolean feasible, boolean optimal, Double violation) {
    Finding found =
        examine(
            formula("square"),
            "restate;let 1:2 -1;minimize 1:3:3;claim 4 0 0;rows 0;leaf;" + point);
    assertThat(found.verification().bound()).hasValue(0);
    assertThat(List.of(found.isFeasible(), found.isOptimal(1e-4)))
        .containsExactly(feasible, optimal);
    assertThat(found.violation().orElse(-1))
        .isCloseTo(violation == null ? -1 : violation, within(1e-15));
  }

  @Test
  void aSmallRowIsNotMetEverywhereAndALargeOneNotByItsSize() {
    Minimization rows = new Minimization();
    rows.variable(-OPEN, OPEN, false);
    rows.variable(-OPEN, OPEN, false);
    rows.fact(List.of(Term.of(-1e-9, 0), Term.of(1e-8)), false);
    rows.fact(List.of(Term.of(1, 0), Term.of(-1, 1)), false);
    assertThat(rows.assess(new double[] {10, 10}).isFeasible()).isTrue();
    assertThat(rows.assess(new double[] {9, 10}).isFeasible()).isFalse();
    assertThat(rows.assess(new double[] {1e9, 1e9 - 5e-4}).isFeasible()).isTrue();
    assertThat(rows.assess(new double[] {1e9, 1e9 - 2e-3}).isFeasible()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "sqrt, -1e-300, NaN",
    "sqrt, 2, 1.4142135623730951",
    "ratio, 1, 0.5",
    "abs, -3, 3",
    "soft, 5000, 5000.69314718056",
    "soft, -5000, 0",
    "exp, 5000, NaN"
  })
  void valuesKeepTheirDigitsAndTheirDomains(String name, double y, double value) {
    assertThat(formula(name).assess(new double[] {2, 0, y}).objective())
        .isCloseTo(value, within(Double.isNaN(value) ? 0 : 1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "cube, 0 0 -1, 0 0 0, true",
    "cube, 0 0 1, 0 0 0, false",
    "cube, 0 0 1, 0 0 -1, true",
    "cube, 1 0 -1, 0 0 0, false",
    "cube, 0 0 0, 0 0 0, false",
    "ratio, 0 0 -1, 0 0 0, true",
    "fall, 0 0 1, 0 0 0, true",
    "fall, 0 0 -1, 0 0 0, false",
    "abs, 0 0 -1, 0 0 0, false",
    "exp, 0 0 -1, 0 0 0, false",
    "soft, 0 0 -1, 0 0 0, false",
    "square, 0 0 -1, 0 0 0, false"
  })
  void aPathMustStayFeasibleAndFall(String name, String direction, String bend, boolean falls) {
    List<BigDecimal> exact = Arrays.stream(direction.split(" ")).map(BigDecimal::new).toList();
    Function<String, double[]> numbers =
        text -> Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(formula(name).isUnbounded(new double[] {1, 0, 1}, exact, numbers.apply(bend)))
        .isEqualTo(falls);
    assertThat(formula(name).isUnbounded(new double[] {3, 0, 1}, exact, numbers.apply(bend)))
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource({"1 0 0, 0 0 -1, true", "1 0 0, 0 0 1, false", "3 0 0, 0 0 -1, false"})
  void aFileCanShowThatThereIsNoBound(String point, String direction, boolean holds) {
    Finding found =
        examine(
            formula("cube"),
            "restate;let 1:2:2;minimize 1:2:3;claim 4 0 -inf;leaf;point "
                + point
                + ";direction "
                + direction);
    assertThat(List.of(found.verification().isValid(), found.isUnbounded())).containsOnly(holds);
  }

  @ParameterizedTest
  @CsvSource({
    "1/3, 0.33333333333333, true",
    "1/3, 0.3333333333333334, false",
    "0.3333333333333333, 0, false",
    "-1/3, 0, false"
  })
  void fractionsCancelWhereNoDoubleCan(String weight, String bound, boolean holds) {
    Minimization part = new Minimization();
    part.variable(-OPEN, OPEN, false);
    part.minimize(List.of(Term.of(1, 0)));
    part.fact(List.of(Term.of(-3, 0), Term.of(1)), false);
    assertThat(
            examine(
                    part,
                    "claim 1 1 "
                        + bound
                        + ";sum;exactly;facts 1 1 0 "
                        + weight
                        + ";done;narrow;leaf")
                .verification()
                .isValid())
        .isEqualTo(holds);
  }
}
