package org.cpra.core.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.Set;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Functions;
import org.cpra.core.Quadratic;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.junit.jupiter.api.Test;

class ResultBuilderTest {
  /** ½(½x² − 2)² − tilt·x. */
  private static CanonicalProblem well(double tilt) {
    return CanonicalProblem.builder(1)
        .objective(Quadratic.builder().b(0, tilt).build())
        .add(Functions.squares(1, 2), Quadratic.builder().c(0, 0, 1).build())
        .build();
  }

  private static Result resultAtZero(CanonicalProblem problem, Certificate claimed) {
    Solver named =
        (Solver)
            java.lang.reflect.Proxy.newProxyInstance(
                Solver.class.getClassLoader(),
                new Class<?>[] {Solver.class},
                (proxy, method, args) -> method.getName().equals("name") ? "liar" : Set.of());
    return new ResultBuilder(
            named, problem, new SolveContext(SolverOptions.defaults().withDescent(false)))
        .certificate(Optional.of(claimed))
        .build(PrimalDual.of(problem, new double[1], new double[1]), Termination.converged(0, 1));
  }

  @Test
  void aForgedCertificateProvesOnlyWhatItsSigmaDoes() {
    record Forged(double bound, double[] sigma) implements Certificate {}
    Result result = resultAtZero(well(0.5), new Forged(2, new double[] {1}));
    assertThat(result.status()).isEqualTo(Status.CRITICAL_POINT);
    assertThat(result.bound().orElseThrow()).isCloseTo(-0.125 - 2.5, within(1e-12));
  }

  @Test
  void anotherProblemsCertificateIsCheckedAgain() {
    Certificate foreign = Certificate.check(well(0), new double[] {1}).orElseThrow();
    assertThat(resultAtZero(well(4), foreign).bound().orElseThrow())
        .isCloseTo(-8 - 2.5, within(1e-12));
  }
}
