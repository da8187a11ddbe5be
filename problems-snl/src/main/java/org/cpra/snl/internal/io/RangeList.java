package org.cpra.snl.internal.io;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.io.InputException;
import org.cpra.io.internal.Format;
import org.cpra.io.internal.Layout;
import org.cpra.io.internal.Profile;
import org.cpra.io.internal.Role;
import org.cpra.io.internal.Weighing;
import org.cpra.io.text.Columns;
import org.cpra.io.text.Columns.Column;
import org.cpra.io.text.Names;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;

/** Reads ranges from a table: a list of readings, a wide log, or a distance matrix. */
public final class RangeList {
  static final String FROM_NAMES =
      "from source src fromid sourceid fromnode node1 nodea id1 ida sensor1 point1 station1 start origin i u a tag tagid von initiator tx";
  static final String TO_NAMES =
      "to target dst dest destination toid targetid tonode node2 nodeb id2 idb sensor2 point2 station2 end j v b anchor anchorid nach responder rx";
  static final String DISTANCE_NAMES =
      "distance range dist length measured measurement measureddistance d r value distanz";

  /** What a node may be called, at either end. */
  static final String NODES =
      "id node sensor name device point label vehicle robot drone mobile phone asset person user unit"
          + " beacon landmark station base ap bssid mac address addr sender receiver requester";

  private static final int FROM = 0;
  private static final int TO = 1;
  private static final int DISTANCE = 2;
  private static final int SIGMA = 3;
  private static final int TIME = 4;
  private static final List<Role> ROLES =
      List.of(
          Role.optionalId(FROM_NAMES, NODES),
          Role.optionalId(TO_NAMES, NODES),
          Role.of(Column.number(true, DISTANCE_NAMES)).plus(ReadingRows::lengthWeight),
          ReadingRows.SIGMA,
          Role.TIME,
          Role.DATE,
          Role.UNIT);

  private static final double OF_ANCHORS = 4;
  private static final double ONE_TAG = -8;
  private static final double NUMBERS = -6;
  private static final double DECIMALS = -20;
  private static final double LARGE_SIGMAS = -4;

  // What radios log in place of a range.
  private static final Map<String, String> NO_RANGES =
      Map.of(
          "tdoa", "time differences of arrival",
          "rssi rss dbm", "signal strengths",
          "aoa angle azimuth bearing", "angles");

  private RangeList() {}

  /** The anchors' ids help to tell what the table is. */
  public static RangeFile read(
      Source source, Map<String, String> stated, List<String> anchors, Consumer<String> warnings) {
    Table table = new Table(source, 3, warnings);
    if (table.sampleWords().stream()
        .anyMatch(
            row ->
                row.isComment()
                    && String.join(" ", row.cells())
                        .matches("name: (distanceMatrix0|xMatrix0)|type: sparse.*"))) {
      throw new InputException(
          table.name, "this is Octave's text format; save the variables with -v7");
    }
    if (stated.containsKey("matrix")) {
      return DistanceMatrix.read(table);
    }
    Weighing<RangeFile> weighing =
        new Weighing<>(table, stated, ROLES.stream().map(Role::column).toList());
    Anchors known = new Anchors(anchors);
    weighing.offer(
        new Format(ROLES, layout -> sense(layout, known)), layout -> read(table, layout));
    boolean isSquare = DistanceMatrix.isSquare(table);
    weighing.offer(
        DistanceMatrix.weight(table, isSquare),
        "the form of a distance matrix",
        "--columns matrix",
        () -> DistanceMatrix.read(table));
    if (!isSquare || stated.containsKey(Format.SERIES)) {
      WideLog.offer(table, weighing, known, Format.series(stated.getOrDefault(Format.SERIES, "")));
    }
    return weighing.read();
  }

