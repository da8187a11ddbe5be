package org.cpra.verify.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cpra.verify.Term;

/**
 * A node as sign·c·Π baseᵃ, which it is wherever it has a value and no base is negative. A base is
 * a variable, or a node that is no product, quotient, power or multiple.
 */
final class Factors {
  private static final int MOST_VISITS = 100_000;

  /** By rising number of the base. */
  final Map<Integer, Rational> exponents = new TreeMap<>();

  Interval logFactor = Interval.of(0);
  int sign = 1;

  /** sign·c; empty if a number lies within a power. */
  Optional<Rational> factor = Optional.of(Rational.ONE);

  private final Problem problem;
  private final Deque<Visit> open = new ArrayDeque<>();

  /** It is plain if it lies within no power. */
  private record Visit(int i, Rational exponent, boolean isPlain) {}

  Factors(Problem problem, int node) {
    this.problem = problem;
    open.push(new Visit(node, Rational.ONE, true));
    for (int visits = 0; !open.isEmpty(); visits++) {
      Flaw.unless(visits < MOST_VISITS, "the monomial has too many factors");
      Visit next = open.pop();
      if (!problem.nodes.containsKey(next.i) || !opens(problem.node(next.i), next)) {
        exponents.merge(next.i, next.exponent, Rational::plus);
      }
    }
    Flaw.unless(exponents.values().stream().allMatch(a -> a.sign() != 0), "a base cancels");
  }

  private boolean opens(Node node, Visit at) {
    Elementary f = problem.calls.get(at.i);
    if (node.operation() == Node.Operation.QUOTIENT) {
      open.push(new Visit(node.first(), at.exponent, at.isPlain));
      open.push(new Visit(node.second(), at.exponent.negated(), at.isPlain));
      return true;
    }
    if (node.operation() == Node.Operation.POWER
        || (f != null && f.kind() == Elementary.Kind.POW)) {
      open.push(
          new Visit(
              node.first(),
              at.exponent.times(Rational.of(f == null ? node.second() : f.exponent())),
              false));
      return true;
    }
    double c = node.terms().size() == 1 ? node.terms().get(0).coefficient() : 0;
    if (c > 0 || (c < 0 && at.isPlain)) {
      sign *= c > 0 ? 1 : -1;
      Rational own = at.exponent.sign() > 0 ? Rational.of(c) : Rational.of(c).inverse();
      factor = factor.filter(known -> at.isPlain || c == 1).map(own::times);
      logFactor = logFactor.plus(at.exponent.range().times(Interval.of(Math.abs(c)).log()));
      IntStream.of(node.terms().get(0).i(), node.terms().get(0).j())
          .filter(i -> i != Term.ONE)
          .forEach(i -> open.push(new Visit(i, at.exponent, at.isPlain)));
      return true;
    }
    return false;
  }
}
