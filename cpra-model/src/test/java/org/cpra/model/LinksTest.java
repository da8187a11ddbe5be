package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Duality;
import org.cpra.core.Result;
import org.cpra.core.SolverOptions;
import org.cpra.core.Termination;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.local.LocalSolver;
import org.cpra.global.GlobalSolver;
import org.cpra.matrix.MatrixSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Formulas with any function. */
class LinksTest extends KnownOptima {
  @Test
  void rastrigin() {
    m.minimize(
        sum(
            variables(5, -5.12, 4),
            (x, i) -> x.squared().minus(x.times(2 * Math.PI).cos().times(10)).plus(10)));
    proves(0);
  }

  @Test
  void ackley() {
    List<Variable> x = variables(5, -32.768, 20);
    Expression cone = sum(x, (v, i) -> v.squared()).over(5).sqrt().times(-0.2).exp().times(-20);
    m.minimize(
        cone.minus(sum(x, (v, i) -> v.times(2 * Math.PI).cos()).over(5).exp()).plus(20 + Math.E));
    proves(0);
  }

  @Test
  void hartmann() {
    double[] heights = {1, 1.2, 3, 3.2};
    double[][] a = {{3, 10, 30}, {0.1, 10, 35}, {3, 10, 30}, {0.1, 10, 35}};
    double[][] p = {
      {0.3689, 0.117, 0.2673},
      {0.4699, 0.4387, 0.747},
      {0.1091, 0.8732, 0.5547},
      {0.0381, 0.5743, 0.8828}
    };
    List<Variable> x = variables(3, 0, 1);
    m.minimize(
        Expression.sum(
            IntStream.range(0, 4)
                .mapToObj(
                    k ->
                        sum(x, (v, i) -> v.minus(p[k][i]).squared().times(-a[k][i]))
                            .exp()
                            .times(-heights[k]))
                .toList()));
    proves(-3.86277979);
  }

  @Test
  void branin() {
    Variable x = m.variable("x", -5, 10);
    Variable y = m.variable("y", 0, 15);
    Expression valley =
        y.minus(x.squared().times(5.1 / (4 * Math.PI * Math.PI)))
            .plus(x.times(5 / Math.PI))
            .minus(6);
    m.minimize(valley.squared().plus(x.cos().times(10 - 10 / (8 * Math.PI))).plus(10));
    proves(10 / (8 * Math.PI));
  }

  @Test
  void theLeastTinForACan() {
    Variable r = m.variable("r", 0, OPEN);
    Variable h = m.variable("h", 0, OPEN);
    m.minimize(r.times(2 * Math.PI).times(r.plus(h)))
        .subjectTo(h.times(Math.PI).times(r.squared()).equalTo(330));
    proves(3 * Math.cbrt(2 * Math.PI * 330 * 330));
  }

  @Test
  void aFreeSextic() {
    Variable x = m.variable("x");
    Variable y = m.variable("y");
    m.minimize(
        Expression.sum(
            x.squared().times(2.25),
            x.pow(4).times(-1.25),
            x.pow(6).over(6),
            x.times(y).negated(),
            y.squared()));
    // With y = x/2 and s = x², it is 2s − 1.25s² + s³/6, which is least at s = 4.
    proves(-4.0 / 3);
  }

  @Test
  void aDenominatorThatOnlyAConstraintKeepsFromZero() {
    List<Variable> x = variables(2, 0, 1);
    m.maximize(x.get(0).times(3).plus(x.get(1)).over(x.get(0).plus(x.get(1).times(3))))
        .subjectTo(Expression.sum(x).atLeast(1));
    proves(3);
  }

  @Test
  void aDenominatorThatChangesItsSign() {
    Variable x = m.variable("x", -2, 3);
    m.minimize(x.minus(0.1).squared()).subjectTo(Expression.of(1).over(x).between(-1, 0.5));
    proves(1.21);
  }

  @Test
  void aTangentBeyondItsPole() {
    Variable x = m.variable("x", 1, 9);
    m.minimize(x).subjectTo(x.tan().equalTo(1));
    proves(1.25 * Math.PI);
  }

