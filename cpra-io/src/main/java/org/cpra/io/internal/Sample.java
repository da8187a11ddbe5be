package org.cpra.io.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cpra.io.text.Columns.Column;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;
import org.cpra.io.text.Table.Row;

/** A table's first rows, under one row that may be its header. */
public final class Sample {
  private static final int HEADER_WITHIN = 40;
  private static final int ROWS = 150;
  private static final int LEAST_ROWS = 12;
  private static final int MOST_CELLS = 400;

  /** Without cells it stands for none, just above the data. */
  public final Row header;

  public final List<Row> rows;

  /** The rows that are neither comments nor below the header. */
  public final List<Row> above;

  /** That of the first row, or of the widest of the later ones. */
  public final int width;

  final boolean isCutAtSpaces;

  private final List<Heading> headings = new ArrayList<>();
  private final List<Profile> columns = new ArrayList<>();

  public Sample(Table table, Row header) {
    this(table.sample(ROWS), header, isCutAtSpaces(table));
  }

  private Sample(List<Row> all, Row header, boolean isCutAtSpaces) {
    this.isCutAtSpaces = isCutAtSpaces;
    List<Row> below = data(all).stream().filter(row -> row.line() > header.line()).toList();
    width = below.isEmpty() ? 0 : Math.max(below.get(0).cells().size(), width(below));
    rows = below.subList(0, Math.min(below.size(), LEAST_ROWS + MOST_CELLS / (width + 1)));
    long first = header.line() + (header.cells().isEmpty() ? 1 : 0);
    above = data(all).stream().filter(row -> row.line() < first).toList();
    // Cutting at spaces parts "distance (m)".
    List<String> cells = new ArrayList<>();
    for (String cell : header.cells()) {
      boolean belongs =
          isCutAtSpaces
              && header.cells().size() > width
              && !cells.isEmpty()
              && cell.matches("[(\\[].*[)\\]]");
      cells.add(belongs ? cells.remove(cells.size() - 1) + " " + cell : cell);
    }
    this.header = new Row(header.line(), header.isComment(), cells);
  }

  /** Or as good as that: its cells are its words. */
  private static boolean isCutAtSpaces(Table table) {
    List<Row> cells = table.sample(LEAST_ROWS);
    return !cells.isEmpty() && table.sampleWords().contains(cells.get(cells.size() - 1));
  }

  private static List<Row> data(List<Row> all) {
    return all.stream().filter(row -> !row.isComment()).toList();
  }

  private static int width(List<Row> rows) {
    List<Row> first = rows.subList(0, Math.min(rows.size(), HEADER_WITHIN));
    return first.stream()
        .skip(first.size() / 2)
        .mapToInt(row -> row.cells().size())
        .max()
        .orElse(0);
  }

  /**
   * Under each row that could be the header; and under none, unless a row like a header stands just
   * above the data.
   *
   * @param usual the columns as they stand without a header
   * @param stated the header's line, if the user has given it; 0 for none
   */
  static List<Sample> all(Table table, List<Column> usual, OptionalLong stated) {
    List<Row> all = table.sample(ROWS);
    boolean isCutAtSpaces = isCutAtSpaces(table);
    Function<Row, Sample> under = header -> new Sample(all, header, isCutAtSpaces);
    List<Row> rows = data(all).stream().limit(HEADER_WITHIN).toList();
    if (rows.isEmpty()) {
      return List.of();
    }
    long required = usual.stream().filter(Column::required).count();
    Row last = rows.get(rows.size() - 1);
    int first =
        IntStream.range(0, rows.size())
            .filter(r -> rows.get(r).cells().size() >= Math.min(required, last.cells().size()))
            .filter(r -> isData(rows.get(r), last, usual))
            .findFirst()
            .orElse(0);
    Row start = rows.get(first);
    if (stated.isPresent()) {
      Row none =
          new Row(stated.getAsLong() > 0 ? stated.getAsLong() : start.line() - 1, false, List.of());
      return List.of(
          under.apply(
              all.stream()
                  .filter(row -> row.line() == stated.getAsLong())
                  .findFirst()
                  .orElse(none)));
    }
    List<Sample> samples = new ArrayList<>();
    if (first == 0
        || rows.get(first - 1).cells().size() < Math.max(required, start.cells().size())) {
      samples.add(under.apply(new Row(start.line() - 1, false, List.of())));
    }
    // A comment gives way to a plain header below it.
    List<Row> comments =
        all.stream().filter(row -> row.isComment() && row.line() < start.line()).toList();
    rows.stream()
        .filter(row -> row.line() <= start.line() || !hasNumber(row))
        .forEach(row -> samples.add(under.apply(row)));
    comments.stream()
        .skip(Math.max(0, comments.size() - HEADER_WITHIN))
        .filter(row -> row.cells().size() >= width(rows))
        .filter(
            row ->
                rows.stream()
                    .noneMatch(
                        plain ->
                            plain.line() > row.line()
                                && plain.line() < start.line()
                                && plain.cells().size() == start.cells().size()))
        .forEach(row -> samples.add(under.apply(row)));
    return samples.stream().filter(sample -> !sample.dropsData()).toList();
  }

