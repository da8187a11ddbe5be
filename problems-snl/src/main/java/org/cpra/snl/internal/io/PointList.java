package org.cpra.snl.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.spi.Text;
import org.cpra.io.Input;
import org.cpra.io.internal.Format;
import org.cpra.io.internal.Layout;
import org.cpra.io.internal.Role;
import org.cpra.io.internal.Weighing;
import org.cpra.io.text.Columns;
import org.cpra.io.text.Columns.Column;
import org.cpra.io.text.Lengths;
import org.cpra.io.text.Names;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;
import org.cpra.snl.internal.geometry.Geodetic;
import org.cpra.snl.internal.model.Epochs;

/**
 * A file of named positions: anchors, or the truth. A blank coordinate is NaN.
 *
 * @param metres the length of their unit; NaN if the file states none
 * @param form how it was read, in words
 */
public record PointList(
    Map<String, double[]> points, boolean geographic, double metres, String form) {
  private static final String ID =
      "id name node nodeid anchor anchorid sensor sensorid label point pointid station tag";
  private static final List<Column> CARTESIAN =
      List.of(
          Column.number(true, "x easting east e posx xpos xcoord"),
          Column.number(true, "y northing north n posy ypos ycoord"),
          Column.number(false, "z height up elevation altitude alt h posz zpos zcoord"));
  private static final List<Column> GEOGRAPHIC =
      List.of(
          Column.number(true, "lat latitude"),
          Column.number(true, "lon longitude long lng"),
          Column.number(false, "height altitude alt elevation ele elev h z"));
  private static final int TIME = 5;

  /** Anchors, each with its id. */
  public static PointList read(Input input, Consumer<String> warnings) {
    return read(input, List.of(), false, warnings);
  }

  /**
   * The positions of those nodes. If there is only one, the file need not name it. Where they are
   * timed and there is a time column, an id is followed by "@" and the time.
   */
  public static PointList read(
      Input input, List<String> nodes, boolean timed, Consumer<String> warnings) {
    try (Source source = new Source(input)) {
      Table table = new Table(source, 3, warnings);
      Role optional = Role.optionalId(ID, RangeList.NODES);
      Role id =
          new Role(optional.column(), nodes.size() != 1, optional.hints(), optional.content());
      Weighing<PointList> weighing =
          new Weighing<>(
              table,
              input.columns(),
              Stream.concat(Stream.of(id.column()), CARTESIAN.stream()).toList());
      Anchors known = new Anchors(nodes.size() == 1 || timed ? nodes : List.of());
      for (boolean geographic : new boolean[] {false, true}) {
        List<Role> roles = new ArrayList<>(List.of(id));
        (geographic ? GEOGRAPHIC : CARTESIAN).forEach(column -> roles.add(Role.of(column)));
        roles.addAll(timed ? List.of(Role.UNIT, Role.TIME, Role.DATE) : List.of(Role.UNIT));
        weighing.offer(
            new Format(roles, layout -> sense(layout, geographic, known)),
            layout -> read(table, layout, geographic, nodes.isEmpty() ? "" : nodes.get(0)));
      }
      return weighing.read();
    }
  }

  /** Degrees must be named, and give way only to a plain x. */
  private static double sense(Layout layout, boolean geographic, Anchors nodes) {
    double weight = 0;
    if (layout.has(0)
        && !layout.isNamed(0)
        && layout.column(0).heading.mentions(List.of("x", "y", "z"))) {
      return Role.NEVER;
    }
    if (layout.has(0) && !nodes.ids.isEmpty()) {
      weight =
          layout.column(0).cells().stream().anyMatch(cell -> nodes.find(cell) != null)
              ? 4
              : layout.isCertain(0) ? 0 : -12;
    }
    if (!geographic) {
      return weight;
    }
    boolean isNamed =
        layout.isNamed(1) || layout.column(1).heading.mentions(GEOGRAPHIC.get(0).names());
    boolean hasX = layout.sample.header.cells().stream().anyMatch("x"::equalsIgnoreCase);
    return !isNamed ? Role.NEVER : weight + (hasX ? -2 * Role.NAME : 4);
  }

  private static PointList read(Table table, Layout layout, boolean geographic, String only) {
    List<Role> roles = layout.format.roles();
    Columns columns = layout.open(table);
    Lengths lengths = new Lengths(columns);
    Times times =
        roles.size() > TIME && layout.has(TIME)
            ? new Times(table, layout.place(TIME), layout.place(TIME + 1))
            : null;
    Map<String, Integer> uses = new HashMap<>();
    Map<String, double[]> points = new LinkedHashMap<>();
    while (columns.next()) {
      String id = layout.has(0) ? Names.read(table, columns.place(0), "id") : only;
      if (times != null) {
        times.next();
        id = Epochs.name(id, times.label(), uses);
      }
      double[] point = new double[3];
      Arrays.setAll(
          point,
          c ->
              geographic && c < 2
                  ? degrees(table, columns.place(c + 1))
                  : lengths.read(c + 1, roles.get(c + 1).name() + " coordinate"));
      try {
        if (geographic) {
          Geodetic.check(point);
        }
      } catch (IllegalArgumentException e) {
        throw table.error(String.valueOf(e.getMessage()));
      }
      if (Double.isNaN(point[0]) != Double.isNaN(point[1])
          || (Double.isNaN(point[2])
              && !Double.isNaN(point[0])
              && points.values().stream().limit(1).anyMatch(first -> !Double.isNaN(first[2])))) {
        table.warn(
            "line "
                + table.line()
                + " leaves a coordinate of "
                + Table.quote(id)
                + " blank, so that one is sought");
      }
      double[] earlier = points.putIfAbsent(id, point);
      if (earlier != null && !Arrays.equals(earlier, point)) {
        throw table.error(Table.quote(id) + " already has another position");
      }
    }
    int dim = points.values().stream().allMatch(point -> Double.isNaN(point[2])) ? 2 : 3;
    double metres = lengths.metres();
    points.replaceAll((id, point) -> Arrays.copyOf(point, dim));
    points
        .values()
        .forEach(
            point ->
                point[dim - 1] *= geographic && dim == 3 && !Double.isNaN(metres) ? metres : 1);
    return new PointList(
        points,
        geographic,
        geographic ? 1 : metres,
        Stream.concat(
                Stream.of(
                    "coordinates from "
                        + IntStream.rangeClosed(1, dim)
                            .mapToObj(columns::label)
                            .collect(Collectors.joining(", "))
                            .replace(", column", ",")
                            .replaceFirst("column", "columns")),
                table.notes().stream())
            .collect(Collectors.joining(", ")));
  }

  private static double degrees(Table table, int place) {
    return Numbers.isMissing(table.text(place))
        ? Double.NaN
        : table.number(place, "latitude or longitude");
  }

  /**
   * The same points under the network's spelling, where an id differs only in case or as 7.0 from
   * 7.
   */
  public Map<String, double[]> spelledAs(List<String> ids, Consumer<String> warnings) {
    Set<String> unmatched = new LinkedHashSet<>(points.keySet());
    for (String id : ids) {
      unmatched.remove(id);
    }
    if (unmatched.isEmpty()) {
      return points;
    }
    Map<String, List<String>> spellings =
        ids.stream()
            .filter(id -> !points.containsKey(id))
            .collect(Collectors.groupingBy(Names::loosely));
    Map<String, double[]> matched = new LinkedHashMap<>();
    List<String> respelled = new ArrayList<>();
    points.forEach(
        (id, point) -> {
          List<String> found =
              unmatched.contains(id)
                  ? spellings.getOrDefault(Names.loosely(id), List.of())
                  : List.of();
          boolean unique = found.size() == 1 && !matched.containsKey(found.get(0));
          if (unique) {
            unmatched.remove(id);
            respelled.add(Table.quote(id) + " as " + Table.quote(found.get(0)));
          }
          matched.put(unique ? found.get(0) : id, point);
        });
    if (!respelled.isEmpty()) {
      warnings.accept(
          Text.count(respelled.size(), "id")
              + " matched despite the spelling, first "
              + respelled.get(0));
    }
    if (!unmatched.isEmpty()) {
      warnings.accept(
          "no range mentions "
              + Text.count(unmatched.size(), "id")
              + ", first "
              + Table.quote(unmatched.iterator().next()));
    }
    return matched;
  }
}
