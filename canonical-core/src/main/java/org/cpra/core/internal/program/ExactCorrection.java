package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.math3.fraction.BigFraction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.Row;

/**
 * Corrects σ so that Ξ has exactly no slope along some variables. One that enters only linearly and
 * has no bound needs this, and no σ of doubles may have it.
 *
 * <p>The linear equations are solved by Gauss-Jordan elimination on sparse rows of integers. That
 * is cheap for the few equations of an epigraph form; on a large dense system it gives up.
 */
public final class ExactCorrection {
  /** A correction can turn another variable's slope the wrong way, so it is worth so many tries. */
  public static final int ROUNDS = 4;

  // Products of machine words, which come to about a second.
  private static final double BUDGET = 5e8;

  // The key of an equation's constant.
  private static final int CONSTANT = -1;

  // Twice the digits of a double, so that the quotient's error is far below an ulp.
  private static final MathContext DIGITS = MathContext.DECIMAL128;

  private ExactCorrection() {}

  /** Empty if it finds none. Only multipliers that are free to move either way are corrected. */
  public static Optional<EnclosedSigma> of(
      Program program, Box box, EnclosedSigma sigma, BitSet variables) {
    List<Map<Integer, BigInteger>> equations = equations(program, box, sigma, variables);
    int[] pivots = new int[equations.size()];
    double work = 0;
    for (int e = 0; e < pivots.length; e++) {
      Map<Integer, BigInteger> equation = equations.get(e);
      pivots[e] = pivot(equation, sigma.base());
      if (work > BUDGET || (pivots[e] == CONSTANT && !equation.isEmpty())) {
        return Optional.empty();
      }
      for (int other = 0; pivots[e] != CONSTANT && other < pivots.length; other++) {
        work +=
            other != e && equations.get(other).containsKey(pivots[e])
                ? eliminate(equations.get(other), equation, pivots[e])
                : 1;
      }
    }
    EnclosedSigma corrected = new EnclosedSigma(sigma.base(), sigma.objective());
    for (int e = 0; e < pivots.length; e++) {
      BigInteger constant = equations.get(e).get(CONSTANT);
      if (constant != null) {
        BigFraction exact =
            new BigFraction(
                constant.negate(), Objects.requireNonNull(equations.get(e).get(pivots[e])));
        BigDecimal top = new BigDecimal(exact.getNumerator());
        BigDecimal bottom = new BigDecimal(exact.getDenominator());
        double change = top.divide(bottom, DIGITS).doubleValue();
        if (!Double.isFinite(change)) {
          return Optional.empty();
        }
        corrected.exact().put(pivots[e], exact);
        corrected.correction()[pivots[e]] = change;
        corrected.radius()[pivots[e]] =
            new BigDecimal(change).multiply(bottom).compareTo(top) == 0 ? 0 : Math.ulp(change);
      }
    }
    return Optional.of(corrected);
  }

  /** For each variable: Σ coefficient × change of σ + the present slope = 0, scaled to integers. */
  private static List<Map<Integer, BigInteger>> equations(
      Program program, Box box, EnclosedSigma sigma, BitSet variables) {
    Map<Integer, Map<Integer, BigDecimal>> slopes = new TreeMap<>();
    for (int k = 0; k <= program.measures.size(); k++) {
      double multiplier = k < program.measures.size() ? sigma.base()[k] : sigma.objective();
      Row row = program.measure(k);
      boolean movable =
          k < program.measures.size()
              && (multiplier != 0 || (row.role() == Role.EQUALITY && row.isLinear()));
      for (int t = 0; t < row.size(); t++) {
        int j = row.second(t);
        int i = j != NONE && box.isFixed(row.first(t)) ? j : row.first(t);
        int partner = i == j ? row.first(t) : j;
        if (variables.get(i) && (j == NONE || box.isFixed(partner))) {
          BigDecimal coefficient =
              new BigDecimal((partner == i ? 2 : 1) * row.value(t))
                  .multiply(new BigDecimal(j == NONE ? 1 : box.lower(partner)));
          Map<Integer, BigDecimal> slope = slopes.computeIfAbsent(i, key -> new TreeMap<>());
          slope.merge(CONSTANT, coefficient.multiply(new BigDecimal(multiplier)), BigDecimal::add);
          slope.merge(
              movable ? k : CONSTANT, movable ? coefficient : BigDecimal.ZERO, BigDecimal::add);
        }
      }
    }
    return slopes.values().stream().map(ExactCorrection::integers).toList();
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

  /** The multiplier that changes by the least share of itself. */
  private static int pivot(Map<Integer, BigInteger> equation, double[] sigma) {
    int best = CONSTANT;
    double most = Double.NEGATIVE_INFINITY;
    for (Map.Entry<Integer, BigInteger> entry : equation.entrySet()) {
      int k = entry.getKey();
      double weight =
          k == CONSTANT
              ? Double.NEGATIVE_INFINITY
              : entry.getValue().bitLength() + Math.getExponent(sigma[k]);

      if (weight > most) {
        most = weight;
        best = k;
      }
    }
    return best;
  }

  /** Removes the pivot's unknown from the target, and returns the work. */
  private static double eliminate(
      Map<Integer, BigInteger> target, Map<Integer, BigInteger> source, int pivot) {
    BigInteger keep = Objects.requireNonNull(source.get(pivot));
    BigInteger take = Objects.requireNonNull(target.get(pivot)).negate();
    target.replaceAll((k, value) -> value.multiply(keep));
    source.forEach((k, value) -> target.merge(k, value.multiply(take), BigInteger::add));
    reduce(target);
    double words = 4 + (keep.bitLength() + take.bitLength()) / (double) Integer.SIZE;
    // A greatest common divisor costs about as much as fifty products.
    return (target.size() + 50.0) * words * words;
  }

  private static void reduce(Map<Integer, BigInteger> equation) {
    equation.values().removeIf(value -> value.signum() == 0);
    BigInteger divisor = equation.values().stream().reduce(BigInteger.ZERO, BigInteger::gcd);
    equation.replaceAll((k, value) -> value.divide(divisor));
  }
}
