package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cpra.verify.Term;

/**
 * A value along a path, for all large t: a polynomial in t, plus a rest that lies within a range
 * times t to an order. An open range stands for some unknown bound.
 *
 * @param isSteady whether the rest is one number for all t
 */
public record Asymptote(ExactPolynomial exact, double order, Interval rest, boolean isSteady) {
  private static final Interval ZERO = Interval.of(0);
  private static final Interval POSITIVE =
      new Interval(Double.MIN_NORMAL, Double.POSITIVE_INFINITY);
  // The order of a logarithm, and the least that a power may have, so that it stays above that.
  private static final double SLOW = 0x1p-500;
  private static final double LEAST_ORDER = 1e-9;

  private static final double NO_REST = Double.NEGATIVE_INFINITY;
  private static final Asymptote UNKNOWN = rest(Double.POSITIVE_INFINITY, Interval.ALL, false);

  /**
   * Whether the objective tends to −∞ along origin + t·direction + t²·bend, while each fact and
   * each range either holds for all large whole t, or keeps the value that it has at the origin.
   */
  public static boolean falls(
      Problem problem, double[] origin, List<Rational> direction, double[] bend) {
    List<Asymptote> values = new ArrayList<>();
    try {
      Map<Integer, Epigraph> functions = problem.functions();
      for (int i = 0; i < problem.variables.size(); i++) {
        if (problem.nodes.containsKey(i)) {
          values.add(of(problem, i, values));
          continue;
        }
        Epigraph function = functions.get(i);
        if (function != null) {
          values.add(of(function, function.arguments().stream().map(values::get).toList()));
          continue;
        }
        Variable variable = problem.variables.get(i);
        Flaw.unless(
            i < Math.min(origin.length, Math.min(direction.size(), bend.length)),
            "the path is too short");
        double trend = bend[i] != 0 ? bend[i] : direction.get(i).sign();
        Flaw.unless(
            (trend == 0
                    || Double.isInfinite(
                        trend > 0 ? variable.range().high() : variable.range().low()))
                && (!variable.whole() || (direction.get(i).isWhole() && bend[i] % 1 == 0)),
            "the path leaves a range");
        values.add(
            exactly(
                ExactPolynomial.of(List.of(Term.of(origin[i]), new Term(bend[i], 0, 0)))
                    .add(direction.get(i), 0)));
      }
    } catch (Flaw outside) {
      return false;
    }
    Asymptote objective = of(problem.objective, values).lead();
    return objective.order > 0
        && objective.rest.high() < 0
        && problem.facts.stream().allMatch(fact -> of(fact.terms, values).meets(fact));
  }

  private boolean meets(Fact fact) {
    return isConstant() || (fact.sense != Fact.Sense.ZERO && lead().rest.high() <= 0);
  }

  private static Asymptote exactly(ExactPolynomial polynomial) {
    return new Asymptote(polynomial, NO_REST, ZERO, true);
  }

  private static Asymptote number(Rational value) {
    return exactly(ExactPolynomial.of(value));
  }

  private static Asymptote rest(double order, Interval range, boolean isSteady) {
    return range.reach() == 0
        ? number(Rational.ZERO)
        : new Asymptote(new ExactPolynomial(), order, range, isSteady);
  }

  private static Asymptote of(List<Term> terms, List<Asymptote> values) {
    Asymptote sum = number(Rational.ZERO);
    for (Term term : terms) {
      Asymptote product = number(Rational.of(term.coefficient()));
      product = term.i() == Term.ONE ? product : product.times(values.get(term.i()));
      sum = sum.plus(term.j() == Term.ONE ? product : product.times(values.get(term.j())));
    }
    return sum;
  }

  private static Asymptote of(Problem problem, int i, List<Asymptote> values) {
    Node node = problem.node(i);
    if (node.operation() == Node.Operation.POLYNOMIAL) {
      return of(node.terms(), values);
    }
    Asymptote first = values.get(node.first());
    return switch (node.operation()) {
      case POWER -> first.pow(node.second());
      case QUOTIENT -> first.times(values.get(node.second()).inverse());
      case SQRT -> first.sqrt();
      case ABS -> first.abs();
      case EXP -> first.exp();
      case CALL -> first.call(problem.call(i));
      default ->
          problem.exponentials(node.first()).isEmpty() || first.isConstant()
              ? first.call(problem.call(i))
              : logSum(
                  problem.exponentials(node.first()).keySet().stream()
                      .map(
                          k ->
                              k == Term.ONE
                                  ? number(Rational.ZERO)
                                  : values.get(problem.node(k).first()))
                      .toList());
    };
  }

  private static Asymptote of(Epigraph function, List<Asymptote> xi) {
    Asymptote half = number(Rational.of(function.parameters().get(0) / 2));
    Asymptote less =
        number(Rational.of(-function.parameters().get(function.parameters().size() - 1)));
    return switch (function.kind()) {
      case SQUARES -> xi.get(0).plus(less).pow(2).times(half);
      case RANGES -> xi.get(0).sqrt().plus(less).pow(2).times(half);
      case EXPONENTIAL -> xi.get(0).exp().times(half.plus(half));
      case LOG_SUM_EXP ->
          logSum(Stream.concat(Stream.of(number(Rational.ZERO)), xi.stream()).toList());
    };
  }

