package org.cpra.io.text;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.io.InputException;
import org.cpra.io.text.Table.Row;

/** Where each column of a format stands in a table: by its header, or else by position. */
public final class Columns {
  private static final int HEADER_WITHIN = 40;
  private static final Pattern UNIT =
      Pattern.compile("(?<=.)\\s*[(\\[].*[)\\]]$|(?<=.)[ _/](mm|cm|km|m|ft|deg|meters|metres)$");

  /**
   * A column of a format.
   *
   * @param names its usual names, the likeliest first, in lower case and without punctuation
   */
  public record Column(boolean numeric, boolean required, List<String> names) {

    /** A required column of text, by its names with spaces between them. */
    public static Column text(String names) {
      return new Column(false, true, List.of(names.split(" ", -1)));
    }

    /** A column of numbers, likewise. */
    public static Column number(boolean required, String names) {
      return new Column(true, required, List.of(names.split(" ", -1)));
    }
  }

  private final Table table;
  private final int[] places;
  private final List<String> header;
  private int width;
  private long rows;

  private Columns(Table table, int[] places, List<String> header) {
    this.table = table;
    this.places = places;
    this.header = header;
    width = header.size();
  }

  /** The header, if a row names every required column. The table is left just below it. */
  public static Optional<Columns> named(Table table, List<Column> format) {
    List<Row> sample = table.sample(HEADER_WITHIN);
    // A header may be commented out, but a plain one is preferred.
    for (boolean comment : new boolean[] {false, true}) {
      for (Row row : sample) {
        if (row.isComment() != comment) {
          if (comment && isData(row, format)) {
            break;
          }
          continue;
        }
        int[] places = match(table, row, format);
        if (IntStream.range(0, places.length)
            .allMatch(c -> places[c] >= 0 || !format.get(c).required)) {
          table.skipThrough(row.line());
          warnOfIgnored(table, row, places);
          return Optional.of(new Columns(table, places, row.cells()));
        }
        if (!comment
            && isData(row, format)
            && format.stream().anyMatch(column -> column.numeric && column.required)) {
          break;
        }
      }
    }
    return Optional.empty();
  }

  /** By name if possible. Otherwise the columns that no name explains are taken in order. */
  public static Columns find(Table table, List<Column> format) {
    return named(table, format).orElseGet(() -> inOrder(table, format));
  }

  private static Columns inOrder(Table table, List<Column> format) {
    Row above = null;
    List<Row> rows = table.sample(HEADER_WITHIN).stream().filter(row -> !row.isComment()).toList();
    for (Row row : rows) {
      if (isData(row, format)
          || row.cells().stream().filter(Numbers::isNumber).count() * 2 >= row.cells().size()) {
        table.skipThrough(row.line() - 1);
        if (above != null
            && above.cells().size() >= format.stream().filter(Column::required).count()
            && above.cells().size() >= row.cells().size()) {
          return underUnknownHeader(table, above, format);
        }
        if (above != null) {
          table.warn("line " + above.line() + " and any above it were skipped as a title");
        }
        int[] places = new int[format.size()];
        Arrays.setAll(places, c -> c < row.cells().size() || format.get(c).required ? c : -1);
        if (row.cells().size() > format.size()) {
          throw new InputException(
              table.name,
              row.line(),
              row.cells().size()
                  + " columns and no header; add one that names "
                  + expected(format));
        }
        return new Columns(table, places, List.of());
      }
      above = row;
    }
    throw new InputException(
        table.name,
        rows.isEmpty() ? 1 : rows.get(rows.size() > 1 ? 1 : 0).line(),
        "expected the columns " + expected(format));
  }

