package org.cpra.maxcut.internal.io;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpra.core.spi.Text;
import org.cpra.io.InputException;
import org.cpra.io.internal.Role;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Limits;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;
import org.cpra.io.text.Table.Row;

/**
 * Reads a square matrix or its lower triangle, with labels along the top, the side, both or
 * neither. It may follow a line with its order, and have Python's brackets.
 */
final class DenseReader {
  private static final int SAMPLE = 8;
  // Up to this width, the rows of a matrix could also be those of a list.
  private static final int LIST_WIDTH = 3;

  // Weights: above any header; above letters that could be labels; and just below a plain list.
  private static final double CERTAIN = 100;
  private static final double SQUARE = 33;
  private static final double DOUBTFUL = 6;

  private DenseReader() {}

  private static List<String> bare(List<String> cells) {
    List<String> bare = new ArrayList<>();
    for (String cell : cells) {
      String inside =
          cell.indexOf('[') < 0 && cell.indexOf(']') < 0 && !cell.endsWith(";")
              ? cell
              : cell.replaceAll("^((np\\.)?array\\()?\\[+|[\\];]+\\)?$", "").strip();
      if (!inside.isEmpty() || cell.isEmpty()) {
        bare.add(inside);
      }
    }
    return bare;
  }

  private static boolean isValue(String cell) {
    return cell.isEmpty() || cell.equals("-") || Numbers.isNumber(cell);
  }

  private static boolean isOrder(List<List<String>> rows) {
    return rows.size() > 1
        && rows.get(0).size() == 1
        && rows.get(1).size() > 1
        && Numbers.parse(rows.get(0).get(0)) == rows.get(1).size()
        && rows.get(1).size() > 2;
  }

  /** Whether the first row's cells are words, or return down the side behind a corner. */
  private static boolean hasTop(List<List<String>> rows) {
    List<String> top = rows.get(0);
    return rows.size() > 1
        && (top.stream().skip(1).anyMatch(cell -> !isValue(cell))
            || (top.size() > 2 && !Numbers.isNumber(top.get(0)) && returns(rows, 1)));
  }

  private static boolean returns(List<List<String>> rows, int corner) {
    List<String> top = rows.get(0);
    return IntStream.range(1, rows.size())
        .allMatch(
            r ->
                r - 1 + corner < top.size()
                    && !rows.get(r).isEmpty()
                    && rows.get(r).get(0).equals(top.get(r - 1 + corner)));
  }

  /** The first rows, past a title of words that is narrower than they are. */
  private static List<Row> body(Table table) {
    List<Row> rows = table.sample(2 * SAMPLE).stream().filter(row -> !row.isComment()).toList();
    int width = rows.get(rows.size() - 1).cells().size();
    return rows.stream()
        .dropWhile(
            row ->
                row.cells().size() < width - 1
                    && bare(row.cells()).stream().noneMatch(Numbers::isNumber))
        .limit(SAMPLE)
        .toList();
  }

  /** Then a bracket ends a row, and the end of a line does not. */
  private static boolean isNested(Table table) {
    return table.sample(1).stream()
        .anyMatch(row -> !row.isComment() && row.cell(0).matches("((np\\.)?array\\()?\\[\\[.*"));
  }

  /** The cells of the next row; none at the end. The queue holds what is left of a line. */
  private static List<String> nextRow(Table table, boolean nested, Deque<String> queue) {
    List<String> row = new ArrayList<>();
    while (!queue.isEmpty() || table.next()) {
      if (queue.isEmpty()) {
        IntStream.range(0, table.size()).mapToObj(table::text).forEach(queue::add);
      }
      row.add(queue.remove());
      if ((nested ? row.get(row.size() - 1).matches(".*\\]\\)?") : queue.isEmpty())
          && !bare(row).isEmpty()) {
        break;
      }
    }
    return bare(row);
  }

