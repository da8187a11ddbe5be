package org.cpra.snl.internal.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cpra.io.internal.Layout;
import org.cpra.io.internal.Profile;
import org.cpra.io.text.Table.Row;
import org.cpra.linalg.sparse.Vectors;

/**
 * Weighs whether a column names the nodes of a log, by the ranges themselves: those of one node
 * change little from row to row, and jump where the node changes.
 */
final class Movers {
  private static final double EXPLAINS = 5;
  private static final double EXPLAINS_NOTHING = -12;
  private static final double NEVER_AGAIN = -20;
  private static final double ONE_OF_MANY = -5;

  // The jumps between nodes, as multiples of one node's steps.
  private static final double CLEAR = 3;
  private static final double UNCLEAR = 1.5;

  private Movers() {}

  /**
   * For the column of that role.
   *
   * @param time the role of the times
   * @param target the place of the other end; −1 in a wide log
   * @param lengths the places of the ranges
   */
  static double weight(Layout layout, int role, int time, int target, List<Integer> lengths) {
    List<Row> rows = layout.sample.rows;
    int place = layout.place(role);
    long nodes = distinct(rows, row -> row.cell(place));
    if (nodes == 1) {
      boolean hasRival =
          layout.sample.columns().stream()
              .anyMatch(
                  other ->
                      layout.isSpare(other.place)
                          && other.holdsWords()
                          && !other.heading.isRemark());
      return hasRival && !layout.isNamed(role) ? ONE_OF_MANY : 0;
    }
    if (target >= 0
        && 5 * nodes > 4L * rows.size()
        && (layout.has(time) || distinct(rows, row -> row.cell(target)) > 2)) {
      return layout.column(role).holdsWords() ? 0 : NEVER_AGAIN;
    }
    if (layout.has(time)) {
      int clock = layout.place(time);
      Function<Row, List<String>> moment = row -> List.of(row.cell(clock), row.cell(target));
      if (3 * distinct(rows, moment) <= 2L * rows.size()
          && nodes < rows.size()
          && distinct(rows, row -> List.of(moment.apply(row), row.cell(place))) == rows.size()) {
        return EXPLAINS;
      }
    }
    double ratio = jumpsOverSteps(layout, place, target, lengths);
    boolean isLog = (target < 0 || layout.has(time)) && !layout.isNamed(role);
    return ratio > CLEAR ? EXPLAINS : ratio < UNCLEAR && isLog ? EXPLAINS_NOTHING : 0;
  }

  private static long distinct(List<Row> rows, Function<Row, ?> key) {
    return rows.stream().map(key).distinct().count();
  }

  /** NaN if there are too few of either. */
  private static double jumpsOverSteps(
      Layout layout, int place, int target, List<Integer> lengths) {
    List<Row> rows = layout.sample.rows;
    List<Profile> ranges = lengths.stream().map(layout.sample::column).toList();
    List<Double> steps = new ArrayList<>();
    List<Double> jumps = new ArrayList<>();
    Map<List<String>, Integer> last = new HashMap<>();
    for (int r = 0; r < rows.size(); r++) {
      Row row = rows.get(r);
      Integer own = last.put(List.of(row.cell(target), row.cell(place)), r);
      Integer any = last.put(List.of(row.cell(target)), r);
      if (own != null) {
        steps.add(change(ranges, own, r));
      }
      if (any != null && !any.equals(own)) {
        jumps.add(change(ranges, any, r));
      }
    }
    return steps.size() < 2 || jumps.isEmpty()
        ? Double.NaN
        : median(jumps) / (median(steps) + Double.MIN_NORMAL);
  }

  private static double change(List<Profile> ranges, int from, int to) {
    return ranges.stream()
        .mapToDouble(range -> Math.abs(range.values[to] - range.values[from]))
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }

  private static double median(List<Double> values) {
    return Vectors.median(values.stream().mapToDouble(value -> value).toArray());
  }
}
