package org.cpra.cli.internal.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.cli.internal.report.Chart;
import org.cpra.core.spi.Text;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Outputs;

/** A study's tables, convergence plot and performance profile. */
public final class Summaries {
  private static final int CURVES = 12;

  private Summaries() {}

  /**
   * Writes all four files, and returns the Markdown. Programs read that, so the totals are told
   * apart. With known values, a run counts only if it reaches its own.
   */
  public static String write(
      List<RunRow> unsorted,
      Optional<KnownValues> known,
      Path folder,
      Consumer<String> warnings,
      Consumer<String> tell) {
    List<RunRow> rows =
        unsorted.stream()
            .sorted(
                Comparator.comparing(
                    row ->
                        naturalKey(
                            row.instance() + "\n" + row.configuration() + "\n" + row.text("seed"))))
            .toList();
    List<List<String>> table = table(rows, known);
    long unknown =
        known.stream()
            .flatMap(values -> rows.stream().filter(row -> !values.has(row)))
            .map(RunRow::instance)
            .distinct()
            .count();
    known.ifPresent(values -> values.doubts(rows).forEach(warnings));
    // With one instance, the totals would only repeat the table.
    Optional<List<List<String>>> totals =
        Optional.of(totals(rows, known)).filter(own -> own.size() < table.size());
    totals.ifPresent(own -> tell.accept(markdown(own)));
    String markdown =
        markdown(table)
            + (unknown == 0
                ? ""
                : "\nNo value is known for "
                    + Text.count(unknown, "instance")
                    + ", on which no run counts as solved.\n");
    Outputs.write(
        folder.resolve("summary.md"),
        out -> out.write(markdown + totals.map(own -> "\n" + markdown(own)).orElse("")));
    Outputs.write(
        folder.resolve("summary.tex"),
        out ->
            out.write(
                LatexTable.of(table) + totals.map(own -> "\n" + LatexTable.of(own)).orElse("")));
    Outputs.write(folder.resolve("convergence.svg"), out -> out.write(convergence(rows)));
    Outputs.write(folder.resolve("profile.svg"), out -> out.write(profileChart(rows, known)));
    return markdown;
  }

  /** Sorts 500 before 1000. */
  private static String naturalKey(String text) {
    return Pattern.compile("(?<![.\\d])\\d+")
        .matcher(text)
        .replaceAll(
            digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group());
  }

