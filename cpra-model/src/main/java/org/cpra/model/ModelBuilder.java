package org.cpra.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cpra.model.internal.Draft;
import org.cpra.model.internal.formula.Formula;
import org.cpra.model.internal.formula.Transformation;

/**
 * Collects a model's variables, constraints and objective. Without an objective, any feasible point
 * is optimal. Not for two threads.
 */
public final class ModelBuilder {
  private final Map<String, Bounds> variables = new LinkedHashMap<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private Expression objective = Expression.of(0);
  private boolean maximize;

  private record Bounds(double lower, double upper, boolean whole) {}

  ModelBuilder() {}

  /** A new variable without bounds. */
  public Variable variable(String name) {
    return variable(name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** A new variable. Either bound may be infinite, but a search is far better off with both. */
  public Variable variable(String name, double lower, double upper) {
    return add(name, new Bounds(lower, upper, false));
  }

  /** A new variable that takes whole values. */
  public Variable integer(String name, double lower, double upper) {
    return add(name, new Bounds(lower, upper, true));
  }

  /** A new variable that is 0 or 1. */
  public Variable binary(String name) {
    return integer(name, 0, 1);
  }

  private Variable add(String name, Bounds range) {
    requireRange(name, range.lower, range.upper);
    if (variables.putIfAbsent(name, range) != null) {
      throw new IllegalArgumentException("there already is a variable named " + name);
    }
    return new Variable(new Formula.Unknown(variables.size() - 1, name, this));
  }

  static void requireRange(Object what, double lower, double upper) {
    if (!(lower <= upper && lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {
      throw new IllegalArgumentException(what + " cannot lie from " + lower + " to " + upper);
    }
  }

  /** Adds constraints. */
  public ModelBuilder subjectTo(Constraint... more) {
    constraints.addAll(List.of(more));
    return this;
  }

  /** Sets the objective, in place of any earlier one. */
  public ModelBuilder minimize(Expression cost) {
    objective = cost;
    maximize = false;
    return this;
  }

  /** Sets the objective, in place of any earlier one. */
  public ModelBuilder maximize(Expression gain) {
    objective = gain;
    maximize = true;
    return this;
  }

  /**
   * The model as it now stands, with its canonical form.
   *
   * @throws org.cpra.core.UnsuitableProblemException if a term has no value anywhere, or too high a
   *     degree; the message names it
   */
  public Model build() {
    Draft draft = new Draft();
    variables.forEach(
        (name, range) -> {
          Draft.Declaration variable = draft.variable(name);
          variable.lower = range.lower;
          variable.upper = range.upper;
          variable.whole = range.whole;
        });
    draft.maximize = maximize;
    Transformation transformation = new Transformation(draft, this);
    constraints.forEach(
        constraint ->
            transformation.constrain(
                "", constraint.body().formula, constraint.lower(), constraint.upper()));
    transformation.finish(objective.formula);

    return new Model(draft, this);
  }
}
