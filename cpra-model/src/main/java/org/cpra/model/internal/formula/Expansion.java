package org.cpra.model.internal.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import org.cpra.core.UnsuitableProblemException;

/**
 * Turns formulas into polynomials. Sums are multiplied out only up to degree two; beyond that each
 * factor gets a variable, so that the formula keeps its shape and its digits.
 */
final class Expansion {
  // The square of x − a would lose twice as many digits as a has beyond this.
  private static final double FAR_OFFSET = 1e4;
  private static final int HIGHEST_DEGREE = 1000;

  /** The quotients so far, whose denominators are still to be checked. */
  final List<Division> divisions = new ArrayList<>();

  private final Lifting lifting;
  private final Object owner;
  private final IdentityHashMap<Formula, Integer> degrees = new IdentityHashMap<>();
  private final IdentityHashMap<Formula, Polynomial> flat = new IdentityHashMap<>();
  private final IdentityHashMap<Formula, Polynomial> nested = new IdentityHashMap<>();

  record Division(Formula.Quotient quotient, Polynomial bottom) {}

  Expansion(Lifting lifting, Object owner) {
    this.lifting = lifting;
    this.owner = owner;
  }

  static UnsuitableProblemException refusal(Formula term, String why) {
    return new UnsuitableProblemException(
        "the term " + Notation.of(term) + " has no canonical form: " + why);
  }

  /** A quotient or a function counts as a variable. */
  int degree(Formula formula) {
    Integer degree = degrees.get(formula);
    if (degree == null) {
      degree =
          formula instanceof Formula.Sum
              ? formula.flattened().stream()
                  .mapToInt(term -> degree(term.formula()))
                  .max()
                  .orElse(0)
              : formula instanceof Formula.Times product
                  ? degree(product.left()) + degree(product.right())
                  : formula instanceof Formula.Power power
                      ? power.exponent() * degree(power.base())
                      : formula instanceof Formula.Constant ? 0 : 1;
      degree = Math.min(degree, HIGHEST_DEGREE);
      degrees.put(formula, degree);
    }
    return degree;
  }

  Polynomial of(Formula formula) {
    return of(formula, true);
  }

  private Polynomial of(Formula formula, boolean isFlat) {
    IdentityHashMap<Formula, Polynomial> known = isFlat ? flat : nested;
    Polynomial polynomial = known.get(formula);
    if (polynomial == null) {
      polynomial = expand(formula, isFlat);
      if (polynomial.degree() > HIGHEST_DEGREE) {
        throw refusal(formula, "its degree is above " + HIGHEST_DEGREE);
      }
      known.put(formula, polynomial);
    }
    return polynomial;
  }

  private Polynomial expand(Formula formula, boolean isFlat) {
    if (formula instanceof Formula.Constant constant) {
      return Polynomial.of(constant.value(), List.of());
    }
    if (formula instanceof Formula.Unknown unknown) {
      if (!unknown.owner().equals(owner)) {
        throw new IllegalArgumentException(
            "the variable " + unknown.name() + " belongs to another model");
      }
      return Polynomial.variable(unknown.index());
    }
    if (formula instanceof Formula.Times product) {
      return degree(formula) <= 2
          ? centred(product.left()).times(centred(product.right()))
          : product(of(product.left(), false), of(product.right(), false));
    }
    if (formula instanceof Formula.Power power) {
      Polynomial base =
          isFlat && degree(formula) <= 2
              ? centred(power.base())
              : lifting.name(of(power.base(), false));
      return Collections.nCopies(power.exponent(), base).stream()
          .reduce(Polynomial::times)
          .orElseThrow();
    }
    if (formula instanceof Formula.Quotient quotient) {
      Polynomial bottom = of(quotient.bottom());
      divisions.add(new Division(quotient, bottom));
      return lifting.quotient(of(quotient.top()), bottom);
    }
    if (formula instanceof Formula.Call call) {
      return call(call);
    }
    Polynomial.Accumulator sum = new Polynomial.Accumulator();
    formula.flattened().forEach(term -> sum.add(term.weight(), of(term.formula(), isFlat)));
    return sum.build();
  }

  private Polynomial call(Formula.Call call) {
    return switch (call.name()) {
      case "sqrt" -> lifting.root(of(call.arguments().get(0)));
      case "abs" -> lifting.size(of(call.arguments().get(0)));
      case "exp", "log" ->
          throw refusal(
              call,
              "an exponential, or the logarithm of a sum of them, can only be a term of the objective, with a positive weight where that is minimized and a negative one where it is maximized");
      case "pow" ->
          throw refusal(
              call, "an exponent must be a whole or half number, up to " + Formula.HIGHEST_POWER);
      default ->
          throw refusal(
              call,
              "a model may have polynomials, quotients, sqrt and abs, and exp and log-sum-exp in its objective");
    };
  }

  /** A linear factor, which gets a variable if it is far from the origin. */
  private Polynomial centred(Formula factor) {
    Polynomial linear = of(factor);
    double slope =
        linear.withoutConstant().terms().values().stream().mapToDouble(Math::abs).max().orElse(0);
    return Math.abs(linear.constant()) > FAR_OFFSET * slope ? lifting.name(linear) : linear;
  }

  /** A power of one variable is multiplied into a polynomial in the same, as in Horner's form. */
  private Polynomial product(Polynomial left, Polynomial right) {
    boolean horner =
        Math.min(left.terms().size(), right.terms().size()) == 1
            && left.variables().size() == 1
            && left.variables().equals(right.variables());
    return horner ? left.times(right) : lifting.name(left).times(lifting.name(right));
  }
}
