package org.cpra.linear;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Start;
import org.cpra.core.internal.Parameters;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Structure;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/** What all iterates of one run share: the problem, the parameters and the symbolic work. */
final class Equations {
  final CanonicalFunction function;
  final Structure structure;
  final double[] floor;
  final Parameters parameters;
  final Run run;
  final double eta;
  private final CanonicalProblem problem;
  // J's pattern, with the position of each entry among the structure's slots as its value.
  private final SparseMatrix jacobianPattern;
  private final @Nullable ExactDirection exact;

  Equations(CanonicalProblem problem, double[] floor, Parameters parameters, Run run) {
    this.problem = problem;
    this.floor = floor;
    this.parameters = parameters;
    this.run = run;
    function = problem.function();
    structure = Structure.of(problem);
    eta = parameters.get("eta", (problem.variables() + 4.0 * structure.measures) / 2);
    int d = structure.copies;
    SparseMatrix.Builder pattern = SparseMatrix.builder(structure.measures, problem.variables());
    for (int k = 0; k < structure.measures; k++) {
      for (int at = structure.supportStart[k] * d; at < structure.supportStart[k + 1] * d; at++) {
        pattern.add(k, structure.support[at / d] * d + at % d, at);
      }
    }
    jacobianPattern = pattern.build();
    boolean separable = ScalarMatrices.isDiagonal(function.conjugateHessian(function.interior()));
    if (parameters.is("direction", "exact") && !separable) {
      run.warn("V* is not separable, so the direction comes from LSQR");
    }
    exact =
        parameters.is("direction", "exact") && separable
            ? new ExactDirection(structure, run)
            : null;
  }

  LinearIterate start() {
    int m = structure.measures;
    double[] sigma = Vectors.plus(floor, parameters.get("sigma0"), Vectors.filled(m, 1));
    if (!Double.isFinite(function.conjugate(sigma))) {
      sigma = problem.interior().orElseGet(function::interior);
    }
    double[] x = Vectors.filled(problem.variables(), parameters.get("x0"));
    double[] lambda = Vectors.filled(m, parameters.get("lambda0"));
    double[] w = Vectors.filled(m, parameters.get("w0"));
    double target = Vectors.maxAbs(function.conjugateGradient(function.interior()));
    double delta = parameters.get("delta0", target > 0 ? 1.2 * target : 0.3);
    Optional<Start> warm = run.start(structure);
    if (warm.isPresent()) {
      x = warm.get().x();
    }
    if (warm.isPresent()
        && warm.get().sigma().length == m
        && Double.isFinite(function.conjugate(warm.get().sigma()))) {
      sigma = warm.get().sigma();
      Vectors.scale(lambda, 1e-3);
      Arrays.fill(w, 0);
    }
    for (int k = 0; k < m; k++) {
      if (w[k] <= Math.max(0, sigma[k] - floor[k] + delta)) {
        w[k] = 1.1 * Math.max(delta, sigma[k] - floor[k] + delta);
      }
    }
    return new LinearIterate(this, x, sigma, lambda, w, delta);
  }

  /** J = ∂Λ/∂x, from its values by slot. */
  SparseMatrix jacobian(double[] bySlot) {
    double[] values = new double[bySlot.length];
    for (int at = 0; at < values.length; at++) {
      values[at] = bySlot[(int) jacobianPattern.values()[at]];
    }
    return new SparseMatrix(
        jacobianPattern.columns(),
        jacobianPattern.rowStarts(),
        jacobianPattern.columnIndices(),
        values);
  }

  Optional<LeastSquares> leastSquares(Linearization at) {
    return exact == null ? Optional.of(new LsqrDirection(at, parameters, run)) : exact.factor(at);
  }
}
