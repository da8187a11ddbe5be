package org.cpra.model.internal.formula;

import static org.cpra.core.spi.Row.NONE;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  // Terms up to this size keep enough digits at the origin, after a shift away from it.
  private static final double LARGE_TERM = 1e7;

  private final Draft draft;
  private final Algebra algebra;
  private final Map<List<Integer>, Integer> monomials = new LinkedHashMap<>();
  private final Map<List<Integer>, List<Integer>> splits = new LinkedHashMap<>();
  private final Map<List<Object>, Integer> named = new HashMap<>();
  private final Set<List<Integer>> used = new HashSet<>();

  Lifting(Draft draft, Algebra algebra) {
    this.draft = draft;
    this.algebra = algebra;
  }

  /** A single term that equals the polynomial. */
  Polynomial name(Polynomial value) {
    return value.terms().size() <= 1 ? value : variableFor(value);
  }

  /** A further variable that equals it. */
  Polynomial variableFor(Polynomial value) {
    return bounded(
        define(List.of(value), () -> let(value), z -> identity(algebra.minus(z, value))), value);
  }

  /** Itself, and the further variable that equals it, if there is one already. */
  List<Polynomial> forms(Polynomial value) {
    Integer known = named.get(List.<Object>of(value));
    return known == null ? List.of(value) : List.of(value, Polynomial.variable(known));
  }

  /** One variable that equals it. */
  int variable(Polynomial value) {
    List<Integer> monomial =
        value.terms().size() == 1 && value.terms().containsValue(Fraction.ONE)
            ? value.terms().keySet().iterator().next()
            : List.of();
    return monomial.isEmpty()
        ? variableFor(value).variables().iterator().next()
        : lifted(reduced(monomial));
  }

  int let(Polynomial value) {
    draft.steps.add(text -> value.writeTo(text.line("let")));
    return draft.addFurther(value.function());
  }

  /**
   * Gives a variable the range of its value. The relaxations need it stated, to have an interior;
   * and so it is a fact of stored proofs, which any other rule for it would break.
   */
  private Polynomial bounded(Polynomial z, Polynomial value) {
    Interval sum = range(value);
    if (sum.low() <= sum.high() && sum.abs().high() < Limits.MAGNITUDE) {
      draft.variables.get(z.variables().iterator().next()).lower = sum.low();
      draft.variables.get(z.variables().iterator().next()).upper = sum.high();
    }
    return z;
  }

  /** Term by term. */
  Interval range(Polynomial value) {
    Interval sum = Interval.of(0);
    for (Map.Entry<List<Integer>, Fraction> term : value.terms().entrySet()) {
      Interval product = term.getValue().range();
      List<Integer> monomial = term.getKey();
      for (int t = 0; t < monomial.size(); t++) {
        Interval x = draft.variables.get(monomial.get(t)).range();
        boolean isSquare = t + 1 < monomial.size() && monomial.get(t + 1).equals(monomial.get(t));
        product = product.times(isSquare ? x.abs().times(x.abs()) : x);
        t += isSquare ? 1 : 0;
      }
      sum = sum.plus(product);
    }
    return sum;
  }

  /** The variable with that key. Only a new one is added, and tied to the others. */
  Polynomial define(List<Object> key, IntSupplier add, Consumer<Polynomial> tie) {
    Integer known = named.get(key);
    int index = known == null ? add.getAsInt() : known;
    if (known == null) {
      named.put(key, index);
      tie.accept(Polynomial.variable(index));
    }
    return Polynomial.variable(index);
  }

  /** An equation that the definitions imply. A common divisor is multiplied away. */
  private void identity(Polynomial zero) {
    Set<BigInteger> divisors =
        zero.terms().values().stream()
            .filter(Fraction::isDivided)
            .map(Fraction::odd)
            .collect(Collectors.toSet());
    require(
        "identity",
        algebra.times(
            divisors.size() == 1
                ? Fraction.multiplier(divisors.iterator().next())
                : zero.multiplier(),
            zero),
        0);
  }

  /** 0 ≤ polynomial ≤ upper. */
  void require(String step, Polynomial polynomial, double upper) {
    Draft.Body row = new Draft.Body(step);
    row.lower = 0;
    row.upper = upper;
    draft.definitions.add(fill(row, polynomial));
  }

  /**
   * The terms that no doubles add up to: all together, or by denominator if they share no short
   * one.
   */
  private List<Polynomial> dividedParts(Polynomial polynomial) {
    boolean isShort = !polynomial.multiplier().equals(Fraction.ONE);
    Map<BigInteger, Algebra.Accumulator> parts = new LinkedHashMap<>();
    polynomial
        .terms()
        .forEach(
            (monomial, coefficient) -> {
              if (coefficient.isDivided()) {
                parts
                    .computeIfAbsent(
                        isShort ? BigInteger.ONE : coefficient.odd(), odd -> algebra.sum())
                    .add(coefficient, monomial);
              }
            });
    return parts.values().stream().map(Algebra.Accumulator::build).toList();
  }

  /**
   * Writes a polynomial into a row, exactly: a coefficient may take several terms, and what is
   * divided by a number gets a variable. Its squares are split first, so that other monomials can
   * use their halves.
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
    for (Polynomial part : dividedParts(polynomial)) {
      polynomial = algebra.plus(algebra.minus(polynomial, part), 1, variableFor(part));
    }
    polynomial
        .terms()
        .forEach(
            (monomial, coefficient) -> {
              List<Integer> factors = split(reduced(monomial));
              used.add(factors);
              for (double piece : coefficient.pieces()) {
                if (factors.isEmpty()) {
                  row.addConstant(piece);
                } else {
                  row.add(factors.get(0), factors.size() > 1 ? factors.get(1) : NONE, piece);
                }
              }
            });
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
          && polynomial.degree() <= MOST_FOR_RUNS
          && (algebra.rounds || gainsDigits(polynomial, x, centre))) {
        Polynomial shifted =
            name(algebra.minus(Polynomial.variable(x.index), Polynomial.of(centre)));
        result = algebra.about(result, x.index, centre, shifted.variables().iterator().next());
      }
    }
    return result;
  }

  /**
   * Not if the range comes near the origin, where the shifted terms would be the ones to cancel.
   */
  private static boolean gainsDigits(Polynomial polynomial, Draft.Declaration x, double centre) {
    double size =
        IntStream.rangeClosed(1, polynomial.degree())
            .mapToDouble(
                k ->
                    Math.abs(
                        polynomial.at(Collections.nCopies(k, x.index)) * Math.pow(2 * centre, k)))
            .sum();
    return size < LARGE_TERM || 2 * x.range().abs().low() > Math.abs(centre);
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
      factors = Polynomial.times(List.of(lifted(first)), List.of(lifted(without(monomial, first))));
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

  private int lifted(List<Integer> monomial) {
    Integer index = monomial.size() == 1 ? monomial.get(0) : monomials.get(monomial);
    if (index == null) {
      Polynomial product = Polynomial.of(split(monomial));
      index = let(Polynomial.of(monomial));
      monomials.put(monomial, index);
      identity(
          algebra.minus(bounded(Polynomial.variable(index), Polynomial.of(monomial)), product));
    }
    return index;
  }

  /** Whether each monomial is in some row. */
  boolean hasAll(Polynomial polynomial) {
    return used.containsAll(polynomial.terms().keySet());
  }

  /** The factors of the monomials that have had to be lifted. */
  Set<Integer> liftedVariables() {
    return splits.keySet().stream().flatMap(List::stream).collect(Collectors.toSet());
  }

  /**
   * States that r²·h is also r·(rh), where the rows have rh, and gives the rows a variable for
   * each. On half-lines, a limit on that product would otherwise tell nothing of the monomial.
   */
  private void regroup() {
    List<List<Integer>> open = splits.keySet().stream().filter(this::isWorthRegrouping).toList();
    Map<List<Integer>, Integer> products = new HashMap<>();
    for (List<Integer> monomial :
        open.size() > MOST_FOR_IDENTITIES ? List.<List<Integer>>of() : open) {
      products.put(split(monomial), lifted(monomial));
      for (List<Integer> pair : usedPairs(monomial)) {
        products.put(pair, lifted(pair));
        List<Integer> factors = Polynomial.times(without(monomial, pair), List.of(lifted(pair)));
        if (!factors.equals(split(monomial))) {
          identity(algebra.minus(Polynomial.of(factors), Polynomial.variable(lifted(monomial))));
        }
      }
    }
    if (!products.isEmpty()) {
      Stream.concat(draft.rows.stream(), Stream.of(draft.objective))
          .forEach(row -> row.substitute((i, j) -> products.getOrDefault(List.of(i, j), NONE)));
    }
  }

  private List<List<Integer>> usedPairs(List<Integer> cubic) {
    return cubic.stream()
        .distinct()
        .map(i -> without(cubic, List.of(i)))
        .filter(used::contains)
        .toList();
  }

  private boolean isWorthRegrouping(List<Integer> monomial) {
    return !algebra.rounds
        && monomial.size() == 3
        && monomial.stream().allMatch(i -> draft.variables.get(i).lower >= 0)
        && monomial.stream().anyMatch(i -> Double.isInfinite(draft.variables.get(i).upper))
        && usedPairs(monomial).stream()
            .anyMatch(pair -> !split(monomial).contains(monomials.getOrDefault(pair, NONE)));
  }

  /**
   * States that two ways to one monomial agree, as in x·x³ = x²·x². That is redundant, but only so
   * can G(σ) show a sum of squares (Lasserre, SIAM J. Optim. 11, 2001).
   */
  void addIdentities(IntPredicate wanted) {
    regroup();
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
    all.forEach(this::lifted);
    Map<List<Integer>, List<Integer>> first = new HashMap<>(splits);
    for (int a = 0; a < all.size(); a++) {
      for (int b = 0; b <= a; b++) {
        List<Integer> pair =
            Polynomial.times(List.of(lifted(all.get(a))), List.of(lifted(all.get(b))));
        List<Integer> other = first.putIfAbsent(Polynomial.times(all.get(a), all.get(b)), pair);
        if (other != null && !other.equals(pair)) {
          identity(algebra.minus(Polynomial.of(pair), Polynomial.of(other)));
        }
      }
    }
  }
}
