package org.cpra.model;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Convex models close without a branch. */
class ConvexModelsTest extends KnownOptima {
  @Test
  void entropyIsConcave() {
    List<Variable> p = variables(30, 0, OPEN);
    m.minimize(sum(p, (x, i) -> x.times(x.log().plus(i / 5.0))))
        .subjectTo(Expression.sum(p).equalTo(1));
    provesAtTheRoot(-Math.log(IntStream.range(0, 30).mapToDouble(i -> Math.exp(-i / 5.0)).sum()));
  }

  @Test
  void relativeEntropyIsConvex() {
    List<Variable> x = variables(8, 0.01, 5);
    m.minimize(
        sum(
            x.subList(0, 4),
            (v, i) -> v.times(v.over(x.get(i + 4)).log()).plus(x.get(i + 4).squared())));
    m.subjectTo(Expression.sum(x.subList(0, 4)).equalTo(8));
    provesAtTheRoot(4 * (2 * Math.log(2) + 1));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 10})
  void aGeometricMeanIsConcave(int n) {
    List<Variable> x = variables(n, 0, 100);
    m.maximize(
        x.stream()
            .map(Expression.class::cast)
            .reduce(Expression::times)
            .orElseThrow()
            .pow(1.0 / n));
    m.subjectTo(sum(x, (v, i) -> v.times(i % 2 == 0 ? 1 : 4)).atMost(n));
    provesAtTheRoot(Math.pow(0.25, (double) (n / 2) / n));
  }

  @Test
  void aPosynomialWithNegativeExponentsIsConvex() {
    List<Variable> x = variables(12, 0.1, 10);
    m.minimize(
        x.stream()
            .map(v -> v.pow(-0.3))
            .reduce(Expression::times)
            .orElseThrow()
            .plus(Expression.sum(x).times(0.3)));
    provesAtTheRoot(1 + 12 * 0.3);
  }

  @Test
  void normsAreConvex() {
    List<Variable> x = variables(2, -OPEN, OPEN);
    m.minimize(
        Expression.sum(
            IntStream.range(0, 7)
                .mapToObj(
                    k ->
                        x.get(0)
                            .minus(3 + Math.cos(2 * Math.PI * k / 7))
                            .squared()
                            .plus(x.get(1).minus(Math.sin(2 * Math.PI * k / 7)).squared())
                            .sqrt())
                .toList()));
    provesAtTheRoot(7);
  }

  @Test
  void quotientsOfSquaresAndQueuesAreConvex() {
    List<Variable> x = variables(12, 0.01, 0.99);
    m.minimize(
        sum(
            x.subList(0, 6),
            (v, i) ->
                v.over(Expression.of(1).minus(v))
                    .plus(Expression.of(1).minus(v).squared().over(x.get(i + 6)))));
    m.subjectTo(
        Expression.sum(x.subList(0, 6)).equalTo(3), Expression.sum(x.subList(6, 12)).atMost(3));
    provesAtTheRoot(9);
  }

  @Test
  void logSumExpIsConvexInAConstraint() {
    List<Variable> x = variables(9, -OPEN, OPEN);
    m.maximize(Expression.sum(x))
        .subjectTo(Expression.logSumExp(x.toArray(Expression[]::new)).atMost(1));
    provesAtTheRoot(9 * (1 - Math.log(9)));
  }

  @Test
  void aPerspectiveIsConvex() {
    List<Variable> x = variables(8, 0.1, 9);
    m.maximize(
        sum(x.subList(0, 4), (v, i) -> x.get(i + 4).times(v.over(x.get(i + 4)).plus(1).log())));
    m.subjectTo(
        Expression.sum(x.subList(0, 4)).atMost(6), Expression.sum(x.subList(4, 8)).atMost(2));
    provesAtTheRoot(2 * Math.log(4));
  }

  @Test
  void aLargestExponentialIsConvex() {
    List<Variable> x = variables(6, -OPEN, OPEN);
    m.minimize(
        Expression.max(
            Expression.sum(x).negated().plus(3.5).exp(),
            x.stream().map(Expression::exp).toArray(Expression[]::new)));
    provesAtTheRoot(Math.exp(0.5));
  }

  @Test
  void aQuotientCancelsWithItsDivisor() {
    Variable on = m.binary("on");
    Variable x = m.variable("x", 0, 40);
    Variable y = m.variable("y", 0, OPEN);
    Expression share = on.plus(1e-6);
    m.subjectTo(
        y.over(share).minus(x.over(share).plus(1).log()).times(share).atMost(0),
        x.atMost(on.times(40)));
    m.maximize(y.times(10).minus(x).minus(on.times(5)));
    provesAtTheRoot(10 * Math.log(10) - 14);
  }

  @Test
  void aVariableToItsOwnPower() {
    Variable x = m.variable("x", 0, OPEN);
    m.minimize(x.pow(x));
    provesAtTheRoot(Math.exp(-1 / Math.E));
  }

  @Test
  void aLongNormIsConvex() {
    List<Variable> x = variables(25, -9, 9);
    m.minimize(sum(x, (v, i) -> v.minus(1).squared()).sqrt().plus(Expression.sum(x).times(-0.05)))
        .subjectTo(Expression.sum(x).atLeast(50));
    provesAtTheRoot(2.5);
  }
}
