package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.cpra.verify.Term;

/**
 * constant + Σ parts ≤ 0, or &lt; 0. Each part can be at most what the least values of the others
 * leave, and that narrows its variables.
 */
record Inequality(Ball constant, List<Part> parts, boolean strict) {
  // A larger least value counts as this one, so that their total does not overflow.
  private static final double HUGE = 1e298;

  /**
   * A parabola in variable i, whose slope is multiplied by variable j unless that is {@link
   * Term#ONE}.
   */
  record Part(int i, int j, Parabola parabola) {
    Parabola given(Interval partner) {
      return new Parabola(0, parabola.g().times(partner));
    }
  }

  /** With a part for each variable, and one for each product of two. */
  static Inequality of(Polynomial polynomial, boolean strict) {
    Map<Integer, Parabola> own = new LinkedHashMap<>();
    List<Part> parts = new ArrayList<>();
    Parabola none = new Parabola(0, Interval.of(0));
    for (Map.Entry<Polynomial.Monomial, Ball> entry : polynomial.terms.entrySet()) {
      int i = entry.getKey().i();
      int j = entry.getKey().j();
      if (i == Term.ONE || entry.getValue().isZero()) {
        continue;
      }
      Interval value = entry.getValue().range();
      Parabola old = own.getOrDefault(i, none);
      if (j == Term.ONE || j == i) {
        own.put(i, j == i ? new Parabola(value.low(), old.g()) : new Parabola(old.a(), value));
      } else {
        parts.add(new Part(i, j, new Parabola(0, value)));
      }
    }
    own.forEach((i, parabola) -> parts.add(new Part(i, Term.ONE, parabola)));
    return new Inequality(polynomial.constant(), parts, strict);
  }

  /**
   * The same, after each product of two variables has given way to terms in one that are no larger
   * on the ranges.
   */
  static Inequality separated(Polynomial polynomial, boolean strict, IntFunction<Interval> ranges) {
    Polynomial weaker = new Polynomial();
    Ball constant = weaker.constant();
    for (Map.Entry<Polynomial.Monomial, Ball> entry : polynomial.terms.entrySet()) {
      int i = entry.getKey().i();
      int j = entry.getKey().j();
      if (j == Term.ONE || j == i) {
        weaker.at(i, j).add(entry.getValue(), 1);
        continue;
      }
      Interval value = entry.getValue().range();
      double least = value.leastProduct(ranges.apply(i).times(ranges.apply(j)));
      double shorter = Math.min(ranges.apply(i).reach(), ranges.apply(j).reach());
      if (Double.isFinite(least)) {
        constant.add(least);
      } else if (Double.isFinite(shorter)) {
        weaker
            .at(ranges.apply(i).reach() == shorter ? j : i, Term.ONE)
            .widen(-Interval.productBelow(-value.reach(), shorter));
      } else {
        weaker.at(i, i).add(value.reach(), -0.5);
        weaker.at(j, j).add(value.reach(), -0.5);
      }
    }
    return of(weaker, strict);
  }

  /**
   * Narrows the variables, or finds that the inequality cannot hold. It is stated in the given
   * frames.
   */
  void narrow(Knowledge known, IntFunction<Frame> frames) {
    Interval[] ranges = new Interval[2 * parts.size()];
    double[] least = new double[parts.size()];
    Ball total = new Ball().add(constant, 1);
    int open = 0;
    int lowest = 0;
    for (int p = 0; p < least.length; p++) {
      Part part = parts.get(p);
      ranges[2 * p] = frames.apply(part.i).toY(known.variable(part.i).range());
      ranges[2 * p + 1] =
          part.j == Term.ONE
              ? Interval.ALL
              : frames.apply(part.j).toY(known.variable(part.j).range());
      least[p] =
          (part.j == Term.ONE ? part.parabola : part.given(ranges[2 * p + 1])).least(ranges[2 * p]);
      least[p] = Math.min(least[p], HUGE);
      open += Double.isFinite(least[p]) ? 0 : 1;
      lowest = least[p] < least[lowest] ? p : lowest;
    }
    // The lowest comes last, since a vast one would leave the others' total without its digits.
    for (int p = 0; p < least.length; p++) {
      total.add(p != lowest && Double.isFinite(least[p]) ? least[p] : 0);
    }
    double others = total.range().low();
    total.add(least.length > 0 && open == 0 ? least[lowest] : 0);
    double floor = total.range().low();
    if (open == 0 && (strict ? floor >= 0 : floor > 0)) {
      known.refute();
    }
    for (int p = 0; p < least.length && open < 2 && !known.isRefuted(); p++) {
      if (open == 0 || !Double.isFinite(least[p])) {
        Part part = parts.get(p);
        double room = p == lowest ? -others : -total.lowWithout(least[p]);
        if (part.j == Term.ONE) {
          known.narrow(part.i, frames.apply(part.i).toX(part.parabola.within(room, ranges[2 * p])));
        } else {
          known.narrow(
              part.i,
              frames.apply(part.i).toX(part.given(ranges[2 * p + 1]).within(room, ranges[2 * p])));
          known.narrow(
              part.j,
              frames.apply(part.j).toX(part.given(ranges[2 * p]).within(room, ranges[2 * p + 1])));
        }
      }
    }
  }
}