  /** One tag need not be named, if all its ranges are to anchors. */
  private static double sense(Layout layout, Anchors anchors) {
    int[] ends = IntStream.of(FROM, TO).filter(layout::has).toArray();
    int fixed =
        IntStream.of(ends).filter(end -> anchors.fill(layout.column(end))).findFirst().orElse(-1);
    if (ends.length < 2) {
      if (!layout.isNamed(DISTANCE)
          && layout.column(DISTANCE).heading.mentions(Column.TIME.names())) {
        return Role.NEVER;
      }
      boolean isLog =
          ends.length == 1
              && layout.has(TO)
              && layout.isCertain(TO)
              && layout.has(TIME)
              && !anchors.ids.isEmpty();
      return fixed < 0
          ? (isLog ? ONE_TAG : Role.NEVER)
          : OF_ANCHORS + ONE_TAG + (fixed == TO ? 0.05 : 0);
    }
    boolean passesOverAnchors =
        !(layout.isNamed(FROM) && layout.isNamed(TO))
            && layout.sample.columns().stream()
                .anyMatch(column -> layout.isSpare(column.place) && anchors.fill(column));
    double weight = fixed >= 0 ? OF_ANCHORS : passesOverAnchors ? -Role.NAME : 0;
    int mover = FROM + TO - fixed;
    if (fixed >= 0 && !layout.isCertain(mover)) {
      weight +=
          Movers.weight(layout, mover, TIME, layout.place(fixed), List.of(layout.place(DISTANCE)));
    }
    // Among many columns, most that hold numbers are no ids.
    if (fixed >= 0
        && !layout.isNamed(mover)
        && layout.column(mover).holdsNumbers()
        && layout.sample.size() > SIGMA + 1
        && !layout.sample.isHeadless()) {
      weight += layout.column(mover).mostly(cell -> cell.contains(".")) ? DECIMALS : NUMBERS;
    }
    if (layout.has(SIGMA) && !layout.isNamed(SIGMA)) {
      double[] sigmas = layout.column(SIGMA).values;
      double[] distances = layout.column(DISTANCE).values;
      weight +=
          2 * IntStream.range(0, sigmas.length).filter(r -> sigmas[r] > distances[r] / 2).count()
                  > sigmas.length
              ? LARGE_SIGMAS
              : 0;
    }
    return weight;
  }

  private static RangeFile read(Table table, Layout layout) {
    Profile lengths = layout.column(DISTANCE);
    NO_RANGES.forEach(
        (names, what) -> {
          if (!layout.isNamed(DISTANCE)
              && lengths.heading.mentions(List.of(names.split(" ", -1)))) {
            throw new InputException(
                table.name,
                layout.sample.header.line(),
                lengths.label()
                    + " holds "
                    + what
                    + ", which are not supported; if they are ranges after all, say --columns distance="
                    + (lengths.place + 1));
          }
        });
    Columns columns = layout.open(table);
    Names names = new Names();
    ReadingRows rows = new ReadingRows(table, columns, layout.format.roles());
    boolean hasBoth = layout.has(FROM) && layout.has(TO);
    int other = layout.has(TO) ? TO : FROM;
    int vague = 0;
    for (int row = 1; rows.next(); row++) {
      if (!hasBoth && !layout.has(TIME)) {
        rows.beginFix(row);
      }
      if (rows.hasReading(DISTANCE)) {
        // The one tag comes before all names.
        int from = hasBoth ? names.number(table, columns.place(FROM), "first id") : 0;
        int to = names.number(table, columns.place(other), "second id") + (hasBoth ? 0 : 1);
        vague += rows.add(from, to, DISTANCE) ? 1 : 0;
      }
    }
    if (columns.isUnnamed(SIGMA) && 2 * vague > rows.size()) {
      table.warn(
          columns.label(SIGMA)
              + " was taken as each reading's sigma, but is large for one; if it is something else, say --columns sigma=none");
    }
    names.warnOfLookalikes(table);
    String tag = ReadingRows.onlyNode(names.all());
    return rows.finish(
        hasBoth ? names.all() : Stream.concat(Stream.of(tag), names.all().stream()).toList(),
        (hasBoth
                ? "a list with ids from " + columns.label(FROM) + " and "
                : "a list of the ranges from one node, named "
                    + Table.quote(tag)
                    + ", to those in ")
            + columns.label(other)
            + ", distances from "
            + columns.label(DISTANCE));
  }
}
