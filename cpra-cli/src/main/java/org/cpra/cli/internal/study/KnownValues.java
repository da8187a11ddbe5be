package org.cpra.cli.internal.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.spi.Text;
import org.cpra.io.Input;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Outputs;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;

/**
 * The best values known for a study's instances, from a table with a column {@code file} or {@code
 * instance}, one of values, and perhaps {@code seed}.
 */
public final class KnownValues {
  // The folder keeps a copy, so that merged shards are judged alike.
  private static final String COPY = "known-values.csv";
  // The gap within which a solver calls a value optimal. Two whole values must agree.
  private static final double RELATIVE = 1e-4;
  private static final double ABSOLUTE = 1e-6;
  private static final Pattern FILE = Pattern.compile("(?:^| )file=(.*?)(?: [\\w-]+=|$)");

  private final Map<List<String>, Known> values = new LinkedHashMap<>();

  /** A number, with an empty verdict; or a verdict, with NaN. */
  private record Known(double value, String verdict) {
    static Known read(Table table, int column) {
      String word = table.text(column).toLowerCase(Locale.ROOT);
      return RunRow.VERDICTS.contains(word)
          ? new Known(Double.NaN, word)
          : new Known(table.number(column, "value"), "");
    }

    String text() {
      return verdict.isEmpty() ? Csv.number(value) : verdict;
    }
  }

  private KnownValues() {}

  static KnownValues read(Path file) {
    KnownValues known = new KnownValues();
    try (Source source = new Source(Input.of(file))) {
      Table table = new Table(source, 2, warning -> {});
      table.next();
      int key = column(table, "file|instance|name|model");
      int value = column(table, "(best|known|optim).*|value|objective|cut|loss");
      int seed = column(table, "seed");
      if (key < 0 || value < 0) {
        throw table.error("expected a header with the columns 'file' or 'instance', and 'value'");
      }
      while (table.next()) {
        if (!Numbers.isMissing(table.text(value))
            && known.values.put(
                    List.of(table.text(key), seed < 0 ? "" : table.text(seed)),
                    Known.read(table, value))
                != null) {
          throw table.error(Table.quote(table.text(key)) + " is given twice");
        }
      }
    }
    return known;
  }

  private static int column(Table header, String names) {
    return IntStream.range(0, header.size())
        .filter(c -> header.text(c).toLowerCase(Locale.ROOT).matches(names))
        .findFirst()
        .orElse(-1);
  }

  /** Those that a run has left in its folder. */
  public static Optional<KnownValues> in(Path folder) {
    return Optional.of(folder.resolve(COPY)).filter(Files::exists).map(KnownValues::read);
  }

  public void saveIn(Path folder) {
    Outputs.write(
        folder.resolve(COPY),
        out -> {
          out.write("instance,seed,value\n");
          for (Map.Entry<List<String>, Known> entry : values.entrySet()) {
            out.write(
                Csv.text(entry.getKey().get(0))
                    + ","
                    + entry.getKey().get(1).replaceAll("[^-\\d]", "")
                    + ","
                    + entry.getValue().text()
                    + "\n");
          }
        });
  }

  /**
   * By the instance as the results name it; or by the end of its file's path, or the file's name
   * without its ending.
   */
  private Optional<List<String>> keyOf(RunRow row) {
    List<String> names = new ArrayList<>(List.of(row.instance(), row.text("instance")));
    Matcher file = FILE.matcher(row.text("instance"));
    if (file.find()) {
      for (String path = "/" + file.group(1); path.contains("/"); names.add(path)) {
        path = path.substring(path.indexOf('/') + 1);
      }
      String base = names.get(names.size() - 1);
      names.add(base.replaceFirst("\\.[a-zA-Z]\\w*(\\.gz)?$", ""));
      List<String> longer =
          values.keySet().stream()
              .map(key -> key.get(0))
              .filter(key -> key.endsWith("/" + base))
              .distinct()
              .toList();
      names.addAll(longer.size() == 1 ? longer : List.of());
    }
    return names.stream()
        .flatMap(name -> Stream.of(List.of(name, row.text("seed")), List.of(name, "")))
        .filter(values::containsKey)
        .findFirst();
  }

  private Optional<Known> of(RunRow row) {
    return keyOf(row).map(values::get);
  }

  boolean has(RunRow row) {
    return keyOf(row).isPresent();
  }

  /** Whether the run has the known verdict, or a value as good as the known one. */
  boolean isReachedBy(RunRow row) {
    return of(row)
        .filter(
            known -> known.verdict.equals(row.status()) || isAsGood(row.value(), known.value, row))
        .isPresent();
  }

  private static boolean isAsGood(double value, double known, RunRow row) {
    return (row.maximizes() ? known - value : value - known)
        <= ABSOLUTE + (isWhole(known) && isWhole(value) ? 0 : RELATIVE * Math.abs(known));
  }

  /** Of the values that a run has refuted, and of those that are no run's. */
  List<String> doubts(List<RunRow> rows) {
    Map<String, String> refuted = new LinkedHashMap<>();
    for (RunRow row : rows) {
      of(row)
          .ifPresent(
              known ->
                  refutation(known, row)
                      .ifPresent(
                          found ->
                              refuted.putIfAbsent(
                                  row.instance(),
                                  "the known value of "
                                      + row.instance()
                                      + " is "
                                      + known.text()
                                      + ", but "
                                      + row.configuration()
                                      + " "
                                      + found)));
    }
    Set<String> unused =
        values.keySet().stream()
            .map(key -> key.get(0))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    rows.forEach(row -> keyOf(row).ifPresent(key -> unused.remove(key.get(0))));
    List<String> doubts = new ArrayList<>(refuted.values());
    if (!unused.isEmpty()) {
      doubts.add(
          "no instance that ran matches the known value of "
              + Table.quote(unused.iterator().next())
              + (unused.size() > 1 ? ", or of " + Text.count(unused.size() - 1, "other") : ""));
    }
    return doubts;
  }

  private static Optional<String> refutation(Known known, RunRow row) {
    if (RunRow.VERDICTS.contains(row.status())) {
      return Optional.of("proved it " + row.status())
          .filter(words -> !known.verdict.equals(row.status()));
    }
    if (known.verdict.equals("infeasible") && Double.isFinite(row.value())) {
      return Optional.of("found a feasible point");
    }
    boolean isBeyond =
        known.verdict.isEmpty()
            ? !isAsGood(row.bound(), known.value, row)
            : known.verdict.equals("unbounded");
    return Optional.of("proved the bound " + Csv.number(row.bound()))
        .filter(words -> isBeyond && Double.isFinite(row.bound()));
  }

  private static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) < ABSOLUTE / 2;
  }
}
