package org.cpra.model.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A quadratic model while it is being read. */
public final class Draft {
  /** As in CPLEX and SCIP, a limit of this size or more is none. */
  static final double INFINITE = 1e20;

  public final List<Variable> variables = new ArrayList<>();
  public final List<Row> rows = new ArrayList<>();
  public final Row objective = new Row("");
  public final List<String> warnings = new ArrayList<>();
  public boolean maximize;

  private final Map<String, Variable> byName = new HashMap<>();

  /** A variable, which is not negative unless the file says so. */
  public static final class Variable {
    public final int index;
    public String name;
    public double lower;
    public double upper = Double.POSITIVE_INFINITY;
    public boolean whole;

    Variable(int index, String name) {
      this.index = index;
      this.name = name;
    }

    void makeBinary() {
      whole = true;
      lower = Math.max(lower, 0);
      upper = Math.min(upper, 1);
    }
  }

  /** The term value·xᵢxⱼ; or value·xᵢ, where j is negative. */
  public record Term(int i, int j, double value) {}

  /**
   * lower ≤ Σ terms + constant ≤ upper. Repeated terms are kept apart, so that nothing is rounded.
   */
  public static final class Row {
    public final List<Term> terms = new ArrayList<>();
    public String name;
    public double constant;
    public double lower = Double.NEGATIVE_INFINITY;
    public double upper = Double.POSITIVE_INFINITY;

    Row(String name) {
      this.name = name;
    }

    void add(int i, int j, double value) {
      if (value != 0) {
        terms.add(new Term(i, j, value));
      }
    }
  }

  /** The variable of that name, which is new if the name is. */
  Variable variable(String name) {
    return byName.computeIfAbsent(
        name,
        key -> {
          variables.add(new Variable(variables.size(), key));
          return variables.get(variables.size() - 1);
        });
  }

  boolean has(String name) {
    return byName.containsKey(name);
  }

  Row addRow(String name) {
    rows.add(new Row(name));
    return rows.get(rows.size() - 1);
  }
}
