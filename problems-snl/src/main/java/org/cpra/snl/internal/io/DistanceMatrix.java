package org.cpra.snl.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpra.core.spi.Text;
import org.cpra.io.InputException;
import org.cpra.io.internal.Role;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;
import org.cpra.io.text.Table.Row;
import org.cpra.snl.internal.io.MatrixRows.Line;
import org.cpra.snl.internal.model.Readings;

/**
 * Reads a distance matrix: full or triangular, with labels along the top, the side, both or
 * neither. A layout is accepted only if it makes the matrix square with an empty or zero diagonal.
 */
final class DistanceMatrix {
  private static final int SAMPLE = 12;
  private static final int LIST_WIDTH = 5;

  // Between the weights of a list under the letters a, b and d, and of one with names.
  private static final double SQUARE = 48;
  private static final double WIDE = 8;

  /** Where a row's cells start: at the left edge, or on or just right of the diagonal. */
  private enum Shape {
    FLUSH_LEFT,
    FROM_DIAGONAL,
    PAST_DIAGONAL
  }

  /** {@code skipped} is 1 where a strict lower triangle omits its empty first row. */
  private record Layout(boolean sideLabels, Shape shape, int skipped, boolean countBlanks) {}

  private DistanceMatrix() {}

  private static boolean isValue(String cell) {
    return Numbers.isMissing(cell) || Numbers.isNumber(cell);
  }

  private static boolean isBlank(String cell) {
    return Numbers.isMissing(cell) || Numbers.parse(cell) == 0 || Numbers.parse(cell) == -1;
  }

  /** The sampled rows from the top labels, or from the first row of values, on. */
  private static List<Row> body(Table table) {
    List<Row> rows = table.sample(SAMPLE).stream().filter(row -> !row.isComment()).toList();
    int first = 0;
    while (first + 1 < rows.size()
        && rows.get(first).cells().size() <= 2
        && !isValue(rows.get(first).cell(0))
        && rows.get(first + 1).cells().size() > 2) {
      first++;
    }
    return rows.subList(first, rows.size());
  }

  /** Whether the first row's labels return down the side. */
  private static boolean hasBothLabels(List<Row> rows) {
    List<String> top = rows.get(0).cells();
    // A symmetric matrix repeats its first row down the side too; its corner is like its diagonal.
    if (rows.size() > 1
        && top.stream().allMatch(DistanceMatrix::isValue)
        && (!top.get(0).isEmpty()
            || (rows.get(1).cell(1).isEmpty() && !countsUp(top.subList(1, top.size()))))) {
      return false;
    }
    if (rows.size() <= 2) {
      return false;
    }
    IntPredicate returns =
        shift ->
            top.size() - shift >= 2
                && IntStream.range(1, Math.min(rows.size(), top.size() + 1 - shift))
                    .allMatch(r -> rows.get(r).cell(0).equals(top.get(r - 1 + shift)));
    return returns.test(0)
        || returns.test(1)
        || (top.get(0).isEmpty() && !isValue(top.get(1)) && top.contains(rows.get(1).cell(0)));
  }

  private static boolean countsUp(List<String> cells) {
    return cells.size() > 1
        && IntStream.range(0, cells.size())
            .allMatch(c -> Numbers.parse(cells.get(c)) == Numbers.parse(cells.get(0)) + c);
  }

  private static boolean hasTopLabels(List<Row> rows) {
    return hasBothLabels(rows)
        || (rows.get(0).cells().size() > 1
            && rows.get(0).cells().stream().skip(1).noneMatch(DistanceMatrix::isValue));
  }

  /** Its weight as a reading of the table. One that is only as wide as it is tall weighs little. */
  static double weight(Table table, boolean isSquare) {
    if (isSquare) {
      return SQUARE;
    }
    List<Row> rows =
        table.sample(Integer.MAX_VALUE).stream().filter(row -> !row.isComment()).toList();
    int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    List<Row> first = body(table);
    boolean isWide =
        width > LIST_WIDTH
            && rows.size() <= width + 2
            && first.size() > 1
            && (isValue(first.get(0).cell(0)) || !first.get(0).cell(0).equals(first.get(1).cell(0)))
            && !hasTopLabels(first)
            && first.stream()
                .allMatch(row -> row.cells().stream().skip(1).allMatch(DistanceMatrix::isValue));
    return isWide ? WIDE : Role.NEVER;
  }