  private static Columns underUnknownHeader(Table table, Row header, List<Column> format) {
    int[] places = match(table, header, format);
    StringJoiner reading = new StringJoiner(", ");
    int[] unused =
        IntStream.range(0, header.cells().size())
            .filter(i -> Arrays.stream(places).noneMatch(place -> place == i))
            .toArray();
    int next = 0;
    for (int c = 0; c < places.length; c++) {
      if (places[c] < 0 && format.get(c).required && next++ < unused.length) {
        places[c] = unused[next - 1];
        reading.add(Table.quote(header.cell(places[c])) + " as " + format.get(c).names.get(0));
      }
    }
    if (next != unused.length) {
      throw new InputException(
          table.name,
          header.line(),
          "cannot tell which column is which; name them " + expected(format));
    }
    table.warn("line " + header.line() + " was taken as the header, reading " + reading);
    return new Columns(table, places, header.cells());
  }

  private static String expected(List<Column> format) {
    return format.stream()
        .map(column -> column.names.get(0) + (column.required ? "" : " (optional)"))
        .collect(Collectors.joining(", "));
  }

  private static boolean isData(Row row, List<Column> format) {
    return IntStream.range(0, format.size())
        .allMatch(
            c ->
                !format.get(c).required
                    || (format.get(c).numeric
                        ? Numbers.isNumber(row.cell(c))
                        : !row.cell(c).isEmpty()));
  }

  private static int[] match(Table table, Row row, List<Column> format) {
    List<String> keys = row.cells().stream().map(Columns::key).toList();
    int[] places = new int[format.size()];
    for (int c = 0; c < places.length; c++) {
      String name = format.get(c).names.stream().filter(keys::contains).findFirst().orElse(null);
      places[c] = name == null ? -1 : keys.indexOf(name);
      if (name != null
          && !row.isComment()
          && keys.lastIndexOf(name) != places[c]
          && name.length() > 1) {
        throw new InputException(
            table.name, row.line(), "two columns are named " + Table.quote(name));
      }
    }
    return places;
  }

  private static String key(String cell) {
    StringBuilder key = new StringBuilder();
    if (cell.length() < 100 && !Numbers.isNumber(cell)) {
      for (char c : UNIT.matcher(cell.toLowerCase(Locale.ROOT)).replaceAll("").toCharArray()) {
        if (Character.isLetterOrDigit(c)) {
          key.append(c);
        }
      }
    }
    return key.toString();
  }

  private static void warnOfIgnored(Table table, Row header, int[] places) {
    for (int i = 0; i < header.cells().size(); i++) {
      int place = i;
      String cell = header.cell(i).toLowerCase(Locale.ROOT);
      boolean used = Arrays.stream(places).anyMatch(p -> p == place);
      if (used && cell.length() > 3 && cell.matches(".*[ _/(\\[](mm|cm|km|ft)[)\\]]?")) {
        table.warn(
            "the unit in "
                + Table.quote(cell)
                + " is not converted; all lengths must share one unit");
      }
      if (!used && Set.of("weight", "variance", "var", "error", "accuracy").contains(key(cell))) {
        table.warn("the column " + Table.quote(cell) + " is ignored");
      }
    }
  }

  /** The place of the format's c-th column, or −1. */
  public int place(int c) {
    return places[c];
  }

  /** Moves to the next row, past repeats of the header, and checks that it is not too wide. */
  public boolean next() {
    while (table.next()) {
      if (width == 0) {
        width = table.size();
      }
      if (table.size() > width) {
        throw table.error(
            table.size()
                + " fields where "
                + width
                + " are expected; a decimal comma, or a delimiter inside an id, needs quotes");
      }
      if (!repeatsHeader() && !(rows++ == 0 && statesUnits())) {
        return true;
      }
    }
    return false;
  }

  private boolean statesUnits() {
    List<String> cells = table.fields.texts();
    boolean units =
        !header.isEmpty()
            && cells.stream().allMatch(cell -> cell.matches("([(\\[]?[\\p{L}°%-]{1,7}[)\\]]?)?"))
            && table.text(places[0]).matches("|-|[(\\[].*");
    if (units) {
      table.warn("line " + table.line() + " was skipped as units, which are not converted");
    }
    return units;
  }

  private boolean repeatsHeader() {
    int last = header.size() - 1;
    Fields fields = table.fields;
    return fields.size == header.size()
        && fields.bytes[fields.from[last]] > '9'
        && fields.texts().equals(header);
  }
}
