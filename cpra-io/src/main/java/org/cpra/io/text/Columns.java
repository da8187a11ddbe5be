package org.cpra.io.text;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.io.internal.Format;
import org.cpra.io.internal.Heading;
import org.cpra.io.internal.Profile;
import org.cpra.io.internal.Role;
import org.cpra.io.internal.Sample;
import org.cpra.io.internal.Units;
import org.cpra.io.internal.Weighing;
import org.cpra.io.text.Table.Row;

/**
 * Where each column of a format stands in a table: by its header and its content, or else by
 * position. What is left unused goes into the table's notes, or into a warning if it may matter.
 */
public final class Columns {
  // So many unused columns are named one by one.
  private static final int SHOWN = 6;

  // Headings that promise to change the answer, so that leaving them out needs a warning.
  private static final List<String> WEIGHTY =
      List.of(
          "weight", "variance", "var", "error", "accuracy", "sigma", "sd", "std", "uncertainty");

  /**
   * A column of a format.
   *
   * @param names its usual names, the likeliest first, in lower case and without punctuation
   */
  public record Column(boolean numeric, boolean required, List<String> names) {
    /** An optional column of times, which is also known by its dates or its clock readings. */
    public static final Column TIME =
        optional(
            "time timestamp t ts datetime epoch stamp timesec timems times millis seconds sec frame step date zeit");

    /** An optional column of units of length, which is also known by its content. */
    public static final Column UNIT = optional("unit uom einheit");

    /** A required column of text, by its names with spaces between them. */
    public static Column text(String names) {
      return new Column(false, true, List.of(names.split(" ", -1)));
    }

    /** A column of numbers, likewise. */
    public static Column number(boolean required, String names) {
      return new Column(true, required, List.of(names.split(" ", -1)));
    }

    /** An optional column of text, which is never taken by its position. */
    public static Column optional(String names) {
      return new Column(false, false, List.of(names.split(" ", -1)));
    }
  }

  final Table table;
  final List<Column> format;
  private final Sample sample;
  private final int[] places;
  private final List<String> header;
  private final int width;
  private List<String> units = List.of();
  private long rows;

  private Columns(Table table, Row top, List<Column> format, int[] places) {
    this.table = table;
    this.format = format;
    this.places = places.clone();
    sample = new Sample(table, top);
    header = sample.header.cells();
    width = sample.size();
    List<Row> above = sample.above;
    if (!above.isEmpty()) {
      String skipped =
          "line "
              + above.get(above.size() - 1).line()
              + (above.size() > 1 ? " and those above it" : "")
              + " skipped as a title";
      if (header.isEmpty() || above.stream().anyMatch(row -> row.cells().size() == width)) {
        table.warn(skipped);
      } else {
        table.note(skipped);
      }
    }
    table.skipThrough(top.line());
  }

  private static Weighing<Columns> weigh(Table table, List<Column> format) {
    Weighing<Columns> weighing = new Weighing<>(table, table.statedColumns, format);
    weighing.offer(
        new Format(format.stream().map(Role::of).toList(), any -> 0), layout -> layout.open(table));
    return weighing;
  }

  /**
   * The header, if a row names every required column, or the user does. The table is left just
   * below it.
   */
  public static Optional<Columns> named(Table table, List<Column> format) {
    return Optional.of(weigh(table, format)).filter(Weighing::isNamed).map(Weighing::read);
  }

  /** By name if possible. Otherwise the columns that no name explains are taken in order. */
  public static Columns find(Table table, List<Column> format) {
    return weigh(table, format).read();
  }

  /**
   * Under a header that the caller has found. The format's last columns stand at the given places,
   * and the others are sought.
   */
  public static Columns under(Table table, Row header, List<Column> format, int[] last) {
    int sought = format.size() - last.length;
    if (sought == 0) {
      return new Columns(table, header, format, last);
    }
    Weighing<int[]> weighing = new Weighing<>(table, table.statedColumns, format);
    weighing.offer(
        new Sample(table, header),
        new Format(
            format.stream()
                .limit(sought)
                .map(column -> Role.of(new Column(column.numeric(), false, column.names())))
                .toList(),
            Arrays.stream(last).boxed().toList(),
            any -> 0),
        layout ->
            IntStream.concat(IntStream.range(0, sought).map(layout::place), Arrays.stream(last))
                .toArray());
    return new Columns(table, header, format, weighing.read());
  }

  /** The place of the format's c-th column, or −1. */
  public int place(int c) {
    return Math.max(-1, places[c]);
  }

  /** Whether the c-th column was found by its position alone, under no header. */
  public boolean isUnnamed(int c) {
    return place(c) >= 0 && header.isEmpty() && !isStated(c);
  }

  private boolean isStated(int c) {
    return table.statedColumns.containsKey(format.get(c).names().get(0));
  }

