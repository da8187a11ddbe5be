package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.Curve;
import org.cpra.core.internal.curve.Curves;
import org.cpra.core.spi.Row;

/**
 * Which way the objective and the constraints push each further variable, passed back through the
 * definitions by the signs of their slopes. A link that is pushed only against its convex side
 * needs tangents alone, and no branch. No bound rests on this.
 */
public final class Pressure {
  private static final double TIE = 1 + 1e-12;

  // For variable i, whether anything gains by its fall at 2i, and by its rise at 2i + 1.
  private final BitSet gains = new BitSet();

  // The arguments of links that are pushed into their hollow side.
  private final BitSet hollow = new BitSet();

  // For each absolute value of a linear sum, that sum's terms.
  private final Map<Integer, Map<Integer, Double>> kinks = new HashMap<>();

  // Those whose rows have not already passed their pressure on.
  private final BitSet passing = new BitSet();

  private final Box box;

  Pressure(Program program) {
    box = program.box();
    Definitions definitions = program.definitions();
    findKinks(definitions);
    push(program.objective, NONE, 1);
    IntStream.concat(IntStream.range(0, program.lifts.written()), definitions.releasing.stream())
        .mapToObj(program::measure)
        .forEach(row -> push(row, NONE, row.role() == Role.INEQUALITY ? 1 : 0));
    for (int s = definitions.steps.size() - 1; s >= 0; s--) {
      Definitions.Definition step = definitions.steps.get(s);
      int z = step.variable();
      for (int side = -1; side <= 1; side += 2) {
        if (gainsBy(z, side) && step instanceof Definitions.ByRow byRow) {
          push(byRow.row(), z, side * slopeSign(byRow.row(), z));
        } else if (gainsBy(z, side)
            && step instanceof Definitions.ByLink byLink
            && (!kinks.containsKey(z) || passing.get(z))) {
          push(byLink.argument(), -side * slopeSign(byLink.curve(), byLink.argument()));
        }
      }
    }
    // What a redundant row or link needs is not passed on.
    definitions.redundant.stream().mapToObj(program::measure).forEach(row -> push(row, NONE, 0));
    for (Link link : program.links()) {
      if (link instanceof CurveLink own && gainsBy(own.value(), own.hollowSide(box))) {
        hollow.set(own.argument());
      }
    }
  }

  private void findKinks(Definitions definitions) {
    Map<Integer, Row> sums = new HashMap<>();
    for (Definitions.Definition step : definitions.steps) {
      if (step instanceof Definitions.ByRow byRow && byRow.row().isLinear()) {
        sums.put(step.variable(), byRow.row());
      } else if (step instanceof Definitions.ByLink link
          && link.curve().equals(Curves.ABS)
          && sums.containsKey(link.argument())) {
        Map<Integer, Double> terms =
            linearTerms(Objects.requireNonNull(sums.get(link.argument())), NONE);
        double pivot = Objects.requireNonNull(terms.remove(link.argument()));
        terms.replaceAll((i, value) -> value / pivot);
        kinks.put(step.variable(), terms);
      }
    }
  }

  private static Map<Integer, Double> linearTerms(Row row, int skipped) {
    Map<Integer, Double> terms = new HashMap<>();
    IntStream.range(0, row.size())
        .filter(t -> row.second(t) == NONE && row.first(t) != skipped)
        .forEach(t -> terms.merge(row.first(t), row.value(t), Double::sum));
    return terms;
  }

  /** Whether a move of that sign may help; of either, for zero. */
  public boolean gainsBy(int i, double move) {
    return (!(move > 0) && gains.get(2 * i)) || (!(move < 0) && gains.get(2 * i + 1));
  }

  boolean isHollow(int i) {
    return hollow.get(i);
  }

  /** The sign times the row wants to fall; a zero leaves that open. */
  private void push(Row row, int skipped, double sign) {
    Map<Integer, Double> slopes = linearTerms(row, skipped);
    // In a + b + |a − b|, what the kink can take from a slope never turns it.
    Map<Integer, Double> swings = new HashMap<>();
    slopes.forEach(
        (z, slope) ->
            kinks
                .getOrDefault(z, Map.of())
                .forEach((i, value) -> swings.merge(i, Math.abs(slope * value), Double::sum)));
    swings.forEach(
        (i, swing) ->
            mark(
                i,
                swing > TIE * Math.abs(slopes.getOrDefault(i, 0.0))
                    ? 0
                    : sign * slopes.getOrDefault(i, 0.0)));
    swings.keySet().forEach(passing::set);
    slopes.forEach((i, slope) -> mark(i, sign * slope));
    for (int t = 0; t < row.size(); t++) {
      int i = row.first(t);
      int j = row.second(t);
      if (j != NONE) {
        push(i == skipped ? NONE : i, sign * row.value(t) * sign(j));
        push(j == skipped ? NONE : j, sign * row.value(t) * sign(i));
      }
    }
  }

  private void push(int i, double slope) {
    if (i != NONE) {
      passing.set(i);
      mark(i, slope);
    }
  }

  private void mark(int i, double slope) {
    gains.set(slope < 0 ? 2 * i + 1 : 2 * i, slope > 0 ? 2 * i + 1 : 2 * i + 2);
  }

  private int sign(int i) {
    return box.lower(i) >= 0 ? 1 : box.upper(i) <= 0 ? -1 : 0;
  }

  private double slopeSign(Row row, int z) {
    Interval slope = Interval.of(0);
    for (int t = 0; t < row.size(); t++) {
      int other = row.first(t) == z ? row.second(t) : row.first(t);
      if (row.first(t) == z || row.second(t) == z) {
        slope =
            slope.plus(
                Interval.of(row.value(t))
                    .times(
                        other == NONE
                            ? Interval.of(1)
                            : new Interval(box.lower(other), box.upper(other))));
      }
    }
    return slope.low() >= 0 ? 1 : slope.high() <= 0 ? -1 : 0;
  }

  private double slopeSign(Curve f, int x) {
    double from = Math.max(f.lower(), box.lower(x));
    double to = Math.min(f.upper(), box.upper(x));
    double first = f.slope(from);
    double last = f.slope(to);
    return f.nextBreak(from) >= to && !(first * last < 0) && !Double.isNaN(first + last)
        ? Math.signum(first + last)
        : 0;
  }
}
