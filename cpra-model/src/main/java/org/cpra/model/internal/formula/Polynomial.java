package org.cpra.model.internal.formula;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.core.certify.Enclosures;

/**
 * A polynomial of any degree. A monomial lists its variables in rising order, each as often as its
 * exponent says. Immutable.
 */
record Polynomial(Map<List<Integer>, Double> terms) {
  static Polynomial of(double coefficient, List<Integer> monomial) {
    return new Polynomial(coefficient == 0 ? Map.of() : Map.of(monomial, coefficient));
  }

  static Polynomial variable(int i) {
    return of(1, List.of(i));
  }

  /** Collects terms, in the order in which they first come. */
  static final class Accumulator {
    private final Map<List<Integer>, Double> terms = new LinkedHashMap<>();

    Accumulator add(double coefficient, List<Integer> monomial) {
      terms.merge(monomial, coefficient, Double::sum);
      return this;
    }

    Accumulator add(double weight, Polynomial other) {
      other.terms.forEach((monomial, coefficient) -> add(weight * coefficient, monomial));
      return this;
    }

    Polynomial build() {
      terms.values().removeIf(coefficient -> coefficient == 0);
      return new Polynomial(terms);
    }
  }

  static List<Integer> times(List<Integer> a, List<Integer> b) {
    return Stream.concat(a.stream(), b.stream()).sorted().toList();
  }

  Polynomial plus(double weight, Polynomial other) {
    return new Accumulator().add(1, this).add(weight, other).build();
  }

  Polynomial times(Polynomial other) {
    Accumulator product = new Accumulator();
    terms.forEach(
        (a, first) -> other.terms.forEach((b, second) -> product.add(first * second, times(a, b))));
    return product.build();
  }

  double constant() {
    return terms.getOrDefault(List.of(), 0.0);
  }

  Polynomial withoutConstant() {
    return plus(-1, of(constant(), List.of()));
  }

  int degree() {
    return terms.keySet().stream().mapToInt(List::size).max().orElse(0);
  }

  Set<Integer> variables() {
    return terms.keySet().stream()
        .flatMap(List::stream)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Up to degree two, cancellation costs no digits. */
  double at(double[] x) {
    Enclosures sum = new Enclosures(1);
    terms.forEach(
        (monomial, coefficient) ->
            sum.add(
                0,
                coefficient,
                monomial.isEmpty() ? 1 : x[monomial.get(0)],
                monomial.stream().skip(1).mapToDouble(i -> x[i]).reduce(1, (a, b) -> a * b)));
    return sum.value(0);
  }

  /**
   * Its terms in that variable alone, as a polynomial in another that is the first less the centre.
   * Each coefficient is rounded only once.
   */
  Polynomial about(int variable, double centre, int shifted) {
    BigDecimal[] taylor =
        Collections.nCopies(degree() + 1, BigDecimal.ZERO).toArray(new BigDecimal[0]);
    Accumulator result = new Accumulator();
    terms.forEach(
        (monomial, coefficient) -> {
          if (Set.copyOf(monomial).equals(Set.of(variable))) {
            taylor[monomial.size()] = new BigDecimal(coefficient);
          } else {
            result.add(coefficient, monomial);
          }
        });
    for (int k = 0; k < taylor.length; k++) {
      for (int t = taylor.length - 2; t >= k; t--) {
        taylor[t] = taylor[t].add(taylor[t + 1].multiply(new BigDecimal(centre)));
      }
      result.add(taylor[k].doubleValue(), Collections.nCopies(k, shifted));
    }
    return result.build();
  }
}
