package org.cpra.examples.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cpra.examples.internal.Grid.Range;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;
import org.cpra.io.text.TextLines;

/**
 * Reads a grid in version 2 of MATPOWER's case format (Zimmerman, Murillo-Sánchez and Thomas, IEEE
 * Trans. Power Syst. 26, 2011), with polynomial costs. Whatever would make it another problem is
 * refused.
 */
final class CaseFile {
  private static final Pattern FIELD = Pattern.compile("mpc\\.(\\w+)\\s*=\\s*(.*)");
  private static final Pattern UNREAD =
      Pattern.compile("dcline|A|N|H|Cw|reserves|if|softlims|storage|switch");
  private static final List<String> READ = List.of("baseMVA", "bus", "gen", "branch", "gencost");

  private final String name;
  private final Map<String, List<Entry>> tables = new HashMap<>();
  private final Map<Double, Integer> places = new HashMap<>();

  /** One row of a table. Its columns are counted from 1, as in MATPOWER's manual. */
  private record Entry(String file, long line, List<String> cells) {
    double limit(int column) {
      if (column > cells.size()) {
        throw fault("column " + column + " is missing");
      }
      String cell = cells.get(column - 1);
      if (!cell.matches("[-+]?([Ii]nf|(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?)")) {
        throw fault(Table.quote(cell) + " is not a number");
      }
      return Double.parseDouble(cell.replaceFirst("[Ii]nf", "Infinity"));
    }

    double at(int column) {
      if (!Double.isFinite(limit(column))) {
        throw fault("column " + column + " is not finite");
      }
      return limit(column);
    }

    double orZero(int column) {
      return column > cells.size() ? 0 : limit(column);
    }

    InputException fault(String cause) {
      return new InputException(file, line, cause);
    }
  }

  private CaseFile(TextLines lines) {
    name = lines.name();
    String open = "";
    while (lines.next()) {
      String text = lines.text().replaceFirst("%.*", "").strip();
      Matcher field = FIELD.matcher(text);
      if (field.matches()) {
        open = field.group(1);
        text = field.group(2);
        tables.put(open, new ArrayList<>());
      } else if (open.isEmpty() && !text.matches("|function\\b.*|end;?|return;?")) {
        throw lines.fault("a case may hold only tables, and this line is none");
      }
      for (String row : text.replaceAll("[\\[\\]]", "").split(";", -1)) {
        if (!row.isBlank() && UNREAD.matcher(open).matches()) {
          throw lines.fault("mpc." + open + " is not supported");
        } else if (!row.isBlank() && READ.contains(open)) {
          table(open).add(new Entry(name, lines.number(), List.of(row.strip().split("[\\s,]+"))));
        }
      }
      boolean isWhole = field.matches() && !text.matches("[\\[{].*");
      open = isWhole || text.matches(".*[\\]}];?") ? "" : open;
    }
    if (!open.isEmpty()) {
      throw new InputException(name, "it ends within mpc." + open);
    }
  }

  static Grid read(Input input) {
    try (Source source = new Source(input)) {
      return new CaseFile(new TextLines(source)).grid();
    }
  }

  private List<Entry> table(String field) {
    List<Entry> rows = tables.get(field);
    if (rows == null) {
      throw new InputException(name, "mpc." + field + " is missing");
    }
    return rows;
  }

  private Grid grid() {
    double base =
        table("baseMVA").stream()
            .mapToDouble(row -> row.at(1))
            .filter(value -> value > 0)
            .findFirst()
            .orElseThrow(() -> new InputException(name, "mpc.baseMVA is not positive"));
    List<Grid.Bus> buses = new ArrayList<>();
    for (Entry row : table("bus")) {
      boolean isIsolated = row.at(2) == 4;
      if (places.put(row.at(1), isIsolated ? -1 : buses.size()) != null) {
        throw row.fault("bus " + row.cells.get(0) + " is given twice");
      }
      if (!isIsolated) {
        buses.add(
            new Grid.Bus(
                row.cells.get(0),
                row.at(2) == 3,
                row.at(3) / base,
                row.at(4) / base,
                row.at(5) / base,
                row.at(6) / base,
                new Range(row.at(13), row.at(12))));
      }
    }
    List<Entry> units = table("gen");
    if (table("gencost").size() != units.size()) {
      throw new InputException(name, "mpc.gencost must have one row for each generator");
    }
    return new Grid(
        buses,
        IntStream.range(0, units.size())
            .filter(g -> units.get(g).at(8) > 0 && bus(units.get(g), 1) >= 0)
            .mapToObj(g -> generator(units.get(g), table("gencost").get(g), base))
            .toList(),
        table("branch").stream()
            .filter(row -> row.at(11) != 0 && bus(row, 1) >= 0 && bus(row, 2) >= 0)
            .map(row -> line(row, base))
            .toList());
  }

  /** Negative for an isolated one. */
  private int bus(Entry row, int column) {
    Integer place = places.get(row.at(column));
    if (place == null) {
      throw row.fault("there is no bus " + row.cells.get(column - 1));
    }
    return place;
  }

  private Grid.Generator generator(Entry row, Entry cost, double base) {
    if (cost.at(1) != 2) {
      throw cost.fault("only polynomial costs are supported");
    }
    if (row.orZero(11) != row.orZero(12)
        || (row.limit(10) < 0 && row.limit(9) == 0 && (row.limit(4) != 0 || row.limit(5) != 0))) {
      throw row.fault("capability curves and loads of a fixed power factor are not supported");
    }
    int terms = (int) cost.at(4);
    return new Grid.Generator(
        bus(row, 1),
        new Range(row.limit(10) / base, row.limit(9) / base),
        new Range(row.limit(5) / base, row.limit(4) / base),
        IntStream.range(0, terms)
            .mapToObj(k -> cost.at(4 + terms - k) * Math.pow(base, k))
            .toList());
  }

  /** A zero stands for no transformer and no limit, and two zeros for any angle. */
  private Grid.Line line(Entry row, double base) {
    double low = row.orZero(12);
    double high = row.orZero(13);
    boolean isFree = (low == 0 && high == 0) || (low <= -360 && high >= 360);
    if (!isFree && !(low < high && high - low <= 180)) {
      throw row.fault("limits on an angle must be more than 0 and at most 180 degrees apart");
    }
    if (row.at(3) == 0 && row.at(4) == 0) {
      throw row.fault("the branch has no impedance");
    }
    return new Grid.Line(
        bus(row, 1),
        bus(row, 2),
        row.at(3),
        row.at(4),
        row.at(5),
        row.at(9) == 0 ? 1 : row.at(9),
        Math.toRadians(row.at(10)),
        row.limit(6) == 0 ? Double.POSITIVE_INFINITY : row.limit(6) / base,
        isFree ? Range.ALL : new Range(Math.toRadians(low), Math.toRadians(high)));
  }
}
