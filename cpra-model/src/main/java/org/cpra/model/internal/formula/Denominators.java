package org.cpra.model.internal.formula;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Interval;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.model.internal.Draft;

/**
 * Shows that denominators keep one sign, so that z·q = p says the same as z = p/q. It goes by the
 * bounds, the linear constraints, and any constraint on the denominator itself. No bound rests on
 * it: the equation can only admit more points.
 */
final class Denominators {

  // Halvings of the box, each along one variable.
  private static final int DEEPEST = 12;
  private static final double PROPORTIONAL = 1e-12;

  private final List<Limited> constraints;
  private final Interval[] box;
  private final boolean isFeasible;

  /** lower ≤ body ≤ upper. */
  record Limited(Polynomial body, double lower, double upper) {}

  Denominators(List<Draft.Declaration> variables, List<Limited> constraints) {
    this.constraints = constraints;
    List<Row> rows = new ArrayList<>();
    for (Limited row : constraints.stream().filter(each -> each.body.degree() == 1).toList()) {
      for (int sign = -1; sign <= 1; sign += 2) {
        Row.Builder side = new Row.Builder();
        for (int i : row.body.variables()) {
          side.add(i, NONE, sign * row.body.at(List.of(i)));
        }
        double limit = sign > 0 ? row.upper : -row.lower;
        rows.add(side.build(rows.size(), Role.INEQUALITY, sign * row.body.constant(), limit));
      }
    }
    Box stated = Box.of(variables.size(), i -> variables.get(i).lower, i -> variables.get(i).upper);
    Box found =
        new Program(new Row.Builder().build(NONE, Role.PENALTY, 0, 0), rows, stated, new BitSet())
            .box();
    isFeasible = !found.isEmpty();
    box = new Interval[variables.size()];
    Arrays.setAll(box, i -> new Interval(found.lower(i), found.upper(i)));
  }

  /**
   * A denominator may touch zero where the numerator cannot, since the equation then rules that
   * point out.
   */
  void check(Expansion.Division division) {
    Formula.Quotient quotient = division.quotient();
    Set<Integer> used = new TreeSet<>();
    Interval range =
        range(quotient.bottom(), box, used, new IdentityHashMap<>())
            .and(parabolas(division.bottom()));
    for (int k = 0; k < constraints.size() && !range.excludesZero(); k++) {
      range = range.and(implied(constraints.get(k), division.bottom()));
    }
    boolean touches =
        (range.low() == 0) != (range.high() == 0)
            && range(quotient.top(), box, new TreeSet<>(), new IdentityHashMap<>()).excludesZero();
    int[] halved =
        used.stream()
            .filter(i -> Double.isFinite(box[i].high() - box[i].low()))
            .mapToInt(i -> i)
            .toArray();
    if (isFeasible
        && !range.excludesZero()
        && !touches
        && sign(quotient.bottom(), box, halved, 0) == 0) {
      throw Expansion.refusal(
          quotient,
          "its denominator may be zero or change its sign; keep it away from zero by bounds, or by a constraint on it");
    }
  }

  /** Zero unless the formula has one sign all over the box. */
  private static double sign(Formula formula, Interval[] within, int[] halved, int depth) {
    Interval range = range(formula, within, new TreeSet<>(), new IdentityHashMap<>());
    if (range.excludesZero() || depth == DEEPEST || halved.length == 0) {
      return range.excludesZero() ? Math.signum(range.low()) : 0;
    }
    int i = halved[depth % halved.length];
    Interval whole = within[i];
    double middle = whole.low() + (whole.high() - whole.low()) / 2;
    within[i] = new Interval(whole.low(), middle);
    double sign = sign(formula, within, halved, depth + 1);
    within[i] = new Interval(middle, whole.high());
    sign = sign != 0 && sign(formula, within, halved, depth + 1) == sign ? sign : 0;
    within[i] = whole;
    return sign;
  }

  private static Interval range(
      Formula formula,
      Interval[] within,
      Set<Integer> used,
      IdentityHashMap<Formula, Interval> known) {
    Interval range = known.get(formula);
    if (range == null) {
      range = compute(formula, within, used, part -> range(part, within, used, known));
      known.put(formula, range);
    }
    return range;
  }

  private static Interval compute(
      Formula formula, Interval[] within, Set<Integer> used, Function<Formula, Interval> parts) {
    if (formula instanceof Formula.Constant constant) {
      return Interval.of(constant.value());
    }
    if (formula instanceof Formula.Unknown unknown) {
      used.add(unknown.index());
      return within[unknown.index()];
    }
    if (formula instanceof Formula.Times product) {
      return parts.apply(product.left()).times(parts.apply(product.right()));
    }
    if (formula instanceof Formula.Quotient quotient) {
      Interval bottom = parts.apply(quotient.bottom());
      return bottom.excludesZero()
          ? parts.apply(quotient.top()).times(new Interval(1 / bottom.high(), 1 / bottom.low()))
          : Interval.ALL;
    }
    if (formula instanceof Formula.Power power) {
      Interval base = parts.apply(power.base());
      return power(power.exponent() % 2 == 0 ? base.abs() : base, power.exponent());
    }
    if (formula instanceof Formula.Call call && call.name().matches("exp|log")) {
      return Interval.of(Graph.value(call, unknown -> Double.NaN));
    }
    if (formula instanceof Formula.Call call) {
      return power(
          parts.apply(call.arguments().get(0)).abs(), call.name().equals("sqrt") ? 0.5 : 1);
    }
    return formula.flattened().stream()
        .map(term -> parts.apply(term.formula()).times(Interval.of(term.weight())))
        .reduce(Interval.of(0), Interval::plus);
  }

  private static Interval power(Interval base, double exponent) {
    return new Interval(Math.pow(base.low(), exponent), Math.pow(base.high(), exponent));
  }

  /** The exact range of a sum of parabolas, each in its own variable. */
  private Interval parabolas(Polynomial polynomial) {
    if (polynomial.terms().keySet().stream()
        .anyMatch(monomial -> monomial.size() > 2 || Set.copyOf(monomial).size() > 1)) {
      return Interval.ALL;
    }
    Interval sum = Interval.of(polynomial.constant());
    for (int i : polynomial.variables()) {
      double a = polynomial.at(List.of(i, i));
      double b = polynomial.at(List.of(i));
      sum =
          sum.plus(
              new Interval(
                  Directed.least(a, b, b, box[i].low(), box[i].high()),
                  -Directed.least(-a, -b, -b, box[i].low(), box[i].high())));
    }
    return sum;
  }

  /** What a constraint on a multiple of the polynomial says of it. */
  private static Interval implied(Limited row, Polynomial polynomial) {
    Set<List<Integer>> own = polynomial.withoutConstant().terms().keySet();
    if (own.isEmpty()
        || Math.abs(row.body.terms().size() - own.size()) > 1
        || !row.body.withoutConstant().terms().keySet().equals(own)) {
      return Interval.ALL;
    }
    DoubleSummaryStatistics ratios =
        own.stream()
            .mapToDouble(monomial -> polynomial.at(monomial) / row.body.at(monomial))
            .summaryStatistics();
    return ratios.getMax() - ratios.getMin() > PROPORTIONAL * Math.abs(ratios.getMax())
        ? Interval.ALL
        : new Interval(row.lower - row.body.constant(), row.upper - row.body.constant())
            .times(Interval.of(ratios.getMax()))
            .plus(Interval.of(polynomial.constant()));
  }
}
