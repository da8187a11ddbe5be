package org.cpra.global.internal.cuts;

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
import org.cpra.global.internal.bound.Lemma;
import org.cpra.global.internal.bound.MonotoneLemma;

/**
 * Tangents of a quotient of linear functions in one variable. The envelope of its product knows
 * only those at the ends of the range, and so lets through many whole points that are not feasible.
 */
public final class Hyperbolas {
  // From tangent to tangent the divisor grows by about this factor, and there are at most so many.
  private static final double RATIO = 1.15;
  private static final int MOST = 7;

  private Hyperbolas() {}

  /** If the row is an equation c·xz + a·x + b·z + d = 0, with x and z continuous. */
  public static List<Lemma> of(Row row, Program program, Box box, Probing probing) {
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
    List<Lemma> tangents = new ArrayList<>();
    for (int k = 1; k <= count; k++) {
      double divisor = first * Math.exp(growth * k / (count + 1));
      double x0 = (divisor - b) / c;
      probing
          .sides(x, x0)
          .flatMap(
              sides ->
                  MonotoneLemma.of(
                      sides, z, -(a * x0 + d) / divisor, Math.signum(a * b - c * d), box))
          .ifPresent(tangents::add);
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
