package org.cpra.snl.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.cpra.core.spi.Text;
import org.cpra.io.Input;
import org.cpra.io.text.Columns;
import org.cpra.io.text.Columns.Column;
import org.cpra.io.text.Names;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;
import org.cpra.snl.internal.geometry.Geodetic;

/** A file of named positions: anchors, or the truth. */
public record PointList(Map<String, double[]> points, boolean geographic) {
  private static final Column ID =
      Column.text(
          "id name node nodeid anchor anchorid sensor sensorid label point pointid station tag");
  private static final List<Column> CARTESIAN =
      List.of(
          ID,
          Column.number(true, "x easting east e posx xpos xcoord"),
          Column.number(true, "y northing north n posy ypos ycoord"),
          Column.number(false, "z height up elevation altitude alt h posz zpos zcoord"));
  private static final List<Column> GEOGRAPHIC =
      List.of(
          ID,
          Column.number(true, "lat latitude"),
          Column.number(true, "lon longitude long lng"),
          Column.number(false, "height altitude alt elevation ele elev h z"));

  public static PointList read(Input input, Consumer<String> warnings) {
    try (Source source = new Source(input)) {
      Table table = new Table(source, 3, warnings);
      boolean geographic =
          table.sample(10).stream()
              .anyMatch(
                  row ->
                      row.cells().stream()
                              .anyMatch(cell -> cell.matches("(?i)lat(itude)?([ _(\\[].{0,12})?"))
                          && row.cells().stream().noneMatch("x"::equalsIgnoreCase)
                          && row.cells().size() > 2);
      Columns columns = Columns.find(table, geographic ? GEOGRAPHIC : CARTESIAN);
      Map<String, double[]> points = new LinkedHashMap<>();
      int dim = 0;
      while (columns.next()) {
        String id = Names.read(table, columns.place(0), "id");
        boolean third = !table.text(columns.place(3)).isEmpty();
        dim = dim == 0 ? (third ? 3 : 2) : dim;
        if (third && dim == 2) {
          throw table.error("a third coordinate, which earlier rows lack");
        }
        double[] point = new double[dim];
        Arrays.setAll(
            point,
            c ->
                table.number(
                    columns.place(c + 1),
                    (geographic ? GEOGRAPHIC : CARTESIAN).get(c + 1).names().get(0)
                        + " coordinate"));
        try {
          if (geographic) {
            Geodetic.check(point);
          }
        } catch (IllegalArgumentException e) {
          throw table.error(String.valueOf(e.getMessage()));
        }
        double[] earlier = points.putIfAbsent(id, point);
        if (earlier != null && !Arrays.equals(earlier, point)) {
          throw table.error(Table.quote(id) + " already has another position");
        }
      }
      return new PointList(points, geographic);
    }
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
