package org.cpra.maxcut.internal.io;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cpra.io.InputException;
import org.cpra.io.text.Columns;
import org.cpra.io.text.Columns.Column;
import org.cpra.io.text.Limits;
import org.cpra.io.text.Names;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;
import org.cpra.io.text.Table.Row;
import org.cpra.linalg.sparse.IntList;

/**
 * Reads rows of two vertices and perhaps a weight, below column names, an "n m" line, or nothing.
 */
final class EdgeListReader {
  private static final Pattern COUNT = Pattern.compile("\\+?\\d{1,30}(\\.0*)?");
  private static final String WEIGHT =
      "weight w value cost capacity coefficient coef coeff val data bias wt strength gewicht";
  private static final List<Column> NAMED =
      List.of(
          Column.text("from source src node1 vertex1 start tail row"),
          Column.text("to target dst dest node2 vertex2 end head column col"),
          Column.number(false, WEIGHT));
  // Single letters are column names only beside a weight's; otherwise they may well be vertices.
  private static final List<Column> LETTERED =
      List.of(Column.text("u i a"), Column.text("v j b"), Column.number(true, WEIGHT));
  private static final List<Column> OVER_NUMBERS =
      List.of(Column.text("u i"), Column.text("v j"), Column.number(false, WEIGHT));
  private static final int SAMPLE = 40;

  private final Table table;
  private final Names names = new Names();
  private final IntList ends = new IntList();
  private final IntList lines = new IntList();
  private double[] weights = new double[16];
  private long unweightedLine;
  private boolean weighted;

  private EdgeListReader(Table table) {
    this.table = table;
  }

  static void read(Table table, Entries entries) {
    EdgeListReader list = new EdgeListReader(table);
    List<Row> later =
        table.sample(SAMPLE).stream().filter(row -> !row.isComment()).skip(1).toList();
    boolean numbers =
        !later.isEmpty()
            && later.stream()
                .allMatch(row -> Numbers.isNumber(row.cell(0)) && Numbers.isNumber(row.cell(1)));
    Optional<Columns> columns =
        Columns.named(table, NAMED)
            .or(() -> Columns.named(table, numbers ? OVER_NUMBERS : LETTERED));
    columns.ifPresent(list::readNamed);
    Optional<Row> sizes = columns.isPresent() ? Optional.empty() : list.readPlain();
    list.emit(sizes, entries);
    entries.unweighted = !list.weighted && entries.size() > 0;
    entries.form =
        !list.weighted
            ? "every weight 1"
            : "weights from " + columns.map(found -> found.label(2)).orElse("column 3");
    if (!entries.bare) {
      list.names.warnOfLookalikes(table);
      list.warnOfStrangers();
    }
  }

  private void readNamed(Columns columns) {
    if (columns.adopt(2)) {
      table.warn(
          columns.label(2)
              + " was taken as the weight; with --columns weight=none every weight is 1");
    }
    while (columns.next()) {
      add(columns.place(0), columns.place(1), columns.place(2));
    }
  }

  /**
   * Names a word among numbered vertices; and a first row that shares no vertex with the rest, as a
   * header would not.
   */
  private void warnOfStrangers() {
    List<String> all = names.all();
    int[] words =
        IntStream.range(0, all.size())
            .filter(
                v ->
                    !all.get(v).chars().allMatch(Character::isDigit)
                        && !Numbers.isNumber(all.get(v)))
            .limit(3)
            .toArray();
    int[] degrees = new int[all.size()];
    IntStream.range(0, ends.size()).forEach(at -> degrees[ends.get(at)]++);
    Optional<String> torn =
        all.stream()
            .filter(name -> "([{".indexOf(name.charAt(0)) >= 0 && name.matches("[^)\\]}]*"))
            .findFirst();
    if (torn.isPresent()) {
      table.warn(
          "the name "
              + Table.quote(torn.get())
              + " looks like a piece of a tuple; check how the rows were cut");
    } else if (words.length > 0 && words.length < 3 && all.size() > 2 * words.length + 1) {
      int at =
          IntStream.range(0, ends.size())
              .filter(end -> ends.get(end) == words[0])
              .findFirst()
              .orElseThrow();
      table.warn(
          "line "
              + lines.get(at / 2)
              + " was read as an edge, though "
              + Table.quote(all.get(words[0]))
              + " is unlike the other vertices, which are numbers");
    } else if (!weighted
        && all.size() > 2
        && words.length > 1
        && words[1] == 1
        && degrees[0] + degrees[1] == 2
        && all.size() < ends.size()) {
      table.warn(
          "line "
              + lines.get(0)
              + " was read as an edge from "
              + Table.quote(all.get(0))
              + " to "
              + Table.quote(all.get(1))
              + "; if it is a header, say --columns from="
              + all.get(0)
              + ",to="
              + all.get(1));
    }
  }

