package org.cpra.model.internal.formula;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.internal.program.Interval;
import org.cpra.io.text.Limits;
import org.cpra.model.internal.Draft;

/**
 * Further variables, each defined by a quadratic equation, which bring any polynomial down to
 * degree two (Shor, Soviet J. Comput. Syst. Sci. 25, 1987). Nothing is approximated, and their
 * bounds follow from the user's.
 */
final class Lifting {
  // Beyond this many monomials, their identities would outnumber all else.
  private static final int MOST_FOR_IDENTITIES = 20;

  // A longer monomial is only cut in two, as its other divisors are too many.
  private static final int MOST_FOR_RUNS = 12;

  // With fewer powers of one variable, little can cancel.
  private static final int LEAST_POWERS = 4;

  private final Draft draft;
  private final Map<List<Integer>, Integer> monomials = new LinkedHashMap<>();
  private final Map<List<Integer>, List<Integer>> splits = new HashMap<>();
  private final Map<List<Object>, Integer> named = new HashMap<>();

  Lifting(Draft draft) {
    this.draft = draft;
  }

  /** A single term that equals the polynomial. */
  Polynomial name(Polynomial value) {
    return value.terms().size() <= 1
        ? value
        : bounded(define(List.of(value), z -> z.plus(-1, value), value::at), value);
  }

  /**
   * Gives a variable the range of its value. The relaxations need it stated, to have an interior;
   * and so it is a fact of stored proofs, which any other rule for it would break.
   */
  private Polynomial bounded(Polynomial z, Polynomial value) {
    Interval sum = Interval.of(0);
    for (Map.Entry<List<Integer>, Double> term : value.terms().entrySet()) {
      Interval product = Interval.of(term.getValue());
      List<Integer> monomial = term.getKey();
      for (int t = 0; t < monomial.size(); t++) {
        Interval x = draft.variables.get(monomial.get(t)).range();
        boolean isSquare = t + 1 < monomial.size() && monomial.get(t + 1).equals(monomial.get(t));
        product = product.times(isSquare ? x.abs().times(x.abs()) : x);
        t += isSquare ? 1 : 0;
      }
      sum = sum.plus(product);
    }
    if (sum.low() <= sum.high() && sum.abs().high() < Limits.MAGNITUDE) {
      draft.variables.get(z.variables().iterator().next()).lower = sum.low();
      draft.variables.get(z.variables().iterator().next()).upper = sum.high();
    }
    return z;
  }

  /** z with z·bottom = top. */
  Polynomial quotient(Polynomial top, Polynomial bottom) {
    Polynomial divisor = bottom.degree() > 1 ? name(bottom) : bottom;
    return define(
        List.of(top, bottom), z -> z.times(divisor).plus(-1, top), x -> top.at(x) / bottom.at(x));
  }

  /** z ≥ 0 with z² = the argument. */
  Polynomial root(Polynomial argument) {
    return notNegative(
        define(
            List.of("sqrt", argument),
            z -> z.times(z).plus(-1, argument),
            x -> Math.sqrt(argument.at(x))));
  }

  /** z with (z − argument)(z + argument) = 0, and neither factor negative. */
  Polynomial size(Polynomial argument) {
    Polynomial u = name(argument);
    int before = draft.variables.size();
    Polynomial size =
        define(List.of("abs", u), z -> z.times(z).plus(-1, u.times(u)), x -> Math.abs(u.at(x)));
    for (int side = -1; side <= 1 && draft.variables.size() > before; side += 2) {
      require(size.plus(side, u), Double.POSITIVE_INFINITY);
    }
    return notNegative(size);
  }

  private Polynomial notNegative(Polynomial z) {
    z.variables().forEach(i -> draft.variables.get(i).lower = 0);
    return z;
  }

  private Polynomial define(
      List<Object> key, UnaryOperator<Polynomial> equation, ToDoubleFunction<double[]> value) {
    Integer known = named.get(key);
    int index = known == null ? draft.addFurther(value) : known;
    if (known == null) {
      named.put(key, index);
      require(equation.apply(Polynomial.variable(index)), 0);
    }
    return Polynomial.variable(index);
  }

