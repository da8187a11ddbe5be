package org.cpra.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.cpra.model.internal.Draft;
import org.cpra.model.internal.formula.Disjunctions;
import org.cpra.model.internal.formula.Formula;
import org.cpra.model.internal.formula.Transformation;

/**
 * Collects a model's variables, constraints and objective. Without an objective, any feasible point
 * is optimal. Not for two threads.
 */
public final class ModelBuilder {
  private final Map<String, Bounds> variables = new LinkedHashMap<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private final Set<String> semiContinuous = new LinkedHashSet<>();
  private final List<Consumer<Disjunctions>> disjunctions = new ArrayList<>();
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

  /** A new variable that is 0, or else lies in that range. */
  public Variable semiContinuous(String name, double lower, double upper) {
    Variable variable = variable(name, lower, upper);
    semiContinuous.add(name);
    return variable;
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

  /**
   * Adds a constraint that holds where a binary variable is 1, for true, or 0. Its body must have a
   * value in either case.
   */
  public ModelBuilder indicator(Variable binary, boolean value, Constraint constraint) {
    int bit = index(binary);
    Bounds range = Objects.requireNonNull(variables.get(binary.name()));
    if (!range.whole || range.lower < 0 || range.upper > 1) {
      throw new IllegalArgumentException("the indicator " + binary.name() + " is not binary");
    }
    Disjunctions.Clause clause =
        Disjunctions.Clause.ofRow(constraints.size(), constraint.lower(), constraint.upper());
    disjunctions.add(all -> all.indicator(bit, value, clause));
    return subjectTo(
        new Constraint(constraint.body(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  /** Adds the two constraints that these are at least 0, and that one of them is 0. */
  public ModelBuilder complementary(Expression first, Expression second) {
    int row = constraints.size();
    double open = Double.NEGATIVE_INFINITY;
    disjunctions.add(
        all ->
            all.either(
                Disjunctions.Clause.ofRow(row, open, 0),
                Disjunctions.Clause.ofRow(row + 1, open, 0)));
    return subjectTo(first.atLeast(0), second.atLeast(0));
  }

  /** At most one of these is not zero. */
  public ModelBuilder sos1(Variable... members) {
    return orderedSet(1, members);
  }

  /** At most two of these are not zero, and those are neighbours in this order. */
  public ModelBuilder sos2(Variable... members) {
    return orderedSet(2, members);
  }

  private ModelBuilder orderedSet(int span, Variable... members) {
    List<Integer> indices = Arrays.stream(members).map(this::index).toList();
    if (Set.copyOf(indices).size() < members.length) {
      throw new IllegalArgumentException("a variable is twice in one ordered set");
    }
    disjunctions.add(all -> all.orderedSet(span, indices));
    return this;
  }

  private int index(Variable variable) {
    Formula.Unknown unknown = (Formula.Unknown) variable.formula;
    if (!unknown.owner().equals(this)) {
      throw new IllegalArgumentException(
          "the variable " + unknown.name() + " belongs to another model");
    }
    return unknown.index();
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
    disjunctions.forEach(each -> each.accept(draft.disjunctions));
    semiContinuous.forEach(name -> draft.disjunctions.semiContinuous(draft.variable(name)));
    Transformation transformation = new Transformation(draft, this);
    constraints.forEach(
        constraint ->
            transformation.constrain(
                "", constraint.body().formula, constraint.lower(), constraint.upper()));
    transformation.finish(objective.formula);

    return new Model(draft, this);
  }
}
