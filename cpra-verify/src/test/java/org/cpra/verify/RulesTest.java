package org.cpra.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each rule on a small problem, by hand: once as it should be used, and then misused to claim what
 * is false.
 */
class RulesTest {
  private static final double OPEN = Double.POSITIVE_INFINITY;

  private static Minimization problem(String name) {
    Minimization problem = new Minimization();
    switch (name) {
      case "saddle" -> { // xy on [0, 1]², with x + y = 1: the least is 0, and of −xy it is −¼.
        variables(problem, 2, 0, 1, false).minimize(List.of(new Term(-1, 0, 1)));
        problem.fact(List.of(Term.of(1, 0), Term.of(1, 1), Term.of(-1)), true);
      }
      case "bowl" ->
          variables(problem, 2, -OPEN, OPEN, false)
              .minimize(List.of(new Term(1, 0, 0), new Term(-2, 0, 1), new Term(1, 1, 1)));
      case "whole", "real" ->
          variables(problem, 1, -5, 5, name.equals("whole"))
              .minimize(List.of(new Term(1, 0, 0), Term.of(-1, 0)));
      case "triangle" ->
          variables(problem, 3, -1, 1, false)
              .minimize(List.of(new Term(1, 0, 1), new Term(1, 1, 2), new Term(1, 0, 2)));
      case "bits" ->
          variables(problem, 2, 0, 1, true)
              .minimize(List.of(Term.of(-1, 0), Term.of(-1, 1), new Term(2, 0, 1)));
      case "signs" -> {
        variables(problem, 1, -OPEN, OPEN, false).minimize(List.of(Term.of(1, 0)));
        problem.fact(List.of(new Term(1, 0, 0), Term.of(-1)), true);
      }
      case "exp" -> { // exp x − x, which is at least 1.
        variables(problem, 2, -OPEN, OPEN, false).minimize(List.of(Term.of(1, 1), Term.of(-1, 0)));
        problem.epigraph("exponential", List.of(1.0), List.of(0), 1);
      }
      case "softplus" -> { // log(1 + exp x) − x/2, which is at least log 2.
        variables(problem, 2, -OPEN, OPEN, false)
            .minimize(List.of(Term.of(1, 1), Term.of(-0.5, 0)));
        problem.epigraph("logSumExp", List.of(1.0), List.of(0), 1);
      }
      case "steps" -> // (x − 2)(x − 3) − 6, for a whole x.
          variables(problem, 1, -5, 5, true).minimize(List.of(new Term(1, 0, 0), Term.of(-5, 0)));
      case "rounded" -> // A square whose rounded coefficients are indefinite, so it has no least.
          variables(problem, 2, -OPEN, OPEN, false)
              .minimize(
                  List.of(
                      new Term(0.3 * 0.3, 0, 0),
                      new Term(2 * 0.3 * 0.7, 0, 1),
                      new Term(0.7 * 0.7, 1, 1)));
      case "parabola" -> {
        variables(problem, 2, -OPEN, OPEN, false).minimize(List.of(Term.of(1, 0)));
        problem.fact(List.of(new Term(1, 0, 0), Term.of(-1, 1)), true);
      }
      case "hyperbola" -> { // xy ≥ 1 on [0, 2]², so that each is at least ½.
        variables(problem, 2, 0, 2, false).minimize(List.of(Term.of(1, 0), Term.of(1, 1)));
        problem.fact(List.of(new Term(-1, 0, 1), Term.of(1)), false);
      }
      case "span", "halves", "tied" -> { // A real t ≥ x and t ≥ 3 − x, or half that, for a whole x.
        variables(problem, 1, -5, 5, true).variable(-OPEN, OPEN, false);
        problem.minimize(List.of(Term.of(1, 1)));
        problem.fact(List.of(Term.of(1, 0), Term.of(-1, 1)), false);
        problem.fact(
            List.of(Term.of(3), Term.of(-1, 0), Term.of(name.equals("span") ? -1 : -2, 1)),
            name.equals("tied"));
      }
      case "mirror" -> { // The loop below, with both signs changed.
        variables(problem, 2, -OPEN, 0, false).minimize(List.of(Term.of(1, 0)));
        problem.fact(List.of(Term.of(-1, 0), Term.of(0.25, 1), Term.of(-1)), false);
        problem.fact(List.of(Term.of(-1, 1), Term.of(0.25, 0), Term.of(-1)), false);
      }
      default -> { // x, y ≥ 0 with x ≤ 1 + y/4 and y ≤ 1 + x/4, so that −x is at least −4/3.
        variables(problem, 2, 0, OPEN, false).minimize(List.of(Term.of(-1, 0)));
        problem.fact(List.of(Term.of(1, 0), Term.of(-0.25, 1), Term.of(-1)), false);
        problem.fact(List.of(Term.of(1, 1), Term.of(-0.25, 0), Term.of(-1)), false);
      }
    }
    return problem;
  }

