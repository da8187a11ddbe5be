package org.cpra.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cpra.core.spi.Text;

/** Runs CPRA and SCIP once on each model of a folder, and prints their {@link Standings}. */
record ModelRace(String launcher, List<String> scip, double limit) {
  // It matches only a proved answer.

  private static final Pattern PROVED =
      Pattern.compile("\"objective\": *" + Program.NUMBER + ",.*\"optimal\": *true");
  private static final double GRACE_SECONDS = 30;

  void report(Path folder) throws IOException, InterruptedException {
    List<Path> models;
    try (Stream<Path> files = Files.list(folder)) {
      models =
          files
              .filter(file -> file.toString().matches(".*\\.(lp|mps|qplib)(\\.gz)?"))
              .sorted()
              .toList();
    }
    if (models.isEmpty()) {
      System.out.println(folder + " has no LP, MPS or QPLIB files");
      return;
    }
    Map<String, double[]> seconds = new LinkedHashMap<>();
    System.out.println(
        "| Model | CPRA, s | Its optimum | SCIP, s | Its optimum |\n|---|--:|--:|--:|--:|");
    for (int m = 0; m < models.size(); m++) {
      StringBuilder row = new StringBuilder("| " + models.get(m).getFileName());
      for (Program program : programs(models.get(m).toString())) {
        Program.Timing timing = program.time(1, limit + GRACE_SECONDS);
        boolean proved = !Double.isNaN(timing.seconds());
        if (!timing.answer().equals(Program.MISSING)) {
          seconds.computeIfAbsent(program.name(), name -> new double[models.size()])[m] =
              proved ? timing.seconds() : Double.POSITIVE_INFINITY;
        }
        row.append(
            proved
                ? " | " + Text.brief(timing.seconds()) + " | " + timing.answer()
                : " | | " + timing.answer().replace("failed with status 0", "not proved"));
      }
      System.out.println(row + " |");
    }
    System.out.println("\n" + new Standings(seconds, limit).markdown());
  }

  private List<Program> programs(String model) {
    return List.of(
        new Program(
            "CPRA",
            List.of(
                launcher, "solve", model, "--json", "--quiet", "--time-limit", Text.brief(limit)),
            PROVED,
            false),
        new Program(
            "SCIP",
            Stream.concat(scip.stream(), Stream.of(model, Text.brief(limit))).toList(),
            PROVED,
            true));
  }
}