  /**
   * Whether its labels or its diagonal show it to be square. A list has no reason to put blanks on
   * a diagonal, and only a log has two rows for one node.
   */
  static boolean isSquare(Table table) {
    List<Row> all = body(table);
    int side = all.size() < 2 ? -1 : MatrixRows.labelColumn(all);
    if (all.size() < 2 || side >= 0) {
      return side >= 0
          && all.stream().skip(1).map(row -> row.cell(side)).distinct().count() == all.size() - 1;
    }
    List<Row> rows = all.subList(hasTopLabels(all) ? 1 : 0, all.size());
    if (!rows.stream()
        .allMatch(row -> row.cells().stream().skip(1).allMatch(DistanceMatrix::isValue))) {
      return hasBothLabels(all) && all.get(0).cells().size() > 4;
    }
    IntPredicate blankDiagonal =
        shift ->
            IntStream.range(0, rows.size()).allMatch(r -> isBlank(rows.get(r).cell(r + shift)));
    boolean staircase =
        rows.size() > 2
            && IntStream.range(1, rows.size())
                .allMatch(
                    r -> Math.abs(rows.get(r).cells().size() - rows.get(0).cells().size()) == r);
    boolean tall =
        rows.size() == SAMPLE - (all.size() - rows.size())
            || rows.stream().allMatch(row -> row.cells().size() <= rows.size() + 1);
    return staircase
        || (rows.size() > 1 && tall && (blankDiagonal.test(0) || blankDiagonal.test(1)))
        || (hasBothLabels(all) && all.get(0).cells().size() > 4);
  }

  static RangeFile read(Table table) {
    List<Row> sample = body(table);
    Row top = sample.get(0);
    int labelColumn = MatrixRows.labelColumn(sample);
    boolean bothLabels = labelColumn >= 0 || hasBothLabels(sample);
    boolean topLabels = bothLabels || hasTopLabels(sample);
    if (table.sample(SAMPLE).stream()
        .anyMatch(row -> !row.isComment() && row.line() < top.line())) {
      table.warn("the lines above line " + top.line() + " were skipped as a title");
    }
    table.skipThrough(top.line() - 1);

    if (topLabels) {
      table.next();
    }
    if (topLabels
        && top.cell(0).isEmpty()
        && Numbers.isNumber(top.cell(1))
        && sample.get(1).cell(1).isEmpty()) {
      table.warn("line " + top.line() + " counts up, so it was read as labels, not as distances");
    }
    MatrixRows read =
        MatrixRows.read(table, topLabels ? top.cells() : List.of(), Math.max(0, labelColumn));
    List<Line> lines = read.lines();
    boolean sideLabels =
        bothLabels
            || 2 * lines.stream().filter(line -> !isValue(line.first())).count() > lines.size();
    List<String> labels = read.top();
    InputException first = null;
    for (Layout layout :
        List.of(
            new Layout(sideLabels, Shape.FLUSH_LEFT, 0, false),
            new Layout(sideLabels, Shape.FLUSH_LEFT, 0, true),
            new Layout(sideLabels, Shape.FLUSH_LEFT, 1, false),
            new Layout(sideLabels, Shape.FROM_DIAGONAL, 0, false),
            new Layout(sideLabels, Shape.PAST_DIAGONAL, 0, false))) {
      try {
        return interpret(table, lines, labels, layout);
      } catch (InputException e) {
        first = first == null ? e : first;
      }
    }
    throw Objects.requireNonNull(first);
  }

