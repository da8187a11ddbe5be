package org.cpra.global.internal.cuts;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.SplitLemma;
import org.cpra.global.internal.bound.SplitLemma.Case;
import org.cpra.global.internal.cuts.Knapsack.Item;
import org.cpra.global.internal.simplex.SparseVector;

/**
 * Divides a knapsack by a number and rounds it (Nemhauser and Wolsey, Math. Program. 46, 1990),
 * with Marchand and Wolsey's search for the divisor and the ends. On a row of the tableau that
 * gives Gomory's cut, and on a cover a lifted cover inequality.
 */
final class MixedIntegerRounding {
  // The divided right-hand side must be this far from a whole number, and no larger than that.
  private static final double FRACTION = 0.01;
  private static final double LARGEST = 1e9;
  // A divided coefficient this near a whole number is one.
  private static final double WHOLE = 1e-9;
  private static final double INSIDE = 1e-6;
  private static final int DIVISORS = 8;
  private static final int HALVINGS = 3;
  private static final int COMPLEMENTS = 12;
  private static final double LEAST_EFFICACY = 1e-4;
  // The fraction is rounded up to a multiple of this, so that short data stays exact.
  private static final double GRID = 0x1p-32;

  /** The terms looked at so far. */
  double work;

  private final Knapsack knapsack;
  private final LinearRows rows;
  private final SplitLemma.Deriver deriver;
  // Of the continuous terms that stay in the cut: their sum at the point, and their squared norm.
  private double continuous;
  private double continuousNorm;

  MixedIntegerRounding(LinearRows rows) {
    this.rows = rows;
    knapsack = new Knapsack(rows);
    deriver = new SplitLemma.Deriver(rows.frame);
  }

  /** The best violated cut that it finds for that sum of rows, times the sign. */
  Optional<SplitLemma> round(SparseVector multiples, int sign) {
    if (!load(multiples, sign)) {
      return Optional.empty();
    }
    List<Item> inside =
        knapsack.whole.stream()
            .filter(term -> !term.isRow && Math.abs(term.value) > INSIDE)
            .toList();
    DoubleStream sizes =
        inside.stream().mapToDouble(term -> Math.abs(term.coefficient)).distinct().limit(DIVISORS);
    double beyondAll =
        1 + knapsack.whole.stream().mapToDouble(term -> Math.abs(term.coefficient)).max().orElse(0);
    double first =
        best(DoubleStream.concat(sizes, DoubleStream.of(1, beyondAll, periodOfOpen())).toArray());
    double divisor =
        best(IntStream.rangeClosed(0, HALVINGS).mapToDouble(k -> Math.scalb(first, -k)).toArray());
    double most = efficacy(divisor);
    for (Item term : inside.subList(0, most > 0 ? Math.min(COMPLEMENTS, inside.size()) : 0)) {
      if (Double.isFinite(term.range)) {
        knapsack.complement(term);
        double other = efficacy(divisor);
        if (other <= most) {
          knapsack.complement(term);
        }
        most = Math.max(most, other);
      }
    }
    return most > LEAST_EFFICACY ? derive(divisor) : Optional.empty();
  }

  /**
   * Takes the terms that are nearest to their upper ends until they exceed the right-hand side
   * (Crowder, Johnson and Padberg, Oper. Res. 31, 1983), and divides by one of their weights.
   */
  Optional<SplitLemma> cover(SparseVector multiples, int sign) {
    if (!load(multiples, sign)) {
      return Optional.empty();
    }
    List<Item> items =
        new ArrayList<>(
            knapsack.whole.stream().filter(term -> Double.isFinite(term.range)).toList());
    items.stream().filter(term -> term.coefficient < 0).forEach(knapsack::complement);
    items.removeIf(term -> term.value < INSIDE);
    items.sort(Comparator.comparingDouble(term -> (term.range - term.value) / term.coefficient));
    int size = 0;
    while (size < items.size() && knapsack.side > -WHOLE) {
      knapsack.complement(items.get(size++));
    }
    double[] weights =
        items.stream()
            .limit(size)
            .map(term -> -term.coefficient)
            .distinct()
            .sorted(Comparator.reverseOrder())
            .limit(DIVISORS)
            .mapToDouble(value -> value)
            .toArray();
    return knapsack.side < 0 && size > 0 && efficacy(best(weights)) > LEAST_EFFICACY
        ? derive(best(weights))
        : Optional.empty();
  }

