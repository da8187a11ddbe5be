package org.cpra.model.internal.formula;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.io.text.Limits;

/**
 * The arithmetic of one transformation, which is exact. Proofs of version 1 are about a form in
 * which each operation was rounded to a double, so for them it does the same, and notes any loss.
 */
final class Algebra {
  // Less than a term takes, while all expansions are kept.
  private static final long BYTES_A_TERM = 100;

  final boolean rounds;
  boolean hasRounded;
  private long expanded;

  Algebra(boolean rounds) {
    this.rounds = rounds;
  }

  private Fraction result(Fraction exact) {
    if (!rounds || exact.isDouble()) {
      return exact;
    }
    hasRounded = true;
    return Fraction.of(exact.nearest());
  }

  Fraction plus(Fraction a, Fraction b) {
    return result(a.plus(b));
  }

  Fraction times(Fraction a, Fraction b) {
    return a.equals(Fraction.ONE) ? b : result(a.times(b));
  }

  /** Collects terms, in the order in which they first come. */
  final class Accumulator {
    private final Map<List<Integer>, Fraction> terms = new LinkedHashMap<>();

    Accumulator add(Fraction coefficient, List<Integer> monomial) {
      terms.merge(monomial, coefficient, Algebra.this::plus);
      return this;
    }

    Accumulator add(Fraction weight, Polynomial other) {
      other.terms().forEach((monomial, coefficient) -> add(times(weight, coefficient), monomial));
      return this;
    }

    Polynomial build() {
      terms.values().removeIf(coefficient -> coefficient.sign() == 0);
      return new Polynomial(terms);
    }
  }

  Accumulator sum() {
    return new Accumulator();
  }

  Polynomial plus(Polynomial a, double weight, Polynomial b) {
    return sum().add(Fraction.ONE, a).add(Fraction.of(weight), b).build();
  }

  Polynomial minus(Polynomial a, Polynomial b) {
    return plus(a, -1, b);
  }

  Polynomial times(Fraction weight, Polynomial a) {
    return sum().add(weight, a).build();
  }

  Polynomial times(Polynomial a, Polynomial b) {
    expanded += (long) a.terms().size() * b.terms().size();
    long heap = Runtime.getRuntime().maxMemory();
    if (expanded > Math.min(Limits.RECORDS, heap / BYTES_A_TERM)) {
      throw new UnsuitableProblemException(
          "multiplied out, the products have "
              + expanded
              + " terms, which is beyond the "
              + (expanded > Limits.RECORDS
                  ? "limit of " + Limits.RECORDS
                  : "memory limit of " + (heap >> 20) + " MB")
              + "; give a long factor a variable of its own");
    }
    Accumulator product = sum();
    a.terms()
        .forEach(
            (left, first) ->
                b.terms()
                    .forEach(
                        (right, second) ->
                            product.add(times(first, second), Polynomial.times(left, right))));
    return product.build();
  }

  /**
   * With its terms in that variable alone written in another, which is the first less the centre
   * (Horner's scheme, repeated).
   */
  Polynomial about(Polynomial polynomial, int variable, double centre, int shifted) {
    Fraction[] taylor = new Fraction[polynomial.degree() + 1];
    Arrays.fill(taylor, Fraction.ZERO);
    Accumulator result = sum();
    polynomial
        .terms()
        .forEach(
            (monomial, coefficient) -> {
              if (Set.copyOf(monomial).equals(Set.of(variable))) {
                taylor[monomial.size()] = coefficient;
              } else {
                result.add(coefficient, monomial);
              }
            });
    for (int k = 0; k < taylor.length; k++) {
      for (int t = taylor.length - 2; t >= k; t--) {
        taylor[t] = taylor[t].plus(taylor[t + 1].times(Fraction.of(centre)));
      }
      result.add(result(taylor[k]), Collections.nCopies(k, shifted));
    }
    return result.build();
  }
}
