package org.cpra.cli.internal.network;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.cli.internal.solve.Content;
import org.cpra.cli.internal.solve.InputFlags;
import org.cpra.io.Input;
import org.cpra.snl.Dataset;
import org.cpra.snl.Network;
import org.cpra.snl.NetworkFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that make a network of a file of ranges; {@code verify} needs them as {@code snl
 * solve} had them.
 */
public final class NetworkFlags {
  private static final Set<String> ANCHOR_ROLES =
      Set.of("id", "x", "y", "z", "lat", "lon", "height");

  @Option(
      names = "--anchors",
      paramLabel = "F",
      description = "id,x,y[,z] or id,lat,lon[,height]. A blank coordinate is sought.")
  public @Nullable Path anchors;

  @Option(names = "--height", paramLabel = "Z", description = "Every sensor is at this height.")
  @Nullable Double height;

  @Option(names = "--track", description = "Give each sensor a position for each time.")
  boolean track;

  @Option(
      names = "--window",
      paramLabel = "T",
      description =
          "With --track, group the readings within this time of a first; by default, each round of the links.")
  @Nullable Double window;

  public Dataset read(InputFlags files, Path ranges, int dimension) {
    if (window != null && !(track && window >= 0)) {
      throw new UsageException("--window needs --track, and a time that is not negative");
    }
    if (anchors == null && files.table(ranges, ANCHOR_ROLES::contains).columns().size() > 0) {
      throw new UsageException(
          "--columns names a column of the anchors, but there is no --anchors");
    }
    if (anchors != null
        && files.columns.isEmpty()
        && (Content.of(ranges) == Content.POSITIONS || Content.of(anchors) == Content.RANGES)
        && Content.of(ranges) != Content.of(anchors)) {
      throw new UsageException(
          "the files look swapped; use 'cpra snl solve " + anchors + " --anchors " + ranges + "'");
    }
    if (files.columns.isEmpty()) {
      Content.refuse(ranges, Content.POSITIONS, Content.GRAPH, Content.QUBO, Content.ISING);
    }
    Dataset data =
        Content.read(
            ranges,
            () ->
                NetworkFiles.read(
                    timed(files.table(ranges, role -> !ANCHOR_ROLES.contains(role))),
                    anchors == null ? null : files.table(anchors, ANCHOR_ROLES::contains),
                    dimension),
            Content.MAT,
            Content.RANGES,
            Content.POSITIONS);
    try {
      return new Dataset(adjust(data.network()), data.truth());
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          ranges
              + ": "
              + e.getMessage()
              + ". Read "
              + data.network().reading()
              + data.network().warnings().stream()
                  .map(warning -> "\nwarning: " + warning)
                  .collect(Collectors.joining()));
    }
  }

  /** A track needs times, which speaks for a reading that has them. */
  private Input timed(Input table) {
    Map<String, String> columns = new LinkedHashMap<>(table.columns());
    if (track) {
      columns.putIfAbsent("time", "any");
    }
    return table.withColumns(columns);
  }

  private Network adjust(Network read) {
    Network network = height == null ? read : read.withHeight(height);
    return !track ? network : window == null ? network.tracked() : network.tracked(window);
  }
}
