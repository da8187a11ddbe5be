package org.cpra.verify.internal;

import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.verify.Term;

/** The steps that rest on whole values. */
final class WholeNumbers {
  // Up to here, the next whole number is a double.
  private static final double EXACT = 0x1p52;
  private static final int MOST_BITS = 20;

  private WholeNumbers() {}

  /** A quadratic equation in one variable with two different whole roots has no other. */
  static void roots(Knowledge known, Fact fact, int i, double low, double high) {
    Flaw.unless(
        fact.sense == Fact.Sense.ZERO
            && fact.terms.stream()
                .allMatch(
                    term -> IntStream.of(term.i(), term.j()).allMatch(v -> v == i || v == Term.ONE))
            && low < high
            && low == Math.rint(low)
            && high == Math.rint(high)
            && value(fact.terms, v -> low).isZero()
            && value(fact.terms, v -> high).isZero()
            && Polynomial.of(fact.terms)
                    .at(i, i)
                    .range()
                    .leastProduct(Polynomial.of(fact.terms).at(i, i).range())
                > 0,
        "the fact does not have just those two whole roots");
    Variable old = known.variable(i);
    known.set(
        i,
        new Variable(old.range(), true, old.frame(), old.twin(), old.opposite())
            .within(new Interval(low, high)));
  }

  private static Ball value(List<Term> terms, IntToDoubleFunction x) {
    Ball sum = new Ball();
    for (Term term : terms) {
      sum.add(
          new Ball().add(term.coefficient(), term.i() == Term.ONE ? 1 : x.applyAsDouble(term.i())),
          term.j() == Term.ONE ? 1 : x.applyAsDouble(term.j()));
    }
    return sum;
  }

  /**
   * Where a fact's variable part is within an error of a multiple of the step, and the next
   * multiple after the limit's breaks the fact, that part is at most the limit.
   */
  static void round(Knowledge known, int k, double step, double limit) {
    Fact fact = known.fact(k);
    double steps = Math.rint(limit / step);
    Flaw.unless(step > 0 && Math.abs(steps) < EXACT, "the step is too small");
    Interval error = Interval.of(0);
    for (Map.Entry<Polynomial.Monomial, Ball> entry :
        Polynomial.of(fact.part(false)).terms.entrySet()) {
      Ball coefficient = entry.getValue();
      Interval miss = coefficient.add(-step, Math.rint(coefficient.range().low() / step)).range();
      for (int i : new int[] {entry.getKey().i(), entry.getKey().j()}) {
        Flaw.unless(i == Term.ONE || known.variable(i).whole(), "a variable is not whole");
        miss = i == Term.ONE ? miss : miss.times(known.variable(i).range());
      }
      error = error.plus(miss);
    }
    double next =
        Polynomial.of(fact.part(true))
            .constant()
            .add(step, steps + 1)
            .add(error.low())
            .range()
            .low();
    Flaw.unless(
        (fact.sense == Fact.Sense.BELOW_ZERO ? next >= 0 : next > 0)
            && Ball.of(-limit).add(step, steps).add(error.high()).range().high() <= 0,
        "a value above the limit remains possible");
    known.replace(
        k,
        new Fact(
            Stream.concat(fact.part(false).stream(), Stream.of(Term.of(-limit))).toList(),
            Fact.Sense.AT_MOST_ZERO));
  }

  /**
   * All facts but one give a variable whole limits. So it can be rounded, the way that the last one
   * allows.
   */
  static void whole(Knowledge known, int i) {
    Flaw.unless(
        known.variable(i).equals(Variable.of(Interval.ALL, false)) && !known.isInFunction(i),
        "more than facts is known of the variable");
    int others = 0;
    for (Fact fact : known.facts()) {
      List<Term> own = fact.terms.stream().filter(term -> term.i() == i || term.j() == i).toList();
      if (!own.isEmpty()) {
        Flaw.unless(
            own.size() == 1 && own.get(0).j() == Term.ONE,
            "the variable has more than one linear term");
        Flaw.unless(
            hasWholeLimit(known, fact, own.get(0))
                || (fact.sense != Fact.Sense.ZERO && others++ == 0),
            "the variable's limits are not whole");
      }
    }
    known.set(i, Variable.of(Interval.ALL, true));
  }

  private static boolean hasWholeLimit(Knowledge known, Fact fact, Term own) {
    return fact.sense != Fact.Sense.BELOW_ZERO
        && fact.terms.stream()
            .allMatch(
                term ->
                    term.coefficient() % own.coefficient() == 0
                        && IntStream.of(term.i(), term.j())
                            .allMatch(
                                v -> v == Term.ONE || v == own.i() || known.variable(v).whole()));
  }

  /** Tries a fact on every value of its bits, and finds that it always fails. */
  static void enumerate(Knowledge known, Fact fact) {
    Polynomial merged = new Polynomial().add(Polynomial.of(fact.terms), known::merged);
    List<Integer> bits =
        merged.terms.keySet().stream()
            .flatMap(monomial -> Stream.of(monomial.i(), monomial.j()))
            .filter(i -> i != Term.ONE)
            .distinct()
            .toList();
    Flaw.unless(
        bits.size() <= MOST_BITS && bits.stream().allMatch(i -> known.variable(i).isBit()),
        "only up to " + MOST_BITS + " variables of 0 or 1 can be enumerated");
    List<Ball> coefficients = List.copyOf(merged.terms.values());
    int[] masks =
        merged.terms.keySet().stream()
            .mapToInt(monomial -> mask(bits, monomial.i()) | mask(bits, monomial.j()))
            .toArray();
    int ones =
        bits.stream()
            .filter(i -> known.variable(i).range().low() > 0)
            .mapToInt(i -> mask(bits, i))
            .sum();
    int zeros =
        bits.stream()
            .filter(i -> known.variable(i).range().high() < 1)
            .mapToInt(i -> mask(bits, i))
            .sum();
    for (int pattern = 0; pattern < 1 << bits.size(); pattern++) {
      if ((pattern & (ones | zeros)) != ones) {
        continue;
      }
      Ball value = new Ball();
      for (int t = 0; t < masks.length; t++) {
        if ((pattern & masks[t]) == masks[t]) {
          value.add(coefficients.get(t), 1);
        }
      }
      double least = value.range().low();
      Flaw.unless(
          fact.sense == Fact.Sense.BELOW_ZERO ? least >= 0 : least > 0, "the fact can hold");
    }
    known.refute();
  }

  private static int mask(List<Integer> bits, int i) {
    return i == Term.ONE ? 0 : 1 << bits.indexOf(i);
  }

  /** The two sides of a split, which together hold every value that the variable can take. */
  static Interval side(Variable variable, double at, boolean upper) {
    boolean whole = variable.whole() && Math.abs(at) < EXACT;
    return upper
        ? new Interval(whole ? Math.floor(at) + 1 : at, Double.POSITIVE_INFINITY)
        : new Interval(Double.NEGATIVE_INFINITY, at);
  }
}
