package org.cpra.maxcut.internal.io;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.io.InputException;
import org.cpra.io.internal.Format;
import org.cpra.io.internal.Layout;
import org.cpra.io.internal.Role;
import org.cpra.io.internal.Sample;
import org.cpra.io.internal.Weighing;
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
  static final List<Column> COLUMNS =
      List.of(
          Column.text("from source src node1 vertex1 start tail row u i a"),
          Column.text("to target dst dest node2 vertex2 end head column col v j b"),
          Column.number(false, WEIGHT));
  private static final List<Role> ROLES =
      List.of(
          Role.of(COLUMNS.get(0)),
          Role.of(COLUMNS.get(1)),
          Role.of(COLUMNS.get(2)).plus(column -> column.isQuantity() ? 1 : 0));

  // The weight of rows as they come, where no header explains them.
  private static final double PLAIN = 8;
  private static final int SAMPLE = 40;

  private final Table table;
  private final Names names = new Names();
  private final IntList ends = new IntList();
  private final IntList lines = new IntList();
  private double[] weights = new double[16];
  private long unweightedLine;
  private boolean weighted;
  private Optional<Row> count = Optional.empty();

  private EdgeListReader(Table table) {
    this.table = table;
  }

  /** Offers a list under each header, and one that has none. */
  static void offer(Table table, Weighing<Entries> weighing, boolean isStated) {
    weighing.offer(
        new Format(ROLES, layout -> isStated ? 0 : sense(layout)),
        layout -> new EdgeListReader(table).read(Optional.of(layout.open(table))));
    List<Row> rows = table.sample(SAMPLE);
    boolean fits =
        rows.stream()
            .filter(row -> !row.isComment())
            .anyMatch(
                row ->
                    row.cells().size() == 2
                        || (row.cells().size() == 3 && Numbers.isNumber(row.cell(2))));
    weighing.offer(
        fits ? PLAIN : -1,
        "no header",
        "--columns header=none",
        () -> new EdgeListReader(table).read(Optional.empty()));
  }

  /** Almost any row could be an edge, so a header must show that it is one. */
  private static double sense(Layout layout) {
    Sample sample = layout.sample;
    if (sample.isNumbered()) {
      // A list seldom has a pair twice, so this row is suspect if it alone makes one.
      List<Set<String>> pairs =
          sample.rows.stream().map(row -> Set.copyOf(List.of(row.cell(0), row.cell(1)))).toList();
      return pairs.contains(Set.of("0", "1"))
              && Set.copyOf(pairs).size() == pairs.size()
              && pairs.size() > 2
              && sample.width == 3
          ? 3.5
          : -1;
    }
    boolean hasWeight = layout.has(2) && layout.isCertain(2);
    if (sample.isHeadless() || !layout.isNamed(0) || !layout.isNamed(1)) {
      return hasWeight && !sample.isHeadless() ? 0 : Role.NEVER;
    }
    // Single letters may well be vertices, or the labels of a matrix.
    boolean areWords = layout.column(0).title.length() > 1 && layout.column(1).title.length() > 1;
    if (!areWords
        && !hasWeight
        && sample.header.cells().stream().filter(cell -> cell.length() == 1).count()
            > ROLES.size()) {
      return Role.NEVER;
    }
    boolean areAlone =
        Stream.of(layout.column(0), layout.column(1))
            .allMatch(
                column ->
                    column.holdsNumbers()
                        || (!column.heading.is("a")
                            && column.cells().stream().noneMatch(cell -> cell.matches("\\p{L}"))));
    return areWords || hasWeight || sample.width > 3 || areAlone ? 0 : Role.NEVER;
  }

  private Entries read(Optional<Columns> columns) {
    Entries entries = new Entries();
    columns.ifPresent(this::readNamed);
    Optional<Row> sizes = columns.isPresent() ? Optional.empty() : readPlain();
    emit(sizes, entries);
    entries.unweighted = !weighted && entries.size() > 0;
    entries.form =
        !weighted
            ? "every weight 1"
            : "weights from " + columns.map(found -> found.label(2)).orElse("column 3");
    if (!entries.bare) {
      names.warnOfLookalikes(table);
      warnOfStrangers();
    }
    return entries;
  }

  private void readNamed(Columns columns) {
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
    if (first + 1 < rows.size()
        && rows.get(first).cells().size() == 1
        && isCount(rows.get(first).cell(0))) {
      count = Optional.of(rows.get(first));
      table.skipThrough(rows.get(first++).line());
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
    count.ifPresent(this::checkCount);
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

  /** A number on a line of its own counts the vertices, or the entries. */
  private void checkCount(Row row) {
    double stated = Numbers.parse(row.cell(0));
    if (stated != lines.size() && stated < names.all().size()) {
      throw new InputException(
          table.name,
          row.line(),
          "the number "
              + row.cell(0)
              + " counts neither the "
              + names.all().size()
              + " vertices nor the "
              + lines.size()
              + " entries");
    }
    if (stated == lines.size() || stated == names.all().size()) {
      table.note("line " + row.line() + " taken as a count");
    } else {
      table.warn(
          "line "
              + row.line()
              + " counts "
              + row.cell(0)
              + ", but only "
              + names.all().size()
              + " vertices and "
              + lines.size()
              + " entries follow; is the file cut short?");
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
