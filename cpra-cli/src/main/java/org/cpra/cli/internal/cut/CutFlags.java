package org.cpra.cli.internal.cut;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.cli.internal.report.Sentences;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.cli.internal.solve.CheckpointFlags;
import org.cpra.cli.internal.solve.SolveFlags;
import org.cpra.core.Outcome;
import org.cpra.core.spi.Text;
import org.cpra.global.Checkpoint;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Outputs;
import org.cpra.maxcut.GraphFiles;
import org.cpra.maxcut.MaxCut;
import org.cpra.maxcut.Sample;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the commands that come down to max-cut. */
final class CutFlags {
  @Option(names = "--exact", description = "Prove the optimum by branch and bound.")
  boolean exact;

  @Option(names = "--bound-only", description = "Spend the time on the bound.")
  boolean boundOnly;

  @Option(names = "--no-bound", description = "Spend the time on the search, and prove nothing.")
  boolean noBound;

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "Give N distinct good answers, in a column each.")
  int samples = 1;

  @Option(
      names = "--start",
      paramLabel = "F",
      description = "Start from an answer, as --out writes it.")
  @Nullable Path start;

  @Mixin CheckpointFlags kept = new CheckpointFlags();

  MaxCut settings(SolveFlags flags) {
    if (Stream.of(exact, boundOnly, noBound).filter(given -> given).count() > 1) {
      throw new UsageException("--exact, --bound-only and --no-bound exclude each other");
    }
    if (noBound
        && (flags.solver().isPresent() || flags.certificate != null || flags.proof != null)) {
      throw new UsageException("--no-bound goes with no --method, --certificate or --proof");
    }
    MaxCut plain = flags.solver().map(MaxCut::using).orElse(MaxCut.auto());
    Double tolerance = flags.tolerance;
    MaxCut settings =
        tolerance == null ? plain : UsageException.guard(() -> plain.withBoundAccuracy(tolerance));
    MaxCut sampling = UsageException.guard(() -> settings.withSamples(samples));
    MaxCut started =
        start == null
            ? sampling
            : sampling.withStart(GraphFiles.readValues(flags.files.plain(start)));
    Optional<Checkpoint> checkpoint = kept.checkpoint();
    if (checkpoint.isPresent() && !exact) {
      throw new UsageException("--checkpoint needs --exact");
    }
    return exact
        ? checkpoint.map(started::withCheckpoint).orElseGet(started::exact)
        : boundOnly ? started.boundOnly() : noBound ? started.withoutBound() : started;
  }

  /** The answer may replace its own start, which it is no worse than. */
  void checkOutputs(SolveFlags flags, Path file) {
    flags.checkOutputs(
        file,
        start != null && start.equals(flags.out) && !start.toString().equals("-") ? null : start);
  }

  /** The first sample is the answer, and has the plain heading. */
  static Outputs.Content answer(String name, String value, List<Sample> found) {
    return out -> {
      out.write(
          name
              + ","
              + value
              + IntStream.rangeClosed(2, found.size())
                  .mapToObj(k -> "," + value + "_" + k)
                  .collect(Collectors.joining())
              + "\n");
      List<Iterator<Integer>> columns =
          found.stream().map(sample -> sample.values().values().iterator()).toList();
      for (String row : found.get(0).values().keySet()) {
        out.write(Csv.text(row));
        for (Iterator<Integer> column : columns) {
          out.write("," + column.next());
        }
        out.write('\n');
      }
    };
  }

  /** The JSON keys that these commands share. */
  Map<String, Object> keys(String reading, List<Sample> found) {
    Map<String, Object> keys = new TreeMap<>(Map.of("read", reading));
    if (samples > 1) {
      keys.put(
          "samples",
          found.stream()
              .map(
                  sample ->
                      new TreeMap<>(
                          Map.of("objective", sample.objective(), "values", sample.values())))
              .toList());
    }
    return keys;
  }

  String summary(String reading, String noun, Outcome outcome, List<Sample> found) {
    return "Read "
        + reading
        + ".\n"
        + (samples == 1
            ? ""
            : Text.count(found.size(), "distinct answer")
                + ", from "
                + Text.digits(outcome.objective(), 11)
                + " to "
                + Text.digits(found.get(found.size() - 1).objective(), 11)
                + ". ")
        + Sentences.value(noun, outcome, 11);
  }

  /** What to try where the answer is not proved. */
  String advice() {
    return exact
        ? ""
        : "A longer --time-limit may find a better answer, and --exact searches until the best is proved.";
  }

  /** A table of names and numbers. */
  static Outputs.Content table(String header, Map<String, ? extends Number> rows) {
    return out -> {
      out.write(header + "\n");
      for (Map.Entry<String, ? extends Number> row : rows.entrySet()) {
        out.write(Csv.text(row.getKey()) + "," + Csv.number(row.getValue().doubleValue()) + "\n");
      }
    };
  }
}