  /** 0 ≤ polynomial ≤ upper. */
  private void require(Polynomial polynomial, double upper) {
    Draft.Body row = new Draft.Body("");
    row.lower = 0;
    row.upper = upper;
    draft.definitions.add(fill(row, polynomial));
  }

  /**
   * Writes a polynomial into a row. Its squares are split first, so that other monomials can use
   * their halves.
   */
  Draft.Body fill(Draft.Body row, Polynomial given) {
    Polynomial polynomial = centred(given);
    polynomial.terms().keySet().stream()
        .filter(monomial -> monomial.size() > 2)
        .map(this::reduced)
        .sorted(
            Comparator.<List<Integer>, Boolean>comparing(monomial -> half(monomial).isEmpty())
                .thenComparing(List::size))
        .forEach(this::split);
    for (Map.Entry<List<Integer>, Double> term : polynomial.terms().entrySet()) {
      double coefficient = term.getValue();
      if (!Double.isFinite(coefficient)) {
        throw new UnsuitableProblemException("a coefficient comes to " + coefficient);
      }
      List<Integer> factors = split(reduced(term.getKey()));
      if (factors.isEmpty()) {
        row.constant += coefficient;
      } else {
        row.add(factors.get(0), factors.size() > 1 ? factors.get(1) : NONE, coefficient);
      }
    }
    return row;
  }

  /**
   * Away from the origin, the terms of a polynomial in one variable cancel to almost nothing. So it
   * is expanded about the middle of that variable's range.
   */
  private Polynomial centred(Polynomial polynomial) {
    Map<Integer, Integer> powers = new TreeMap<>();
    for (List<Integer> monomial : polynomial.terms().keySet()) {
      if (monomial.size() > 1 && Set.copyOf(monomial).size() == 1) {
        powers.merge(monomial.get(0), 1, Integer::sum);
      }
    }
    Polynomial result = polynomial;
    for (Map.Entry<Integer, Integer> entry : powers.entrySet()) {
      Draft.Declaration x = draft.variables.get(entry.getKey());
      double unit = Math.scalb(1.0, Math.getExponent(x.upper - x.lower) - 2);
      double centre = unit * Math.rint((x.lower + x.upper) / 2 / unit);
      if (entry.getValue() >= LEAST_POWERS
          && Math.abs(centre) > unit
          && Double.isFinite(centre)
          && !x.isBit()
          && polynomial.degree() <= MOST_FOR_RUNS) {
        Polynomial shifted =
            name(Polynomial.variable(x.index).plus(-centre, Polynomial.of(1, List.of())));
        result = result.about(x.index, centre, shifted.variables().iterator().next());
      }
    }
    return result;
  }

  /** A bit is its own square. */
  private List<Integer> reduced(List<Integer> monomial) {
    List<Integer> reduced = new ArrayList<>();
    for (int i : monomial) {
      boolean isRepeat =
          monomial.size() > 2 && draft.variables.get(i).isBit() && reduced.contains(i);
      if (!isRepeat) {
        reduced.add(i);
      }
    }
    return reduced;
  }

  private static Optional<List<Integer>> half(List<Integer> monomial) {
    List<Integer> half =
        IntStream.range(0, monomial.size() / 2).mapToObj(t -> monomial.get(2 * t)).toList();
    return Optional.of(half).filter(root -> Polynomial.times(root, root).equals(monomial));
  }

  /**
   * At most two variables whose product is the monomial: a square if it is one, and else with as
   * few new ones as can be.
   */
  private List<Integer> split(List<Integer> monomial) {
    if (monomial.size() <= 2) {
      return monomial;
    }
    List<Integer> factors = splits.get(monomial);
    if (factors == null) {
      List<Integer> first = half(monomial).orElseGet(() -> bestDivisor(monomial));
      factors =
          Polynomial.times(
              List.of(variableFor(first)), List.of(variableFor(without(monomial, first))));
      splits.put(monomial, factors);
    }
    return factors;
  }

