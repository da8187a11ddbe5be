package org.cpra.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.cpra.core.internal.BuiltProblem;
import org.cpra.core.internal.Sensitivity;
import org.cpra.linalg.sparse.Vectors;

/**
 * Makes a {@link CanonicalProblem} from A, c, the measures and their functions. Measures are
 * numbered in the order in which they are added. Those that stand for bounds come after them all.
 */
public final class ProblemBuilder {
  // Up to here, the coefficients of a two-valued variable's constraint are exact.
  private static final double EXACT_SQUARES = 1 << 26;

  private final int variables;
  private final List<CanonicalFunction> functions = new ArrayList<>();
  private final List<Quadratic> measures = new ArrayList<>();
  private final double[] lowers;
  private final double[] uppers;
  private final BitSet whole = new BitSet();
  private final Map<Integer, double[]> usual = new HashMap<>();
  private Quadratic objective = Quadratic.builder().build();
  private double constant;
  private Optional<double[]> floor = Optional.empty();
  private Optional<double[]> interior = Optional.empty();
  private UnaryOperator<double[]> rounding = x -> x;
  private double negligibleGap = Sensitivity.DEFAULT_GAP;

  ProblemBuilder(int variables) {
    if (variables < 1) {
      throw new IllegalArgumentException("a problem needs at least one variable");
    }
    this.variables = variables;
    lowers = Vectors.filled(variables, Double.NEGATIVE_INFINITY);
    uppers = Vectors.filled(variables, Double.POSITIVE_INFINITY);
  }

  /** Sets the quadratic part ½xᵀAx − cᵀx, with its constant. It is zero by default. */
  public ProblemBuilder objective(Quadratic quadratic) {
    objective = quadratic;
    return this;
  }

  /** Adds a constant to P, and so to the objective and the bound. */
  public ProblemBuilder constant(double value) {
    constant += Quadratic.builder().constant(value).build().constant();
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

  /** Adds the constraint {@code measure} ≤ limit. */
  public ProblemBuilder atMost(Quadratic measure, double limit) {
    return add(Functions.inequality(limit), measure);
  }

  /** Adds the constraint {@code measure} ≥ limit, as −measure ≤ −limit. */
  public ProblemBuilder atLeast(Quadratic measure, double limit) {
    return atMost(measure.times(-1, 0), -limit);
  }

  /** Adds the constraint {@code measure} = target. */
  public ProblemBuilder equalTo(Quadratic measure, double target) {
    return add(Functions.equality(target), measure);
  }

  /** Sets a variable's bounds, of which either may be infinite. */
  public ProblemBuilder bounds(int variable, double lower, double upper) {
    if (!(lower <= upper && lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "variable " + variable + " cannot lie from " + lower + " to " + upper);
    }
    lowers[checked(variable)] = lower;
    uppers[variable] = upper;
    return this;
  }

  /**
   * Restricts variables to whole values. The relaxations see that only where the bounds leave two
   * values; otherwise it is met by rounding.
   */
  public ProblemBuilder whole(int... indices) {
    Arrays.stream(indices).forEach(i -> whole.set(checked(i)));
    return this;
  }

  /**
   * Says where a variable is expected to lie. That serves only for scaling, and is no constraint.
   */
  public ProblemBuilder usualRange(int variable, double low, double high) {
    if (!(low < high && Double.isFinite(high - low))) {
      throw new IllegalArgumentException("a usual range cannot be from " + low + " to " + high);
    }
    usual.put(checked(variable), new double[] {low, high});
    return this;
  }

  /** Sets the way to a feasible point near a given one, which it may overwrite. */
  public ProblemBuilder rounding(UnaryOperator<double[]> toFeasible) {
    rounding = toFeasible;
    return this;
  }

  /**
   * Declares bounds ℓ, one for each measure added, such that σ ≥ ℓ implies G(σ) ⪰ 0. Where A and
   * every Cₖ are positive semidefinite, zeros will do.
   */
  public ProblemBuilder sigmaFloor(double... bounds) {
    floor = Optional.of(bounds.clone());
    return this;
  }

  /** Declares a σ, one for each measure added, strictly inside the domain of V* with G(σ) ≻ 0. */
  public ProblemBuilder interior(double... sigma) {
    interior = Optional.of(sigma.clone());
    return this;
  }

  /** Sets the absolute gap that counts as none. By default it follows the objective's own scale. */
  public ProblemBuilder negligibleGap(double gap) {
    if (!(gap >= 0 && Double.isFinite(gap))) {
      throw new IllegalArgumentException("a negligible gap cannot be " + gap);
    }
    negligibleGap = gap;
    return this;
  }

  /** The problem, which needs at least one measure or bound. */
  public CanonicalProblem build() {
    requireOneEach(floor, " bounds on sigma for ");
    requireOneEach(interior, " entries of the interior point for ");
    ProblemBuilder all = new ProblemBuilder(variables);
    all.functions.addAll(functions);
    all.measures.addAll(measures);
    for (int i = 0; i < variables; i++) {
      all.addBounds(i, lowers[i], uppers[i], whole.get(i));
    }
    if (all.measures.isEmpty()) {
      throw new IllegalArgumentException("a problem needs at least one measure");
    }
    CanonicalFunction function = Functions.sum(all.functions);
    int m = function.size();
    Optional<double[]> inside =
        interior.map(
            given -> {
              double[] sigma = function.interior().clone();
              System.arraycopy(given, 0, sigma, 0, given.length);
              return sigma;
            });
    return new BuiltProblem(
        variables,
        1,
        objective.times(1, constant),
        all.measures,
        function,
        new BuiltProblem.Declared(
            floor.map(given -> Arrays.copyOf(given, m)),
            inside,
            (BitSet) whole.clone(),
            rounding,
            negligibleGap,
            Map.copyOf(usual)));
  }

  private void addBounds(int i, double lower, double upper, boolean isWhole) {
    Quadratic variable = Quadratic.builder().b(i, -1).build();
    double least = Math.ceil(lower);
    if (lower == upper) {
      equalTo(variable, lower);
    } else if (isWhole && Math.floor(upper) == least + 1 && Math.abs(least) < EXACT_SQUARES) {
      equalTo(
          Quadratic.builder().c(i, i, 2).b(i, 2 * least + 1).constant(least * (least + 1)).build(),
          0);
    } else {
      if (Double.isFinite(lower)) {
        atLeast(variable, isWhole ? least : lower);
      }
      if (Double.isFinite(upper)) {
        atMost(variable, isWhole ? Math.floor(upper) : upper);
      }
    }
  }

  private void requireOneEach(Optional<double[]> values, String what) {
    if (values.isPresent() && values.get().length != measures.size()) {
      throw new IllegalArgumentException(
          values.get().length + what + measures.size() + " measures");
    }
  }

  private int checked(int variable) {
    if (variable < 0 || variable >= variables) {
      throw new IllegalArgumentException(
          "there is no variable " + variable + "; the last is " + (variables - 1));
    }
    return variable;
  }
}
