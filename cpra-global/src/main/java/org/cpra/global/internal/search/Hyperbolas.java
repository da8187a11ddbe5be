package org.cpra.global.internal.search;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;

/**
 * Tangents of a quotient of linear functions in one variable. The envelope of its product knows
 * only those at the ends of the range, and so lets through many whole points that are not feasible.
 * They are not checked, and so serve only searches for points.
 */
final class Hyperbolas {
  // From tangent to tangent the divisor grows by about this factor, and there are at most so many.
  private static final double RATIO = 1.15;
  private static final int MOST = 7;

  private Hyperbolas() {}

  /** The program, with the tangents that hold on the box as further rows. */
  static Program addTo(Program program, Box box) {
    List<Row> rows = new ArrayList<>(program.rows);
    for (Row row : program.rows) {
      for (Row tangent : of(row, program, box)) {
        rows.add(
            Program.numbered(tangent, program.measures.size() + rows.size() - program.rows.size()));
      }
    }
    return program.withImplied(rows);
  }

  /** If the row is an equation c·xz + a·x + b·z + d = 0, with x and z continuous. */
  private static List<Row> of(Row row, Program program, Box box) {
    int[] free =
        row.role() != Role.EQUALITY || row.isLinear()
            ? new int[0]
            : Arrays.stream(row.variables()).filter(i -> !box.isFixed(i)).toArray();
    if (free.length != 2
        || program.isWhole(free[0])
        || program.isWhole(free[1])
        || IntStream.range(0, row.size()).anyMatch(t -> row.first(t) == row.second(t))) {
      return List.of();
    }
    int x = free[0];
    int z = free[1];
    double d = at(row, box, free, 0, 0);
    double a = at(row, box, free, 1, 0) - d;
    double b = at(row, box, free, 0, 1) - d;
    double c = at(row, box, free, 1, 1) - a - b - d;
    double first = c * box.lower(x) + b;
    double growth = Math.log((c * box.upper(x) + b) / first);
    int count =
        Double.isFinite(growth) ? (int) Math.min(MOST, Math.abs(growth) / Math.log(RATIO)) : 0;
    List<Row> tangents = new ArrayList<>();
    for (int k = 1; k <= count; k++) {
      double divisor = first * Math.exp(growth * k / (count + 1));
      double x0 = (divisor - b) / c;
      double slope = (c * d - a * b) / (divisor * divisor);
      double sign = -Math.signum(slope * c * divisor);
      double limit = sign * (slope * x0 + (a * x0 + d) / divisor);
      tangents.add(
          new Row.Builder()
              .add(x, NONE, sign * slope)
              .add(z, NONE, -sign)
              .build(NONE, Role.INEQUALITY, 0, limit));
    }
    return tangents;
  }

  private static double at(Row row, Box box, int[] free, double x, double z) {
    IntToDoubleFunction value =
        i -> i == NONE ? 1 : i == free[0] ? x : i == free[1] ? z : box.lower(i);
    return row.constant()
        - row.limit()
        + IntStream.range(0, row.size())
            .mapToDouble(
                t ->
                    row.value(t)
                        * value.applyAsDouble(row.first(t))
                        * value.applyAsDouble(row.second(t)))
            .sum();
  }
}
