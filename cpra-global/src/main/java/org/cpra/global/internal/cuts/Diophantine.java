package org.cpra.global.internal.cuts;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;
import static org.cpra.core.spi.Row.NONE;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.SplitLemma;

/**
 * Refutes equations Ax = b that have no whole solution, which on open ranges no tree could.
 * Hermite's normal form gives a y with yᵀA whole and yᵀb not (Schrijver, <i>Theory of Linear and
 * Integer Programming</i>, 1986).
 */
public final class Diophantine {
  // The elimination is dense, and its numbers can grow quickly.
  private static final int MOST_ENTRIES = 2000;
  private static final int MOST_BITS = 200;

  // A product of two such numbers is exact.
  private static final int EXACT_BITS = 26;

  private Diophantine() {}

  /** A lemma without variables that cannot hold. */
  public static Optional<SplitLemma> refutation(Frame frame) {
    List<Row> rows = frame.program.rows.stream().filter(row -> isWhole(row, frame)).toList();
    int[] variables =
        rows.stream()
            .flatMapToInt(row -> Arrays.stream(row.variables()))
            .distinct()
            .sorted()
            .toArray();
    if ((double) rows.size() * variables.length > MOST_ENTRIES
        || Arrays.stream(variables).allMatch(frame.box::isFinite)) {
      return Optional.empty();
    }
    List<BigInteger[]> columns = new ArrayList<>();
    Arrays.stream(variables).forEach(i -> columns.add(zeros(rows.size())));
    BigInteger[] right = zeros(rows.size());
    for (int r = 0; r < rows.size(); r++) {
      Row row = rows.get(r);
      right[r] = BigInteger.valueOf((long) (row.limit() - row.constant()));
      for (int t = 0; t < row.size(); t++) {
        BigInteger[] column = columns.get(Arrays.binarySearch(variables, row.first(t)));
        column[r] = column[r].add(BigInteger.valueOf((long) row.value(t)));
      }
    }
    return fractionalSum(columns, right).flatMap(y -> lemma(rows, y, frame));
  }

  private static boolean isWhole(Row row, Frame frame) {
    return row.role() == Role.EQUALITY
        && row.isLinear()
        && isSmall(row.limit())
        && isSmall(row.constant())
        && IntStream.range(0, row.size())
            .allMatch(t -> frame.program.isWhole(row.first(t)) && isSmall(row.value(t)));
  }

  private static boolean isSmall(double value) {
    return value % 1 == 0 && Math.abs(value) < 1 << EXACT_BITS;
  }

  /** y = weights / divisor. */
  private record Weights(BigInteger[] weights, BigInteger divisor) {}

  /** Row by row, it finds the next row of the normal form's inverse, and tries it on b. */
  private static Optional<Weights> fractionalSum(List<BigInteger[]> columns, BigInteger[] right) {
    List<BigInteger[]> inverse = new ArrayList<>();
    BigInteger divisor = ONE;
    for (int r = 0; r < right.length && divisor.bitLength() < MOST_BITS; r++) {
      int rank = inverse.size();
      if (!eliminate(columns.subList(rank, columns.size()), r)) {
        continue;
      }
      BigInteger pivot = columns.get(rank)[r];
      BigInteger[] y = zeros(right.length);
      y[r] = divisor;
      for (int c = 0; c < rank; c++) {
        BigInteger[] earlier = inverse.get(c);
        subtract(y, columns.get(c)[r], earlier);
        Arrays.setAll(earlier, k -> earlier[k].multiply(pivot));
      }
      inverse.add(y);
      divisor = divisor.multiply(pivot);
      BigInteger sum =
          IntStream.range(0, y.length)
              .mapToObj(k -> y[k].multiply(right[k]))
              .reduce(ZERO, BigInteger::add);
      if (sum.remainder(divisor).signum() != 0) {
        BigInteger common = Arrays.stream(y).reduce(divisor, BigInteger::gcd);
        BigInteger least = divisor.abs().divide(common);
        return Optional.of(
            new Weights(
                Arrays.stream(y).map(w -> w.divide(common).mod(least)).toArray(BigInteger[]::new),
                least));
      }
    }
    return Optional.empty();
  }

  /**
   * Euclid's algorithm leaves row r an entry in the first column alone. False if it has none, or
   * the numbers are too long.
   */
  private static boolean eliminate(List<BigInteger[]> columns, int r) {
    if (columns.isEmpty()
        || columns.stream()
            .flatMap(Arrays::stream)
            .anyMatch(entry -> entry.bitLength() > MOST_BITS)) {
      return false;
    }
    for (int c = 1; c < columns.size(); c++) {
      while (columns.get(c)[r].signum() != 0) {
        subtract(columns.get(0), columns.get(0)[r].divide(columns.get(c)[r]), columns.get(c));
        Collections.swap(columns, 0, c);
      }
    }
    return columns.get(0)[r].signum() != 0;
  }

  private static Optional<SplitLemma> lemma(List<Row> rows, Weights y, Frame frame) {
    if (y.divisor.bitLength() > EXACT_BITS) {
      return Optional.empty();
    }
    double divisor = y.divisor.doubleValue();
    double[] weights = Arrays.stream(y.weights).mapToDouble(BigInteger::doubleValue).toArray();
    SortedMap<Integer, Double> sum = new TreeMap<>();
    double value = 0;
    for (int r = 0; r < weights.length; r++) {
      Row row = rows.get(r);
      value += weights[r] * (row.limit() - row.constant());
      for (int t = 0; t < row.size(); t++) {
        sum.merge(row.first(t), weights[r] * row.value(t), Double::sum);
      }
    }
    Row.Builder form = new Row.Builder();
    sum.forEach((i, coefficient) -> form.add(i, NONE, coefficient / divisor));
    return new SplitLemma.Deriver(frame)
        .derive(
            new Row.Builder().build(NONE, Role.INEQUALITY, 0, 0),
            form.build(NONE, Role.INEQUALITY, 0, 0),
            Math.floor(value / divisor),
            List.of(
                new SplitLemma.Case(
                    1, divisor, rows, Arrays.stream(weights).map(w -> -w).toArray()),
                new SplitLemma.Case(1, divisor, rows, weights)))
        .filter(lemma -> lemma.row().size() == 0 && lemma.row().limit() < 0);
  }

  private static BigInteger[] zeros(int size) {
    return Collections.nCopies(size, ZERO).toArray(BigInteger[]::new);
  }

  private static void subtract(BigInteger[] from, BigInteger factor, BigInteger[] other) {
    Arrays.setAll(from, k -> from[k].subtract(factor.multiply(other[k])));
  }
}
