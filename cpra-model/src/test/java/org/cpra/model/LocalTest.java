package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The solver {@code local} on formulas, and starts. */
class LocalTest {
  private static Solution descend(Model model, Map<String, Double> start) {
    SolverOptions options = SolverOptions.defaults();
    return model.solve(
        Solver.named("local"), start.isEmpty() ? options : options.withStart(model.start(start)));
  }

  @Test
  void solvesProblem71OfHockAndSchittkowski() {
    ModelBuilder m = Model.builder();
    List<Variable> x = IntStream.range(0, 4).mapToObj(i -> m.variable("x" + i, 1, 5)).toList();
    m.subjectTo(
        x.get(0).times(x.get(1)).times(x.get(2)).times(x.get(3)).atLeast(25),
        Expression.sum(x.stream().map(Expression::squared).toList()).equalTo(40));
    m.minimize(x.get(0).times(x.get(3)).times(Expression.sum(x.subList(0, 3))).plus(x.get(2)));
    assertThat(descend(m.build(), Map.of("x0", 1.0, "x1", 5.0, "x2", 5.0, "x3", 1.0)).objective())
        .isCloseTo(17.0140173, within(1e-6));
  }

  /** At rest, each link's slope is proportional to its distance from the middle. */
  @ParameterizedTest
  @ValueSource(ints = {2, 20, 3000})
  void aChainHangsAsStaticsSays(int links) {
    double pull = links / 4.0;
    double span = 0;
    double energy = 0;
    double height = 0;
    for (int k = 0; k < links; k++) {
      double angle = Math.atan((k - (links - 1) / 2.0) / pull);
      span += Math.cos(angle);
      height += Math.sin(angle);
      energy += height;
    }
    ModelBuilder m = Model.builder();
    List<Expression> heights = new ArrayList<>(List.of(Expression.of(0)));
    Expression last = Expression.of(0);
    for (int k = 1; k <= links; k++) {
      Expression x = k < links ? m.variable("x" + k) : Expression.of(span);
      heights.add(k < links ? m.variable("y" + k) : Expression.of(0));
      m.subjectTo(
          x.minus(last)
              .squared()
              .plus(heights.get(k).minus(heights.get(k - 1)).squared())
              .atMost(1));
      last = x;
    }
    Solution solution = descend(m.minimize(Expression.sum(heights)).build(), Map.of());
    assertThat(solution.objective()).isCloseTo(energy, within(1e-6 * -energy));
  }

  @Test
  void oneRowOverThousandsOfVariablesStaysSparse() {
    int n = 5000;
    ModelBuilder m = Model.builder();
    List<Variable> x = IntStream.range(0, n).mapToObj(i -> m.variable("x" + i)).toList();
    m.subjectTo(Expression.sum(x.stream().map(Expression::squared).toList()).equalTo(n));
    Solution solution = descend(m.minimize(Expression.sum(x)).build(), Map.of());
    assertThat(solution.objective()).isCloseTo(-n, within(1e-5));
    assertThat(solution.iterations()).isLessThan(60);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 1})
  void aStartChoosesTheWell(double side) {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x", -1.3, 2);
    Variable y = m.variable("y", 2, 9);
    Model model = m.minimize(x.squared().minus(1).squared().plus(x.times(0.1)).plus(y)).build();
    assertThat(descend(model, Map.of("x", 1.2 * side)).values().get("x"))
        .isCloseTo(side, within(0.02));
    assertThatThrownBy(() -> model.start(Map.of("z", 1.0))).hasMessageContaining("no variable 'z'");
    assertThatThrownBy(() -> model.start(Map.of("x", Double.NaN)))
        .hasMessageContaining("not finite");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 3})
  void aStartChoosesTheCorner(double corner) {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x", -1, 3);
    Model model = m.maximize(x.squared()).build();
    assertThat(descend(model, Map.of("x", 0.5 * corner)).values().get("x"))
        .isCloseTo(corner, within(1e-6));
  }

  /**
   * Steers p″ = u from p′ = −1 at the least cost, which is summed up in rows or in the objective.
   */
  private static Model control(int steps, double unit, boolean inRows) {
    ModelBuilder m = Model.builder();
    double h = 1.0 / steps;
    Expression place = Expression.of(0);
    Expression speed = Expression.of(-1);
    Expression cost = Expression.of(0);
    for (int k = 1; k <= steps; k++) {
      Expression p = m.variable("p" + k).times(unit);
      Expression v = m.variable("v" + k).times(unit);
      Variable u = m.variable("u" + k);
      m.subjectTo(
          p.equalTo(place.plus(v.times(h))),
          v.equalTo(speed.plus(u.times(h))),
          v.atMost(8 * Math.pow(k * h - 0.5, 2) - 0.5));
      cost = cost.plus(p.squared().plus(v.squared()).plus(u.squared().times(0.01)).times(h));
      if (inRows) {
        Variable sum = m.variable("cost" + k);
        m.subjectTo(sum.equalTo(cost));
        cost = sum;
      }
      place = p;
      speed = v;
    }
    return m.minimize(cost).build();
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "20, 1", "500, 1", "40, 1000", "40, 0.001"})
  void aRunningCostInEqualitiesGivesTheOptimumOfTheConvexForm(int steps, double unit) {
    Solution convex = control(steps, 1, false).solve();
    assertThat(convex.isOptimal()).isTrue();
    assertThat(descend(control(steps, unit, true), Map.of()).objective())
        .isCloseTo(convex.objective(), within(1e-4 * convex.objective()));
  }
}