  private List<Integer> bestDivisor(List<Integer> monomial) {
    List<List<Integer>> runs = new ArrayList<>();
    for (int from = 0; from < monomial.size(); from++) {
      for (int to = from + 1; to <= monomial.size(); to++) {
        runs.addAll(
            to - from < monomial.size() && (from == 0 || monomial.size() <= MOST_FOR_RUNS)
                ? List.of(monomial.subList(from, to))
                : List.of());
      }
    }
    return Collections.min(
        runs,
        Comparator.<List<Integer>>comparingInt(run -> cost(run) + cost(without(monomial, run)))
            .thenComparingInt(run -> half(run).isPresent() ? 0 : 1));
  }

  /** It grows so fast with the degree that a balanced split wins. */
  private int cost(List<Integer> monomial) {
    return monomial.size() == 1 || monomials.containsKey(monomial)
        ? 0
        : monomial.size() * monomial.size();
  }

  private static List<Integer> without(List<Integer> monomial, List<Integer> divisor) {
    List<Integer> rest = new ArrayList<>(monomial);
    divisor.forEach(rest::remove);
    return List.copyOf(rest);
  }

  private int variableFor(List<Integer> monomial) {
    Integer index = monomial.size() == 1 ? monomial.get(0) : monomials.get(monomial);
    if (index == null) {
      Polynomial product = Polynomial.of(1, split(monomial));
      index = draft.addFurther(Polynomial.of(1, monomial)::at);
      monomials.put(monomial, index);
      require(bounded(Polynomial.variable(index), Polynomial.of(1, monomial)).plus(-1, product), 0);
    }
    return index;
  }

  /** The factors of the monomials that have had to be lifted. */
  Set<Integer> liftedVariables() {
    return splits.keySet().stream().flatMap(List::stream).collect(Collectors.toSet());
  }

  /**
   * States that two ways to one monomial agree, as in x·x³ = x²·x². That is redundant, but only so
   * can G(σ) show a sum of squares (Lasserre, SIAM J. Optim. 11, 2001).
   */
  void addIdentities(IntPredicate wanted) {
    Map<Integer, Integer> highest = new TreeMap<>();
    monomials.keySet().stream()
        .filter(monomial -> monomial.stream().anyMatch(wanted::test))
        .forEach(
            monomial ->
                monomial.forEach(
                    i -> highest.merge(i, Collections.frequency(monomial, i), Math::max)));
    List<List<Integer>> all = new ArrayList<>(List.of(List.of()));
    // All monomials within the simplex of the highest powers, which is half the Newton polytope of
    // a sum of them.
    for (int t = 0; t < all.size() && all.size() <= MOST_FOR_IDENTITIES; t++) {
      for (int i : highest.keySet()) {
        List<Integer> next = Polynomial.times(all.get(t), List.of(i));
        boolean within =
            next.stream().mapToDouble(j -> 1.0 / highest.getOrDefault(j, 1)).sum() < 1 + 1e-9;
        all.addAll(
            (within || monomials.containsKey(next)) && !all.contains(next)
                ? List.of(next)
                : List.of());
      }
    }
    all.removeIf(monomial -> monomial.isEmpty() || all.size() > MOST_FOR_IDENTITIES);
    all.forEach(this::variableFor);
    Map<List<Integer>, List<Integer>> first = new HashMap<>(splits);
    for (int a = 0; a < all.size(); a++) {
      for (int b = 0; b <= a; b++) {
        List<Integer> pair =
            Polynomial.times(List.of(variableFor(all.get(a))), List.of(variableFor(all.get(b))));
        List<Integer> other = first.putIfAbsent(Polynomial.times(all.get(a), all.get(b)), pair);
        if (other != null && !other.equals(pair)) {
          require(Polynomial.of(1, pair).plus(-1, Polynomial.of(1, other)), 0);
        }
      }
    }
  }
}