  /** Two words that differ only in a last 1 and 2, or A and B, and do not come again. */
  private static boolean isPairedHeader(List<Row> rows) {
    Matcher pair =
        Pattern.compile("(?i)(\\p{L}{2,}[ _]?)(?:1\n\\1[2]|a\n\\1b)")
            .matcher(String.join("\n", rows.get(0).cells()));
    return pair.matches()
        && rows.stream()
            .skip(1)
            .noneMatch(
                row ->
                    row.cell(0).startsWith(pair.group(1)) || row.cell(1).startsWith(pair.group(1)));
  }

  private static boolean isCount(String cell) {
    return COUNT.matcher(cell).matches();
  }

  /** Reads all rows but a first one of two whole numbers, which may be sizes and is returned. */
  private Optional<Row> readPlain() {
    List<Row> rows = table.sample(SAMPLE).stream().filter(row -> !row.isComment()).toList();
    boolean numbered =
        2 * rows.stream().filter(row -> isCount(row.cell(0)) && isCount(row.cell(1))).count()
            >= rows.size();
    boolean threeWide =
        2 * rows.stream().filter(row -> Numbers.isNumber(row.cell(2))).count() >= rows.size();
    int first = 0;
    if (!rows.isEmpty()
        && rows.get(0).cells().size() == 2
        && rows.get(0).cell(1).equalsIgnoreCase("weight")) {
      throw new InputException(table.name, rows.get(0).line(), "a column of vertices is missing");
    }
    for (; first + 1 < rows.size(); first++) {
      Row row = rows.get(first);
      boolean words =
          !Numbers.isNumber(row.cell(0))
              && (row.cells().size() != 3 || !Numbers.isNumber(row.cell(2)));
      if (!(words
          && (numbered
              || isPairedHeader(rows.subList(first, rows.size()))
              || row.cells().size() == 1
              || (threeWide && row.cells().size() > 2)))) {
        break;
      }
      table.warn(
          "line "
              + row.line()
              + ", "
              + Table.quote(String.join(" ", row.cells()))
              + ", was skipped as a title or a header");
      table.skipThrough(row.line());
    }
    Optional<Row> sizes =
        rows.stream()
            .skip(first)
            .findFirst()
            .filter(row -> row.cells().size() == 2 && isCount(row.cell(0)) && isCount(row.cell(1)));
    sizes.ifPresent(row -> table.skipThrough(row.line()));
    while (table.next()) {
      if (table.isLabelledTotal()
          && (table.text(1).isEmpty()
              || (numbered && table.size() <= 3)
              || (Numbers.isNumber(table.text(1))
                  && rows.stream().limit(3).noneMatch(row -> Numbers.isNumber(row.cell(1)))))) {
        table.warn(
            "line "
                + table.line()
                + ", "
                + Table.quote(table.text(0))
                + ", was left out as a total");
        continue;
      }
      if (table.size() > 3) {
        throw table.error(
            table.size()
                + " fields where 2 or 3 are expected; name the columns in a header, or as in --columns from=1,to=2,weight=3, and quote a decimal comma");
      }
      add(0, 1, 2);
    }
    return sizes;
  }

