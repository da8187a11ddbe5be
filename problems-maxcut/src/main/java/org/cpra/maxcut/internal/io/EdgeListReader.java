package org.cpra.maxcut.internal.io;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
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
  private static final String WEIGHT = "weight w value cost capacity coefficient";
  private static final List<Column> NAMED =
      List.of(
          Column.text("from source src node1 vertex1 start tail row"),
          Column.text("to target dst dest node2 vertex2 end head column col"),
          Column.number(false, WEIGHT));
  // Single letters are column names only beside a weight's; otherwise they may well be vertices.
  private static final List<Column> LETTERED =
      List.of(Column.text("u i a"), Column.text("v j b"), Column.number(true, WEIGHT));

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

  static void read(Table table, Consumer<String> vertex, EntrySink sink) {
    EdgeListReader list = new EdgeListReader(table);
    Optional<Columns> columns =
        Columns.named(table, NAMED).or(() -> Columns.named(table, LETTERED));
    Optional<Row> sizes = Optional.empty();
    if (columns.isPresent()) {
      while (columns.get().next()) {
        list.add(columns.get().place(0), columns.get().place(1), columns.get().place(2));
      }
    } else {
      sizes = list.readPlain();
    }
    list.emit(sizes, vertex, sink);
    if (sizes.isEmpty()) {
      list.names.warnOfLookalikes(table);
    }
  }

  private static boolean isCount(String cell) {
    return COUNT.matcher(cell).matches();
  }

  /** Reads all rows but a first one of two whole numbers, which may be sizes and is returned. */
  private Optional<Row> readPlain() {
    List<Row> rows = table.sample(40).stream().filter(row -> !row.isComment()).toList();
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
          && (numbered || row.cells().size() == 1 || (threeWide && row.cells().size() > 2)))) {
        break;
      }
      table.warn("line " + row.line() + " was skipped as a title or a header");
      table.skipThrough(row.line());
    }
    Optional<Row> sizes =
        rows.stream()
            .skip(first)
            .findFirst()
            .filter(row -> row.cells().size() == 2 && isCount(row.cell(0)) && isCount(row.cell(1)));
    sizes.ifPresent(row -> table.skipThrough(row.line()));
    while (table.next()) {
      if (table.size() > 3) {
        throw table.error(
            table.size()
                + " fields where 2 or 3 are expected; name the columns from, to and weight, and quote a decimal comma");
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

  private void emit(Optional<Row> first, Consumer<String> vertex, EntrySink sink) {
    List<String> all = names.all();
    int edges = lines.size();
    if (weighted && unweightedLine > 0) {
      throw new InputException(
          table.name, unweightedLine, "the weight is missing, though other edges have one");
    }
    if (first.isPresent() && areSizes(first.get())) {
      all = declare(first.get(), vertex);
    } else if (first.isPresent()) {
      sink.entry(first.get().cell(0), first.get().cell(1), 1, false);
    } else if (edges == 0) {
      throw new InputException(table.name, "the file lists no edges");
    }
    for (int e = 0; e < edges; e++) {
      sink.entry(all.get(ends.get(2 * e)), all.get(ends.get(2 * e + 1)), weights[e], false);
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
  private List<String> declare(Row sizes, Consumer<String> vertex) {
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
    for (int i = base; i < n + base; i++) {
      vertex.accept(Integer.toString(i));
    }
    return Arrays.stream(numbers).mapToObj(v -> Integer.toString((int) v)).toList();
  }
}
