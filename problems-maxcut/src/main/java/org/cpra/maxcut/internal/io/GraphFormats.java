package org.cpra.maxcut.internal.io;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.internal.Weighing;
import org.cpra.io.text.Limits;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;
import org.cpra.io.text.Table.Row;

/** Tells a file's format from its content, and hands it to that format's reader. */
public final class GraphFormats {
  private static final Pattern DECLARATION =
      Pattern.compile("(?i)(?:c )?(vartype|scale|offset|objectiveoffset) ?[:= ] ?(\\S+)");

  private GraphFormats() {}

  /** At least one vertex. */
  public static Entries read(Input input, Consumer<String> warnings) {
    try (Source source = new Source(input)) {
      if (source.opening().matches("(?s)\\s*\\{\\s*\"[a-zA-Z_].*")) {
        Entries entries = new Entries();
        DimodJsonReader.read(source, entries);
        requirePlain(input, false);
        return entries;
      }
      Table table = new Table(source, 2, warnings);
      List<Row> words = table.sampleWords();
      Entries entries = read(input, table, words);
      declarations(table, words, entries);
      entries.form =
          Stream.concat(Stream.of(entries.form), table.notes().stream())
              .collect(Collectors.joining(", "));
      return entries;
    }
  }

  private static Entries read(Input input, Table table, List<Row> words) {
    Entries entries = new Entries();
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
                        && Numbers.isNumber(row.cell(3))
                        && !Numbers.isNumber(row.cell(1)))
            .findFirst();
    if (OrLibraryReader.isOne(words) && banner.isEmpty()) {
      requirePlain(input, true);
      OrLibraryReader.read(table, input.instance(), entries);
    } else if (banner.isPresent()) {
      requirePlain(input, false);
      MatrixMarketReader.read(table, banner.get(), entries);
    } else if (program.isPresent()) {
      requirePlain(input, false);
      table.splitAt(' ');
      table.skipThrough(program.get().line() - 1);
      table.next();
      if (table.text(1).equalsIgnoreCase("qubo")) {
        QbsolvReader.read(table, entries);
      } else {
        DimacsReader.read(table, entries);
      }
    } else {
      return readTable(input, table);
    }
    return entries;
  }

  /** What does not announce its format. */
  private static Entries readTable(Input input, Table table) {
    requirePlain(input.withColumns(Map.of()), false);
    Map<String, String> stated = input.columns();
    if (stated.containsKey("matrix")) {
      return DenseReader.read(table);
    }
    double python = PythonReader.weight(table);
    if (stated.containsKey("python") || (python > 0 && stated.keySet().equals(Set.of("weight")))) {
      return PythonReader.read(table, stated.getOrDefault("weight", ""));
    }
    Weighing<Entries> weighing = new Weighing<>(table, stated, EdgeListReader.COLUMNS);
    EdgeListReader.offer(
        table, weighing, !stated.isEmpty() && !stated.equals(Map.of("header", "none")));
    weighing.offer(
        DenseReader.weight(table),
        "the form of a square matrix",
        "--columns matrix",
        () -> DenseReader.read(table));
    weighing.offer(
        python, "Python's notation", "--columns python", () -> PythonReader.read(table, ""));
    Entries entries = weighing.read();
    if (entries.bare
        && input.name().matches("(?i).*\\.(sparse|qs)(\\.gz)?")
        && entries.mirrored(false) == 0) {
      entries.kind = Entries.Kind.QUBO;
      entries.symmetric = true;
    }
    return entries;
  }

  /** An option that cannot apply is refused, not ignored. */
  private static void requirePlain(Input input, boolean hasInstances) {
    if (!input.columns().isEmpty()) {
      throw new InputException(
          input.name(), "its format fixes the columns, so --columns does not apply");
    }
    if (!hasInstances && input.instance().orElse(1) > 1) {
      throw new InputException(input.name(), "it holds only one problem");
    }
  }

  /**
   * What dimod, QUBOTools and Zimpl's .qs files say in comments. Anyone may write of a scale or an
   * offset, so those count only in a file that is known to be a model.
   */
  private static void declarations(Table table, List<Row> words, Entries entries) {
    Map<Row, MatchResult> said = new LinkedHashMap<>();
    for (Row row : words) {
      Matcher line = DECLARATION.matcher(String.join(" ", row.cells()));
      if ((row.isComment() || (row.cell(0).equals("c") && entries.kind == Entries.Kind.QUBO))
          && line.matches()) {
        said.put(row, line.toMatchResult());
      }
    }
    for (MatchResult line : said.values()) {
      if (line.group(1).equalsIgnoreCase("vartype") && line.group(2).matches("(?i)binary|spin")) {
        entries.kind = DimodJsonReader.kind(table.name, line.group(2));
      } else if (line.group(1).equalsIgnoreCase("objectiveoffset") && entries.bare) {
        entries.kind = Entries.Kind.QUBO;
        entries.symmetric = true;
      }
    }
    boolean isModel = entries.kind != Entries.Kind.UNKNOWN && entries.kind != Entries.Kind.GRAPH;
    said.forEach(
        (row, line) -> {
          String key = line.group(1).toLowerCase(Locale.ROOT);
          double value = Numbers.parse(line.group(2));
          if (isModel && Math.abs(value) <= Limits.MAGNITUDE) {
            entries.scale = key.equals("scale") ? value : entries.scale;
            entries.offset = key.equals("scale") ? entries.offset : value;
          } else if (!key.equals("vartype")) {
            table.warn(
                "the "
                    + key
                    + " on line "
                    + row.line()
                    + (isModel
                        ? " is no usable number, and is left out"
                        : " is only a comment in this format, and is not applied"));
          }
        });
  }
}