  private static RangeFile interpret(
      Table table, List<Line> lines, List<String> top, Layout layout) {
    int side = layout.sideLabels ? 1 : 0;
    int[] rowOf = new int[lines.size()];
    int order = 0;
    for (int r = 0; r < rowOf.length; r++) {
      rowOf[r] =
          (r == 0 ? layout.skipped : rowOf[r - 1] + 1)
              + (layout.countBlanks ? lines.get(r).blanksBefore() : 0);
      order =
          Math.max(
              order,
              Math.max(
                  rowOf[r] + 1, lines.get(r).cells().length - side + offset(layout, rowOf[r])));
    }
    List<String> ids = labels(table, lines, top, layout, rowOf, order);
    Readings readings = new Readings();
    int zeros = 0;
    if (order > rowOf[rowOf.length - 1] + 2) {
      throw new InputException(
          table.name,
          lines.get(lines.size() - 1).number(),
          "read as a distance matrix, it has "
              + order
              + " columns but only "
              + lines.size()
              + " rows; a list of ranges needs the header from,to,distance, or --columns");
    }
    for (int r = 0; r < rowOf.length; r++) {
      Line line = lines.get(r);
      int i = rowOf[r];
      int shift = offset(layout, i) - side;
      if (side == 0 && !isValue(line.first())) {
        throw new InputException(
            table.name,
            line.number(),
            "the distance " + Table.quote(line.first()) + " is not a number");
      }
      if ((layout.shape != Shape.FLUSH_LEFT && line.cells().length + shift != order)
          || (layout.skipped > 0 && line.cells().length + shift > i)) {
        throw new InputException(table.name, line.number(), "the rows do not form a triangle");
      }
      for (int c = side; c < line.cells().length; c++) {
        int j = c + shift;
        double value = line.cells()[c];
        if (j == i && value > 0) {
          throw new InputException(
              table.name,
              line.number(),
              "read as a distance matrix, its diagonal holds "
                  + Text.digits(value, 9)
                  + " where 0 or nothing is expected");
        }
        zeros += j != i && value == 0 ? 1 : 0;
        if (j != i
            && value != 0
            && value != -1
            && !Double.isNaN(value)
            && !(j < i && mirrors(lines, rowOf, layout, j, i, value))) {
          readings.add(
              i, j, value, Double.NaN, () -> "on line " + line.number() + " of " + table.name);
        }
      }
    }
    if (zeros > 0) {
      table.warn(
          Text.count(zeros, "zero")
              + " off the diagonal read as missing, not as a distance of zero");
    }
    return new RangeFile(
        ids,
        readings,
        Double.NaN,
        "a distance matrix"
            + (top.isEmpty() && !layout.sideLabels
                ? ", with nodes numbered from 1"
                : " with labels"));
  }

  private static int offset(Layout layout, int row) {
    return layout.shape == Shape.FLUSH_LEFT
        ? 0
        : layout.shape == Shape.FROM_DIAGONAL ? row : row + 1;
  }

  /** A symmetric pair of cells is one reading; two different values are two. */
  private static boolean mirrors(
      List<Line> lines, int[] rowOf, Layout layout, int row, int column, double value) {
    int r = Arrays.binarySearch(rowOf, row);
    int c = column + (layout.sideLabels ? 1 : 0);
    return r >= 0 && c < lines.get(r).cells().length && lines.get(r).cells()[c] == value;
  }

  private static List<String> labels(
      Table table, List<Line> lines, List<String> top, Layout layout, int[] rowOf, int order) {
    List<String> ids =
        new ArrayList<>(IntStream.rangeClosed(1, order).mapToObj(Integer::toString).toList());
    if (!top.isEmpty()) {
      int corner =
          top.get(0).isEmpty()
                  || (layout.sideLabels
                      && top.size() > order
                      && !top.get(0).equals(lines.get(0).first()))
              ? 1
              : 0;
      ids = top.subList(corner, top.size());
      if (ids.size() < order || ids.size() > order + 1) {
        throw new InputException(
            table.name,
            lines.get(0).number(),
            "the matrix has " + ids.size() + " labels for " + order + " rows or columns");
      }
    }
    for (int r = 0; layout.sideLabels && r < rowOf.length; r++) {
      Line line = lines.get(r);
      if (top.isEmpty()) {
        ids.set(rowOf[r], line.first());
      } else if (!line.first().equals(ids.get(rowOf[r]))) {
        throw new InputException(
            table.name,
            line.number(),
            "the row "
                + Table.quote(line.first())
                + " stands where the columns have "
                + Table.quote(ids.get(rowOf[r]))
                + "; both must be in the same order");
      }
    }
    if (ids.contains("") || new HashSet<>(ids).size() < ids.size()) {
      throw new InputException(
          table.name, lines.get(0).number(), "the matrix has an empty or a repeated label");
    }
    return ids.stream().map(Csv::unguard).toList();
  }
}
