package org.cpra.maxcut.internal.io;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.cpra.io.Input;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;
import org.cpra.io.text.Table.Row;

/** Tells a file's format from its content, and hands it to that format's reader. */
public final class GraphFormats {
  private GraphFormats() {}

  /** Passes on at least one vertex, and returns whether the file is in qbsolv's format. */
  public static boolean read(
      Input input, Consumer<String> warnings, Consumer<String> vertex, EntrySink sink) {
    try (Source source = new Source(input)) {
      Table table = new Table(source, 2, warnings);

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
        MatrixMarketReader.read(table, banner.get(), vertex, sink);
        return false;
      }
      if (program.isEmpty()) {
        EdgeListReader.read(table, vertex, sink);
        return false;
      }
      table.splitAt(' ');
      table.skipThrough(program.get().line() - 1);
      table.next();
      boolean qubo = table.text(1).equalsIgnoreCase("qubo");
      if (qubo) {
        QbsolvReader.read(table, vertex, sink);
      } else {
        DimacsReader.read(table, vertex, sink);
      }
      return qubo;
    }
  }
}
