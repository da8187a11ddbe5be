package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpra.verify.Term;

/**
 * A polynomial of any degree with fractions for coefficients, while it is being added up. A
 * monomial lists its variables in falling order, each as often as its exponent says.
 */
final class ExactPolynomial {
  final NavigableMap<int[], Rational> terms = new TreeMap<>(Arrays::compare);

  static ExactPolynomial of(Rational coefficient, int... variables) {
    return new ExactPolynomial().add(coefficient, variables);
  }

  static ExactPolynomial variable(int i) {
    return of(Rational.ONE, i);
  }

  static ExactPolynomial of(List<Term> terms) {
    ExactPolynomial sum = new ExactPolynomial();
    for (Term term : terms) {
      sum.add(
          Rational.of(term.coefficient()),
          IntStream.of(term.i(), term.j()).filter(i -> i != Term.ONE).toArray());
    }
    return sum;
  }

  /** The variables may be in any order. */
  ExactPolynomial add(Rational coefficient, int... variables) {
    int[] rising = variables.clone();
    Arrays.sort(rising);
    int[] monomial = new int[rising.length];
    Arrays.setAll(monomial, t -> rising[rising.length - 1 - t]);
    if (terms.merge(monomial, coefficient, Rational::plus).sign() == 0) {
      terms.remove(monomial);
    }
    return this;
  }

  /** Adds the product of another polynomial, a number and some variables. */
  ExactPolynomial add(ExactPolynomial other, Rational weight, int... variables) {
    other.terms.forEach(
        (monomial, coefficient) -> {
          int[] all = Arrays.copyOf(monomial, monomial.length + variables.length);
          System.arraycopy(variables, 0, all, monomial.length, variables.length);
          add(weight.times(coefficient), all);
        });
    return this;
  }

  ExactPolynomial plus(ExactPolynomial other, double weight) {
    return new ExactPolynomial().add(this, Rational.ONE).add(other, Rational.of(weight));
  }

  ExactPolynomial times(ExactPolynomial other) {
    ExactPolynomial product = new ExactPolynomial();
    terms.forEach((monomial, coefficient) -> product.add(other, coefficient, monomial));
    return product;
  }

  /** With each variable replaced by a polynomial. */
  ExactPolynomial with(IntFunction<ExactPolynomial> replacement) {
    ExactPolynomial sum = new ExactPolynomial();
    terms.forEach(
        (monomial, coefficient) ->
            sum.add(
                Arrays.stream(monomial)
                    .mapToObj(replacement)
                    .reduce(ExactPolynomial::times)
                    .orElseGet(() -> of(Rational.ONE)),
                coefficient));
    return sum;
  }

  /**
   * Puts definitions in, from the highest variable down, until the highest has none. So one that
   * cancels on the way is never multiplied out. A definition must have only lower variables.
   */
  ExactPolynomial unfold(IntFunction<Optional<ExactPolynomial>> definitions, IntPredicate isBit) {
    while (!terms.isEmpty() && terms.lastKey().length > 0) {
      int[] monomial = terms.lastKey();
      Optional<ExactPolynomial> definition = definitions.apply(monomial[0]);
      if (definition.isEmpty()) {
        break;
      }
      ExactPolynomial part = new ExactPolynomial();
      part.add(
          definition.get(),
          terms.pollLastEntry().getValue(),
          Arrays.copyOfRange(monomial, 1, monomial.length));
      add(part.withoutPowersOf(isBit), Rational.ONE);
    }
    return this;
  }

  /** A bit is its own square. */
  ExactPolynomial withoutPowersOf(IntPredicate isBit) {
    ExactPolynomial reduced = new ExactPolynomial();
    terms.forEach(
        (monomial, coefficient) -> {
          int[] kept = new int[monomial.length];
          int count = 0;
          for (int i : monomial) {
            if (count == 0 || kept[count - 1] != i || !isBit.test(i)) {
              kept[count++] = i;
            }
          }
          reduced.add(coefficient, Arrays.copyOf(kept, count));
        });
    return reduced;
  }

  /** The sum of its terms' least values on the ranges, rounded down only once. */
  double least(IntFunction<Interval> ranges) {
    Rational sum = Rational.ZERO;
    for (Map.Entry<int[], Rational> term : terms.entrySet()) {
      int[] monomial = term.getKey();
      Interval signs = Interval.of(term.getValue().sign());
      List<Rational> ends = List.of(term.getValue());
      for (int t = 0, next = 0; t < monomial.length; t = next) {
        while (next < monomial.length && monomial[next] == monomial[t]) {
          next++;
        }
        Interval x =
            (next - t) % 2 == 0 ? ranges.apply(monomial[t]).abs() : ranges.apply(monomial[t]);
        signs = signs.times(x);
        List<Rational> corners = new ArrayList<>();
        for (double end : new double[] {x.low(), x.high()}) {
          // A least value that is finite lies at no open end, so any other point stands in for it.
          Rational power =
              Rational.of(Double.isFinite(end) ? end : Math.max(x.low(), Math.min(x.high(), 0)))
                  .pow(next - t);
          ends.forEach(known -> corners.add(known.times(power)));
        }
        ends = List.of(Collections.min(corners), Collections.max(corners));
      }
      if (signs.low() == Double.NEGATIVE_INFINITY) {
        return signs.low();
      }
      sum = sum.plus(ends.get(0));
    }
    return sum.below();
  }

  Interval range(IntFunction<Interval> ranges) {
    return new Interval(least(ranges), 0 - new ExactPolynomial().plus(this, -1).least(ranges));
  }

  /** With some 30 digits; a zero stays one. */
  Polynomial rounded() {
    Polynomial rounded = new Polynomial();
    terms.forEach(
        (monomial, coefficient) -> {
          Flaw.unless(monomial.length <= 2, "a factor is not linear");
          rounded
              .at(
                  monomial.length > 0 ? monomial[0] : Term.ONE,
                  monomial.length > 1 ? monomial[1] : Term.ONE)
              .add(coefficient.toBall(), 1);
        });
    return rounded;
  }
}
