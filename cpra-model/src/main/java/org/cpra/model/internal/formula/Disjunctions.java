package org.cpra.model.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import org.cpra.core.internal.program.Interval;
import org.cpra.model.internal.Draft;

/**
 * Conditions of the kind "this or that": indicators, semi-continuous variables, complementarity and
 * special ordered sets (Beale and Tomlin, 1970). Each becomes rows bit × (body − limit), which are
 * exact on any range, so no big M is needed. A choice among m cases gets m − 1 further bits, of
 * which the k-th says whether the case is k or a later one; a branch on it splits a set in two.
 */
public final class Disjunctions {
  private final List<Condition> conditions = new ArrayList<>();
  private final List<Choice> choices = new ArrayList<>();
  private int bits;
  private List<Formula> bodies = List.of();

  /** lower ≤ a variable, or the body of a row, ≤ upper. */
  public record Clause(boolean isRow, int index, double lower, double upper) {
    public static Clause ofRow(int row, double lower, double upper) {
      return new Clause(true, row, lower, upper);
    }

    public static Clause ofVariable(int variable, double lower, double upper) {
      return new Clause(false, variable, lower, upper);
    }
  }

  /** It holds where the bit has that value. */
  private record Condition(int bit, boolean value, Clause clause) {}

  /** Clause t holds unless the case lies from t + 1 − span to t. Its bits begin at that place. */
  private record Choice(List<Clause> clauses, int span, int firstBit) {
    int bits() {
      return clauses.size() - span;
    }
  }

  public boolean isEmpty() {
    return conditions.isEmpty() && choices.isEmpty();
  }

  /** The further bits, which follow the user's variables. */
  public int bits() {
    return bits;
  }

  /** The variable must be 0 or 1. */
  public void indicator(int variable, boolean value, Clause clause) {
    conditions.add(new Condition(variable, value, clause));
  }

  public void either(Clause first, Clause second) {
    choose(List.of(first, second), 1);
  }

  /** At most so many of those variables are not zero, and they are neighbours. */
  public void orderedSet(int span, List<Integer> members) {
    choose(members.stream().map(i -> Clause.ofVariable(i, 0, 0)).toList(), span);
  }

  /** From now on it may also be zero. */
  public void semiContinuous(Draft.Declaration variable) {
    if (variable.lower > 0 || variable.upper < 0) {
      either(
          Clause.ofVariable(variable.index, variable.lower, variable.upper),
          Clause.ofVariable(variable.index, 0, 0));
      variable.lower = Math.min(variable.lower, 0);
      variable.upper = Math.max(variable.upper, 0);
    }
  }

  private void choose(List<Clause> clauses, int span) {
    if (clauses.size() > span) {
      choices.add(new Choice(clauses, span, bits));
      bits += clauses.size() - span;
    }
  }

  /** Their rows, from the user's, on the variables of a draft that ends with the bits. */
  List<Written> rows(List<Written> stated, List<Formula> variables, Draft draft) {
    bodies = stated.stream().map(Written::body).toList();
    List<Condition> all = new ArrayList<>(conditions);
    List<Written> rows = new ArrayList<>();
    for (Choice choice : choices) {
      int first = variables.size() - bits + choice.firstBit;
      for (int k = 0; k < choice.bits(); k++) {
        all.add(new Condition(first + k, true, choice.clauses.get(k)));
        all.add(new Condition(first + k, false, choice.clauses.get(k + choice.span)));
        if (k > 0) {
          Formula step = Formula.sum(variables.get(first + k), -1, variables.get(first + k - 1));
          rows.add(new Written(step, Double.NEGATIVE_INFINITY, 0, -1));
        }
      }
    }
    all.forEach(condition -> state(condition, variables, draft, rows));
    return rows;
  }

  /** A side that a variable's range already gives is left out. */
  private void state(
      Condition condition, List<Formula> variables, Draft draft, List<Written> rows) {
    Clause clause = condition.clause;
    double open = Double.POSITIVE_INFINITY;
    Interval range =
        clause.isRow ? new Interval(-open, open) : draft.variables.get(clause.index).range();
    boolean hasLower = clause.lower > range.low();
    boolean hasUpper = clause.upper < range.high();
    Formula bit = variables.get(condition.bit);
    Formula isOn = condition.value ? bit : Formula.sum(new Formula.Constant(1), -1, bit);
    Formula body = (clause.isRow ? bodies : variables).get(clause.index);
    DoubleFunction<Formula> beyond =
        limit -> Formula.product(isOn, Formula.sum(body, -1, new Formula.Constant(limit)));
    int constraint = clause.isRow ? clause.index : -1;
    boolean isEquation = hasLower && hasUpper && clause.lower == clause.upper;
    if (hasLower) {
      rows.add(new Written(beyond.apply(clause.lower), 0, isEquation ? 0 : open, constraint));
    }
    if (hasUpper && !isEquation) {
      rows.add(new Written(beyond.apply(clause.upper), -open, 0, constraint));
    }
  }

  /**
   * Sets the bits, which end at that place, to the cases that the point misses least; a tie stays
   * as it is. If it may, it then moves the variables into those cases.
   */
  public void settle(double[] x, int end, boolean mayMove) {
    Linearization point = new Linearization(x);
    for (Choice choice : choices) {
      int first = end - bits + choice.firstBit;
      double[] misses =
          choice.clauses.stream().mapToDouble(clause -> miss(clause, x, point)).toArray();
      IntToDoubleFunction spared = k -> Arrays.stream(misses, k, k + choice.span).sum();
      int chosen =
          (int) Arrays.stream(x, first, first + choice.bits()).filter(bit -> bit > 0.5).count();
      for (int k = 0; k <= choice.bits(); k++) {
        chosen = spared.applyAsDouble(k) > spared.applyAsDouble(chosen) ? k : chosen;
      }
      Arrays.fill(x, first, first + chosen, 1);
      Arrays.fill(x, first + chosen, first + choice.bits(), 0);
      for (int t = 0; t < misses.length && mayMove; t++) {
        Clause clause = choice.clauses.get(t);
        if (!clause.isRow && (t < chosen || t >= chosen + choice.span)) {
          x[clause.index] = Math.max(clause.lower, Math.min(clause.upper, x[clause.index]));
        }
      }
    }
  }

  private double miss(Clause clause, double[] x, Linearization point) {
    double value = clause.isRow ? point.value(bodies.get(clause.index)) : x[clause.index];
    return Math.max(0, Math.max(clause.lower - value, value - clause.upper));
  }
}
