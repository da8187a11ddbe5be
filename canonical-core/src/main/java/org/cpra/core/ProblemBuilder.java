package org.cpra.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.jspecify.annotations.Nullable;

/** Makes a {@link CanonicalProblem} from A, c, the measures and their functions. */
public final class ProblemBuilder {
  private final int variables;
  private final List<CanonicalFunction> functions = new ArrayList<>();
  private final List<Quadratic> measures = new ArrayList<>();
  private Quadratic objective = Quadratic.builder().build();
  private double @Nullable [] floor;

  ProblemBuilder(int variables) {
    if (variables < 1) {
      throw new IllegalArgumentException("a problem needs at least one variable");
    }
    this.variables = variables;
  }

  /** Sets the quadratic part ½xᵀAx − cᵀx, which has no constant. It is zero by default. */
  public ProblemBuilder objective(Quadratic quadratic) {
    if (quadratic.constant() != 0) {
      throw new IllegalArgumentException(
          "the quadratic part takes no constant; add it to the result instead");
    }
    objective = quadratic;
    return this;
  }

  /** Adds the term {@code function(measures)} to P. */
  public ProblemBuilder add(CanonicalFunction function, Quadratic... arguments) {
    if (function.size() != arguments.length) {
      throw new IllegalArgumentException(
          "the function takes " + function.size() + " measures, not " + arguments.length);
    }
    functions.add(function);
    measures.addAll(List.of(arguments));
    return this;
  }

  /**
   * Declares bounds ℓ, one a measure, such that σ ≥ ℓ implies G(σ) ⪰ 0. Where A and every Cₖ are
   * positive semidefinite, zeros will do.
   */
  public ProblemBuilder sigmaFloor(double... bounds) {
    floor = bounds.clone();
    return this;
  }

  /** The problem, which needs at least one measure. */
  public CanonicalProblem build() {
    if (measures.isEmpty()) {
      throw new IllegalArgumentException("a problem needs at least one measure");
    }
    if (floor != null && floor.length != measures.size()) {
      throw new IllegalArgumentException(
          floor.length + " bounds on sigma for " + measures.size() + " measures");
    }
    return new Built(
        new CompiledProblem(variables, 1, objective, measures.size(), measures::get),
        Functions.sum(functions),
        List.copyOf(measures),
        floor);
  }

  private record Built(
      CompiledProblem compiled,
      CanonicalFunction function,
      List<Quadratic> measures,
      double @Nullable [] floor)
      implements CanonicalProblem {
    @Override
    public int variables() {
      return compiled.nodes();
    }

    @Override
    public double[] lambda(double[] x) {
      return compiled.lambda(x, 1);
    }

    @Override
    public SparseMatrix g(double[] sigma) {
      return ScalarMatrices.toSparse(compiled.g(sigma));
    }

    @Override
    public double[] f(double[] sigma) {
      return compiled.f(sigma);
    }

    @Override
    public Quadratic measure(int k) {
      return measures.get(k);
    }

    @Override
    public Optional<double[]> sigmaFloor() {
      return Optional.ofNullable(floor).map(double[]::clone);
    }
  }
}
