package org.cpra.global.internal.bound;

import static org.cpra.core.spi.Row.NONE;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.program.IndexSet;
import org.cpra.core.spi.Row;

/**
 * A split cut (Cook, Kannan and Schrijver, Math. Program. 47, 1990). On each side of a whole linear
 * form, a sum of linear rows gives the inequality. Its limit is computed from those sums, so any
 * multipliers give a true one (Eifler and Gleixner, SIAM J. Optim. 34, 2024).
 *
 * @param form is at most {@code below} on the first side, and at least one more on the second
 */
public record SplitLemma(Row row, Row form, double below, List<Case> cases) implements Lemma {
  /** weight × the inequality ≤ split × the side's own + Σ multiples × rows, on the box. */
  public record Case(double weight, double split, List<Row> rows, double[] multiples) {}

  /** Makes them for one frame. Not for two threads. */
  public static final class Deriver {
    // A coefficient below this share of the largest, in the frame's units, would upset a basis.
    private static final double TINY = 1e-7;
    // A range this many units wide is treated as open, since it would multiply any rounding.
    private static final double VAST = 1e7;
    private static final double MARGIN = 0x1p-48;
    private static final double EXACT = 0x1p52;

    private final Frame frame;
    private final IndexSet touched;
    // For each variable, its coefficient in the two sums.
    private final Enclosures sums;
    private final double[] sizes;
    private final boolean[] isRounded;
    private final double[] wanted;

    public Deriver(Frame frame) {
      this.frame = frame;
      int n = frame.box.size();
      touched = new IndexSet(n);
      sums = new Enclosures(2 * n);
      sizes = new double[2 * n];
      isRounded = new boolean[n];
      wanted = new double[n];
    }

    /** With about the given coefficients. Empty if it proves no finite limit. */
    public Optional<SplitLemma> derive(Row coefficients, Row form, double below, List<Case> cases) {
      if (!isWhole(form, below) || !cases.stream().allMatch(Deriver::isValid)) {
        return Optional.empty();
      }
      double largest = 0;
      for (int t = 0; t < coefficients.size(); t++) {
        int i = coefficients.first(t);
        touched.add(i);
        wanted[i] += coefficients.value(t);
        largest = Math.max(largest, Math.abs(wanted[i]) * frame.radius[i]);
      }
      Enclosures limits = new Enclosures(2);
      double[] rounded = new double[2];
      for (int side = 0; side < 2; side++) {
        Case sum = cases.get(side);
        double split = side == 0 ? sum.split : -sum.split;
        add(form, split, side);
        limits.add(side, split, below + side);
        // A checker holds the side as a range, whose end it multiplies in doubles.
        rounded[side] = Math.abs(split * (below + side));
        for (int r = 0; r < sum.multiples.length; r++) {
          Row row = sum.rows.get(r);
          add(row, sum.multiples[r], side);
          limits.add(side, sum.multiples[r], row.limit());
          limits.add(side, -sum.multiples[r], row.constant());
          rounded[side] +=
              NodeChecker.CANCELLED
                  * Math.abs(sum.multiples[r])
                  * (Math.abs(row.limit()) + Math.abs(row.constant()));
        }
      }
      Row.Builder terms = new Row.Builder();
      for (int i : touched.drain()) {
        double coefficient = coefficient(i, TINY * largest / frame.radius[i], cases);
        terms.add(i, NONE, coefficient);
        for (int side = 0; side < 2; side++) {
          rounded[side] += addRest(i, side, cases.get(side).weight, coefficient, limits);
        }
        wanted[i] = 0;
        isRounded[i] = false;
      }
      double limit = Double.NEGATIVE_INFINITY;
      for (int side = 0; side < 2; side++) {
        double sum = limits.upper(side);
        double given =
            Directed.addUp(
                sum, Minorant.give(rounded[side] + NodeChecker.CANCELLED * Math.abs(sum)));
        limit = Math.max(limit, Directed.divideUp(given, cases.get(side).weight));
      }
      return Double.isFinite(limit)
          ? Optional.of(
              new SplitLemma(terms.build(NONE, Role.INEQUALITY, 0, limit), form, below, cases))
          : Optional.empty();
    }

    private boolean isWhole(Row form, double below) {
      return below == Math.rint(below)
          && Math.abs(below) < EXACT
          && form.isLinear()
          && IntStream.range(0, form.size())
              .allMatch(t -> frame.program.isWhole(form.first(t)) && form.value(t) % 1 == 0);
    }

    private static boolean isValid(Case sum) {
      return sum.weight > 0
          && sum.split >= 0
          && IntStream.range(0, sum.multiples.length)
              .allMatch(
                  r ->
                      sum.rows.get(r).isLinear()
                          && sum.rows.get(r).isConstraint()
                          && (sum.multiples[r] >= 0 || sum.rows.get(r).role() == Role.EQUALITY));
    }

    private void add(Row row, double factor, int side) {
      for (int t = 0; t < row.size(); t++) {
        int i = row.first(t);
        touched.add(i);
        sums.add(2 * i + side, factor, row.value(t));
        sizes[2 * i + side] += Math.abs(factor * row.value(t));
        isRounded[i] |=
            Math.fma(factor, row.value(t), -factor * row.value(t)) != 0
                || sums.error(2 * i + side) != 0;
      }
    }

    /** Toward an open end it must stay below both sums, with room for a checker's rounding. */
    private double coefficient(int i, double tiny, List<Case> cases) {
      double coefficient = Math.abs(wanted[i]) < tiny ? 0 : wanted[i];
      int open = (frame.high[i] > VAST ? 1 : 0) - (frame.low[i] < -VAST ? 1 : 0);
      if (open == 0) {
        return coefficient;
      }
      double most = open * coefficient;
      for (int side = 0; side < 2; side++) {
        double sum = open > 0 ? sums.lower(2 * i + side) : -sums.upper(2 * i + side);
        double margin = isRounded[i] ? MARGIN * sizes[2 * i + side] : 0;
        most = Math.min(most, Directed.divideDown(sum - margin, cases.get(side).weight));
      }
      return open * (Math.abs(most) >= tiny ? most : most >= 0 ? 0 : -tiny);
    }

    /**
     * Adds the most that a variable's remainder can be, and returns the size of what is rounded.
     */
    private double addRest(int i, int side, double weight, double coefficient, Enclosures limits) {
      int at = 2 * i + side;
      sums.add(at, -weight, coefficient);
      sums.widen(at, isRounded[i] ? NodeChecker.CANCELLED * MARGIN * sizes[at] : 0);
      double least =
          Directed.least(0, sums.lower(at), sums.upper(at), frame.box.lower(i), frame.box.upper(i));
      limits.add(side, -least);
      double size =
          Math.abs(least)
              + Math.abs(frame.centre[i] * sums.value(at))
              + NodeChecker.CANCELLED * sizes[at] * frame.size(i);
      sums.clear(at);
      sizes[at] = 0;
      return size;
    }
  }
}