  /** Its weight as a reading of the table. */
  static double weight(Table table) {
    List<Row> sample = body(table);
    List<List<String>> rows =
        sample.stream().map(row -> bare(row.cells())).filter(row -> !row.isEmpty()).toList();
    if (isNested(table)) {
      return CERTAIN;
    }
    if (rows.size() < 2
        || !rows.stream()
            .skip(1)
            .allMatch(row -> row.stream().skip(1).allMatch(DenseReader::isValue))) {
      return Role.NEVER;
    }
    if (isOrder(rows)) {
      List<List<String>> body = rows.subList(1, rows.size());
      boolean isList =
          body.get(0).size() == LIST_WIDTH && (body.size() != LIST_WIDTH || hasIndices(body));
      return !isList
          ? CERTAIN
          : body.size() == LIST_WIDTH ? Math.max(DOUBTFUL, small(body, false)) : Role.NEVER;
    }
    int width = rows.stream().mapToInt(List::size).max().orElseThrow();
    IntPredicate isLabelled =
        corner ->
            returns(rows, corner)
                && (rows.size() > LIST_WIDTH || rows.size() + corner > rows.get(0).size());
    if (hasTop(rows) && (isLabelled.test(1) || isLabelled.test(0)) && rows.size() > 2) {
      return CERTAIN;
    }
    List<List<String>> body = rows.subList(hasTop(rows) ? 1 : 0, rows.size());
    boolean side = body.stream().noneMatch(row -> isValue(row.get(0)));
    int order = width - (side ? 1 : 0);
    boolean square =
        sample.size() == SAMPLE
            ? order >= body.size() - 1
            : order == body.size()
                || (!hasTop(rows) && countsUp(rows.get(0)) && order == body.size() - 1);
    if (!square || rows.get(0).stream().anyMatch(cell -> cell.matches("(?i)weights?"))) {
      // If it begins like one, its refusal has the truer cause.
      return hasTop(rows) && rows.size() > 2 && returns(rows.subList(0, 3), 1) ? 0 : Role.NEVER;
    }
    if (width > LIST_WIDTH) {
      return body.stream().anyMatch(row -> row.size() > Math.min(LIST_WIDTH, width - 2))
          ? (isShaped(body, side) ? CERTAIN : SQUARE)
          : Role.NEVER;
    }
    return order > 1 && body.stream().allMatch(row -> row.size() == width)
        ? small(body, side)
        : Role.NEVER;
  }

  /** Whether these first rows are those of a symmetric or a triangular matrix. */
  private static boolean isShaped(List<List<String>> rows, boolean side) {
    int shift = side ? 1 : 0;
    return isMirrored(rows, shift)
        || holds(rows, (i, j) -> entry(rows, j, i + shift) == 0)
        || holds(rows, (i, j) -> entry(rows, i, j + shift) == 0);
  }

  private static boolean isMirrored(List<List<String>> rows, int shift) {
    return holds(rows, (i, j) -> entry(rows, i, j + shift) == entry(rows, j, i + shift));
  }

  /** For each place above the diagonal. */
  private static boolean holds(List<List<String>> rows, BiPredicate<Integer, Integer> test) {
    int n = rows.size();
    return IntStream.range(0, n * n).allMatch(at -> at / n >= at % n || test.test(at / n, at % n));
  }

  private static double entry(List<List<String>> rows, int row, int column) {
    return column < rows.get(row).size() ? Numbers.parse(rows.get(row).get(column)) : 0;
  }

  /** Whether each row begins with two numbers of vertices, among three. */
  private static boolean hasIndices(List<List<String>> rows) {
    return rows.stream()
        .allMatch(
            row ->
                row.size() == LIST_WIDTH
                    && row.get(0).matches("[0-3]")
                    && row.get(1).matches("[0-3]"));
  }

  private static boolean countsUp(List<String> cells) {
    return IntStream.range(0, cells.size()).allMatch(c -> Numbers.parse(cells.get(c)) == c);
  }

  /**
   * The weight of one that is no wider than a list. A list seldom has a pair twice, or names that
   * are negative or fractions; and if it has such names, they come again.
   */
  private static double small(List<List<String>> rows, boolean side) {
    double[][] cells =
        rows.stream()
            .map(row -> row.stream().skip(side ? 1 : 0).mapToDouble(Numbers::parse).toArray())
            .toArray(double[][]::new);
    int n = cells[0].length;
    if (side || cells.length > n) {
      return !side
              && countsUp(rows.get(0))
              && Arrays.stream(cells).anyMatch(row -> row[0] < 0 || row[1] < 0)
          ? SQUARE
          : Role.NEVER;
    }
    boolean isShaped = isShaped(rows, false);
    boolean hollow = IntStream.range(0, n).allMatch(i -> cells[i][i] == 0);
    boolean odd =
        Arrays.stream(cells)
            .anyMatch(row -> row[0] < 0 || row[1] < 0 || row[0] % 1 > 0 || row[1] % 1 > 0);
    boolean repeats =
        Arrays.stream(cells)
                .map(row -> List.of(Math.min(row[0], row[1]), Math.max(row[0], row[1])))
                .distinct()
                .count()
            < n;
    boolean chains =
        n == LIST_WIDTH
            && cells.length == n
            && !repeats
            && rows.stream().flatMap(row -> row.stream().limit(2)).distinct().count() <= n + 1
            && rows.stream()
                .anyMatch(row -> rows.stream().anyMatch(other -> row.get(0).equals(other.get(1))));
    if ((odd && (isShaped || !chains))
        || (hollow && isMirrored(rows, 0))
        || (isShaped && repeats)) {
      return SQUARE;
    }
    return n == LIST_WIDTH && (isShaped || odd) ? DOUBTFUL : Role.NEVER;
  }

