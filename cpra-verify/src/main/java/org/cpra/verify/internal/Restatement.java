package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cpra.verify.Term;
import org.jspecify.annotations.Nullable;

/**
 * Follows the steps that turn a problem with nodes into a quadratic one. Each feasible point of the
 * first is then part of one of the second, whose objective is no higher.
 */
public final class Restatement {
  private final Problem given;
  private final Words words;
  private final Problem restated = new Problem();
  private final Identities identities;
  private final ConvexTerms terms;
  private final LinkSteps links;
  private final List<Interval> ranges = new ArrayList<>();
  // The node that a variable was taken for, and back.
  private final Map<Integer, Integer> taken = new HashMap<>();
  private final boolean isEmpty;
  private @Nullable Valuation anywhere;

  private Restatement(Problem given, Words words) {
    this.given = given;
    this.words = words;
    identities = new Identities(given);
    links = new LinkSteps(given, restated, identities, ranges, words);
    terms = new ConvexTerms(given, restated, identities, words);
    for (Variable variable : given.variables.subList(0, given.stated())) {
      restated.free(variable.whole());
      ranges.add(variable.within(Interval.ALL).range());
    }
    isEmpty = ranges.stream().anyMatch(range -> range.low() > range.high());
  }

  /** Reads the steps up to and with {@code minimize}. */
  public static Problem read(Problem given, Words words) {
    Restatement state = new Restatement(given, words);
    for (String step = words.line(); !step.equals("minimize"); step = words.line()) {
      state.take(step);
    }
    List<Term> objective = state.quadratic();
    state.identities.requireEqual(
        state.terms.rest, state.own(objective), "this is not the problem's objective");
    state.restated.objective.addAll(objective);
    return state.restated;
  }

  private void take(String step) {
    switch (step) {
      case "let" -> let(polynomial());
      case "take" -> takeNode(words.index());
      case "same" -> same(words.index(), polynomial());
      case "fact" -> fact(words.index());
      case "shares" -> add(links.shares(words.index()), Fact.Sense.ZERO);
      case "cancel" -> cancel(words.index(), words.index());
      case "logarithms" -> links.logarithms(words.index());
      case "multiple" -> multiple(words.index(), words.rational(), words.indexOrOne());
      case "defining" -> defining(words.index(), words.index());
      case "identity" -> add(new ExactPolynomial(), Fact.Sense.ZERO);
      case "bound" -> byRanges(Fact.Sense.AT_MOST_ZERO);
      case "value" -> byRanges(Fact.Sense.ZERO);
      default -> {
        if (LinkSteps.NAMES.contains(step)) {
          links.take(step);
        } else {
          terms.take(step);
        }
      }
    }
    while (ranges.size() < restated.variables.size()) {
      ranges.add(Interval.ALL);
    }
  }

  private ExactPolynomial polynomial() {
    ExactPolynomial polynomial = words.exactPolynomial();
    polynomial
        .terms
        .keySet()
        .forEach(
            monomial ->
                Flaw.unless(
                    monomial.length == 0 || monomial[0] < ranges.size(),
                    "there is no such variable"));
    return polynomial;
  }

  private List<Term> quadratic() {
    List<Term> polynomial = words.polynomial();
    polynomial.forEach(
        term ->
            Flaw.unless(Math.max(term.i(), term.j()) < ranges.size(), "there is no such variable"));
    return polynomial;
  }

  private ExactPolynomial own(List<Term> polynomial) {
    return identities.ofOwn(ExactPolynomial.of(polynomial));
  }

  private void let(ExactPolynomial value) {
    identities.define(restated.free(false), value);
    ranges.add(isEmpty ? Interval.ALL : value.range(ranges::get));
  }

  private void takeNode(int i) {
    Node.Operation operation = given.node(i).operation();
    taken.put(restated.variables.size(), i);
    identities.replace(i, ExactPolynomial.variable(restated.free(false)));
    if (operation == Node.Operation.EXP
        || operation == Node.Operation.LOG
        || (given.is(i, Node.Operation.CALL) && given.calls.containsKey(i))) {
      anywhere = anywhere == null ? new Valuation(given, new double[0], k -> 0) : anywhere;
      ranges.add(anywhere.range(i));
    } else if (operation == Node.Operation.SQRT || operation == Node.Operation.ABS) {
      ranges.add(Interval.ALL.abs());
    }
  }

