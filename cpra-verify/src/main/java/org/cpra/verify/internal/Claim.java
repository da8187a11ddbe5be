package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cpra.verify.Term;

/**
 * One part of a proof, once it has been checked.
 *
 * @param point empty if it has none
 */
public record Claim(double bound, long leaves, Optional<double[]> point, boolean isUnbounded) {
  /** Reads a claim about the quadratic problem, with its tree, and any point of the given one. */
  public static Claim check(Problem given, Problem quadratic, Words words, Crew crew) {
    Flaw.unless(words.line().equals("claim"), "a claim is missing");
    Flaw.unless(
        words.index() == quadratic.variables.size() && words.index() == quadratic.facts.size(),
        "it is about a problem of another size");
    double bound = words.end();
    Knowledge known = new Knowledge(quadratic);
    List<Term> beaten = new ArrayList<>(quadratic.objective);
    beaten.add(Term.of(-bound));
    known.add(new Fact(beaten, Fact.Sense.BELOW_ZERO));
    if (bound == Double.NEGATIVE_INFINITY) {
      known.refute();
    }
    long leaves = new Refutation(known, words, crew).check();
    Optional<double[]> point = vector(words, "point", given);
    boolean hasPath = words.takes("direction");
    if (hasPath) {
      List<Rational> direction = new ArrayList<>();
      while (words.hasWord()) {
        direction.add(words.rational());
      }
      double[] bend = vector(words, "bend", given).orElse(new double[direction.size()]);
      Flaw.unless(
          point.isPresent() && Asymptote.falls(given, point.get(), direction, bend),
          "the objective does not fall without end along the path");
    }
    return new Claim(bound, leaves, point, hasPath);
  }

  private static Optional<double[]> vector(Words words, String name, Problem given) {
    if (!words.takes(name)) {
      return Optional.empty();
    }
    double[] values = words.numbers();
    return values.length < given.stated() ? Optional.empty() : Optional.of(values);
  }
}
