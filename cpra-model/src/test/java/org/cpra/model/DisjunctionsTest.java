package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cpra.core.SolverOptions;
import org.cpra.io.Input;
import org.cpra.verify.Finding;
import org.junit.jupiter.api.Test;

/** Sets, indicators, gaps and complements, against the plain models of all their cases. */
class DisjunctionsTest {
  private static final int CASES = Integer.getInteger("cases", 60);
  private static final double OPEN = Double.POSITIVE_INFINITY;
  private static final int SIZE = 4;

  /**
   * With a list of cases, each disjunction gives way to that case of it; the list may be too long.
   */
  private static Model draw(long seed, int[] cases, List<Integer> counts) {
    SplittableRandom random = new SplittableRandom(seed);
    ModelBuilder m = Model.builder();
    double unit = Math.pow(10, random.nextInt(4) == 0 ? random.nextInt(-2, 5) : 0);
    Variable[] x = new Variable[SIZE];
    Arrays.setAll(
        x,
        i ->
            m.variable(
                "x" + i,
                random.nextInt(3) == 0 ? end(-3 * unit, random) : 0,
                end(5 * unit, random)));
    double top = end(6 * unit, random);
    boolean isPlain = cases.length > 0;
    Variable gap =
        !isPlain
            ? m.semiContinuous("gap", 2 * unit, top)
            : cases[0] == 0 ? m.variable("gap", 0, 0) : m.variable("gap", 2 * unit, top);
    counts.add(2);
    Supplier<Expression> sum =
        () ->
            Expression.sum(
                    Stream.concat(Stream.of(x), Stream.of(gap))
                        .map(v -> v.times(random.nextInt(-3, 4)))
                        .toArray(Expression[]::new))
                .plus(unit * random.nextInt(-4, 5));
    for (int k = 1; k <= 2; k++) {
      int kind = random.nextInt(4);
      Expression first = sum.get();
      Expression second = sum.get();
      counts.add(kind < 2 ? SIZE - kind : 2);
      if (kind < 2 && isPlain) {
        for (int i = 0; i < SIZE; i++) {
          m.subjectTo(x[i].times(i < cases[k] || i > cases[k] + kind ? 1 : 0).equalTo(0));
        }
      } else if (kind < 2) {
        List.<Consumer<Variable[]>>of(m::sos1, m::sos2).get(kind).accept(x);
      } else if (kind == 2 && isPlain) {
        m.subjectTo(
            first.atLeast(0), second.atLeast(0), (cases[k] == 0 ? first : second).atMost(0));
      } else if (kind == 2) {
        m.complementary(first, second);
      } else if (isPlain) {
        m.subjectTo(cases[k] == 0 ? first.equalTo(0) : new Constraint(second, -unit, unit));
      } else {
        Variable bit = m.binary("b" + k);
        m.indicator(bit, false, first.equalTo(0))
            .indicator(bit, true, new Constraint(second, -unit, unit));
      }
    }
    m.subjectTo(sum.get().atMost(0));
    Expression cost = sum.get();
    return m.minimize(random.nextInt(4) == 0 ? cost.plus(x[0].squared().over(unit)) : cost).build();
  }

  private static double end(double finite, SplittableRandom random) {
    return random.nextInt(3) == 0 ? finite * OPEN : finite;
  }

  /** Infinite for a verdict. */
  private static double optimum(Solution found) {
    return switch (found.termination().reason()) {
      case INFEASIBLE -> OPEN;
      case UNBOUNDED -> -OPEN;
      default -> found.isOptimal() ? found.objective() : Double.NaN;
    };
  }

  @Test
  void theOptimumIsThatOfTheBestCaseAndItsProofHolds() throws IOException {
    List<String> open = new ArrayList<>();
    SolverOptions options = SolverOptions.defaults().withThreads(1).withIterationLimit(500);
    for (long seed = 0; seed < CASES; seed++) {
      List<Integer> counts = new ArrayList<>();
      Model model = draw(seed, new int[0], counts);
      double best = OPEN;
      for (int t = 0; t < 2 * counts.get(1) * counts.get(2); t++) {
        int[] cases = {t % 2, t / 2 % counts.get(1), t / 2 / counts.get(1)};
        best = Math.min(best, optimum(draw(seed, cases, new ArrayList<>()).solve(options)));
      }
      Solution found = model.solve(options.withProof(true));
      if (Double.isNaN(best + 0 * Math.signum(optimum(found)))) {
        open.add(seed + ": " + best + ", " + found.message());
        continue;
      }
      assertThat(optimum(found))
          .as("%d", seed)
          .isCloseTo(best, within(Double.isFinite(best) ? 3e-4 * Math.abs(best) + 2e-6 : 0.0));
      StringWriter proof = new StringWriter();
      found.proof().orElseThrow().writeTo(proof);
      Finding checked =
          model
              .statement()
              .examine(Input.of("p", proof.toString().getBytes(StandardCharsets.UTF_8)));
      assertThat(
              best == OPEN
                  ? checked.verification().bound().orElse(0) == OPEN
                  : checked.isUnbounded() || checked.isOptimal(1e-4))
          .as("%d: %s", seed, checked)
          .isTrue();
    }
    assertThat(open).hasSizeLessThanOrEqualTo(CASES / 100);
  }

  @Test
  void theUserSeesOnlyTheirOwnVariablesAndRows() {
    ModelBuilder m = Model.builder();
    Variable x = m.variable("x", 0, 3);
    Variable y = m.variable("y", 0, 2);
    Model model =
        m.sos1(x, y).subjectTo(x.plus(y).atMost(2.5)).maximize(x.plus(y.exp().over(4))).build();
    assertThat(model.variables()).containsExactly("x", "y");
    assertThat(model.constraintNames()).containsExactly("constraint 1");
    assertThat(model.violation(new double[] {0, 2})).isZero();
    assertThat(model.violation(new double[] {1, 0.25})).isEqualTo(0.25);
    Solution best = model.solve();
    assertThat(best.objective()).isCloseTo(2.75, within(1e-6));
    assertThat(best.values()).hasSize(2).containsEntry("y", 0.0);
    assertThat(best.duals().orElseThrow()).containsExactly(new double[] {1}, within(1e-6));
    assertThatThrownBy(() -> m.indicator(x, true, y.atMost(1))).hasMessageContaining("not binary");
    assertThatThrownBy(() -> Model.builder().sos2(x, y)).hasMessageContaining("another model");
  }
}
