package org.cpra.model.internal.formula;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.spi.ProofText;

/**
 * A polynomial of any degree, with fractions for coefficients. A monomial lists its variables in
 * rising order, each as often as its exponent says. {@link Algebra} has its arithmetic. Immutable.
 */
record Polynomial(Map<List<Integer>, Fraction> terms) {
  // The binary places of a common denominator: about those of four doubles.
  private static final int LONGEST_DIVISOR = 220;

  static Polynomial of(Fraction coefficient, List<Integer> monomial) {
    return new Polynomial(coefficient.sign() == 0 ? Map.of() : Map.of(monomial, coefficient));
  }

  static Polynomial of(List<Integer> monomial) {
    return of(Fraction.ONE, monomial);
  }

  static Polynomial of(double constant) {
    return of(Fraction.of(constant), List.of());
  }

  static Polynomial variable(int i) {
    return of(List.of(i));
  }

  static List<Integer> times(List<Integer> a, List<Integer> b) {
    return Stream.concat(a.stream(), b.stream()).sorted().toList();
  }

  /** The nearest double to a monomial's coefficient. */
  double at(List<Integer> monomial) {
    return terms.getOrDefault(monomial, Fraction.ZERO).nearest();
  }

  double constant() {
    return at(List.of());
  }

  Polynomial withoutConstant() {
    Map<List<Integer>, Fraction> rest = new LinkedHashMap<>(terms);
    rest.remove(List.<Integer>of());
    return new Polynomial(rest);
  }

  int degree() {
    return terms.keySet().stream().mapToInt(List::size).max().orElse(0);
  }

  /** The binary places of its longest coefficient. */
  int length() {
    return terms.values().stream().mapToInt(Fraction::length).max().orElse(0);
  }

  /** A number of moderate size whose product with it is not divided; 1 if there is no short one. */
  Fraction multiplier() {
    BigInteger common = BigInteger.ONE;
    for (Fraction coefficient : terms.values()) {
      common =
          coefficient.isDivided()
              ? common.multiply(coefficient.odd().divide(coefficient.odd().gcd(common)))
              : common;
      if (common.bitLength() > LONGEST_DIVISOR) {
        return Fraction.ONE;
      }
    }
    return Fraction.multiplier(common);
  }

  Set<Integer> variables() {
    return terms.keySet().stream()
        .flatMap(List::stream)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Its value at a point. Up to degree two, cancellation costs no digits. */
  ToDoubleFunction<double[]> function() {
    List<List<Integer>> monomials = List.copyOf(terms.keySet());
    double[] heads = monomials.stream().mapToDouble(this::at).toArray();
    double[] tails =
        terms.values().stream()
            .mapToDouble(value -> value.minus(Fraction.of(value.nearest())).nearest())
            .toArray();
    return x -> {
      Enclosures sum = new Enclosures(1);
      for (int t = 0; t < heads.length; t++) {
        List<Integer> monomial = monomials.get(t);
        double first = monomial.isEmpty() ? 1 : x[monomial.get(0)];
        double others = 1;
        for (int k = 1; k < monomial.size(); k++) {
          others *= x[monomial.get(k)];
        }
        sum.add(0, heads[t], first, others);
        sum.add(0, tails[t], first, others);
      }
      return sum.value(0);
    };
  }

  /** Adds its terms to a proof's line. */
  void writeTo(ProofText line) {
    terms.forEach(
        (monomial, coefficient) ->
            line.word(
                coefficient + monomial.stream().map(i -> ":" + i).collect(Collectors.joining())));
  }
}
