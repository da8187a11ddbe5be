package org.cpra.snl.internal.io;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cpra.io.text.Columns;
import org.cpra.io.text.Columns.Column;
import org.cpra.io.text.Names;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;
import org.cpra.snl.internal.model.Readings;

/** Reads ranges from a table: a list of readings, or else a distance matrix. */
public final class RangeList {
  private static final List<Column> FORMAT =
      List.of(
          Column.text(
              "from source src fromid sourceid fromnode node1 nodea id1 ida sensor1 point1 station1 start origin i u a tag tagid von"),
          Column.text(
              "to target dst dest destination toid targetid tonode node2 nodeb id2 idb sensor2 point2 station2 end j v b anchor anchorid nach"),
          Column.number(
              true,
              "distance range dist length measured measurement measureddistance d r value distanz"),
          Column.number(false, "sigma sd std stddev stdev standarddeviation uncertainty"));

  private RangeList() {}

  public static RangeFile read(Source source, Consumer<String> warnings) {
    Table table = new Table(source, 3, warnings);
    Optional<Columns> named = Columns.named(table, FORMAT);
    if (named.isEmpty() && DistanceMatrix.isOne(table)) {
      return DistanceMatrix.read(table);
    }
    Columns columns = named.orElseGet(() -> Columns.find(table, FORMAT));
    Names names = new Names();
    Readings readings = new Readings();
    Supplier<String> place = () -> "on line " + table.line() + " of " + table.name;
    while (columns.next()) {
      int from = names.number(table, columns.place(0), "first id");
      int to = names.number(table, columns.place(1), "second id");
      double distance = table.number(columns.place(2), "distance");
      double sigma = table.numberOrNaN(columns.place(3));
      if (Double.isNaN(sigma)
          && columns.place(3) >= 0
          && !Numbers.isMissing(table.text(columns.place(3)))) {
        sigma = table.number(columns.place(3), "sigma");
      }
      try {
        readings.add(from, to, distance, sigma, place);
      } catch (IllegalArgumentException e) {
        throw table.error(String.valueOf(e.getMessage()));
      }
    }
    names.warnOfLookalikes(table);
    return new RangeFile(names.all(), readings, Map.of(), Map.of());
  }
}
