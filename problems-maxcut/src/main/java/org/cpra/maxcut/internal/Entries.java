package org.cpra.maxcut.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Limits;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;
import org.cpra.io.text.Table.Row;

/** Reads the formats that announce themselves, and hands the rest to {@link EdgeList}. */
public final class Entries {
  /** Receives an entry; a mirrored one stands for its transpose too. */
  public interface Sink {
    void entry(String from, String to, double value, boolean mirrored);
  }

  private final Table table;
  private final Consumer<String> vertex;
  private final Sink sink;

  private Entries(Table table, Consumer<String> vertex, Sink sink) {
    this.table = table;
    this.vertex = vertex;
    this.sink = sink;
  }

  /** Passes on at least one vertex, and returns whether the file is in qbsolv's format. */
  public static boolean read(
      Input input, Consumer<String> warnings, Consumer<String> vertex, Sink sink) {
    try (Source source = new Source(input)) {
      Table table = new Table(source, 2, warnings);
      Entries entries = new Entries(table, vertex, sink);
      List<Row> words = table.sampleWords();
      Optional<Row> banner =
          words.stream()
              .filter(
                  row ->
                      row.cell(0).matches("(?i).*MatrixMarket.*")
                          && (row.isComment() || row.cell(0).contains("%%")))
              .findFirst();
      Optional<Row> program =
          words.stream()
              .filter(
                  row ->
                      !row.isComment()
                          && row.cell(0).equalsIgnoreCase("p")
                          && row.cells().size() >= 4
                          && !Numbers.isNumber(row.cell(1)))
              .findFirst();
      if (banner.isPresent()) {
        entries.matrixMarket(banner.get());
        return false;
      }
      if (program.isEmpty()) {
        EdgeList.read(table, vertex, sink);
        return false;
      }
      table.splitAt(' ');
      table.skipThrough(program.get().line() - 1);
      table.next();
      boolean qubo = table.text(1).equalsIgnoreCase("qubo");
      if (qubo) {
        entries.qbsolv();
      } else {
        entries.dimacs();
      }
      return qubo;
    }
  }

  private void matrixMarket(Row banner) {
    String kind = String.join(" ", banner.cells()).toLowerCase(Locale.ROOT);
    if (!kind.matches(
        "\\S+ matrix (coordinate|array) (real|double|integer|pattern) (general|symmetric)")) {
      throw new InputException(
          table.name,
          banner.line(),
          "only real, integer or pattern matrices that are general or symmetric can be read");
    }
    table.splitAt(' ');
    table.skipThrough(banner.line());
    boolean symmetric = kind.endsWith("symmetric");
    boolean array = kind.contains("array");
    boolean pattern = kind.contains("pattern");
    if (!table.next()) {
      throw table.error("the line with the sizes is missing");
    }
    int n = table.integer(0, "number of rows", 1, Limits.NODES);
    if (table.integer(1, "number of columns", 1, Limits.NODES) != n) {
      throw table.error("the matrix is not square");
    }
    long promised =
        !array
            ? table.integer(2, "number of entries", 0, Limits.RECORDS)
            : symmetric ? n * (n + 1L) / 2 : (long) n * n;
    long header = table.line();
    long count = 0;
    numbered(1, n);
    for (int i = 1, j = 1; table.next(); count++) {
      requireWidth(array ? 1 : pattern ? 2 : 3);
      if (!array) {
        sink.entry(
            index(0, 1, n), index(1, 1, n), pattern ? 1 : table.number(2, "value"), symmetric);
        continue;
      }
      if (table.number(0, "value") != 0) {
        sink.entry(Integer.toString(i), Integer.toString(j), table.number(0, "value"), symmetric);
      }
      if (++i > n) {
        j++;
        i = symmetric ? j : 1;
      }
    }
    checkCount(table, header, promised, count);
  }

  private void dimacs() {
    int n = table.integer(2, "number of vertices", 1, Limits.NODES);
    int promised = table.integer(3, "number of edges", 0, Limits.RECORDS);
    long header = table.line();
    long count = 0;
    numbered(1, n);
    while (table.next()) {
      String mark = table.text(0).toLowerCase(Locale.ROOT);
      if (mark.equals("e") || mark.equals("a")) {
        requireWidth(4);
        sink.entry(
            index(1, 1, n),
            index(2, 1, n),
            table.size() > 3 ? table.number(3, "weight") : 1,
            false);
        count++;
      } else if (!mark.startsWith("c") && !mark.equals("n")) {
        throw table.error("a DIMACS line starts with c, e, a or n, not " + Table.quote(mark));
      }
    }
    // Some published files count each edge from both ends.
    if (promised == 2 * count && count > 0) {
      table.warn("the header counts " + promised + " edges, twice the " + count + " listed");
    } else {
      checkCount(table, header, promised, count);
    }
  }

  private void qbsolv() {
    int n = table.integer(3, "number of variables", 1, Limits.NODES);
    long promised =
        (long) table.integer(4, "number of diagonal entries", 0, Limits.NODES)
            + table.integer(5, "number of couplers", 0, Limits.RECORDS);
    long header = table.line();
    long count = 0;
    numbered(0, n - 1);
    while (table.next()) {
      if (!table.text(0).toLowerCase(Locale.ROOT).startsWith("c")) {
        requireWidth(3);
        sink.entry(index(0, 0, n - 1), index(1, 0, n - 1), table.number(2, "value"), false);
        count++;
      }
    }
    checkCount(table, header, promised, count);
  }

  private void numbered(int first, int last) {
    Limits.requireRoom(table.name, table.line(), last);
    for (int i = first; i <= last; i++) {
      vertex.accept(Integer.toString(i));
    }
  }

  private String index(int column, int first, int last) {
    return Integer.toString(table.integer(column, "index", first, last));
  }

  private void requireWidth(int most) {
    if (table.size() > most) {
      throw table.error(table.size() + " fields where at most " + most + " are expected");
    }
  }

  static void checkCount(Table table, long header, long promised, long count) {
    if (count != promised) {
      throw new InputException(
          table.name,
          header,
          "the header promises "
              + promised
              + " entries, but the file has "
              + count
              + (count < promised ? "; is it cut short?" : ""));
    }
  }
}
