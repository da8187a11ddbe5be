package org.cpra.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.cpra.linalg.SparseMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemCheckerTest {
  private static final Quadratic FIRST = Quadratic.squaredDistanceTo(2, 1);
  private static final Quadratic SECOND =
      Quadratic.builder().c(0, 1, 0.7).b(0, 1).constant(0.2).build();

  @Test
  void passesEveryStockFunction() {
    CanonicalProblem problem =
        CanonicalProblem.builder(2)
            .objective(Quadratic.squareOf(1, 2))
            .add(Functions.squares(3, 1), SECOND)
            .add(Functions.ranges(5, 2), FIRST)
            .add(Functions.equality(1), FIRST)
            .add(Functions.inequality(2), SECOND)
            .add(Functions.exponential(2), SECOND)
            .add(Functions.logSumExp(2, 0.5), FIRST, SECOND)
            .build();
    assertThat(ProblemChecker.check(problem)).isEmpty();
  }

  /** Λ = (x₀², x₀x₁ − x₁), declaring nothing, with room for a slip in G and in F. */
  private record ByHand(double inG, double inF, CanonicalFunction function)
      implements CanonicalProblem {
    @Override
    public int variables() {
      return 2;
    }

    @Override
    public double[] lambda(double[] x) {
      return new double[] {x[0] * x[0], x[0] * x[1] - x[1]};
    }

    @Override
    public SparseMatrix g(double[] sigma) {
      return SparseMatrix.builder(2, 2)
          .add(0, 0, 2 * sigma[0])
          .addSymmetric(0, 1, inG * sigma[1])
          .build();
    }

    @Override
    public double[] f(double[] sigma) {
      return new double[] {0, inF * sigma[1]};
    }
  }

  private static final CanonicalFunction SQUARES =
      Functions.squares(new double[] {1, 2}, new double[] {1, 0});

  @Test
  void passesASoundProblemThatDeclaresNothing() {
    assertThat(ProblemChecker.check(new ByHand(1, 1, SQUARES))).isEmpty();
  }

  @Test
  void namesTheMeasureWhoseGOrFIsWrong() {
    assertThat(ProblemChecker.check(new ByHand(2, 1, SQUARES)))
        .anyMatch(m -> m.check().equals("G against Lambda") && m.index() == 1 && m.size() > 0.1)
        .noneMatch(m -> m.check().equals("F against Lambda"));
    assertThat(ProblemChecker.check(new ByHand(1, -1, SQUARES)))
        .anyMatch(m -> m.check().equals("F against Lambda") && m.index() == 1);
  }

  @ParameterizedTest
  @CsvSource({
    "gradient, gradient of V",
    "conjugateGradient, gradient of V*",
    "conjugate, Fenchel-Young equality"
  })
  void namesAWrongPartOfTheFunction(String broken, String check) {
    CanonicalFunction wrong =
        (CanonicalFunction)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {CanonicalFunction.class},
                (proxy, method, args) -> {
                  Object value = method.invoke(SQUARES, args);
                  if (method.getName().equals(broken) && value instanceof double[] vector) {
                    vector[1] *= 1.5;
                  }
                  return method.getName().equals(broken) && value instanceof Double number
                      ? number + 1
                      : value;
                });
    assertThat(ProblemChecker.check(new ByHand(1, 1, wrong)))
        .anyMatch(m -> m.check().equals(check) && Math.abs(m.index()) == 1);
  }

  @Test
  void theBuilderRefusesWhatDoesNotFit() {
    assertThatThrownBy(
            () -> CanonicalProblem.builder(1).add(Functions.squares(1, 0), FIRST).build())
        .hasMessageContaining("index 1");
    assertThatThrownBy(() -> CanonicalProblem.builder(2).add(SQUARES, FIRST))
        .hasMessageContaining("takes 2 measures");
    assertThatThrownBy(() -> Functions.ranges(1, 0))
        .hasMessageContaining("distance must be positive");
  }
}
