package org.cpra.snl.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.io.InputException;
import org.cpra.io.text.Names;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;
import org.cpra.io.text.Table.Row;

/**
 * A distance matrix's top labels and rows. Where both are named, the columns follow the rows'
 * order.
 */
record MatrixRows(List<String> top, List<Line> lines) {
  /** A row of cells, with NaN for a missing one, and how many blank rows came before it. */
  record Line(long number, String first, double[] cells, int blanksBefore) {}

  /** The column whose words all stand in the first row too, or −1. */
  static int labelColumn(List<Row> sample) {
    Set<String> top =
        sample.get(0).cells().stream()
            .filter(cell -> !cell.isEmpty() && !Numbers.isNumber(cell) && !Numbers.isMissing(cell))
            .map(Names::loosely)
            .collect(Collectors.toSet());
    boolean possible =
        sample.size() > 2
            && top.size() > 2
            && sample.get(0).cells().stream().noneMatch(Numbers::isNumber);
    return IntStream.range(0, possible ? sample.get(0).cells().size() : 0)
        .filter(
            c -> sample.stream().skip(1).allMatch(row -> top.contains(Names.loosely(row.cell(c)))))
        .findFirst()
        .orElse(-1);
  }

  static MatrixRows read(Table table, List<String> top, int labelColumn) {
    List<Line> lines = new ArrayList<>();
    Map<Integer, InputException> faults = new LinkedHashMap<>();
    while (table.next()) {
      double[] cells = new double[table.size()];
      for (int c = 0; c < cells.length; c++) {
        cells[c] = table.numberOrNaN(c);
        if (Double.isNaN(cells[c])
            && c != labelColumn
            && !faults.containsKey(c)
            && !Numbers.isMissing(table.text(c))) {
          faults.put(
              c,
              table.error(
                  "the distance "
                      + Table.quote(table.text(c))
                      + " in column "
                      + (c + 1)
                      + " is not a number"));
        }
      }
      lines.add(new Line(table.line(), table.text(labelColumn), cells, table.emptyRowsBefore()));
    }
    int[] columns = columnsOfRows(top, labelColumn, lines);
    Set<Integer> used = Arrays.stream(columns).boxed().collect(Collectors.toSet());
    // A column of words that names no row is a remark. One of numbers is a node that lacks its row.
    boolean byName =
        columns.length > 0
            && IntStream.range(0, top.size())
                .allMatch(c -> used.contains(c) || faults.containsKey(c) || top.get(c).isEmpty());
    faults.forEach(
        (column, fault) -> {
          if (!byName || used.contains(column)) {
            throw fault;
          }
        });
    if (!byName) {
      return new MatrixRows(top, lines);
    }
    faults
        .keySet()
        .forEach(column -> table.warn("column " + (column + 1) + " holds words, and is ignored"));
    return new MatrixRows(
        Stream.concat(Stream.of(""), lines.stream().map(Line::first)).toList(),
        lines.stream().map(line -> reordered(line, columns)).toList());
  }

  /** The label column and each row's own column; nothing unless every row has one. */
  private static int[] columnsOfRows(List<String> top, int labelColumn, List<Line> lines) {
    Map<String, Integer> places = new HashMap<>();
    for (int c = 0; c < top.size(); c++) {
      places.put(Names.loosely(top.get(c)), c);
    }
    int[] columns =
        IntStream.concat(
                IntStream.of(labelColumn),
                lines.stream()
                    .mapToInt(line -> places.getOrDefault(Names.loosely(line.first), labelColumn)))
            .toArray();
    return Arrays.stream(columns).distinct().count() == columns.length
            && lines.stream().allMatch(line -> line.cells.length <= top.size())
        ? columns
        : new int[0];
  }

  private static Line reordered(Line line, int[] columns) {
    double[] cells =
        Arrays.stream(columns)
            .mapToDouble(c -> c < line.cells.length ? line.cells[c] : Double.NaN)
            .toArray();
    int length = cells.length;
    while (length > line.cells.length && Double.isNaN(cells[length - 1])) {
      length--;
    }
    return new Line(line.number, line.first, Arrays.copyOf(cells, length), line.blanksBefore);
  }
}
