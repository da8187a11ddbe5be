package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.spi.Row;

/**
 * A part of a row: a·xᵢ² + b·xᵢ where j is none, and else b·xᵢxⱼ. A row may have a monomial twice,
 * so b is known only to lie between two doubles. All is rounded outward.
 */
record Part(int i, int j, double a, double bLow, double bHigh) {
  /** What is left to a variable. An end may be NaN, for the one that it has. */
  record Range(int variable, double low, double high) {}

  /** The row times the sign, with each square joined to its variable's linear term. */
  static Part[] of(Row row, double sign) {
    Map<Long, Integer> places = new LinkedHashMap<>();
    Enclosures sums = new Enclosures(2 * row.size());
    for (boolean products : new boolean[] {true, false}) {
      for (int t = 0; t < row.size(); t++) {
        boolean isSquare = row.second(t) == row.first(t);
        if (products == (row.second(t) != NONE)) {
          long key = ((long) row.first(t) << Integer.SIZE) + (isSquare ? 0 : row.second(t) + 1);
          int place = Objects.requireNonNullElse(places.putIfAbsent(key, t), t);
          sums.add(2 * place + (isSquare ? 0 : 1), sign * row.value(t));
        }
      }
    }
    return places.values().stream()
        .map(
            t ->
                new Part(
                    row.first(t),
                    row.second(t) == row.first(t) ? NONE : row.second(t),
                    sums.lower(2 * t),
                    sums.lower(2 * t + 1),
                    sums.upper(2 * t + 1)))
        .toArray(Part[]::new);
  }

  boolean isLinear() {
    return j == NONE && a == 0;
  }

  double least(Box box) {
    double low = box.lower[i];
    double high = box.upper[i];
    if (j != NONE && bLow < 0 && bHigh > 0) {
      return Double.NEGATIVE_INFINITY;
    }
    if (j != NONE) {
      double least =
          Interval.leastProduct(
              bHigh > 0 ? low : -high, bHigh > 0 ? high : -low, box.lower[j], box.upper[j]);
      return Directed.multiplyDown(Math.abs(least < 0 == bHigh > 0 ? bHigh : bLow), least);
    }
    return a == 0
        ? Interval.leastProduct(bLow, bHigh, low, high)
        : Directed.least(a, bLow, bHigh, low, high);
  }

  /** About the most by which it can vary. It cannot narrow anything while it has that much room. */
  double span(Box box) {
    double width = box.width(i);
    return j == NONE
        ? (Math.abs(bLow) + (a == 0 ? 0 : 2 * Math.abs(a) * box.reach(i))) * width
        : Math.abs(bLow) * (width * box.reach(j) + box.width(j) * box.reach(i));
  }

  /**
   * Lists the ranges that shrink if the part is at most the room. Their ends give way by a share.
   */
  void within(double room, double give, Box box, List<Range> ranges) {
    if (j != NONE) {
      factorWithin(i, j, room, give, box, ranges);
      factorWithin(j, i, room, give, box, ranges);
    } else if (a != 0) {
      parabolaWithin(room, give, box, ranges);
    } else if (bLow > 0 || bHigh < 0) {
      double end = quotientUp(room, Math.abs(room < 0 == bLow > 0 ? bHigh : bLow), give);
      add(i, bLow < 0 ? -end : Double.NaN, bLow > 0 ? end : Double.NaN, box, ranges);
    }
  }

  /** Its roots are vertex ± √(vertex² + room/a). */
  private void parabolaWithin(double room, double give, Box box, List<Range> ranges) {
    Interval vertex =
        new Interval(
            -quotientUp(a > 0 ? bHigh : -bLow, 2 * Math.abs(a), give),
            quotientUp(a > 0 ? -bLow : bHigh, 2 * Math.abs(a), give));
    Interval square = vertex.abs().times(vertex.abs());
    double rise = quotientUp(room, Math.abs(a), give);
    if (a > 0) {
      double reach = Directed.sqrtUp(Math.max(0, Directed.addUp(square.high(), rise)));
      add(
          i,
          Directed.addDown(vertex.low(), -reach),
          Directed.addUp(vertex.high(), reach),
          box,
          ranges);
      return;
    }
    double gap = Directed.addDown(square.low(), -rise);
    if (gap > 0) {
      double reach = Directed.divideDown(gap, Directed.sqrtUp(gap));
      double left = Directed.addUp(vertex.high(), -reach);
      double right = Directed.addDown(vertex.low(), reach);
      add(
          i,
          box.lower[i] > left ? right : Double.NaN,
          box.upper[i] < right ? left : Double.NaN,
          box,
          ranges);
    }
  }

  /** Each sign of a factor has its own best end of the partner. */
  private void factorWithin(
      int factor, int partner, double room, double give, Box box, List<Range> ranges) {
    double right = Interval.leastProduct(bLow, bHigh, box.lower[partner], box.upper[partner]);
    double left = Interval.leastProduct(-bHigh, -bLow, box.lower[partner], box.upper[partner]);
    double rightFrom = Math.max(box.lower[factor], nearEnd(right, room, give));
    double rightTo = Math.min(box.upper[factor], farEnd(right, room, give));
    double leftFrom = Math.max(box.lower[factor], -farEnd(left, room, give));
    double leftTo = Math.min(box.upper[factor], -nearEnd(left, room, give));
    add(
        factor,
        leftFrom <= leftTo ? leftFrom : rightFrom,
        rightFrom <= rightTo ? rightTo : leftTo,
        box,
        ranges);
  }

  /** The least x ≥ 0 with slope·x ≤ room. */
  private static double nearEnd(double slope, double room, double give) {
    return room >= 0
        ? 0
        : slope < 0 ? Math.max(0, -quotientUp(room, -slope, give)) : Double.POSITIVE_INFINITY;
  }

  /** The largest such x; negative if there is none. */
  private static double farEnd(double slope, double room, double give) {
    return slope > 0
        ? quotientUp(room, slope, give)
        : slope < 0 || room >= 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
  }

  private static double quotientUp(double top, double positive, double give) {
    double quotient = Directed.divideUp(top, positive);
    return quotient * (quotient > 0 ? 1 + give : 1 - give);
  }

  private static void add(int variable, double low, double high, Box box, List<Range> ranges) {
    if (low > box.lower[variable] || high < box.upper[variable]) {
      ranges.add(new Range(variable, low, high));
    }
  }
}