  /** Words for the c-th column, such as "column 'cost'" or "column 3". */
  public String label(int c) {
    return place(c) < 0 ? "no column" : sample.column(place(c)).label();
  }

  private List<Profile> spare() {
    Set<Integer> used = Arrays.stream(places).boxed().collect(Collectors.toSet());
    return sample.columns().stream().filter(column -> !used.contains(column.place)).toList();
  }

  /**
   * Before the first row: takes the one spare column of the right kind as the c-th, if that is
   * still missing. Times, ids and row numbers do not count. Returns whether it did.
   */
  public boolean adopt(int c) {
    List<Profile> fitting =
        spare().stream()
            .filter(format.get(c).numeric() ? Profile::isQuantity : Profile::holdsWords)
            .toList();
    boolean adopts = place(c) < 0 && !isStated(c) && fitting.size() == 1;
    places[c] = adopts ? fitting.get(0).place : places[c];
    return adopts;
  }

  /**
   * The unit that the header, or a row of units below it, states for the c-th column; or nothing.
   */
  String unit(int c) {
    return place(c) < units.size() && Units.isUnit(units.get(place(c)))
        ? units.get(place(c))
        : Heading.of(sample.header.cell(place(c))).unit();
  }

  /**
   * Moves to the next row, past repeats of the header and totals, and checks that it is not too
   * wide.
   */
  public boolean next() {
    if (rows == 0) {
      accountForSpare();
    }
    while (table.next()) {
      if (table.size() > width) {
        throw table.error(
            table.size()
                + " fields where "
                + width
                + " are expected; a decimal comma, or a delimiter inside an id, needs quotes");
      }
      if (!(rows++ == 0 && statesUnits()) && !repeatsHeader() && !isTotal()) {
        return true;
      }
    }
    return false;
  }

  private void accountForSpare() {
    Optional<Column> lacking =
        IntStream.range(0, format.size())
            .filter(c -> place(c) < 0 && !isStated(c) && format.get(c).numeric())
            .mapToObj(format::get)
            .findFirst();
    int shown = 0;
    int hidden = 0;
    for (Profile column : spare()) {
      boolean isWeighty = column.heading.mentions(WEIGHTY);
      boolean isIndex = column.countsUp() && column.heading.words().isEmpty();
      boolean matters =
          column.holdsNumbers()
              && !isIndex
              && (isWeighty || !column.heading.isRemark() || !format.contains(Column.TIME));
      String role = lacking.map(own -> own.names().get(0)).orElse("");
      if (shown++ >= SHOWN && !isWeighty) {
        hidden++;
      } else if (matters
          && isWeighty
          && role.matches("z|height|")
          && table.statedColumns.isEmpty()) {
        table.warn(column.label() + " is not used");
      } else if (matters && lacking.isPresent()) {
        table.warn(
            column.label()
                + " holds numbers, and is not used; --columns "
                + role
                + "="
                + (column.place + 1)
                + " takes it as the "
                + role
                + ", and "
                + role
                + "=none ends this warning");
      } else {
        table.note(column.label() + " not used");
      }
    }
    if (hidden > 0) {
      table.note(hidden + " more not used");
    }
  }

  private boolean statesUnits() {
    List<String> cells = table.fields.texts();
    boolean states =
        !header.isEmpty()
            && cells.stream().allMatch(cell -> cell.matches("([(\\[]?[\\p{L}°%-]{1,7}[)\\]]?)?"))
            && (table.text(Math.max(0, place(0))).matches("|-|[(\\[].*")
                || IntStream.range(0, format.size())
                    .anyMatch(c -> format.get(c).numeric() && Units.isUnit(table.text(place(c)))));
    if (states) {
      units = cells;
      table.note("units from line " + table.line());
    }
    return states;
  }

  /** It has a total's label, and lacks the names or numbers that a row should have. */
  private boolean isTotal() {
    boolean total =
        table.isLabelledTotal()
            && IntStream.range(0, format.size())
                .anyMatch(
                    c ->
                        place(c) >= 0
                            && !format.get(c).numeric()
                            && (format.get(c).required()
                                ? table.text(place(c)).isEmpty()
                                    || Numbers.isNumber(table.text(place(c)))
                                        != sample.column(place(c)).holdsNumbers()
                                : (!format.get(0).required() || place(0) < 0) && place(c) == 0));
    if (total) {
      table.warn(
          "line " + table.line() + ", " + Table.quote(table.text(0)) + ", was left out as a total");
    }
    return total;
  }

  private boolean repeatsHeader() {
    int last = header.size() - 1;
    Fields fields = table.fields;
    return fields.size == header.size()
        && fields.bytes[fields.from[last]] > '9'
        && fields.texts().equals(header);
  }
}
