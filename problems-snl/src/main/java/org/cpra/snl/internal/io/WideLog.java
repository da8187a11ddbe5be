package org.cpra.snl.internal.io;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.cpra.core.spi.Text;
import org.cpra.io.internal.Format;
import org.cpra.io.internal.Layout;
import org.cpra.io.internal.Profile;
import org.cpra.io.internal.Role;
import org.cpra.io.internal.Sample;
import org.cpra.io.internal.Units;
import org.cpra.io.internal.Weighing;
import org.cpra.io.text.Columns;
import org.cpra.io.text.Names;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;

/** A table with a column for each anchor, and a row for each node or time. */
final class WideLog {
  private static final int NODE = 0;
  private static final int SIGMA = 1;
  private static final int TIME = 2;
  private static final List<Role> ROLES =
      List.of(
          Role.optionalId("from tag tagid source anchor anchorid", RangeList.NODES),
          ReadingRows.SIGMA,
          Role.TIME,
          Role.DATE,
          Role.UNIT);

  // A first column labels its rows, even without a heading; other numbers seldom do.
  private static final double CORNER = 7;
  private static final double NUMBERS = -3;

  // The side holds anchors, or the nodes of the header.
  private static final double KNOWN_SIDE = 5;

  // Three or more columns hold fractions, which no list would have as its ids.
  private static final double LENGTHS = 3 * Role.NAME / 2;

  private WideLog() {}

  /**
   * Offers each series that the table may have.
   *
   * @param stated the places of the ranges, if the user has given them
   */
  static void offer(
      Table table, Weighing<RangeFile> weighing, Anchors anchors, List<Integer> stated) {
    for (Sample sample : weighing.samples()) {
      for (Series series : Series.in(sample, anchors, stated)) {
        weighing.offer(
            sample,
            new Format(
                ROLES, series.places(), layout -> series.weight() + sense(layout, series, anchors)),
            layout -> read(table, layout, series));
      }
    }
  }

  private static double sense(Layout layout, Series series, Anchors anchors) {
    if (layout.has(SIGMA) && !layout.isNamed(SIGMA)) {
      return Role.NEVER;
    }
    if (!layout.has(NODE)) {
      // Headings that are not the anchors' are then the cause of a refusal.
      boolean isAllLengths =
          !anchors.ids.isEmpty()
              && series.places().size() > 2
              && layout.sample.columns().stream()
                  .allMatch(
                      column ->
                          !layout.isSpare(column.place)
                              && !anchors.fill(column)
                              && (column.holdsFractions()
                                  || !series.ends().containsKey(column.place)));
      return !series.isUnnamed() ? 0 : isAllLengths && layout.has(TIME) ? LENGTHS : Role.NEVER;
    }
    Profile side = layout.column(NODE);
    if (series.hasPairs() || (!series.guess().isEmpty() && anchors.fill(side))) {
      return Role.NEVER;
    }
    boolean isCorner =
        side.place == 0 && side.title.isEmpty() && !layout.sample.isHeadless() && side.holdsWords();
    double weight = isCorner ? CORNER : 0;
    if (series.isUnnamed()) {
      return weight + asNodes(layout, series, anchors);
    }
    weight +=
        side.holdsWords() || layout.isNamed(NODE)
            ? 1
            : side.holdsFractions() ? 3 * NUMBERS : NUMBERS;
    return weight
        + (layout.isCertain(NODE)
            ? 0
            : Movers.weight(layout, NODE, TIME, -1, List.copyOf(series.ends().keySet())));
  }