  @Test
  void eachFunctionHasItsOwnValues() {
    Map<UnaryOperator<Expression>, DoubleUnaryOperator> pairs = new LinkedHashMap<>();
    pairs.put(Expression::log, Math::log);
    pairs.put(Expression::log10, Math::log10);
    pairs.put(Expression::sin, Math::sin);
    pairs.put(Expression::cos, Math::cos);
    pairs.put(Expression::tan, Math::tan);
    pairs.put(Expression::asin, Math::asin);
    pairs.put(Expression::acos, Math::acos);
    pairs.put(Expression::atan, Math::atan);
    pairs.put(Expression::sinh, Math::sinh);
    pairs.put(Expression::cosh, Math::cosh);
    pairs.put(Expression::tanh, Math::tanh);
    pairs.put(e -> e.pow(-0.37), v -> Math.pow(v, -0.37));
    pairs.put(e -> e.pow(e), v -> Math.pow(v, v));
    pairs.put(
        e -> Expression.min(e, e.cos(), Expression.of(0.7)),
        v -> Math.min(0.7, Math.min(v, Math.cos(v))));
    Variable x = m.variable("x", 0.1, 0.9);
    pairs.forEach(
        (formula, truth) -> {
          for (double sign : new double[] {1, -1}) {
            m.minimize(formula.apply(x).times(sign).plus(x.times(7).sin()));
            proves(
                IntStream.rangeClosed(0, 80_000)
                    .mapToDouble(t -> 0.1 + t * 1e-5)
                    .map(v -> sign * truth.applyAsDouble(v) + Math.sin(7 * v))
                    .min()
                    .orElseThrow());
          }
        });
  }

  @Test
  void aDomainIsAConstraint() {
    Variable x = m.variable("x");
    m.minimize(x.plus(x.minus(2).pow(1.7))).subjectTo(x.over(4).asin().atMost(9));
    proves(2);
    m.maximize(x);
    proves(4);
    m.subjectTo(x.minus(4).log().atMost(1));
    ends(Termination.Reason.INFEASIBLE);
  }

  @Test
  void aLogarithmHasNoValueAtZero() {
    Variable n = m.integer("n", 0, 5);
    m.minimize(n.times(2).plus(n.log()));
    proves(2);
  }

  @Test
  void zeroToAVariablePowerIsZero() {
    Variable n = m.integer("n", 0, 5);
    m.minimize(n.pow(m.variable("y", 0.5, 2)).plus(n));
    proves(0);
  }

  @Test
  void aNegativeBaseOfAWholePowerIsRefused() {
    m.minimize(m.variable("x", -2, 2).pow(m.integer("n", 1, 3)));
    assertThatThrownBy(m::build)
        .isInstanceOf(UnsuitableProblemException.class)
        .hasMessageContaining("the base x");
  }

  @Test
  void aLogarithmGrowsWithoutEnd() {
    m.maximize(m.variable("x", 1, OPEN).log());
    ends(Termination.Reason.UNBOUNDED);
  }

  @ParameterizedTest
  @CsvSource({"4, -6", "5, -9.103852"})
  void manyStartsFindALennardJonesCluster(int atoms, double energy) {
    List<Variable> x = variables(3 * atoms, -2, 2);
    List<Expression> pairs = new ArrayList<>();
    for (int a = 0; a < atoms; a++) {
      for (int b = 0; b < a; b++) {
        List<Variable> other = x.subList(3 * b, 3 * b + 3);
        Expression square =
            sum(x.subList(3 * a, 3 * a + 3), (v, i) -> v.minus(other.get(i)).squared());
        pairs.add(square.pow(-6).minus(square.pow(-3).times(2)));
      }
    }
    Solution solution =
        m.minimize(Expression.sum(pairs))
            .build()
            .solve(SolverOptions.defaults().withIterationLimit(1));
    assertThat(solution.objective()).isCloseTo(energy, within(1e-5));
  }