  static Entries read(Table table) {
    Entries entries = new Entries();
    long start = body(table).get(0).line();
    if (table.sample(1).stream().anyMatch(row -> !row.isComment() && row.line() < start)) {
      table.warn("the lines above line " + start + " were skipped as a title");
    }
    table.skipThrough(start - 1);
    List<List<String>> sample =
        body(table).stream().map(row -> bare(row.cells())).filter(row -> !row.isEmpty()).toList();
    int skipped = isOrder(sample) ? 1 : 0;
    sample = sample.subList(skipped, sample.size());
    boolean top = !sample.isEmpty() && hasTop(sample);
    boolean side =
        (top && (returns(sample, 1) || returns(sample, 0)))
            || sample.stream().skip(top ? 1 : 0).noneMatch(row -> isValue(row.get(0)));
    List<String> labels = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    List<String> heading = List.of();
    boolean nested = isNested(table);
    Deque<String> queue = new ArrayDeque<>();
    for (List<String> cells = nextRow(table, nested, queue);
        !cells.isEmpty();
        cells = nextRow(table, nested, queue)) {
      if (skipped-- > 0) {
        continue;
      }
      if (top && heading.isEmpty()) {
        heading = cells;
        continue;
      }
      labels.add(side ? cells.get(0) : Integer.toString(rows.size() + 1));
      rows.add(cells.stream().skip(side ? 1 : 0).mapToDouble(cell -> value(table, cell)).toArray());
    }
    int order = rows.size();
    if (!top
        && !side
        && order > 1
        && rows.get(0).length == order - 1
        && IntStream.range(0, order - 1).allMatch(c -> rows.get(0)[c] == c)) {
      // Pandas writes the columns' numbers.
      rows.remove(0);
      labels = IntStream.range(0, order - 1).mapToObj(Integer::toString).toList();
      heading = labels;
    }
    fill(table, heading, side || heading.isEmpty() ? labels : heading, rows, entries);
    entries.form =
        "from a "
            + rows.size()
            + " by "
            + rows.size()
            + " matrix"
            + (side || !heading.isEmpty() ? " with labels" : ", numbered from 1");
    return entries;
  }

  private static double value(Table table, String cell) {
    double value = cell.isEmpty() || cell.equals("-") ? 0 : Numbers.parse(cell);
    if (!(Math.abs(value) <= Limits.MAGNITUDE)) {
      throw table.error(
          "read as a matrix, its entry " + Table.quote(cell) + " is no usable number");
    }
    return value;
  }

  private static void fill(
      Table table,
      List<String> heading,
      List<String> labels,
      List<double[]> rows,
      Entries entries) {
    int n = rows.size();
    boolean labelled =
        heading.size() >= n
            && heading.size() <= n + 1
            && heading.subList(heading.size() - n, heading.size()).equals(labels);
    boolean square =
        rows.stream().allMatch(row -> row.length == n)
            || IntStream.range(0, n).allMatch(i -> rows.get(i).length == i + 1)
            || (labelled && rows.stream().allMatch(row -> row.length <= n));
    labels.forEach(label -> entries.vertex(Csv.unguard(label)));
    if (n == 0 || !square || entries.names.size() != n || !(labelled || heading.isEmpty())) {
      throw new InputException(
          table.name,
          "its "
              + Text.count(n, "row")
              + " are no square matrix with one set of labels; if they are a list, name its columns in a header, or as in --columns from=1,to=2,weight=3");
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < rows.get(i).length; j++) {
        if (rows.get(i)[j] != 0) {
          entries.add(i, j, rows.get(i)[j]);
        }
      }
    }
    entries.directed = true;
  }
}