  private static boolean isData(Row row, Row last, List<Column> usual) {
    List<Boolean> kinds = kinds(row);
    boolean isUsual =
        IntStream.range(0, usual.size())
            .filter(c -> usual.get(c).required())
            .allMatch(
                c ->
                    usual.get(c).numeric()
                        ? c < kinds.size() && (kinds.get(c) || Numbers.isMissing(row.cell(c)))
                        : !row.cell(c).isEmpty());
    boolean needsNumber =
        hasNumber(last)
            && usual.stream().noneMatch(column -> column.numeric() && column.required());
    return (isUsual && (hasNumber(row) || !needsNumber))
        || 2 * Collections.frequency(kinds, true) >= kinds.size()
        || (hasNumber(row) && kinds.equals(kinds(last)));
  }

  private static List<Boolean> kinds(Row row) {
    return row.cells().stream().map(Units::isQuantity).toList();
  }

  private static boolean hasNumber(Row row) {
    return row.cells().stream().anyMatch(Units::isQuantity);
  }

  /**
   * Whether a row above the header is like those below it, or is that very header; or nothing is
   * left.
   */
  private boolean dropsData() {
    return above.stream()
        .anyMatch(
            row ->
                row.cells().equals(header.cells())
                    || (rows.isEmpty() && row.cells().size() == header.cells().size())
                    || rows.stream()
                        .anyMatch(
                            other ->
                                row.cells().size() == other.cells().size()
                                    && row.cells().size() > 1
                                    && !Collections.disjoint(row.cells(), other.cells())
                                    && kinds(row).equals(kinds(other))));
  }

  public int size() {
    return header.cells().isEmpty() ? width : header.cells().size();
  }

  List<Heading> headings() {
    for (int i = headings.size(); i < size(); i++) {
      headings.add(Heading.of(header.cell(i)));
    }
    return headings;
  }

  public List<Profile> columns() {
    for (int i = columns.size(); i < size(); i++) {
      columns.add(new Profile(i, header.cell(i), headings().get(i), rows));
    }
    return columns;
  }

  public Profile column(int place) {
    return place < size() ? columns().get(place) : new Profile(place, "", Heading.of(""), rows);
  }

  /** Whether the header is 0, 1, 2 and so on, as pandas writes it; perhaps beside an index. */
  public boolean isNumbered() {
    int shift = header.cell(0).isEmpty() ? 1 : 0;
    return !header.isComment()
        && header.cells().size() > 1 + shift
        && header.cells().size() == width
        && IntStream.range(shift, width)
            .allMatch(i -> header.cell(i).equals(Integer.toString(i - shift)));
  }

  /** Whether nothing but their order tells the columns apart. */
  public boolean isHeadless() {
    return header.cells().isEmpty() || isNumbered();
  }

  /** Whether the header's numerals are unlike all that stands below them. */
  boolean standsOut() {
    return header.cell(0).isEmpty()
        || (rows.size() > 1
            && columns().stream()
                .anyMatch(
                    column ->
                        column.cells().stream().noneMatch(Units::isQuantity)
                            || (column.cells().stream().allMatch(cell -> cell.contains("."))
                                && column.cells().stream().anyMatch(cell -> cell.endsWith(".0")))));
  }

  /** Whether it could be a header without a known name: it is the last row that is no data. */
  boolean isJustAboveData() {
    return !header.isComment()
        && !rows.isEmpty()
        && hasNumber(rows.get(0))
        && size() >= rows.get(0).cells().size();
  }
}
