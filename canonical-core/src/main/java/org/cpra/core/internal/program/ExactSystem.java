package org.cpra.core.internal.program;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.apache.commons.math3.fraction.BigFraction;
import org.cpra.linalg.sparse.MinHeap;

/**
 * Sparse linear equations, solved without rounding by elimination on rows of integers. They correct
 * a vector of doubles, so each pivot is an unknown that need move by only a small share of itself.
 * On a large dense system it gives up.
 */
final class ExactSystem {
  /** The unknown whose value is 1. */
  static final int CONSTANT = -1;

  // Products of machine words, which come to a few seconds.
  private static final double BUDGET = 3e9;
  // A pivot may have so many bits less weight than the best, if it is in fewer equations.
  private static final int LEEWAY = 8;

  private final Map<Integer, Map<Integer, BigDecimal>> given = new TreeMap<>();
  // The equations that have had no pivot yet, by the unknowns that they have.
  private final Map<Integer, Set<Integer>> uses = new HashMap<>();
  private final List<Map<Integer, BigInteger>> equations = new ArrayList<>();
  private double work;

  /** Adds a term to an equation, whose terms add up to zero. */
  void add(int equation, int unknown, BigDecimal coefficient) {
    given
        .computeIfAbsent(equation, key -> new TreeMap<>())
        .merge(unknown, coefficient, BigDecimal::add);
  }

  /** The unknowns that are not zero; empty if it finds no solution. */
  Optional<Map<Integer, BigFraction>> solve(double[] sizes, BooleanSupplier stop) {
    MinHeap shortest = new MinHeap();
    for (Map<Integer, BigDecimal> equation : given.values()) {
      equations.add(integers(equation));
      enter(equations.size() - 1, shortest);
    }
    Deque<int[]> pivots = new ArrayDeque<>();
    BitSet done = new BitSet();
    while (!shortest.isEmpty()) {
      double length = shortest.minKey();
      int e = shortest.pop();
      Map<Integer, BigInteger> equation = equations.get(e);
      if (done.get(e) || length != equation.size() || equation.isEmpty()) {
        continue;
      }
      done.set(e);
      leave(e);
      int pivot = pivot(equation, sizes);
      if (pivot == CONSTANT || work > BUDGET || stop.getAsBoolean()) {
        return Optional.empty();
      }
      pivots.push(new int[] {e, pivot});
      for (int other : List.copyOf(usesOf(pivot))) {
        leave(other);
        eliminate(equations.get(other), equation, pivot);
        enter(other, shortest);
      }
    }
    return substitute(pivots, stop);
  }

  private Set<Integer> usesOf(int unknown) {
    return uses.computeIfAbsent(unknown, key -> new TreeSet<>());
  }

  private void enter(int e, MinHeap shortest) {
    equations.get(e).keySet().forEach(unknown -> usesOf(unknown).add(e));
    shortest.push(equations.get(e).size(), e);
  }

  private void leave(int e) {
    equations.get(e).keySet().forEach(unknown -> usesOf(unknown).remove(e));
  }

  private static Map<Integer, BigInteger> integers(Map<Integer, BigDecimal> equation) {
    int places = equation.values().stream().mapToInt(BigDecimal::scale).max().orElse(0);
    Map<Integer, BigInteger> integers = new TreeMap<>();
    equation.forEach(
        (k, value) ->
            integers.put(k, value.setScale(places, RoundingMode.UNNECESSARY).unscaledValue()));
    reduce(integers);
    return integers;
  }

  private int pivot(Map<Integer, BigInteger> equation, double[] sizes) {
    Map<Integer, Integer> weights = new TreeMap<>();
    equation.forEach(
        (k, value) ->
            weights.put(
                k,
                k == CONSTANT
                    ? Integer.MIN_VALUE / 2
                    : value.bitLength() + Math.getExponent(sizes[k])));
    int least = Collections.max(weights.values()) - LEEWAY;
    weights.values().removeIf(weight -> weight < least);
    return Collections.min(weights.keySet(), Comparator.comparingInt(k -> usesOf(k).size()));
  }

  /** Removes the pivot's unknown from the target. */
  private void eliminate(
      Map<Integer, BigInteger> target, Map<Integer, BigInteger> source, int pivot) {
    BigInteger keep = Objects.requireNonNull(source.get(pivot));
    BigInteger take = Objects.requireNonNull(target.get(pivot)).negate();
    target.replaceAll((k, value) -> value.multiply(keep));
    source.forEach((k, value) -> target.merge(k, value.multiply(take), BigInteger::add));
    reduce(target);
    count(target.size(), keep.bitLength() + take.bitLength());
  }

  /** A greatest common divisor costs about as much as fifty products. */
  private void count(int products, int bits) {
    double words = 8 + bits / (double) Integer.SIZE;
    work += (products + 50.0) * words * words;
  }

  private static void reduce(Map<Integer, BigInteger> equation) {
    equation.values().removeIf(value -> value.signum() == 0);
    BigInteger divisor = equation.values().stream().reduce(BigInteger.ZERO, BigInteger::gcd);
    equation.replaceAll((k, value) -> value.divide(divisor));
  }

  private Optional<Map<Integer, BigFraction>> substitute(
      Deque<int[]> pivots, BooleanSupplier stop) {
    Map<Integer, BigFraction> values = new TreeMap<>(Map.of(CONSTANT, BigFraction.ONE));
    for (int[] step : pivots) {
      Map<Integer, BigInteger> equation = equations.get(step[0]);
      BigFraction sum = BigFraction.ZERO;
      for (Map.Entry<Integer, BigInteger> term : equation.entrySet()) {
        BigFraction known = values.get(term.getKey());
        if (known != null) {
          sum = sum.add(known.multiply(term.getValue()));
          count(1, sum.getDenominator().bitLength());
        }
      }
      if (work > BUDGET || stop.getAsBoolean()) {
        return Optional.empty();
      }
      if (sum.getNumerator().signum() != 0) {
        values.put(step[1], sum.divide(Objects.requireNonNull(equation.get(step[1])).negate()));
      }
    }
    values.remove(CONSTANT);
    return Optional.of(values);
  }
}
