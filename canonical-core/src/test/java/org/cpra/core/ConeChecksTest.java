package org.cpra.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.cpra.linalg.SparseMatrix;
import org.junit.jupiter.api.Test;

class ConeChecksTest {
  private static final Quadratic SQUARE = Quadratic.squareOf(1);

  /**
   * A V of one measure from its first three derivatives, with a conjugate that plays no part here.
   */
  private record Curve(
      DoubleUnaryOperator v, DoubleUnaryOperator slope, DoubleUnaryOperator curvature)
      implements CanonicalFunction {
    @Override
    public int size() {
      return 1;
    }

    @Override
    public double value(double[] xi) {
      return v.applyAsDouble(xi[0]);
    }

    @Override
    public double[] gradient(double[] xi) {
      return new double[] {slope.applyAsDouble(xi[0])};
    }

    @Override
    public SparseMatrix hessian(double[] xi) {
      return SparseMatrix.diagonal(curvature.applyAsDouble(xi[0]));
    }

    @Override
    public double conjugate(double[] sigma) {
      return 0;
    }

    @Override
    public double[] conjugateGradient(double[] sigma) {
      return new double[1];
    }

    @Override
    public SparseMatrix conjugateHessian(double[] sigma) {
      return SparseMatrix.diagonal(0);
    }
  }

  private static String findings(ProblemBuilder builder) {
    return ProblemChecker.check(builder.build()).toString();
  }

  @Test
  void findsAFunctionThatIsNotConvexEverywhere() {
    assertThat(
            findings(
                CanonicalProblem.builder(1)
                    .add(new Curve(t -> -t * t / 2, t -> -t, t -> -1), SQUARE)))
        .contains("V is convex");
    // ½(2 exp ξ − 1)² is concave only below ξ = −log 4.
    Curve bump =
        new Curve(
            t -> Math.pow(2 * Math.exp(t) - 1, 2) / 2,
            t -> 4 * Math.exp(2 * t) - 2 * Math.exp(t),
            t -> 8 * Math.exp(2 * t) - 2 * Math.exp(t));
    assertThat(
            findings(
                CanonicalProblem.builder(1).add(bump, Quadratic.builder().c(0, 0, -2).build())))
        .contains("V is convex");
    assertThat(findings(CanonicalProblem.builder(1).add(bump, SQUARE)))
        .doesNotContain("V is convex");
  }

  @Test
  void findsAWrongFloorAndAWrongInterior() {
    Supplier<ProblemBuilder> concave =
        () ->
            CanonicalProblem.builder(1)
                .objective(Quadratic.builder().c(0, 0, -4).build())
                .add(Functions.squares(1, 1), SQUARE);
    assertThat(findings(concave.get().sigmaFloor(2).interior(2.5))).isEqualTo("[]");
    assertThat(findings(concave.get().sigmaFloor(1.9))).contains("sigmaFloor");
    assertThat(findings(concave.get().interior(2))).contains("interior point");
    assertThat(
            findings(
                concave
                    .get()
                    .add(Functions.squares(1, 1), Quadratic.builder().c(0, 0, -1).build())
                    .sigmaFloor(50, 0)))
        .contains("sigmaFloor", "at index 1");
  }
}
