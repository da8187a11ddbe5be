package org.cpra.model.internal;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Interval;
import org.cpra.core.spi.Row;

/** A model while it is being read or transformed: quadratic rows, and terms of V. */
public final class Draft {
  /** As in CPLEX and SCIP, a limit of this size or more is none. */
  static final double INFINITE = 1e20;

  public final List<Declaration> variables = new ArrayList<>();
  public final List<Body> rows = new ArrayList<>();
  public final Body objective = new Body("");

  /** Terms of V, which are added to the objective once that is one to minimize. */
  public final List<ConvexTerm> penalties = new ArrayList<>();

  /** The rows that tie the further variables to the user's. */
  public final List<Body> definitions = new ArrayList<>();

  /** The further variables' values, each from those before it. They are the last variables. */
  public final List<ToDoubleFunction<double[]>> further = new ArrayList<>();

  /** For scaling: the two ends of where a variable is likely to lie. */
  public final Map<Integer, double[]> usual = new HashMap<>();

  /** Values to start from, by variable. */
  public final Map<Integer, Double> start = new HashMap<>();

  public final List<String> warnings = new ArrayList<>();
  public boolean maximize;

  private final Map<String, Declaration> byName = new HashMap<>();

  /** A variable, which is not negative unless the file says so. */
  public static final class Declaration {
    public final int index;
    public String name;
    public double lower;
    public double upper = Double.POSITIVE_INFINITY;
    public boolean whole;

    Declaration(int index, String name) {
      this.index = index;
      this.name = name;
    }

    public Interval range() {
      return new Interval(lower, upper);
    }

    public boolean isBit() {
      return whole && lower >= 0 && upper <= 1;
    }

    void makeBinary() {
      whole = true;
      lower = Math.max(lower, 0);
      upper = Math.min(upper, 1);
    }
  }

  /** A function of some rows, whose limits play no part. */
  public record ConvexTerm(CanonicalFunction function, List<Body> measures) {}

  /** lower ≤ Σ terms + constant ≤ upper. Nothing is rounded. */
  public static final class Body {
    public final Row.Builder terms = new Row.Builder();
    public String name;
    public double constant;
    public double lower = Double.NEGATIVE_INFINITY;
    public double upper = Double.POSITIVE_INFINITY;

    public Body(String name) {
      this.name = name;
    }

    public void add(int i, int j, double value) {
      if (value != 0) {
        terms.add(i, j, value);
      }
    }

    /** Without its limits. */
    public Row toRow() {
      return terms.build(NONE, Role.PENALTY, constant, 0);
    }
  }

  /** The variable of that name, which is new if the name is. */
  public Declaration variable(String name) {
    return byName.computeIfAbsent(
        name,
        key -> {
          variables.add(new Declaration(variables.size(), key));
          return variables.get(variables.size() - 1);
        });
  }

  /** Adds a free variable that the user did not state, and returns its index. */
  public int addFurther(ToDoubleFunction<double[]> value) {
    further.add(value);
    variables.add(new Declaration(variables.size(), "_" + further.size()));
    variables.get(variables.size() - 1).lower = Double.NEGATIVE_INFINITY;
    return variables.size() - 1;
  }

  /**
   * With each further variable at the value that the user's own give it, where they give it one.
   */
  public double[] completed(double[] own) {
    double[] x = Arrays.copyOf(own, variables.size());
    for (int i = stated(); i < x.length; i++) {
      double value = further.get(i - stated()).applyAsDouble(x);
      x[i] = Double.isFinite(value) ? value : x[i];
    }
    return x;
  }

  /** The number of the user's own variables. */
  public int stated() {
    return variables.size() - further.size();
  }

  public boolean has(String name) {
    return byName.containsKey(name);
  }

  public Body addRow(String name) {
    rows.add(new Body(name));
    return rows.get(rows.size() - 1);
  }
}