  /** By an identity; or since a variable was taken for the same operation on equal operands. */
  private void same(int i, ExactPolynomial value) {
    Node node = given.node(i);
    String otherwise = "the node has another value";
    Integer twin =
        value.terms.size() == 1
                && value.terms.firstKey().length == 1
                && value.terms.containsValue(Rational.ONE)
            ? taken.get(value.terms.firstKey()[0])
            : null;
    if (twin != null
        && given.polynomial(i).isEmpty()
        && given.is(twin, node.operation())
        && (node.operation() != Node.Operation.CALL || given.call(i).equals(given.call(twin)))) {
      identities.requireEqual(
          identities.given(node.first()), identities.given(given.node(twin).first()), otherwise);
      if (node.operation() == Node.Operation.QUOTIENT) {
        identities.requireEqual(
            identities.given(node.second()),
            identities.given(given.node(twin).second()),
            otherwise);
      }
    } else {
      identities.requireEqual(identities.given(i), identities.ofOwn(value), otherwise);
    }
    identities.replace(i, value);
  }

  private void fact(int k) {
    Flaw.unless(k < given.facts.size(), "there is no such fact");
    Fact fact = given.facts.get(k);
    if (words.hasWord()) {
      Rational scale = words.rational();
      Flaw.unless(scale.sign() > 0, "a fact's scale is not positive");
      add(
          new ExactPolynomial().add(identities.ofGiven(ExactPolynomial.of(fact.terms)), scale),
          fact.sense);
    } else {

      Flaw.unless(
          fact.terms.stream().allMatch(term -> Math.max(term.i(), term.j()) < given.stated()),
          "a fact with nodes cannot stand as it is");
      restated.facts.add(fact);
    }
  }

  /** One of the facts that say what a quotient, a root or an absolute value is. */
  private void defining(int i, int k) {
    List<List<Term>> facts = given.facts(i);
    Flaw.unless(k < facts.size(), "the node has no such fact");
    add(
        identities.ofGiven(ExactPolynomial.of(facts.get(k))),
        k == 0 ? Fact.Sense.ZERO : Fact.Sense.AT_MOST_ZERO);
  }

  private ExactPolynomial equation(int i) {
    Flaw.unless(!given.facts(i).isEmpty(), "the node has no such fact");
    return identities.ofGiven(ExactPolynomial.of(given.facts(i).get(0)));
  }

  /** Its equation, times a number and perhaps a variable. */
  private void multiple(int i, Rational weight, int factor) {
    Flaw.unless(factor < ranges.size(), "there is no such variable");
    add(
        new ExactPolynomial()
            .add(
                factor == Term.ONE ? equation(i) : equation(i).times(identities.own(factor)),
                weight),
        Fact.Sense.ZERO);
  }

  /** The node equals a polynomial, but for multiples of so many equations of other nodes. */
  private void cancel(int i, int count) {
    given.node(i);
    ExactPolynomial rest = identities.given(i);
    for (int t = 0; t < count; t++) {
      rest.add(equation(words.index()), words.rational().negated());
    }
    ExactPolynomial value = polynomial();
    identities.requireEqual(rest, identities.ofOwn(value), "the node has another value");
    identities.replace(i, value);
  }

  /** Adds the rest of the line as a fact, which must be the known one in other words. */
  private void add(ExactPolynomial known, Fact.Sense sense) {
    List<Term> polynomial = quadratic();
    identities.requireEqual(known, own(polynomial), "the new fact is not the old one");
    restated.facts.add(new Fact(polynomial, sense));
  }

  /** Term by term; or value by value, in one whole variable that has two. */
  private void byRanges(Fact.Sense sense) {
    List<Term> polynomial = quadratic();
    ExactPolynomial exact = ExactPolynomial.of(polynomial);
    int i =
        exact.terms.isEmpty() || exact.terms.lastKey().length == 0
            ? Term.ONE
            : exact.terms.lastKey()[0];
    List<Interval> cases = List.of(i == Term.ONE ? Interval.ALL : ranges.get(i));
    if (i != Term.ONE
        && restated.variables.get(i).whole()
        && ranges.get(i).high() - ranges.get(i).low() == 1) {
      cases = List.of(Interval.of(ranges.get(i).low()), Interval.of(ranges.get(i).high()));
    }
    for (Interval own : isEmpty ? List.<Interval>of() : cases) {
      Interval values = exact.range(k -> k == i ? own : ranges.get(k));
      Flaw.unless(
          values.high() <= 0 && (sense != Fact.Sense.ZERO || values.low() >= 0),
          "the ranges do not show this fact");
    }
    restated.facts.add(new Fact(polynomial, sense));
  }
}