  private static Minimization variables(
      Minimization problem, int count, double lower, double upper, boolean whole) {
    IntStream.range(0, count).forEach(i -> problem.variable(lower, upper, whole));
    return problem;
  }

  private static Verification verify(String name, String bound, String steps) {
    Minimization part = problem(name);
    return verify(
        part,
        "cpra-proof 1;problem test;claim "
            + part.problem.variables.size()
            + " "
            + part.problem.facts.size()
            + " "
            + bound
            + ";"
            + steps
            + ";end");
  }

  private static Verification verify(Minimization part, String text) {
    return new Statement("test", List.of(part), bounds -> bounds[0])
        .verify(Input.of("p", text.replace(';', '\n').getBytes(StandardCharsets.UTF_8)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      saddle|-1|rows 1;leaf
      saddle|-0.5|split 0 0.5;rows 1;leaf;rows 0 1;leaf
      saddle|-0.25|sum;facts 1 1;multiple f0 1:0;square 1 -0.5 1:0;narrow;leaf
      saddle|-0.5|frame 0 0 1 0 1;frame 1 0 1 0 1;sum;facts 1 1 0 0.5;product u0 l1 0.5;product l0 u1 0.5;narrow;leaf
      bowl|0|sum;facts 0 1;square 1 1:0 -1:1;narrow;leaf
      bowl|0|let 1:0 -1:1;rewrite 0 + 1:2:2;rows 2;leaf
      whole|0|let 1:0;split 1 0;rows 1 0;leaf;rows 1 0;leaf
      bowl|0|let 1:0 -1:1;let 2:2;rewrite 1 =;rewrite 0 + 0.25:3:3;rows 4;leaf
      bowl|0|sum;exactly;facts 0 1;square 1/9 3:0 -3:1;done;narrow;leaf
      bits|-1|split 0 0;enumerate 0;leaf;enumerate 0;leaf
      whole|0|sum;facts 0 1;between 0 0 1;narrow;leaf
      whole|0|split 0 0.5;rows 0;leaf;rows 0;leaf
      whole|0|round 0 1 -1;rows 0;leaf
      triangle|-1|frame 0 0 1 -1 1;frame 1 0 1 -1 1;frame 2 0 1 -1 1;sum;facts 0 1;cycle 1 0 -1 -2 -0;narrow;leaf
      triangle|-1.51|sum;facts 0 1;gram 0 1 2;r 0.70710678;r 0.70710678;r 0.70710678;narrow;leaf
      bits|-1|enumerate 0;leaf
      bits|-1|pair 0 1;sum;facts 0 1;narrow;leaf;sum;facts 0 1;narrow;leaf
      bits|-1|lemma 1:0 1:1 -2:0:1 -1;enumerate 1;leaf;sum;facts 0 1 1 1;narrow;leaf
      signs|-1|roots 0 0 -1 1;rows 1;leaf
      exp|1|sum;facts 0 1;tangent 0 1;narrow;leaf
      loop|-2|frame 0 0 1 0 inf;frame 1 0 1 0 inf;together 1.5 0 1;sum;facts 0 1;opposes;sum;facts 1 1;opposes;rows 2;leaf
      saddle|-1|split 0 -1;leaf;rows 1;leaf
      saddle|-1|split 0 0;frame 0 0 0 0 0;rows 1;leaf;rows 1;leaf
      saddle|-1|rows 1;split 0 0.5;pair 0 1;lemma 1;rows 9;leaf;leaf;leaf;leaf
      saddle|-1|rewrite 0 = 1:0 1:1;sum;facts 2 -1;narrow;rows 1;leaf
      saddle|-0.25|frame 0 0 1 0 1;frame 1 0 1 0 1;sum;facts 1 1 0 1;product f0 u0 -0.5;product u0 f0 -0.5;narrow;leaf
      triangle|-1.5|sum;facts 0 1;square 0.5 1:0 1:1 1:2;narrow;leaf
      triangle|-3|frame 0 0 1 -1 1;frame 1 0 1 -1 1;frame 2 0 1 -1 1;sum;facts 0 1;product l0 l1 0.5;product u0 u1 0.5;narrow;leaf
      whole|0|split 0 0;rows 0;leaf;rows 0;leaf
      whole|0|round 0 0.5 -0.5;rows 0;leaf
      steps|-6|sum;facts 0 1;between 0 2 1;narrow;leaf
      hyperbola|1|rows 0 1;leaf
      softplus|0.693|sum;facts 0 1;tangent 0 0.5;narrow;leaf
      mirror|-2|frame 0 0 1 -inf 0;frame 1 0 1 -inf 0;together 1.5 0 1;sum;facts 0 1;opposes;sum;facts 1 1;opposes;rows 2;leaf
      """)
  void aRightStepHolds(String name, String bound, String steps) {
    Verification found = verify(name, bound, steps);
    assertThat(found.bound()).as(found.message()).hasValue(Double.parseDouble(bound));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      saddle|-0.2|sum;facts 1 1;multiple f0 1:0;square 1 -0.5 1:0;narrow;leaf|not refuted
      saddle|-0.1|split 0 0.1;rows 1;leaf|a case is missing
      saddle|0|frame 0 0 0 0 0;sum;facts 1 1;narrow;leaf|whole range
      saddle|0|frame 0 0 1 0 0.001;leaf|whole range
      saddle|0|sum;facts 1 -1;narrow;leaf|negative weight
      saddle|0|sum;product l0 l1 1;narrow;leaf|open end
      saddle|0|sum;product f1 f0 1;narrow;leaf|not linear
      saddle|0|sum;square -1 1;narrow;leaf|negative weight
      saddle|0|rows 2;leaf|no such fact
      saddle|0|let 1:2;leaf|no such variable
      real|0|let 1:0;split 1 0;rows 1 0;leaf;rows 1 0;leaf|not refuted
      steps|-5|let 0.25:0;split 1 0;rows 1 0;leaf;rows 1 0;leaf|not refuted
      saddle|0|rewrite zero = 1;rows 2;leaf|does not follow
      saddle|0|rewrite 1 - 1:0:1;leaf|two sides
      saddle|0|lemma 1:0:1;leaf;leaf|not refuted
      saddle|inf|rows 1 0;leaf|not refuted
      saddle|0|sum;facts 1 1e308 0 1e308 0 1e308;square 1e308 1e308;narrow;leaf|not refuted
      bowl|1|let 1:0 -1:1;rewrite 0 + 1:2:2 1;rows 2;leaf|does not follow
      bowl|0|sum;facts 0 1;gram 0 1;r 1.0000001;r -1.0000001;narrow;leaf|not refuted
      real|0|sum;facts 0 1;between 0 0 1;narrow;leaf|between
      whole|0.25|sum;facts 0 1;between 0 0.5 1;narrow;leaf|between
      real|0|split 0 0.5;rows 0;leaf;rows 0;leaf|not refuted
      real|0|round 0 1 -1;rows 0;leaf|not whole
      whole|1|round 0 1 -1;rows 0;leaf|remains possible
      whole|3|round 0 3 -3;rows 0;leaf|remains possible
      triangle|-1|sum;facts 0 1;cycle 1 0 -1 -2 -0;narrow;leaf|from -1 to 1
      triangle|0|frame 0 0 1 -1 1;frame 1 0 1 -1 1;frame 2 0 1 -1 1;sum;cycle 1 0 +1 +2 +0;narrow;leaf|odd number
      triangle|0|frame 0 0 1 -1 1;sum;cycle 1 0 -0;narrow;leaf|three steps
      triangle|0|pair 0 1;leaf;leaf|0 or 1
      triangle|0|enumerate 0;leaf|0 or 1
      bits|-0.9|enumerate 0;leaf|can hold
      bits|-0.5|pair 0 1;sum;facts 0 1;narrow;leaf;sum;facts 0 1;narrow;leaf|not refuted
      bits|0|pair 0 1;pair 1 0;leaf;leaf;leaf|not yet merged
      signs|1|roots 0 0 1 2;rows 1;leaf|two whole roots
      exp|1.001|sum;facts 0 1;tangent 0 1;narrow;leaf|not refuted
      exp|2|sum;tangent 0 -1;narrow;leaf|domain
      loop|-1.3|frame 0 0 1 0 inf;frame 1 0 1 0 inf;together 1.3 0 1;sum;facts 0 1;opposes;sum;facts 1 1;opposes;rows 2;leaf|within the limit
      loop|-1.3|frame 0 0 1 0 inf;together 1.3 0;sum;facts 0 1;opposes;rows 2;leaf|within the limit
      loop|-1|frame 0 0 1 0 inf;sum;multiple f0 1;narrow;leaf|only an equation
      saddle|0|split 0 0;rows 1;leaf;rows 1;leaf|not refuted
      saddle|-1|rows 1;split 0 0.5;leaf|ends before the proof does
      saddle|0|lemma -1;let 1:0;rows 2;leaf;let 1:2;leaf|no such variable
      saddle|0|let 1:0:1;leaf|linear
      saddle|0|rewrite zero + 0;leaf|not refuted
      saddle|0|rewrite 0 + 1:0 1:1;sum;facts 2 -1;narrow;leaf|negative weight
      saddle|0|frame 0 0 1 0 1;frame 1 0 1 0 1;sum;product l0 u0 -1;narrow;leaf|negative weight
      triangle|-1.4|sum;facts 0 1;square 0.5 1:0 1:1 1:2;narrow;leaf|not refuted
      triangle|-0.9|frame 0 0 1 -1 1;frame 1 0 1 -1 1;frame 2 0 1 -1 1;sum;facts 0 1;cycle 1 0 -1 -2 -0;narrow;leaf|not refuted
      real|0|split 0 0;rows 0;leaf;rows 0;leaf|not refuted
      whole|0|lemma -1;round 0 1 -1;rows 0;leaf;rows 0;leaf|not refuted
      whole|0|round 0 0 -1;rows 0;leaf|too small
      steps|-5.9|sum;facts 0 1;between 0 2 1;narrow;leaf|not refuted
      bits|0|lemma 0;rows 1;leaf;enumerate 1;leaf|can hold
      bits|-1|lemma -1:0 -1:1 1;enumerate 1;leaf;enumerate 0;leaf|can hold
      rounded|0|sum;facts 0 1;gram 0 1;r 0.3;r 0.7;narrow;leaf|not refuted
      parabola|0|roots 0 0 0 1;rows 1;leaf|two whole roots
      hyperbola|1.01|rows 0 1;leaf|not refuted
      exp|1|sum;tangent 0 1 1;narrow;leaf|one multiplier
      softplus|0.694|sum;facts 0 1;tangent 0 0.5;narrow;leaf|not refuted
      softplus|0|sum;tangent 0 1.5;narrow;leaf|domain
      loop|-2|together -1 0;leaf|negative
      loop|-2|frame 0 0 1 0 inf;together 1.5 0;rows 2;leaf|lacks its sum
      loop|-1.3|frame 0 0 1 0 inf;frame 1 0 1 0 inf;together 1.5 0 1;sum;facts 0 1;opposes;sum;facts 1 1;opposes;rows 0;leaf|not refuted
      mirror|-1.3|frame 0 0 1 -inf 0;frame 1 0 1 -inf 0;together 1.3 0 1;sum;facts 0 1;opposes;sum;facts 1 1;opposes;rows 2;leaf|within the limit
      """)
  void aWrongOneIsNamed(String name, String bound, String steps, String cause) {
    Verification found = verify(name, bound, steps);
    assertThat(found.isValid()).isFalse();
    assertThat(found.message()).startsWith("p: line ").contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      min x|does not begin with 'cpra-proof'
      cpra-proof 3|only versions 1 and 2
      cpra-proof 1;problem test;claim 2 1 NaN|line 3: expected a finite number
      cpra-proof 1;problem test;claim 2 1 0;split -1 0|line 4: expected an index
      cpra-proof 1;problem test;claim 2 1 0;split 0|line 4: the line is cut short
      cpra-proof 1;problem test;claim 2 1 0;trust me|line 4: did not expect 'trust'
      """)
  void whatCannotBeReadIsAnError(String text, String message) {
    assertThatThrownBy(() -> verify(problem("saddle"), text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theLeavesAreCounted() {
    assertThat(verify("saddle", "-0.5", "split 0 0.5;rows 1;leaf;rows 0 1;leaf").leaves())
        .isEqualTo(2);
  }

  @Test
  void aLineMayGoOnAndACommentIsSkipped() {
    assertThat(verify("saddle", "-1", "# by hand;rows 0 \\;1;leaf").isValid()).isTrue();
  }

  @Test
  void aStepGoesByWhatItsCaseKnows() {
    Minimization half = variables(new Minimization(), 2, 0, 1, true);
    half.fact(List.of(Term.of(1, 0), Term.of(-1, 1), Term.of(-0.5)), true);
    String start = "cpra-proof 2;problem test;claim 2 1 inf;";
    assertThat(
            verify(
                    half,
                    start
                        + "pair 0 1;sum;multiple f0 -1;narrow;leaf;split 0 0;sum;multiple f0 -1;narrow;leaf;sum;multiple f0 1;narrow;leaf;end")
                .isValid())
        .isTrue();
    assertThat(
            verify(
                    half,
                    start
                        + "split 0 1;split 0 0;rows 0;leaf;split 1 0;enumerate 0;leaf;rows 0;leaf;leaf;end")
                .isValid())
        .isTrue();
    assertThat(verify(half, start + "split 0 0;enumerate 0;leaf;leaf;end").message())
        .contains("line 5", "can hold");
  }
}