  /** The weight of headings as nodes that are no anchors, by what stands down the side. */
  private static double asNodes(Layout layout, Series series, Anchors anchors) {
    Profile side = layout.column(NODE);
    Set<String> top =
        series.ends().values().stream().map(ends -> ends.ids().get(0)).collect(Collectors.toSet());
    List<Profile> columns = series.places().stream().map(layout.sample::column).toList();
    boolean isLabelled = side.title.isEmpty() || layout.isNamed(NODE);
    if (layout.sample.header.isComment()
        || layout.sample.columns().stream()
            .anyMatch(
                column ->
                    column.heading.mentions(AnchorHeadings.RANGE_WORDS)
                        && layout.isSpare(column.place))
        || columns.stream()
            .anyMatch(
                column ->
                    (top.size() == 2 && !column.cells().stream().allMatch(Units::isQuantity))
                        || (Numbers.isNumber(column.title)
                            && !(isLabelled
                                && column.title.matches("\\d+")
                                && column.holdsFractions())))) {
      return Role.NEVER;
    }
    boolean areLengths =
        top.size() > 2
            && columns.stream()
                .allMatch(column -> column.holdsFractions() || column.cells().isEmpty());
    boolean isDownTheSide =
        anchors.fill(side)
            && (top.size() > 2
                || (side.place == 0 && columns.stream().allMatch(Profile::holdsFractions)))
            && (Set.copyOf(side.cells()).size() == side.cells().size()
                || top.stream().map(id -> id.replaceAll("\\d+|^.$", "")).distinct().count() == 1);
    boolean returns = isLabelled && side.mostly(top::contains);
    if (isDownTheSide || returns) {
      return KNOWN_SIDE + (areLengths || (returns && top.size() > 2) ? LENGTHS : 0);
    }
    boolean isPlain =
        anchors.ids.isEmpty()
            && areLengths
            && side.place == 0
            && isLabelled
            && columns.stream().noneMatch(column -> Numbers.isNumber(column.title));
    return isPlain ? LENGTHS : Role.NEVER;
  }

  private static RangeFile read(Table table, Layout layout, Series series) {
    if (!series.guess().isEmpty()) {
      table.warn(series.guess());
    }
    if (series.isUnnamed()
        && layout.has(NODE)
        && !layout.column(NODE).mostly(layout.sample.header.cells()::contains)) {
      table.warn(
          "the headings from "
              + layout.sample.column(series.places().get(0)).label()
              + " on were taken as the names of nodes; if one holds all the ranges, say --columns distance="
              + (series.places().get(0) + 1));
    }
    Columns columns = layout.open(table);
    Map<String, Integer> numbers = new LinkedHashMap<>();
    ToIntFunction<String> number = id -> numbers.computeIfAbsent(id, key -> numbers.size());
    List<Series.Ends> ends = List.copyOf(series.ends().values());
    int[] ranges =
        series.ends().keySet().stream()
            .mapToInt(place -> ROLES.size() + series.places().indexOf(place))
            .toArray();
    ends.forEach(own -> own.ids().forEach(id -> numbers.putIfAbsent(id, numbers.size())));
    String tag = ReadingRows.onlyNode(numbers.keySet());
    Set<String> targets = new HashSet<>(numbers.keySet());
    ReadingRows rows = new ReadingRows(table, columns, ROLES);
    for (int row = 1; rows.next(); row++) {
      rows.beginFix(layout.has(NODE) || layout.has(TIME) ? 0 : row);
      for (int k = 0; k < ranges.length; k++) {
        if (rows.hasReading(ranges[k])) {
          List<String> ids = ends.get(k).ids();
          String from =
              ids.size() > 1
                  ? ids.get(0)
                  : layout.has(NODE) ? Names.read(table, columns.place(NODE), "id") : tag;
          String to =
              ids.isEmpty()
                  ? Names.read(table, ends.get(k).place(), "anchor's id")
                  : ids.get(ids.size() - 1);
          targets.add(to);
          rows.add(number.applyAsInt(from), number.applyAsInt(to), ranges[k]);
        }
      }
    }
    return rows.finish(
        List.copyOf(numbers.keySet()),
        "a wide table of the ranges "
            + (series.hasPairs() ? "among " : "to ")
            + Text.count(targets.size(), "node")
            + (series.hasPairs()
                ? ""
                : layout.has(NODE)
                    ? " from those in " + columns.label(NODE)
                    : " from one, named " + Table.quote(tag)));
  }
}
