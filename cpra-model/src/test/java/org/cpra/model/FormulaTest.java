package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.Duality;
import org.cpra.core.SolverOptions;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.io.Input;
import org.cpra.model.internal.formula.Graph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FormulaTest {
  private static final double OPEN = Double.POSITIVE_INFINITY;

  private static Model model(double reach, BinaryOperator<Expression> objective) {
    ModelBuilder m = Model.builder();
    return m.minimize(
            objective.apply(m.variable("x", -reach, reach), m.variable("y", -reach, reach)))
        .build();
  }

  private static Expression camel(Expression x, Expression y) {
    return Expression.sum(
        x.squared().times(4),
        x.pow(4).times(-2.1),
        x.pow(6).over(3),
        x.times(y),
        y.squared().times(-4),
        y.pow(4).times(4));
  }

  private static Expression goldsteinPrice(Expression x, Expression y) {
    Expression s = x.plus(y);
    Expression d = x.times(2).minus(y.times(3));
    return s.plus(1)
        .squared()
        .times(s.squared().times(3).minus(s.times(14)).plus(19))
        .plus(1)
        .times(d.squared().times(d.squared().times(3).minus(d.times(16)).plus(18)).plus(30));
  }

  static Stream<Arguments> optima() {
    return Stream.of(
        Arguments.of(model(3, FormulaTest::camel), -1.0316285),
        Arguments.of(model(OPEN, FormulaTest::camel), -1.0316285),
        Arguments.of(model(3000, (x, y) -> camel(x.over(1000), y.over(1000))), -1.0316285),
        Arguments.of(model(2, FormulaTest::goldsteinPrice), 3),
        Arguments.of(
            model(OPEN, (x, y) -> x.pow(4).minus(x.pow(3).times(4)).plus(y.squared())), -27),
        Arguments.of(
            model(
                OPEN,
                (x, y) -> y.minus(x.squared()).squared().times(100).plus(x.minus(1).squared())),
            0),
        Arguments.of(
            model(OPEN, (x, y) -> x.over(x.squared().plus(1)).plus(y.minus(2).abs())), -0.5),
        Arguments.of(model(9, (x, y) -> x.minus(x.sqrt().times(4)).plus(y.exp()).minus(y)), -3),
        Arguments.of(
            model(
                5,
                (x, y) -> Expression.logSumExp(x.times(3), x.times(-3)).times(2).plus(y.squared())),
            2 * Math.log(2)),
        Arguments.of(
            model(
                OPEN,
                (x, y) ->
                    x.minus(1e8 + 0.1).squared().minus(1).squared().plus(y.squared()).plus(2)),
            2));
  }

  @ParameterizedTest
  @MethodSource("optima")
  void aFormulasKnownOptimumIsFoundAndVerified(Model model, double optimum) throws IOException {
    Solution solution = model.solve(SolverOptions.defaults().withProof(true));
    assertThat(solution.isOptimal()).as("%s", solution).isTrue();
    assertThat(solution.objective()).isCloseTo(optimum, within(1e-4 * Math.abs(optimum) + 1e-6));
    assertThat(solution.values()).containsOnlyKeys("x", "y");
    StringWriter proof = new StringWriter();
    solution.proof().orElseThrow().writeTo(proof);
    assertThat(
            model
                .statement()
                .verify(Input.of("proof", proof.toString().getBytes(StandardCharsets.UTF_8)))
                .bound()
                .orElseThrow())
        .isBetween(optimum - 2e-4 * Math.abs(optimum) - 1e-6, optimum + 1e-7);
  }

  private static Expression draw(SplittableRandom random, List<Expression> leaves, int depth) {
    if (depth == 0) {
      return leaves.get(random.nextInt(leaves.size())).times(random.nextInt(1, 30) / 10.0);
    }
    Expression a = draw(random, leaves, depth - 1);
    Expression b = draw(random, leaves, random.nextInt(depth));
    return switch (random.nextInt(8)) {
      case 0 -> a.pow(2 + random.nextInt(2));
      case 1, 2 -> a.times(b);
      case 3 -> a.over(b.squared().plus(1));
      case 4 -> a.abs().plus(b.squared().plus(1).sqrt());
      case 5 ->
          a.plus(
              IntStream.range(1, 7)
                  .mapToObj(k -> leaves.get(1).pow(k).times(random.nextGaussian()))
                  .reduce(Expression::plus)
                  .orElseThrow());
      default -> a.minus(b).plus(0.3);
    };
  }

  /**
   * The lifted point is feasible, even at the corners of the box, and has the formula's own value.
   */
  @Test
  void theCanonicalFormEqualsTheFormula() {
    for (int seed = 0; seed < 300; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      ModelBuilder m = Model.builder();
      List<Expression> leaves =
          List.of(
              m.variable("x", -1, 2), m.variable("y", 0.5, 1.5), m.binary("b"), m.variable("free"));
      Expression formula =
          draw(random, leaves, 3)
              .plus(draw(random, leaves, 1).squared())
              .plus(leaves.get(0).times(leaves.get(1)).exp());
      Model model = (seed % 2 == 0 ? m.minimize(formula) : m.maximize(formula.negated())).build();
      double[] x = {
        seed % 3 == 0 ? 2 : random.nextDouble(-1, 2),
        seed % 5 == 0 ? 0.5 : random.nextDouble(0.5, 1.5),
        random.nextInt(2),
        random.nextGaussian()
      };
      double value = Graph.value(formula.formula, unknown -> x[unknown.index()]);
      assertThat(Duality.primal(model.problem(), model.problem().round(x)))
          .as("seed %d", seed)
          .isCloseTo(value, within(1e-9 * (1 + Math.abs(value))));
    }
  }

  @Test
  void theDoubleWellPrintsAsInTheTextbooks() {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x");
    assertThat(
            m.minimize(x.squared().over(2).minus(2).squared().over(2).minus(x.over(2)))
                .build()
                .canonicalForm()
                .lines())
        .containsSubsequence(
            "U(x) = -0.5*x",
            "Λ0(x) = 0.5*x^2",
            "V(ξ) = 0.5*(ξ0 - 2)^2",
            "G(σ)[x, x] = σ0",
            "F(σ)[x] = 0.5");
  }

  @Test
  void whatHasNoValueIsNamed() {
    Map.<String, BinaryOperator<Expression>>of(
            "log(-1)", (x, y) -> x.plus(Expression.of(-1).log()),
            "asin(2)", (x, y) -> y.times(Expression.of(2).asin()),
            "x/0", (x, y) -> x.over(0))
        .forEach(
            (term, objective) ->
                assertThatThrownBy(() -> model(1, objective))
                    .isInstanceOf(UnsuitableProblemException.class)
                    .hasMessageContaining("the term " + term + " has no"));
  }

  @Test
  void aConstraintCanKeepADenominatorFromZero() {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x", -4, 4);
    Variable n = m.integer("n", -4, 4);
    Expression ratio = x.times(n).over(x.minus(n));
    Solution solution =
        m.maximize(ratio).subjectTo(n.times(2).minus(x.times(2)).atMost(-1)).build().solve();
    assertThat(solution.value(ratio))
        .isCloseTo(28, within(1e-6))
        .isCloseTo(solution.objective(), within(1e-9));
    assertThat(solution.value(n)).isEqualTo(-4);
  }

  @Test
  void longAndSharedSumsNeitherOverflowNorExplode() {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x", 1, 2);
    Expression sum = x;
    for (int t = 0; t < 100_000; t++) {
      sum = t < 80 ? sum.plus(sum).over(2) : sum.plus(x);
    }
    assertThat(m.minimize(sum).build().solve().objective()).isEqualTo(99_921);
  }

  @Test
  void slipsAreRefusedAtOnce() {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x");
    assertThatThrownBy(() -> m.variable("x")).hasMessageContaining("already");
    assertThatThrownBy(() -> x.between(2, 1)).hasMessage("x cannot lie from 2.0 to 1.0");
    assertThatThrownBy(() -> m.minimize(x.times(Double.NaN)).build()).hasMessageContaining("NaN");
    assertThatThrownBy(() -> m.minimize(Model.builder().variable("z")).build())
        .hasMessageContaining("z belongs to another model");
    assertThatThrownBy(
            () -> m.minimize(x).subjectTo(x.squared().atMost(-1)).build().solve().value(x))
        .isInstanceOf(IllegalStateException.class);
  }
}
