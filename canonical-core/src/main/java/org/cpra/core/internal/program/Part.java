package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cpra.core.certify.Directed;
import org.cpra.core.spi.Row;

/** A part of a row: a·xᵢ² + b·xᵢ where j is none, and else a·xᵢxⱼ. All is rounded outward. */
record Part(int i, int j, double a, double b) {
  /** What is left to a variable. An end may be NaN, for the one that it has. */
  record Range(int variable, double low, double high) {}

  /** The row times the sign, with each square joined to its variable's linear term. */
  static Part[] of(Row row, double sign) {
    List<Part> parts = new ArrayList<>();
    Map<Integer, Integer> squares = new HashMap<>();
    for (int t = 0; t < row.size(); t++) {
      boolean isSquare = row.second(t) == row.first(t);
      if (isSquare) {
        squares.put(row.first(t), parts.size());
      }
      if (row.second(t) != NONE) {
        parts.add(new Part(row.first(t), isSquare ? NONE : row.second(t), sign * row.value(t), 0));
      }
    }
    for (int t = 0; t < row.size(); t++) {
      Integer place = row.second(t) == NONE ? squares.remove(row.first(t)) : null;
      if (place != null) {
        parts.set(place, new Part(row.first(t), NONE, parts.get(place).a, sign * row.value(t)));
      } else if (row.second(t) == NONE) {
        parts.add(new Part(row.first(t), NONE, 0, sign * row.value(t)));
      }
    }
    return parts.toArray(Part[]::new);
  }

  double least(Box box) {
    double low = box.lower[i];
    double high = box.upper[i];
    if (j != NONE) {
      double least =
          Interval.leastProduct(
              a > 0 ? low : -high, a > 0 ? high : -low, box.lower[j], box.upper[j]);
      return Directed.multiplyDown(Math.abs(a), least);
    }
    return a == 0
        ? Directed.multiplyDown(b, b > 0 ? low : high)
        : Directed.least(a, b, b, low, high);
  }

  /** About the most by which it can vary. It cannot narrow anything while it has that much room. */
  double span(Box box) {
    double width = box.width(i);
    return j == NONE
        ? (Math.abs(b) + (a == 0 ? 0 : 2 * Math.abs(a) * box.reach(i))) * width
        : Math.abs(a) * (width * box.reach(j) + box.width(j) * box.reach(i));
  }

  private static double leastSlope(Box box, int partner, double factor) {
    return Directed.multiplyDown(factor, factor > 0 ? box.lower[partner] : box.upper[partner]);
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
    } else {
      double end = quotientUp(room, Math.abs(b), give);
      add(i, b < 0 ? -end : Double.NaN, b > 0 ? end : Double.NaN, box, ranges);
    }
  }

  /** Its roots are vertex ± √(vertex² + room/a). */
  private void parabolaWithin(double room, double give, Box box, List<Range> ranges) {
    double top = a > 0 ? -b : b;
    Interval vertex =
        new Interval(
            -quotientUp(-top, 2 * Math.abs(a), give), quotientUp(top, 2 * Math.abs(a), give));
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
    double right = leastSlope(box, partner, a);
    double left = leastSlope(box, partner, -a);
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
