package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cpra.verify.Term;

/**
 * The steps that take a multiple of a node out of the objective, and put a function's value, which
 * is no larger, in its place.
 */
final class ConvexTerms {
  private static final String OTHER_ARGUMENT = "the function has another argument";

  /** What is left of the objective, in ranks. */
  final ExactPolynomial rest;

  private final Problem given;
  private final Problem restated;
  private final Identities identities;
  private final Words words;

  ConvexTerms(Problem given, Problem restated, Identities identities, Words words) {
    this.given = given;
    this.restated = restated;
    this.identities = identities;
    this.words = words;
    rest = identities.ofGiven(ExactPolynomial.of(given.objective));
  }

  void take(String step) {
    if (!List.of("drop", "squares", "exponential", "logSumExp").contains(step)) {
      throw words.unknown(step);
    }
    int i = words.index();
    Node node = given.node(i);
    Rational weight = words.rational();
    rest.add(identities.given(i), weight.negated());
    switch (step) {
      case "drop" ->
          Flaw.unless(isEvenPower(node) && weight.sign() >= 0, "what is dropped may be negative");
      case "squares" -> squares(node, weight, words.number(), words.number(), words.rational());
      case "exponential" ->
          exponential(node, within(words.number(), Rational.ONE, weight), argument());
      default ->
          logSumExp(node, weight, within(words.number(), Rational.ONE, weight), words.number());
    }
  }

  private static boolean isEvenPower(Node node) {
    return node.operation() == Node.Operation.POWER && node.second() % 2 == 0;
  }

  /** A function's weight, whose product with the factor must be at most the node's. */
  private static double within(double w, Rational factor, Rational weight) {
    Flaw.unless(
        w > 0 && Rational.of(w).times(factor).compareTo(weight) <= 0,
        "the function's weight is too large");
    return w;
  }

  private int argument() {
    int i = words.index();
    Flaw.unless(i < restated.variables.size(), "there is no such variable");
    return i;
  }

  private void squares(Node node, Rational weight, double w, double target, Rational scale) {
    Flaw.unless(isEvenPower(node), "the node is no even power");
    within(w, scale.times(scale).times(Rational.of(0.5)), weight);
    int argument = argument();
    int[] root = new int[node.second() / 2];
    Arrays.fill(root, node.first());
    identities.requireEqual(
        identities.ofGiven(ExactPolynomial.of(scale, root)),
        identities.own(argument).add(Rational.of(-target)),
        OTHER_ARGUMENT);
    add(Epigraph.Kind.SQUARES, List.of(w, target), List.of(argument));
  }

  private void exponential(Node node, double w, int argument) {
    Flaw.unless(node.operation() == Node.Operation.EXP, "the node is no exponential");
    identities.requireEqual(
        identities.given(node.first()), identities.own(argument), OTHER_ARGUMENT);
    add(Epigraph.Kind.EXPONENTIAL, List.of(w), List.of(argument));
  }

  /** It is at least its first exponent, plus a function that falls as β rises. */
  private void logSumExp(Node node, Rational weight, double w, double beta) {
    Flaw.unless(node.operation() == Node.Operation.LOG, "the node is no logarithm");
    Flaw.unless(
        Rational.of(w).times(Rational.of(beta)).compareTo(Rational.ONE) >= 0,
        "the function's weight is too large");
    Map<Integer, Rational> unused = new HashMap<>(given.exponentials(node.first()));
    ExactPolynomial first = exponent(unused);
    rest.add(first, weight);
    List<Integer> arguments = new ArrayList<>();
    while (words.hasWord()) {
      ExactPolynomial measure = new ExactPolynomial().plus(exponent(unused).plus(first, -1), w);
      arguments.add(argument());
      identities.requireEqual(
          measure, identities.own(arguments.get(arguments.size() - 1)), OTHER_ARGUMENT);
    }
    if (!arguments.isEmpty()) {
      add(Epigraph.Kind.LOG_SUM_EXP, List.of(beta), arguments);
    }
  }

  /** That of the next term, with a number that is at most the logarithm of its weight. */
  private ExactPolynomial exponent(Map<Integer, Rational> unused) {
    int i = words.indexOrOne();
    double shift = words.number();
    Rational weight = unused.remove(i);
    Flaw.unless(weight != null && shift <= weight.range().log().low(), "the sum has no such term");
    return (i == Term.ONE ? new ExactPolynomial() : identities.given(given.node(i).first()))
        .add(Rational.of(shift));
  }

  private void add(Epigraph.Kind kind, List<Double> parameters, List<Integer> arguments) {
    int value = restated.free(false);
    restated.epigraphs.add(new Epigraph(kind, parameters, arguments, value));
    restated.objective.add(Term.of(1, value));
  }
}
