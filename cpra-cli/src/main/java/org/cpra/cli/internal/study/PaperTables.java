package org.cpra.cli.internal.study;

import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.cpra.core.spi.Text;
import org.cpra.io.text.Numbers;

/** The paper's four tables, measured beside published. */
public final class PaperTables {
  /** Latorre's figures for 500 to 2,500 sensors: mean m, iterations, RMSD and seconds in MATLAB. */
  private record Published(
      int dim, double noise, double[] m, double[] iterations, double[] rmsd, double[] seconds) {}

  private static final List<Published> TABLES =
      List.of(
          new Published(
              2,
              0,
              of(8639, 17645, 26643, 35659, 44664),
              of(14, 15, 17, 18, 18),
              of(9.65e-8, 8.51e-8, 7.33e-8, 6.78e-9, 1.40e-8),
              of(16.2, 56.6, 125.8, 236.1, 337.4)),
          new Published(
              3,
              0,
              of(11760, 23762, 35757, 47757, 59766),
              of(15, 18, 19, 19, 21),
              of(3.31e-8, 2.86e-8, 2.28e-8, 2.00e-8, 2.12e-8),
              of(32.5, 135.1, 280.3, 480.5, 776.8)),
          new Published(
              2,
              0.001,
              of(11366, 23371, 35371, 47389, 59399),
              of(16, 18, 19, 19, 20),
              of(2.27e-4, 2.28e-4, 2.18e-4, 2.17e-4, 2.17e-4),
              of(23.5, 85.2, 200.5, 333.2, 526.6)),
          new Published(
              3,
              0.001,
              of(15551, 31554, 47551, 63551, 79569),
              of(21, 28, 29, 29, 32),
              of(5.36e-4, 5.57e-4, 5.45e-4, 5.63e-4, 5.63e-4),
              of(65.5, 312.8, 619.0, 1065.6, 1797.5)));

  private PaperTables() {}

  private static double[] of(double... values) {
    return values;
  }

  public static String format(List<RunRow> rows) {
    StringBuilder text =
        new StringBuilder(
            "Means over simulated networks. The paper's times are from MATLAB on its own machine.\n");
    for (Published table : TABLES) {
      text.append(
          String.format(
              Locale.ROOT,
              "%nTable %d: %dD, noise %s%n%7s %9s %7s %7s %6s %5s %5s %9s %9s %8s %7s%n",
              TABLES.indexOf(table) + 1,
              table.dim,
              Text.brief(table.noise),
              "sensors",
              "converged",
              "m",
              "paper",
              "iter",
              "most",
              "paper",
              "RMSD",
              "paper",
              "seconds",
              "paper"));
      rows.stream()
          .filter(
              row -> parameter(row, "dim") == table.dim && parameter(row, "noise") == table.noise)
          .collect(
              Collectors.groupingBy(
                  row -> (int) parameter(row, "sensors"), TreeMap::new, Collectors.toList()))
          .forEach((sensors, runs) -> text.append(line(table, sensors, runs)));
    }
    return text.toString();
  }

  private static double parameter(RunRow row, String name) {
    return Numbers.parse(row.pairs("instance").getOrDefault(name, ""));
  }

  private static String line(Published table, int sensors, List<RunRow> runs) {
    ToDoubleFunction<double[]> published =
        column ->
            sensors % 500 == 0 && sensors > 0 && sensors <= 2500
                ? column[sensors / 500 - 1]
                : Double.NaN;
    return String.format(
            Locale.ROOT,
            "%7d %9s %7.0f %7.0f %6.1f %5.0f %5.0f %9.2e %9.2e %8.2f %7.1f%n",
            sensors,
            runs.stream().filter(RunRow::isConverged).count() + "/" + runs.size(),
            RunRow.mean(runs, row -> row.number("m")),
            published.applyAsDouble(table.m),
            RunRow.mean(runs, row -> row.number("iterations")),
            runs.stream().mapToDouble(row -> row.number("iterations")).max().orElseThrow(),
            published.applyAsDouble(table.iterations),
            RunRow.mean(runs, row -> row.metric("rmsd")),
            published.applyAsDouble(table.rmsd),
            RunRow.mean(runs, row -> row.number("seconds")),
            published.applyAsDouble(table.seconds))
        .replace("NaN", "  -");
  }
}
