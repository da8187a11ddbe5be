package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * A part of a sum whose weights are fractions, and which is added up without rounding. Only so can
 * the slopes along a variable with an open range cancel.
 */
final class ExactSum {
  boolean isStrict;

  private final Knowledge known;
  private final Words words;
  private final ExactPolynomial sum = new ExactPolynomial();

  ExactSum(Knowledge known, Words words) {
    this.known = known;
    this.words = words;
  }

  /** Reads items up to {@code done}. In their sum, each variable with one value has that put in. */
  ExactPolynomial read() {
    for (String item = words.line(); !item.equals("done"); item = words.line()) {
      switch (item) {
        case "facts" -> facts();
        case "tangent" -> tangent(known.epigraph(words.index()));
        case "square" -> square(weight(), words.exactPolynomial());
        default -> throw words.unknown(item);
      }
    }
    return sum.with(
        i -> {
          Interval range = known.variable(i).range();
          return range.low() == range.high()
              ? ExactPolynomial.of(Rational.of(range.low()))
              : ExactPolynomial.variable(i);
        });
  }

  private Rational weight() {
    Rational weight = words.rational();
    Flaw.unless(weight.sign() >= 0, "an inequality has a negative weight");
    return weight;
  }

  private void facts() {
    while (words.hasWord()) {
      Fact fact = known.fact(words.index());
      Rational weight = fact.sense == Fact.Sense.ZERO ? words.rational() : weight();
      isStrict |= fact.sense == Fact.Sense.BELOW_ZERO && weight.sign() > 0;
      sum.add(ExactPolynomial.of(fact.terms), weight);
    }
  }

  private void tangent(Epigraph function) {
    List<Rational> sigma = new ArrayList<>();
    while (words.hasWord()) {
      sigma.add(words.rational());
    }
    sum.add(
        ExactPolynomial.of(function.offset(sigma.stream().map(Rational::range).toList())),
        Rational.ONE);
    for (int k = 0; k < sigma.size(); k++) {
      sum.add(sigma.get(k), function.arguments().get(k));
    }
  }

  private void square(Rational weight, ExactPolynomial root) {
    sum.add(root.times(root), weight.negated());
  }
}
