package org.cpra.core.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.linalg.sparse.IntList;

/**
 * The box that the constraints imply, by interval propagation with outward rounding (Domes and
 * Neumaier, Constraints 15, 2010). A pass is linear in the entries. Each row is taken alone, and a
 * product of two variables only by its range, so the box need not be the smallest.
 */
final class BoxPropagation {
  // Chains of rows are seldom longer, and a cycle would otherwise shrink the box for ever.
  private static final int PASSES = 10;

  // Bounds that cross by less than this share may differ only by the rounding of the user's data.
  private static final double DATA_ROUNDING = 1e-13;

  private final Box box;
  private final Coefficients rows;
  private boolean empty;

  /** One variable's part of a row: at least a·d² + g·d, with d = x − centre. */
  private record Parabola(int variable, double centre, double a, double gLow, double gHigh) {}

  /** The row Σ parabolas + sign × Σ products + constant ≤ 0, whose data is of the given size. */
  private record Row(
      List<Parabola> parabolas, int[] products, double sign, double constant, double size) {}

  private BoxPropagation(Coefficients rows) {
    this.rows = rows;
    box = Box.whole(rows.variables);
  }

  static Box of(Coefficients rows) {
    BoxPropagation state = new BoxPropagation(rows);
    List<Row> sides = new ArrayList<>();
    for (int k = 0; k < rows.measures; k++) {
      if (rows.isConstraint(k)) {
        sides.add(state.side(k, 1));
      }
      if (rows.roles[k] == CanonicalFunction.Role.EQUALITY) {
        sides.add(state.side(k, -1));
      }
    }
    boolean changed = true;
    for (int pass = 0; changed && pass < PASSES && !state.empty; pass++) {
      changed = false;
      for (Row side : sides) {
        changed |= !state.empty && state.propagate(side);
      }
    }
    return new Box(state.box.lower(), state.box.upper(), state.empty);
  }

  /** Completes each square, so that a row far from the origin does not cancel. */
  private Row side(int k, double sign) {
    Map<Integer, Enclosures> parts = new LinkedHashMap<>();
    IntList products = new IntList();
    for (int t = rows.start[k]; t < rows.start[k + 1]; t++) {
      boolean linear = rows.column[t] == Coefficients.LINEAR;
      if (linear || rows.column[t] == rows.row[t]) {
        parts
            .computeIfAbsent(rows.row[t], i -> new Enclosures(2))
            .add(linear ? 1 : 0, linear ? sign : sign / 2, rows.value[t]);
      } else {
        products.add(t);
      }
    }
    Enclosures constant = new Enclosures(1);
    constant.add(0, sign, rows.constant[k]);
    constant.add(0, -sign, rows.limit[k]);
    List<Parabola> parabolas = new ArrayList<>();
    parts.forEach(
        (i, part) -> {
          double vertex = -part.value(1) / (2 * part.value(0));
          double centre = Double.isFinite(vertex) ? vertex : 0;
          part.add(1, centre, part, 0);
          constant.add(0, centre, part, 1);
          part.add(1, centre, part, 0);
          parabolas.add(new Parabola(i, centre, part.lower(0), part.lower(1), part.upper(1)));
        });
    return new Row(
        parabolas, products.toArray(), sign, constant.lower(0), Math.abs(constant.value(0)));
  }

  /** Returns whether a bound moved. */
  private boolean propagate(Row row) {
    double[] least = row.parabolas.stream().mapToDouble(this::least).toArray();
    double total = row.constant;
    double size = row.size;
    for (int t : row.products) {
      total = Directed.addDown(total, leastProduct(t, row.sign));
    }
    int open = 0;
    for (double part : least) {
      open += Double.isFinite(part) ? 0 : 1;
      total = Directed.addDown(total, Double.isFinite(part) ? part : 0);
      size += Double.isFinite(part) ? Math.abs(part) : 0;
    }
    if (open == 0 && total > 0) {
      empty = total > DATA_ROUNDING * size;
      return false;
    }
    boolean changed = false;
    for (int p = 0; p < least.length && Double.isFinite(total); p++) {
      if (open == (Double.isFinite(least[p]) ? 0 : 1)) {
        changed |=
            restrict(
                row.parabolas.get(p),
                Directed.addUp(-total, Double.isFinite(least[p]) ? least[p] : 0));
      }
    }
    return changed;
  }

  private double least(Parabola part) {
    return Directed.least(
        part.a,
        part.gLow,
        part.gHigh,
        Directed.addDown(box.lower()[part.variable], -part.centre),
        Directed.addUp(box.upper()[part.variable], -part.centre));
  }

  private double leastProduct(int t, double sign) {
    double v = sign * rows.value[t];
    double least = Double.POSITIVE_INFINITY;
    for (double x : new double[] {box.lower()[rows.row[t]], box.upper()[rows.row[t]]}) {
      for (double y : new double[] {box.lower()[rows.column[t]], box.upper()[rows.column[t]]}) {
        least =
            Math.min(
                least,
                Directed.multiplyDown(Math.abs(v), Directed.multiplyDown(v < 0 ? -x : x, y)));
      }
    }
    return least;
  }

  /** Keeps the x at which the parabola can be at most the room. */
  private boolean restrict(Parabola part, double room) {
    if (part.a > 0) {
      double half =
          Directed.divideUp(Directed.divideUp(Math.max(-part.gLow, part.gHigh), part.a), 2);
      double square =
          Directed.addUp(Directed.multiplyUp(half, half), Directed.divideUp(room, part.a));
      double reach = Directed.addUp(half, Directed.sqrtUp(Math.max(0, square)));
      return narrow(
          part.variable, Directed.addDown(part.centre, -reach), Directed.addUp(part.centre, reach));
    }
    if (part.a == 0 && part.gLow > 0) {
      return narrow(
          part.variable,
          Double.NEGATIVE_INFINITY,
          Directed.addUp(part.centre, Directed.divideUp(room, room > 0 ? part.gLow : part.gHigh)));
    }
    return part.a == 0
        && part.gHigh < 0
        && narrow(
            part.variable,
            Directed.addDown(
                part.centre, -Directed.divideUp(room, room > 0 ? -part.gHigh : -part.gLow)),
            Double.POSITIVE_INFINITY);
  }

  private boolean narrow(int i, double low, double high) {
    // A whole value that the data misses only by its rounding, as 3 in 0.1x ≤ 0.3, stays in.
    double lower =
        Math.max(
            box.lower()[i], rows.isWhole(i) ? Math.ceil(low - DATA_ROUNDING * Math.abs(low)) : low);
    double upper =
        Math.min(
            box.upper()[i],
            rows.isWhole(i) ? Math.floor(high + DATA_ROUNDING * Math.abs(high)) : high);
    if (!(lower <= upper)) {
      empty = lower - upper > DATA_ROUNDING * Math.abs(upper);
      return false;
    }
    boolean changed = lower > box.lower()[i] || upper < box.upper()[i];
    box.lower()[i] = lower + 0;
    box.upper()[i] = upper + 0;
    return changed;
  }
}
