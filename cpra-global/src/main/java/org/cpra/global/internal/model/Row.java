package org.cpra.global.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;

/**
 * Σ value·xᵢxⱼ + constant − limit, where j may be {@link Monomials#NONE}. As a constraint it is at
 * most zero, or equal to zero. Nothing in it has been rounded, so a monomial may occur twice.
 */
public final class Row {
  public final Role role;
  public final int[] first;
  public final int[] second;
  public final double[] value;
  public final double constant;
  public final double limit;

  private Row(Builder builder, Role role, double constant, double limit) {
    List<Entry> entries = builder.entries.stream().filter(entry -> entry.value != 0).toList();
    first = entries.stream().mapToInt(Entry::first).toArray();
    second = entries.stream().mapToInt(Entry::second).toArray();
    value = entries.stream().mapToDouble(Entry::value).toArray();
    this.role = role;
    this.constant = constant;
    this.limit = limit;
  }

  public int size() {
    return value.length;
  }

  public boolean isConstraint() {
    return role != Role.PENALTY;
  }

  public boolean isLinear() {
    for (int j : second) {
      if (j != Monomials.NONE) {
        return false;
      }
    }
    return true;
  }

  /** One side of an equation: the row times the sign is at most zero. */
  Row side(double sign) {
    Builder side = new Builder();
    for (int t = 0; t < size(); t++) {
      side.add(first[t], second[t], sign * value[t]);
    }
    return side.build(Role.INEQUALITY, sign * constant, sign * limit);
  }

  /** Each variable once. */
  public int[] variables() {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second))
        .filter(i -> i != Monomials.NONE)
        .distinct()
        .toArray();
  }

  /** Its value, in plain arithmetic. */
  public double at(double[] x) {
    double sum = constant - limit;
    for (int t = 0; t < size(); t++) {
      sum += value[t] * x[first[t]] * (second[t] == Monomials.NONE ? 1 : x[second[t]]);
    }
    return sum;
  }

  /** Whether it is exactly zero where every variable has that value. */
  boolean hasRoot(double x) {
    Enclosures sum = new Enclosures(1);
    sum.add(0, constant);
    sum.add(0, -limit);
    for (int t = 0; t < size(); t++) {
      sum.add(0, value[t], x, second[t] == Monomials.NONE ? 1 : x);
    }
    return sum.isZero(0);
  }

  private record Entry(int first, int second, double value) {}

  /** Adds up repeated monomials wherever that is exact. */
  public static final class Builder {
    private final List<Entry> entries = new ArrayList<>();
    private final Map<Long, Integer> places = new HashMap<>();

    public Builder add(int i, int j, double value) {
      int low = j == Monomials.NONE ? i : Math.min(i, j);
      int high = j == Monomials.NONE ? j : Math.max(i, j);
      Integer place = places.putIfAbsent((long) low * Integer.MAX_VALUE + high, entries.size());
      double old = place == null ? 0 : entries.get(place).value;
      if (place != null && Directed.sumError(old, value, old + value) == 0) {
        entries.set(place, new Entry(low, high, old + value));
      } else {
        entries.add(new Entry(low, high, value));
      }
      return this;
    }

    public Row build(Role role, double constant, double limit) {
      return new Row(this, role, constant, limit);
    }
  }
}
