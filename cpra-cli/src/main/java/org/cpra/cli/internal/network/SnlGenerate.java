package org.cpra.cli.internal.network;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.core.spi.Text;
import org.cpra.io.text.Outputs;
import org.cpra.snl.Dataset;
import org.cpra.snl.NetworkFiles;
import org.cpra.snl.Simulation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code snl generate}. */
@Command(
    description = "Write a simulated network: ranges.csv, anchors.csv and truth.csv.",
    footer = "--sensors 200 --range 0.15 --noise 0.01 --out network")
public final class SnlGenerate implements Action {
  @Option(names = "--sensors", required = true, paramLabel = "N", description = "How many sensors.")
  int sensors;

  @Option(names = "--dim", paramLabel = "D", description = "2 (default) or 3.")
  int dimension = 2;

  @Option(
      names = "--noise",
      paramLabel = "A",
      description = "The relative standard deviation of a range (0).")
  double noise;

  @Option(
      names = "--range",
      paramLabel = "R",
      description = "The radio range in the unit box; without it, the paper's family.")
  @Nullable Double range;

  @Option(
      names = "--anchors",
      paramLabel = "K",
      description = "With --range: how many random anchors (6).")
  @Nullable Integer anchors;

  @Option(names = "--seed", paramLabel = "N", description = "Seed the simulation (1).")
  long seed = 1;

  @Option(names = "--out", required = true, paramLabel = "FOLDER", description = "Where to write.")
  Path folder = Path.of("");

  @Option(names = "--quiet", description = "Print no summary.")
  boolean quiet;

  @Override
  public int run(Console console) {
    if (range == null && anchors != null) {
      throw new UsageException(
          "--anchors needs --range; the paper's family has its anchors at the corners");
    }
    Dataset data = UsageException.guard(this::simulate);
    List<Path> files =
        Stream.of("ranges.csv", "anchors.csv", "truth.csv")
            .map(folder::resolve)
            .filter(Files::exists)
            .toList();
    Outputs.check(files, List.of());
    NetworkFiles.write(data, folder);
    if (!files.isEmpty()) {
      console.tell(
          "warning: overwrote "
              + files.stream().map(Path::toString).collect(Collectors.joining(", ")));
    }
    if (data.truth().size() < sensors) {
      console.tell(
          "warning: left out "
              + Text.count(sensors - data.truth().size(), "sensor")
              + " that nothing reaches");
    }
    if (!quiet) {
      console.tell(
          "Simulated "
              + Text.count(data.truth().size(), "sensor")
              + " and "
              + Text.count(data.network().links(), "link")
              + " in "
              + folder);
    }
    return ANSWER;
  }

  private Dataset simulate() {
    return range == null
        ? Simulation.paper(dimension, sensors, noise, seed)
        : Simulation.radio(dimension, sensors, anchors == null ? 6 : anchors, range, noise, seed);
  }
}
