package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.spi.Row;

/**
 * The least value of Ξ(·, σ) in exact arithmetic, by symmetric fraction-free elimination (Bareiss,
 * Math. Comp. 22, 1968). It is the only way to a bound where G(σ) is singular and there is no box.
 * Its numbers grow with each pivot, so it serves only small problems.
 *
 * @param sum the bound, as the one sum
 * @param squares what Ξ has above it
 */
public record ExactDual(Enclosures sum, List<SquaredRow> squares) {
  // The most variables, for which it takes some tens of milliseconds.
  private static final int LARGEST = 24;

  private static final BigDecimal TWO = BigDecimal.valueOf(2);

  /** (form·(x, 1))² / divisor. */
  public record SquaredRow(List<BigInteger> form, BigInteger divisor) {}

  /** Empty unless the problem is small, G ⪰ 0, and F lies in its range. */
  public static Optional<ExactDual> of(
      Program program, EnclosedSigma sigma, CanonicalFunction function) {
    if (program.variables > LARGEST) {
      return Optional.empty();
    }
    double conjugate = sigma.conjugateAbove(program, function);
    if (!Double.isFinite(conjugate)) {
      return Optional.empty();
    }
    int n = program.variables;
    BigInteger[][] matrix = new BigInteger[n + 1][];
    BigDecimal[][] exact = bordered(program, sigma);
    int places =
        Arrays.stream(exact)
            .flatMap(Arrays::stream)
            .mapToInt(BigDecimal::scale)
            .reduce(0, Math::max);
    Arrays.setAll(
        matrix,
        i ->
            Arrays.stream(exact[i])
                .map(entry -> entry.setScale(places, RoundingMode.UNNECESSARY).unscaledValue())
                .toArray(BigInteger[]::new));
    List<SquaredRow> squares = new ArrayList<>();
    BigInteger previous = BigInteger.ONE;
    for (int p = 0; p < n; p++) {
      for (int i = p; i <= n; i++) {
        if (matrix[p][p].signum() < 0
            || (matrix[p][p].signum() == 0 && matrix[i][p].signum() != 0)) {
          return Optional.empty();
        }
        for (int j = p + 1; matrix[p][p].signum() > 0 && j <= i; j++) {
          matrix[i][j] =
              matrix[i][j]
                  .multiply(matrix[p][p])
                  .subtract(matrix[i][p].multiply(matrix[j][p]))
                  .divide(previous);
        }
      }
      if (matrix[p][p].signum() > 0) {
        int pivot = p;
        squares.add(
            new SquaredRow(
                IntStream.rangeClosed(0, n)
                    .mapToObj(i -> i < pivot ? BigInteger.ZERO : matrix[i][pivot])
                    .toList(),
                previous.multiply(matrix[p][p]).multiply(BigInteger.TEN.pow(places)).shiftLeft(1)));
        previous = matrix[p][p];
      }
    }
    BigDecimal least =
        new BigDecimal(matrix[n][n], places)
            .divide(
                new BigDecimal(previous).multiply(TWO), new MathContext(40, RoundingMode.FLOOR));
    double head = least.doubleValue();
    if (!Double.isFinite(head)) {
      return Optional.empty();
    }
    BigDecimal rest = least.subtract(new BigDecimal(head));
    Enclosures sum = new Enclosures(1);
    sum.add(0, head);
    sum.add(0, rest.signum() == 0 ? 0 : Math.nextDown(rest.doubleValue()));
    sum.add(0, -conjugate);
    return Optional.of(new ExactDual(sum, squares));
  }

  /** The lower triangle of twice Ξ + V* as a form in (x, 1). */
  private static BigDecimal[][] bordered(Program program, EnclosedSigma sigma) {
    int n = program.variables;
    BigDecimal[][] matrix = new BigDecimal[n + 1][];
    Arrays.setAll(
        matrix, i -> Collections.nCopies(i + 1, BigDecimal.ZERO).toArray(new BigDecimal[0]));
    for (int k = 0; k <= program.measures.size(); k++) {
      BigDecimal weight =
          new BigDecimal(k < program.measures.size() ? sigma.base()[k] : sigma.objective());
      Row row = program.measure(k);
      BigDecimal constant = new BigDecimal(row.constant()).subtract(new BigDecimal(row.limit()));
      matrix[n][n] = matrix[n][n].add(constant.multiply(weight).multiply(TWO));
      for (int t = 0; weight.signum() != 0 && t < row.size(); t++) {
        int i = row.second(t) == NONE ? n : row.second(t);
        int j = row.first(t);
        matrix[i][j] =
            matrix[i][j].add(new BigDecimal((i == j ? 2 : 1) * row.value(t)).multiply(weight));
      }
    }
    for (int i = 0; i < n; i++) {
      if (program.bounds.isFixed(i)) {
        fix(matrix, i, new BigDecimal(program.bounds.lower(i)));
      }
    }
    return matrix;
  }

  /** Moves a variable's entries to the last row, at the one value that it can take. */
  private static void fix(BigDecimal[][] matrix, int i, BigDecimal value) {
    BigDecimal[] last = matrix[matrix.length - 1];
    last[last.length - 1] =
        last[last.length - 1].add(
            value.multiply(last[i].multiply(TWO).add(value.multiply(matrix[i][i]))));
    for (int j = 0; j < last.length - 1; j++) {
      last[j] =
          j == i
              ? BigDecimal.ZERO
              : last[j].add(value.multiply(matrix[Math.max(i, j)][Math.min(i, j)]));
      matrix[Math.max(i, j)][Math.min(i, j)] = BigDecimal.ZERO;
    }
  }
}