  private static Map<String, List<RunRow>> group(List<RunRow> rows, Function<RunRow, String> key) {
    return rows.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  /** The columns that count runs. A verdict has one only if some run has it. */
  private static Map<String, Predicate<RunRow>> counts(
      List<RunRow> rows, Optional<KnownValues> known) {
    Map<String, Predicate<RunRow>> counts = new LinkedHashMap<>();
    counts.put("runs", row -> true);
    counts.put("converged", RunRow::isConverged);
    counts.put("optimal", row -> row.status().equals("optimal"));
    for (String verdict : RunRow.VERDICTS) {
      if (rows.stream().anyMatch(row -> row.status().equals(verdict))) {
        counts.put(verdict, row -> row.status().equals(verdict));
      }
    }
    known.ifPresent(values -> counts.put("solved", values::isReachedBy));
    return counts;
  }

  private static List<String> counted(
      String instance, List<RunRow> runs, Map<String, Predicate<RunRow>> counts) {
    List<String> line = new ArrayList<>(List.of(instance, runs.get(0).configuration()));
    counts.values().forEach(test -> line.add(Long.toString(runs.stream().filter(test).count())));
    return line;
  }

  /** Sums over all instances, for each solver. */
  private static List<List<String>> totals(List<RunRow> rows, Optional<KnownValues> known) {
    Map<String, Predicate<RunRow>> counts = counts(rows, known);
    List<List<String>> table = new ArrayList<>();
    table.add(
        Stream.of(List.of("total", "solver"), counts.keySet(), List.of("seconds"))
            .flatMap(Collection::stream)
            .toList());
    for (List<RunRow> runs : group(rows, RunRow::configuration).values()) {
      List<String> line =
          counted(Text.count(group(runs, RunRow::instance).size(), "instance"), runs, counts);
      line.add(
          cell(
              runs.stream()
                  .mapToDouble(row -> row.number("seconds"))
                  .filter(Double::isFinite)
                  .sum(),
              3));
      table.add(line);
    }
    return table;
  }

  /** Means over the seeds. */
  private static List<List<String>> table(List<RunRow> rows, Optional<KnownValues> known) {
    List<String> measures = List.of("iterations", "seconds", "objective", "gap");
    List<String> metrics =
        rows.stream()
            .flatMap(row -> row.pairs("metrics").keySet().stream())
            .filter(name -> !name.equals("sense"))
            .distinct()
            .sorted()
            .toList();
    Map<String, Predicate<RunRow>> counts = counts(rows, known);
    List<List<String>> table = new ArrayList<>();
    table.add(
        Stream.of(List.of("instance", "solver"), counts.keySet(), measures, metrics)
            .flatMap(Collection::stream)
            .toList());
    for (List<RunRow> runs :
        group(rows, row -> row.instance() + "\n" + row.configuration()).values()) {
      List<String> line = counted(runs.get(0).instance(), runs, counts);
      measures.forEach(
          name ->
              line.add(
                  cell(
                      RunRow.mean(runs, row -> row.number(name)),
                      name.equals("objective") ? 7 : 3)));
      metrics.forEach(name -> line.add(cell(RunRow.mean(runs, row -> row.metric(name)), 6)));
      table.add(line);
    }
    return table;
  }

  private static String cell(double value, int digits) {
    return Double.isNaN(value) ? "" : Text.digits(value, digits);
  }

  private static String markdown(List<List<String>> table) {
    List<String> lines = new ArrayList<>();
    for (List<String> line : table) {
      lines.add(
          line.stream()
              .map(cell -> cell.replaceAll("[\\\\|*`<>\\[\\]&]|(?<!\\w)_", "\\\\$0"))
              .collect(Collectors.joining(" | ", "| ", " |\n")));
    }
    lines.add(1, "|---|---|" + "--:|".repeat(table.get(0).size() - 2) + "\n");
    return String.join("", lines);
  }

  /**
   * One curve for each configuration, on as many instances as the legend has room for: that of its
   * first seed.
   */
  private static String convergence(List<RunRow> rows) {
    Chart chart = new Chart("iteration", "residual").logY();
    List<RunRow> traced = rows.stream().filter(row -> !row.text("residuals").isEmpty()).toList();
    List<List<RunRow>> instances = List.copyOf(group(traced, RunRow::instance).values());
    int shown =
        Math.min(
            instances.size(),
            Math.max(1, CURVES / Math.max(1, group(traced, RunRow::configuration).size())));
    for (int t = 0; t < shown; t++) {
      for (List<RunRow> runs :
          group(instances.get(t * instances.size() / shown), RunRow::configuration).values()) {
        double[] residuals =
            Arrays.stream(runs.get(0).text("residuals").split(" ", -1))
                .mapToDouble(Numbers::parse)
                .toArray();
        chart.line(
            runs.get(0).configuration() + " on " + runs.get(0).instance(),
            IntStream.range(0, residuals.length).asDoubleStream().toArray(),
            residuals);
      }
    }
    return chart.svg();
  }

  /**
   * Dolan and Moré's ratios: each configuration's time on each instance and seed over the best time
   * there, ascending, and infinite where it does not count.
   */
  static Map<String, double[]> ratios(List<RunRow> rows, Predicate<RunRow> counts) {
    Collection<List<RunRow>> cases =
        group(rows, row -> row.instance() + "\n" + row.text("seed")).values();
    Map<String, double[]> ratios = new LinkedHashMap<>();
    for (String name : group(rows, RunRow::configuration).keySet()) {
      ratios.put(
          name,
          cases.stream()
              .mapToDouble(
                  runs -> {
                    double own = fastest(runs, counts.and(row -> row.configuration().equals(name)));
                    return Double.isInfinite(own) ? own : own / fastest(runs, counts);
                  })
              .sorted()
              .toArray());
    }
    return ratios;
  }

  private static double fastest(List<RunRow> runs, Predicate<RunRow> counted) {
    return runs.stream()
        .filter(counted)
        .mapToDouble(row -> Math.max(1e-9, row.number("seconds")))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static String profileChart(List<RunRow> rows, Optional<KnownValues> known) {
    Map<String, double[]> ratios =
        ratios(rows, known.isPresent() ? known.get()::isReachedBy : RunRow::isConverged);
    Chart chart =
        new Chart(
                "time, as a multiple of the best",
                "share of instances " + (known.isPresent() ? "solved" : "converged"))
            .logX();
    double end =
        1.2
            * ratios.values().stream()
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .max()
                .orElse(1);
    ratios.forEach(
        (name, sorted) -> {
          double[] x =
              DoubleStream.concat(
                      DoubleStream.concat(
                          DoubleStream.of(1), Arrays.stream(sorted).filter(Double::isFinite)),
                      DoubleStream.of(end))
                  .toArray();
          chart.steps(
              name,
              x,
              IntStream.range(0, x.length)
                  .mapToDouble(t -> (double) Math.min(t, x.length - 2) / sorted.length)
                  .toArray());
        });
    return chart.svg();
  }
}
