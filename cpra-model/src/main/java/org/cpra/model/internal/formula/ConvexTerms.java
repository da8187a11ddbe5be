package org.cpra.model.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.Functions;
import org.cpra.core.certify.Directed;
import org.cpra.core.internal.curve.Curves;
import org.cpra.model.internal.Draft;

/**
 * Makes terms of V from convex terms of the objective. None of those is negative, so a weight that
 * is no double is rounded down, by one part in 1e16.
 */
record ConvexTerms(
    Draft draft, Algebra algebra, Expansion expansion, Lifting lifting, Graph graph) {
  // The units in the last place by which the logarithm of a weight gives way.
  private static final int GIVE = 6;

  /** An exponent in a sum of exponentials, and the words for its node and its shift in a proof. */
  private record Exponent(Polynomial value, String words) {}

  void addSquare(Fraction weight, Formula.Power node, Polynomial root) {
    Fraction scale = root.multiplier();
    Polynomial measure = algebra.times(scale, root);
    double w = 2 * weight.times(scale.times(scale).inverse()).range().low();
    double target = 0 - measure.constant();
    String start =
        start("squares", node, weight)
            + Notation.number(w)
            + " "
            + Notation.number(target)
            + " "
            + scale;
    add(
        Functions.squares(w, target),
        List.of(algebra.plus(measure, 1, Polynomial.of(target))),
        first -> start + " " + first);
  }

  /**
   * A multiple of an even power, for the quadratic part. If a coefficient would be no sum of
   * doubles, the weight is the next lower one that leaves none such.
   */
  Polynomial lowered(Fraction weight, Formula.Power node, Polynomial value) {
    Fraction scale = value.multiplier();
    if (!weight.isDivided() && scale.equals(Fraction.ONE)) {
      return algebra.times(weight, value);
    }
    Fraction lower = Fraction.of(weight.times(scale.inverse()).range().low()).times(scale);
    String step = start("drop", node, weight.minus(lower));
    draft.steps.add(text -> text.line(step.strip()));
    return algebra.times(lower, value);
  }

  void addExponential(Fraction weight, Formula.Call node) {
    double w = weight.range().low();
    String start = start("exponential", node, weight) + Notation.number(w);
    add(
        Functions.exponential(w),
        List.of(expansion.of(node.argument())),
        first -> start + " " + first);
  }

  /**
   * Returns the first exponent, from which the others are measured, and which belongs in the
   * quadratic part; nothing unless the argument is a sum of exponentials.
   */
  Optional<Polynomial> addLogSumExp(Fraction weight, Formula.Call node) {
    List<Exponent> exponents = exponents(node.argument());
    if (exponents.isEmpty()) {
      return Optional.empty();
    }
    Polynomial first = exponents.get(0).value;
    List<Exponent> others = exponents.subList(1, exponents.size());
    double w = weight.range().low();
    double beta = algebra.rounds ? 1 / w : Directed.divideUp(1, w);
    String start =
        start("logSumExp", node, weight)
            + Notation.number(w)
            + " "
            + Notation.number(beta)
            + " "
            + exponents.get(0).words;
    if (others.isEmpty()) {
      draft.steps.add(text -> text.line(start));
      return Optional.of(first);
    }
    algebra.hasRounded |= Directed.divideUp(1, w) != Directed.divideDown(1, w);
    add(
        Functions.logSumExp(others.size(), beta),
        others.stream()
            .map(other -> algebra.times(Fraction.of(w), algebra.minus(other.value, first)))
            .toList(),
        argument ->
            start
                + IntStream.range(0, others.size())
                    .mapToObj(k -> " \\\n" + others.get(k).words + " " + (argument + k))
                    .collect(Collectors.joining()));
    return Optional.of(first);
  }

  /** Constants come first; in version 1 each by itself. */
  private List<Exponent> exponents(Formula sum) {
    List<Exponent> exponents = new ArrayList<>();
    Fraction constant = Fraction.ZERO;
    for (Share<Fraction> term : expansion.terms(sum)) {
      if (term.formula() instanceof Formula.Constant number) {
        Fraction own = algebra.times(term.weight(), Fraction.of(number.value()));
        if (algebra.rounds && own.sign() > 0) {
          exponents.add(0, exponent(own, Polynomial.of(0), "one"));
        } else {
          constant = constant.plus(own);
        }
      } else if (term.weight().sign() > 0
          && term.formula() instanceof Formula.Call inner
          && inner.is(Curves.EXP)) {
        exponents.add(
            exponent(
                term.weight(),
                expansion.of(inner.argument()),
                Integer.toString(graph.number(inner))));
      } else {
        return List.of();
      }
    }
    if (constant.sign() > 0) {
      exponents.add(0, exponent(constant, Polynomial.of(0), "one"));
    }
    return constant.sign() < 0 ? List.of() : exponents;
  }

  private Exponent exponent(Fraction weight, Polynomial argument, String node) {
    double shift = StrictMath.log(weight.range().low());
    algebra.hasRounded |= shift != 0;
    shift -= algebra.rounds || shift == 0 ? 0 : GIVE * Math.ulp(shift);
    return new Exponent(
        algebra.plus(argument, 1, Polynomial.of(shift)), node + " " + Notation.number(shift));
  }

  private String start(String step, Formula node, Fraction weight) {
    return step + " " + graph.number(node) + " " + weight + " ";
  }

  private void add(
      CanonicalFunction function, List<Polynomial> measures, IntFunction<String> step) {
    draft.penalties.add(
        new Draft.ConvexTerm(
            function,
            measures.stream().map(measure -> lifting.fill(new Draft.Body(""), measure)).toList(),
            step));
  }
}