  @Test
  void onlySolversThatKnowLinksGetTheCoefficients() {
    Variable x = m.variable("x", 0.5, 9);
    Model model = m.minimize(x.minus(x.log().times(2))).build();
    assertThat(model.canonicalForm()).contains("Link: _1 = log(x)");
    assertThat(model.solve(new LocalSolver(), OPTIONS).objective())
        .isCloseTo(2 - 2 * Math.log(2), within(1e-9));
    assertThat(new MatrixSolver().obstacle(model.problem()))
        .get()
        .asString()
        .contains("global or local");
    // All that a solver from an earlier release could build on.
    CanonicalProblem problem = model.problem();
    double[] sigma = problem.function().interior();
    for (Runnable use :
        List.<Runnable>of(
            () -> problem.g(sigma),
            () -> problem.f(sigma),
            () -> problem.measure(0),
            problem::quadraticPart)) {
      assertThatThrownBy(use::run).isInstanceOf(UnsuitableProblemException.class);
    }
    assertThat(Duality.primal(problem, new double[] {1, 77})).isEqualTo(1);
  }

  @Test
  void aProofOfTheProblemAloneVerifies() {
    Variable x = m.variable("x", 0.5, 9);
    CanonicalProblem problem = m.maximize(x.sqrt().minus(x.pow(3).over(9))).build().problem();
    Result result = new GlobalSolver().solve(problem, OPTIONS);
    assertThat(
            Proofs.examine(Statements.of(problem), Proofs.text(result))
                .verification()
                .bound()
                .orElseThrow())
        .isEqualTo(result.bound().orElseThrow());
  }

  @Test
  void theSolutionNamesWhatIsBinding() {
    Variable x = m.variable("x", 0, 9);
    Variable y = m.variable("y", 1, 9);
    m.maximize(x.minus(y)).subjectTo(x.plus(y).atMost(50), x.exp().over(3).atMost(2));
    assertThat(proves(Math.log(6) - 1).binding())
        .containsExactly(Map.entry("constraint 2", 2.0), Map.entry("lower bound of y", 1.0));
  }

  @Test
  void theLargestBoxOfAGivenSurface() {
    List<Variable> x = variables(3, 0, OPEN);
    m.maximize(x.get(0).times(x.get(1)).times(x.get(2)))
        .subjectTo(sum(x, (v, i) -> v.times(x.get((i + 1) % 3))).atMost(12));
    proves(8);
  }

  @Test
  void theCheapestGravelBox() {
    List<Variable> x = variables(3, 0, OPEN);
    double[] prices = {10, 40, 20};
    m.minimize(
        Expression.of(40)
            .over(x.get(0).times(x.get(1)).times(x.get(2)))
            .plus(sum(x, (v, i) -> v.times(x.get((i + 1) % 3)).times(prices[i]))));
    proves(100);
  }

  @Test
  void aProductWithItsOwnExponentialHasABoundOnAnOpenRange() {
    Variable x = m.variable("x", 0, OPEN);
    m.maximize(x.times(x.times(-0.5).plus(1).exp()));
    proves(2);
  }

  @Test
  void aDeepNestOfCallsIsTaken() {
    Expression state = m.variable("start", 0.1, 1);
    for (int step = 0; step < 3000; step++) {
      state = state.plus(state.sin().times(0x1p-12));
    }
    Solution fit =
        m.minimize(state.minus(1).squared())
            .build()
            .solve(new LocalSolver(), SolverOptions.defaults());
    // On x′ = sin x, tan(x/2) grows exponentially.
    assertThat(fit.values().get("start"))
        .isCloseTo(2 * Math.atan(Math.tan(0.5) / Math.exp(3000 * 0x1p-12)), within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-20, 1, 1e12})
  void theScaleOfAnArgumentDoesNotMatter(double unit) {
    Variable x = m.variable("x", 0, 10 * unit);
    Variable y = m.variable("y", unit / 100, 10 * unit);
    m.minimize(
        Expression.sum(
            x.over(unit),
            y.times(2 / unit),
            x.log().negated(),
            x.plus(y).log().times(-2),
            y.sqrt().over(-Math.sqrt(unit))));
    double least = Double.POSITIVE_INFINITY;
    for (double b = 0.01; b < 2; b += 1e-4) {
      double a = (3 - b + Math.sqrt((3 - b) * (3 - b) + 4 * b)) / 2;
      least = Math.min(least, a + 2 * b - Math.log(a) - 2 * Math.log(a + b) - Math.sqrt(b));
    }
    proves(least - 3 * Math.log(unit));
  }
}
