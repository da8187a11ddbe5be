package org.cpra.io.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cpra.io.InputException;
import org.cpra.io.internal.Units;
import org.cpra.io.text.Columns.Column;

/**
 * Reads a table's lengths into one unit, the first that the file states. A unit may stand in the
 * cell, in a {@linkplain Column#UNIT column of units} or in the header; failing those, it is that
 * of the row's last length.
 */
public final class Lengths {
  private final Columns columns;
  private final Table table;
  private final int unitPlace;
  private final double[] headed;
  private final Map<Double, Integer> stated = new LinkedHashMap<>();
  private double first = Double.NaN;
  private double last = Double.NaN;
  private long lastLine;
  private long bareLine;

  /** For the rows of these columns. */
  public Lengths(Columns columns) {
    this.columns = columns;
    table = columns.table;
    unitPlace =
        columns.format.contains(Column.UNIT)
            ? columns.place(columns.format.indexOf(Column.UNIT))
            : -1;
    headed = new double[columns.format.size()];
  }

  /**
   * The current row's length in the format's c-th column; NaN if it is blank or says that it is
   * missing.
   */
  public double read(int c, String what) {
    int place = columns.place(c);
    double value = table.numberOrNaN(place);
    String word = table.text(unitPlace);
    if (Double.isNaN(value)) {
      if (place < 0 || Numbers.isMissing(table.text(place))) {
        return Double.NaN;
      }
      List<String> parts =
          Units.split(table.text(place))
              .orElseThrow(
                  () ->
                      table.error(
                          "the "
                              + what
                              + " "
                              + Table.quote(table.text(place))
                              + " is not a number"));
      value = Numbers.parse(parts.get(0));
      word = parts.get(1);
      if (Math.abs(value) > Limits.MAGNITUDE) {
        throw table.error(Table.quote(table.text(place)) + " is beyond the limit of 1e30");
      }
    }
    if (!word.isEmpty() && !Units.isUnit(word)) {
      throw table.error(
          Table.quote(word)
              + " is no known unit of length; with --columns unit=none the numbers are taken as they are");
    }
    headed[c] = headed[c] == 0 ? Units.metres(columns.unit(c)) : headed[c];
    last =
        !word.isEmpty()
            ? Units.metres(word)
            : !Double.isNaN(headed[c]) || lastLine != table.line() ? headed[c] : last;
    lastLine = table.line();
    if (Double.isNaN(last)) {
      bareLine = bareLine == 0 && value != 0 ? lastLine : bareLine;
      return value;
    }
    first = stated.isEmpty() ? last : first;
    stated.merge(last, 1, Integer::sum);
    return value * (last / first);
  }

  /**
   * After the last row: the length in metres of the unit that they were read into; NaN if the file
   * states none.
   */
  public double metres() {
    if (stated.size() > 1 && bareLine > 0) {
      throw new InputException(
          table.name, bareLine, "a length has no unit, and the others have several");
    }
    return first;
  }

  /** Likewise, that of the unit which the file states most often. */
  public double commonest() {
    return stated.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(Double.NaN);
  }

  /** The symbol of a unit that is so many metres long. */
  public static String symbol(double metres) {
    return Stream.of("µm", "mm", "cm", "dm", "m", "km", "in", "ft", "yd", "mi", "nmi")
        .filter(unit -> Units.metres(unit) == metres)
        .findFirst()
        .orElse("their unit");
  }
}