  private void add(int from, int to, int weight) {
    int edge = ends.size() / 2;
    boolean given = weight >= 0 && weight < table.size() && !table.text(weight).isEmpty();
    if (edge == weights.length) {
      weights = Arrays.copyOf(weights, 2 * edge);
    }
    ends.add(names.number(table, from, "first vertex"));
    ends.add(names.number(table, to, "second vertex"));
    weights[edge] = given ? table.number(weight, "weight") : 1;
    lines.add((int) table.line());
    weighted |= given;
    unweightedLine = given || unweightedLine > 0 ? unweightedLine : table.line();
  }

  private void emit(Optional<Row> first, Entries entries) {
    List<String> all = names.all();
    int edges = lines.size();
    if (weighted && unweightedLine > 0) {
      throw new InputException(
          table.name, unweightedLine, "the weight is missing, though other edges have one");
    }
    if (first.isPresent() && areSizes(first.get())) {
      all = declare(first.get(), entries);
      entries.bare = true;
    } else if (first.isPresent()) {
      entries.add(entries.vertex(first.get().cell(0)), entries.vertex(first.get().cell(1)), 1);
    } else if (edges == 0) {
      throw new InputException(table.name, "the file lists no edges");
    }
    int[] numbers = entries.vertices(all);
    for (int e = 0; e < edges; e++) {
      entries.add(numbers[ends.get(2 * e)], numbers[ends.get(2 * e + 1)], weights[e]);
    }
  }

  /** Without weights, "n m" looks like an edge; it is sizes only if the rest agrees with it. */
  private boolean areSizes(Row row) {
    double n = Numbers.parse(row.cell(0));
    double m = Numbers.parse(row.cell(1));
    if (weighted || (lines.size() == 0 && (m == 0 || m > 2 || n > 2))) {
      return true;
    }
    boolean within =
        names.all().size() <= n
            && names.all().stream().allMatch(name -> !isCount(name) || Numbers.parse(name) <= n);
    if (within && lines.size() > 0) {
      table.warn(
          "line "
              + row.line()
              + " was read as "
              + (m == lines.size()
                  ? "the numbers of vertices and edges, not as an edge"
                  : "an edge, since " + lines.size() + " edges follow it, not " + row.cell(1)));
    }
    return m == lines.size() && (within || n > Limits.NODES);
  }

  /** Declares the header's vertices, and returns the plain spelling of each name. */
  private List<String> declare(Row sizes, Entries entries) {
    double claimed = Numbers.parse(sizes.cell(0));
    List<String> all = names.all();
    if (claimed < 1 || claimed > Limits.NODES) {
      throw new InputException(
          table.name,
          sizes.line(),
          "the header claims "
              + sizes.cell(0)
              + " vertices, outside the limits of 1 and "
              + Limits.NODES);
    }
    Declared.checkCount(table, sizes.line(), (long) Numbers.parse(sizes.cell(1)), lines.size());
    int n = (int) claimed;
    Limits.requireRoom(table.name, sizes.line(), n);
    double[] numbers = all.stream().mapToDouble(Numbers::parse).toArray();
    if (Arrays.stream(numbers).allMatch(Double::isNaN) && !all.isEmpty() && all.size() <= n) {
      return all;
    }
    int base =
        Arrays.stream(numbers).anyMatch(v -> v == 0)
                && Arrays.stream(numbers).noneMatch(v -> v == n)
            ? 0
            : 1;
    for (int at = 0; at < ends.size(); at++) {
      double v = numbers[ends.get(at)];
      if (!(v == Math.rint(v) && v >= base && v < n + base)) {
        throw new InputException(
            table.name,
            lines.get(at / 2),
            "the vertex "
                + Table.quote(all.get(ends.get(at)))
                + " is not a whole number from "
                + base
                + " to "
                + (n + base - 1));
      }
    }
    if (base == 0) {
      table.warn("the vertices are numbered from 0");
    }
    Declared.vertices(table, base, n + base - 1, entries);
    return Arrays.stream(numbers).mapToObj(v -> Integer.toString((int) v)).toList();
  }
}
