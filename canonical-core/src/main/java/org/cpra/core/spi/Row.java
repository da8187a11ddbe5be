package org.cpra.core.spi;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.Quadratic;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.IntList;
import org.jspecify.annotations.Nullable;

/**
 * Σ value·xᵢxⱼ + constant − limit, where j may be {@link #NONE}. As a constraint it is at most
 * zero, or equal to zero. Nothing in it has been rounded, so a monomial may occur twice. Immutable.
 */
public final class Row {
  /** In place of a variable, the constant 1. */
  public static final int NONE = -1;

  private final int measure;
  private final Role role;
  private final int[] first;
  private final int[] second;
  private final double[] value;
  private final double constant;
  private final double limit;

  private Row(Builder terms, int measure, Role role, double constant, double limit) {
    first = terms.first.toArray();
    second = terms.second.toArray();
    value = Arrays.copyOf(terms.value, first.length);
    this.measure = measure;
    this.role = role;
    this.constant = constant;
    this.limit = limit;
  }

  /** Its number among the problem's measures, and so in σ; {@link #NONE} for the objective. */
  public int measure() {
    return measure;
  }

  /** That of a penalty, if it is an argument of V or the objective. */
  public Role role() {
    return role;
  }

  /** The number of terms. */
  public int size() {
    return value.length;
  }

  /** The i of term t. */
  public int first(int t) {
    return first[t];
  }

  /** Its j, which is at least i unless it is none. */
  public int second(int t) {
    return second[t];
  }

  /** Its coefficient. */
  public double value(int t) {
    return value[t];
  }

  /** The measure's own constant. */
  public double constant() {
    return constant;
  }

  /** A constraint's right-hand side; zero for any other row. */
  public double limit() {
    return limit;
  }

  /** Whether it is an equality or an inequality. */
  public boolean isConstraint() {
    return role != Role.PENALTY;
  }

  /** Whether it has no product. */
  public boolean isLinear() {
    for (int j : second) {
      if (j != NONE) {
        return false;
      }
    }
    return true;
  }

  /** Each of its variables once. */
  public int[] variables() {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second))
        .filter(i -> i != NONE)
        .distinct()
        .toArray();
  }

  /** Its value, in plain arithmetic. */
  public double at(double[] x) {
    double sum = constant - limit;
    for (int t = 0; t < value.length; t++) {
      sum += value[t] * x[first[t]] * (second[t] == NONE ? 1 : x[second[t]]);
    }
    return sum;
  }

  /** Adds its value to sum k, without rounding. */
  public void addTo(Enclosures sums, int k, double[] x) {
    sums.add(k, constant);
    sums.add(k, -limit);
    for (int t = 0; t < value.length; t++) {
      if (second[t] == NONE) {
        sums.add(k, value[t], x[first[t]]);
      } else {
        sums.add(k, value[t], x[first[t]], x[second[t]]);
      }
    }
  }

  /** It times a factor, without its limit. */
  public Quadratic.Builder toQuadratic(double factor) {
    Quadratic.Builder quadratic = Quadratic.builder().constant(factor * constant);
    for (int t = 0; t < value.length; t++) {
      if (second[t] == NONE) {
        quadratic.b(first[t], -factor * value[t]);
      } else {
        quadratic.c(first[t], second[t], (first[t] == second[t] ? 2 : 1) * factor * value[t]);
      }
    }
    return quadratic;
  }

  /** Collects terms, and adds up those of one monomial wherever that is exact. */
  public static final class Builder {
    // Up to here, a look at each term is quicker than a table.
    private static final int SHORT = 16;

    private final IntList first = new IntList();
    private final IntList second = new IntList();
    // For a long row: its later monomials, numbered as edges, and the first term of each.
    private Adjacency.@Nullable Builder monomials;
    private final IntList places = new IntList();
    private double[] value = new double[4];
    private boolean hasZero;

    /** Without terms. */
    public Builder() {}

    /** Adds coefficient·xᵢxⱼ. */
    public Builder add(int i, int j, double coefficient) {
      int low = j == NONE ? i : Math.min(i, j);
      int high = j == NONE ? j : Math.max(i, j);
      int t = place(low, high);
      if (t == first.size()
          || Directed.sumError(value[t], coefficient, value[t] + coefficient) != 0) {
        t = append(low, high, 0);
      }
      value[t] += coefficient;
      hasZero |= value[t] == 0;
      return this;
    }

    private int place(int low, int high) {
      for (int t = 0; t < Math.min(SHORT, first.size()); t++) {
        if (first.get(t) == low && second.get(t) == high) {
          return t;
        }
      }
      if (first.size() < SHORT) {
        return first.size();
      }
      monomials = monomials == null ? new Adjacency.Builder() : monomials;
      int monomial = monomials.edge(2 * low, 2 * high + 3);
      if (monomial == places.size()) {
        places.add(first.size());
      }
      return places.get(monomial);
    }

    private int append(int low, int high, double coefficient) {
      int t = first.size();
      value = t == value.length ? Arrays.copyOf(value, 2 * t) : value;
      value[t] = coefficient;
      first.add(low);
      second.add(high);
      return t;
    }

    /** The row of the terms that are not zero. */
    public Row build(int measure, Role role, double constant, double limit) {
      Builder kept = hasZero ? new Builder() : this;
      for (int t = 0; hasZero && t < first.size(); t++) {
        if (value[t] != 0) {
          kept.append(first.get(t), second.get(t), value[t]);
        }
      }
      return new Row(kept, measure, role, constant, limit);
    }
  }
}
