package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.Row;

/** Corrects a direction so that it runs exactly along the rows that it nearly runs along. */
public final class ExactRay {
  // A row whose slope is within this share of its terms is one of those.
  private static final double PARALLEL = 1e-9;
  private static final int DIGITS = 53;

  private ExactRay() {}

  /**
   * Directions to try, whole in the whole variables. Rows that are parallel only to their last
   * digits cannot all be followed, so the second follows only those that would be left.
   */
  public static Stream<List<BigDecimal>> near(Program program, double[] ray, BooleanSupplier stop) {
    return near(program, new double[ray.length], ray, stop);
  }

  /** The same from an origin, at which a product with a factor that stays is a linear term. */
  public static Stream<List<BigDecimal>> near(
      Program program, double[] origin, double[] ray, BooleanSupplier stop) {
    return Stream.of(PARALLEL, 0.0)
        .flatMap(share -> corrected(program, origin, ray, share, stop).stream());
  }

  private static Optional<List<BigDecimal>> corrected(
      Program program, double[] origin, double[] ray, double share, BooleanSupplier stop) {
    ExactSystem system = new ExactSystem();
    for (Row row : program.rows) {
      Map<Integer, BigDecimal> terms = linearTerms(row, origin, ray);
      BigDecimal slope = BigDecimal.ZERO;
      double size = 0;
      for (Map.Entry<Integer, BigDecimal> term : terms.entrySet()) {
        slope = slope.add(term.getValue().multiply(new BigDecimal(ray[term.getKey()])));
        size += Math.abs(term.getValue().doubleValue() * ray[term.getKey()]);
      }
      if (row.role() != Role.INEQUALITY || slope.doubleValue() > -share * size) {
        system.add(row.measure(), ExactSystem.CONSTANT, slope);
        terms.forEach((i, value) -> system.add(row.measure(), i, value));
      }
    }
    return system.solve(ray, stop).flatMap(changes -> scaled(program, ray, changes));
  }

  /** Those in the variables that move. */
  private static Map<Integer, BigDecimal> linearTerms(Row row, double[] origin, double[] ray) {
    Map<Integer, BigDecimal> terms = new LinkedHashMap<>();
    for (int t = 0; t < row.size(); t++) {
      boolean firstMoves = row.second(t) == NONE || ray[row.first(t)] != 0;
      int moving = firstMoves ? row.first(t) : row.second(t);
      int other = firstMoves ? row.second(t) : row.first(t);
      double factor = other == NONE ? 1 : ray[other] == 0 ? origin[other] : 0;
      if (ray[moving] != 0 && factor != 0) {
        terms.merge(
            moving, new BigDecimal(row.value(t)).multiply(new BigDecimal(factor)), BigDecimal::add);
      }
    }
    terms.values().removeIf(value -> value.signum() == 0);
    return terms;
  }

  /** In the least whole numbers; if they are long, halved for as long as whole variables allow. */
  private static Optional<List<BigDecimal>> scaled(
      Program program, double[] ray, Map<Integer, BigFraction> changes) {
    BigFraction[] exact = new BigFraction[ray.length];
    Arrays.setAll(
        exact, i -> EnclosedSigma.fraction(ray[i]).add(changes.getOrDefault(i, BigFraction.ZERO)));
    BigInteger multiple =
        Arrays.stream(exact)
            .map(BigFraction::getDenominator)
            .reduce(BigInteger.ONE, (a, b) -> a.multiply(b.divide(a.gcd(b))));
    BigInteger[] whole = new BigInteger[ray.length];
    Arrays.setAll(
        whole, i -> exact[i].getNumerator().multiply(multiple.divide(exact[i].getDenominator())));
    BigInteger divisor =
        Arrays.stream(whole).reduce(BigInteger.ZERO, BigInteger::gcd).max(BigInteger.ONE);
    Arrays.setAll(whole, i -> whole[i].divide(divisor));
    int bits = Arrays.stream(whole).mapToInt(BigInteger::bitLength).max().orElse(0);
    int halvings =
        IntStream.range(0, ray.length)
            .filter(i -> program.isWhole(i) && whole[i].signum() != 0)
            .map(i -> whole[i].getLowestSetBit())
            .reduce(bits > DIGITS ? bits : 0, Math::min);
    BigDecimal factor = BigDecimal.valueOf(0.5).pow(halvings);
    return bits - halvings >= Double.MAX_EXPONENT
        ? Optional.empty()
        : Optional.of(
            Arrays.stream(whole).map(value -> new BigDecimal(value).multiply(factor)).toList());
  }
}
