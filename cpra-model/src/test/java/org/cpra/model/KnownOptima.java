package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.cpra.core.SolverOptions;
import org.cpra.core.Termination;
import org.cpra.verify.Finding;

/** Solves a model with a known answer, and verifies its proof. */
abstract class KnownOptima {
  static final double OPEN = Double.POSITIVE_INFINITY;
  static final SolverOptions OPTIONS =
      SolverOptions.defaults().withProof(true).withIterationLimit(20_000);

  final ModelBuilder m = Model.builder();

  List<Variable> variables(int count, double lower, double upper) {
    return IntStream.range(0, count).mapToObj(i -> m.variable("x" + i, lower, upper)).toList();
  }

  static Expression sum(List<Variable> x, BiFunction<Variable, Integer, Expression> term) {
    return Expression.sum(
        IntStream.range(0, x.size()).mapToObj(i -> term.apply(x.get(i), i)).toList());
  }

  Solution proves(double optimum) {
    Model model = m.build();
    Solution solution = model.solve(OPTIONS);
    assertThat(solution.isOptimal()).as(solution.toString()).isTrue();
    assertThat(solution.objective()).isCloseTo(optimum, within(1e-4 * Math.abs(optimum) + 1e-6));
    assertThat((model.maximizes() ? -1 : 1) * (solution.bound().orElseThrow() - optimum))
        .isLessThanOrEqualTo(1e-6 * Math.abs(optimum) + 1e-9);
    Finding finding = Proofs.examine(model, solution);
    assertThat(finding.isOptimal(1e-4)).as(finding.verification().message()).isTrue();
    return solution;
  }

  void provesAtTheRoot(double optimum) {
    assertThat(proves(optimum).iterations()).isLessThanOrEqualTo(1);
  }

  void ends(Termination.Reason reason) {
    Model model = m.build();
    Solution solution = model.solve(OPTIONS);
    assertThat(solution.termination().reason()).isEqualTo(reason);
    assertThat(Proofs.examine(model, solution).verification().message())
        .isEqualTo("every step holds");
  }
}