  /** The divisor that rounds no variable with an open range, which no branch could then escape. */
  private double periodOfOpen() {
    long period = 0;
    for (Item term : knapsack.whole) {
      boolean counts =
          !term.isRow && Double.isInfinite(term.range) && Math.abs(term.coefficient) < LARGEST;
      period = ArithmeticUtils.gcd(period, counts ? Math.round(term.coefficient) : 0);
    }
    return Math.max(1, period);
  }

  private boolean load(SparseVector multiples, int sign) {
    boolean isLoaded = knapsack.load(multiples, sign);
    work += 10.0 * knapsack.size();
    continuous = 0;
    continuousNorm = 0;
    for (Item term : knapsack.continuous) {
      if (term.coefficient < 0) {
        continuous += term.coefficient * term.value;
        continuousNorm += term.isRow ? 0 : term.coefficient * term.coefficient;
      }
    }
    return isLoaded;
  }

  private double best(double[] divisors) {
    double best = divisors[0];
    double most = 0;
    for (double divisor : divisors) {
      double own = efficacy(divisor);
      best = own > most + WHOLE ? divisor : best;
      most = Math.max(most, own);
    }
    return best;
  }

  /** The cut's violation over its norm. */
  private double efficacy(double divisor) {
    double below = Math.floor(knapsack.side / divisor);
    double fraction = knapsack.side / divisor - below;
    if (!(fraction > FRACTION && fraction < 1 - FRACTION && Math.abs(below) < LARGEST)) {
      return 0;
    }
    double share = 1 / (divisor * (1 - fraction));
    double violation = share * continuous - below;
    double norm = share * share * continuousNorm;
    for (Item term : knapsack.whole) {
      double coefficient = rounded(term.coefficient / divisor, fraction);
      if (term.isFree && Math.abs(coefficient - term.coefficient / divisor) > WHOLE) {
        return 0;
      }
      violation += coefficient * term.value;
      norm += coefficient * coefficient;
    }
    work += knapsack.whole.size();
    return violation / Math.sqrt(Math.max(norm, WHOLE));
  }

  private static double rounded(double coefficient, double fraction) {
    double floor = Math.floor(coefficient + WHOLE);
    return floor + Math.max(0, coefficient - floor - fraction) / (1 - fraction);
  }

  /**
   * The split is on the coefficients rounded at the fraction. Below it the cut is weaker than the
   * side; above, it is a sum of the side and the knapsack.
   */
  private Optional<SplitLemma> derive(double divisor) {
    double below = Math.floor(knapsack.side / divisor);
    double fraction = GRID * Math.ceil((knapsack.side / divisor - below) / GRID);
    Row.Builder cut = new Row.Builder();
    Row.Builder form = new Row.Builder();
    Map<Row, Double> first = new LinkedHashMap<>();
    Map<Row, Double> second = new LinkedHashMap<>();
    for (List<Item> terms : List.of(knapsack.whole, knapsack.continuous)) {
      for (Item term : terms) {
        double a = term.coefficient / divisor;
        double c = terms == knapsack.whole ? rounded(a, fraction) : Math.min(0, a) / (1 - fraction);
        double d = terms == knapsack.whole ? Math.ceil(c) : 0;
        add(term, c, cut);
        below -= add(term, d, form);
        if (term.isRow) {
          first.put(rows.row(term.index), d - c);
          second.put(rows.row(term.index), c < d ? 0 : Math.max(0, term.coefficient - divisor * d));
        }
      }
    }
    knapsack.equations.forEach(term -> second.put(rows.row(term.index), term.coefficient));
    work += 30.0 * knapsack.size();
    return deriver.derive(
        cut.build(NONE, Role.INEQUALITY, 0, 0),
        form.build(NONE, Role.INEQUALITY, 0, 0),
        below,
        List.of(sum(1, 1, first), sum(divisor * (1 - fraction), divisor * fraction, second)));
  }

  /** Adds a multiple of a term's part in x, and returns that of its constant. */
  private double add(Item term, double factor, Row.Builder sum) {
    if (factor == 0) {
      return 0;
    }
    if (!term.isRow) {
      sum.add(term.index, NONE, factor * term.sign);
      return -factor * term.sign * term.end;
    }
    Row row = rows.row(term.index);
    for (int t = 0; t < row.size(); t++) {
      sum.add(row.first(t), NONE, -factor * row.value(t));
    }
    return factor * rows.side(term.index);
  }

  private static Case sum(double weight, double split, Map<Row, Double> multiples) {
    multiples.values().removeIf(multiple -> multiple == 0);
    return new Case(
        weight,
        split,
        List.copyOf(multiples.keySet()),
        multiples.values().stream().mapToDouble(value -> value).toArray());
  }
}