  /** A logarithm of a sum of exponentials stays near its largest exponent. */
  private static Asymptote logSum(List<Asymptote> exponents) {
    Flaw.unless(!exponents.isEmpty(), "a logarithm may have no value");
    return exponents.stream()
        .filter(
            most ->
                exponents.stream().allMatch(other -> other.plus(most.negated()).isBoundedAbove()))
        .findFirst()
        .map(most -> most.plus(rest(0, Interval.ALL, false)))
        .orElse(UNKNOWN);
  }

  private boolean isBoundedAbove() {
    return lead().order <= 0 || lead().rest.high() <= 0;
  }

  private boolean isConstant() {
    return isSteady && (exact.terms.isEmpty() || exact.terms.lastKey().length == 0);
  }

  /** The same as a rest alone. */
  private Asymptote lead() {
    Asymptote lead = rest(order, rest, isSteady);
    for (Map.Entry<int[], Rational> term : exact.terms.entrySet()) {
      lead =
          lead.plus(rest(term.getKey().length, term.getValue().range(), term.getKey().length == 0));
    }
    return lead;
  }

  /** A rest of a lower order ends up smaller than any share of the other. */
  private Asymptote plus(Asymptote other) {
    Asymptote high = order < other.order ? other : this;
    Interval sum =
        order == other.order || Math.min(order, other.order) == NO_REST
            ? rest.plus(other.rest)
            : new Interval(Math.nextDown(high.rest.low()), Math.nextUp(high.rest.high()));
    return new Asymptote(exact.plus(other.exact, 1), high.order, sum, isSteady && other.isSteady);
  }

  private Asymptote negated() {
    return times(number(Rational.ONE.negated()));
  }

  private Asymptote times(Asymptote other) {
    Asymptote product = exactly(exact.times(other.exact));
    product =
        other.order == NO_REST ? product : product.plus(exactly(exact).lead().timesRest(other));
    return order == NO_REST ? product : product.plus(other.lead().timesRest(this));
  }

  private Asymptote pow(int exponent) {
    return Collections.nCopies(exponent, this).stream().reduce(Asymptote::times).orElseThrow();
  }

  private Asymptote timesRest(Asymptote other) {
    if (Interval.lost(order, other.order, order + other.order) != 0
        && Double.isFinite(order + other.order)) {
      return UNKNOWN;
    }
    return rest(order + other.order, rest.times(other.rest), isSteady && other.isSteady);
  }

  private Asymptote inverse() {
    Asymptote lead = lead();
    if (lead.rest.high() < 0) {
      return negated().inverse().negated();
    }
    Flaw.unless(lead.rest.low() > 0 && Double.isFinite(lead.order), "a divisor may be zero");
    return isConstant() && order == NO_REST
        ? number(exact.terms.lastEntry().getValue().inverse())
        : rest(-lead.order, Interval.of(1).over(lead.rest), isConstant());
  }

  private static double root(double order) {
    Flaw.unless(order == 0 || Math.abs(order) >= LEAST_ORDER, "a root's order is too low");
    return order;
  }

  private Asymptote sqrt() {
    Asymptote lead = lead();
    Flaw.unless(isConstant() || lead.rest.low() >= 0, "a root may have no value");
    return rest(root(lead.order / 2), lead.rest.sqrt(), isConstant());
  }

  private Asymptote abs() {
    Asymptote lead = lead();
    if (lead.rest.low() >= 0 || lead.rest.high() <= 0) {
      return lead.rest.low() >= 0 ? this : negated();
    }
    return rest(lead.order, lead.rest.abs(), isConstant());
  }

  private Asymptote exp() {
    if (isConstant()) {
      return rest(0, lead().rest.exp(), true);
    }
    return isBoundedAbove()
        ? rest(0, Interval.ALL.abs(), false)
        : lead().rest.low() > 0 && lead().order >= LEAST_ORDER
            ? rest(Double.POSITIVE_INFINITY, POSITIVE, false)
            : UNKNOWN;
  }

  /** Of a number; of what grows without end; or of anything, if the function is bounded. */
  private Asymptote call(Elementary f) {
    Asymptote lead = lead();
    if (isConstant()) {
      Flaw.unless(
          f.clip(lead.rest).equals(lead.rest) && !f.isUndefinedOn(Interval.of(lead.rest.low())),
          "a function may have no value");
      return rest(0, Tilt.range(f, lead.rest), true);
    }
    boolean grows = lead.rest.low() > 0 && lead.order >= LEAST_ORDER;
    double order = lead.order * f.exponent();
    return switch (f.kind()) {
      case SIN, COS, ATAN, TANH -> rest(0, new Interval(-2, 2), false);
      case SINH, COSH -> grows ? exp() : UNKNOWN;
      case POW -> {
        Flaw.unless(
            lead.rest.low() > 0 && Math.fma(lead.order, f.exponent(), -order) == 0,
            "a power's order is not known");
        yield rest(root(order), Tilt.range(f, lead.rest), false);
      }
      default -> {
        Flaw.unless(
            grows && f.kind() == Elementary.Kind.LOG && lead.order < Double.POSITIVE_INFINITY,
            "a function may have no value");
        yield rest(SLOW, POSITIVE, false);
      }
    };
  }
}
