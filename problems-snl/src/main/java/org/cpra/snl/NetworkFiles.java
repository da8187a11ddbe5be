package org.cpra.snl;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.cpra.core.spi.Text;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Outputs;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.io.CommonUnit;
import org.cpra.snl.internal.io.MatFile;
import org.cpra.snl.internal.io.PointList;
import org.cpra.snl.internal.io.RangeFile;
import org.cpra.snl.internal.io.RangeList;
import org.cpra.snl.internal.io.TrueTracks;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes networks. Ranges may be a list, a wide log, a distance matrix or a MAT file of
 * SFSDP; the content tells which. Every fault is an {@link InputException}.
 */
public final class NetworkFiles {
  private NetworkFiles() {}

  /** Ranges with their anchors, whose columns give the dimension. */
  public static Network read(Path ranges, Path anchors) {
    return read(Input.of(ranges), Input.of(anchors), 0).network();
  }

  /**
   * Ranges, with anchors if there are any. Only a MAT file brings a truth.
   *
   * @param dimension 2 or 3; or 0 for that of the anchors, and 2 without them
   */
  public static Dataset read(Input ranges, @Nullable Input anchors, int dimension) {
    if (dimension != 0 && dimension != 2 && dimension != 3) {
      throw new IllegalArgumentException("the dimension must be 2 or 3, not " + dimension);
    }
    List<String> warnings = new ArrayList<>();
    PointList listed = anchors == null ? null : PointList.read(anchors, warnings::add);
    RangeFile read;
    try (Source source = new Source(ranges)) {
      read =
          source.startsWith("MATLAB ") && !source.isText()
              ? MatFile.read(source)
              : RangeList.read(
                  source,
                  ranges.columns(),
                  listed == null ? List.of() : List.copyOf(listed.points().keySet()),
                  warnings::add);
    }
    PointList list = listed == null ? new PointList(read.anchors(), false, Double.NaN, "") : listed;
    CommonUnit unit = CommonUnit.of(read, list, warnings::add);
    String reading =
        Text.count(read.readings().size(), "reading")
            + " in "
            + read.form()
            + unit.words()
            + (listed == null
                ? ""
                : "; " + Text.count(listed.points().size(), "anchor") + ", " + listed.form());
    String anchorFile = (anchors == null ? ranges : anchors).name();
    Map<String, double[]> points =
        list.spelledAs(read.ids(), warning -> warnings.add(anchorFile + ": " + warning));
    if (!points.isEmpty()
        && read.readings().size() > 0
        && read.ids().stream().noneMatch(points::containsKey)) {
      throw new InputException(
          anchorFile,
          "none of its ids, such as "
              + Table.quote(points.keySet().iterator().next())
              + ", occurs in "
              + ranges.name()
              + ", whose nodes begin with "
              + read.ids().stream().limit(3).map(Table::quote).collect(Collectors.joining(", "))
              + ". Read "
              + reading);
    }
    int given =
        (points.isEmpty() ? read.truth() : points)
            .values().stream()
                .mapToInt(point -> point.length)
                .findFirst()
                .orElse(Math.max(2, dimension == 0 ? read.dimension() : dimension));
    boolean flatten =
        dimension == 2
            && given == 3
            && !points.isEmpty()
            && points.values().stream().mapToDouble(point -> point[2]).distinct().count() == 1;
    if (dimension != 0 && dimension != given && !flatten) {
      throw new InputException(
          anchorFile,
          "the positions have " + given + " coordinates, but the dimension is " + dimension);
    }
    if (flatten) {
      points.replaceAll((id, point) -> Arrays.copyOf(point, 2));
    }

    try {
      return new Dataset(
          new Network(
              flatten ? 2 : given,
              list.geographic(),
              read.ids(),
              read.readings(),
              points,
              new Network.Notes(warnings, reading, unit.metres(), Map.of())),
          read.truth());
    } catch (IllegalArgumentException e) {
      throw new InputException(ranges.name(), e.getMessage() + ". Read " + reading);
    }
  }

  /**
   * True positions for a network's sensors, in the form of its anchors. Those of a tracked network
   * need a time column.
   */
  public static Map<String, double[]> readTruth(Input truth, Network network) {
    return readTruth(truth, network, warning -> {});
  }

  /** The same, with warnings. A truth that has other times than the track is interpolated. */
  public static Map<String, double[]> readTruth(
      Input truth, Network network, Consumer<String> warnings) {
    List<String> nodes =
        network.sensors().stream()
            .map(id -> network.epoch(id).map(Network.Epoch::node).orElse(id))
            .distinct()
            .toList();
    PointList list = PointList.read(truth, nodes, network.isTracked(), warnings);
    list.points().values().removeIf(point -> Double.isNaN(Vectors.sum(point)));
    double factor = list.metres() / network.notes.metres();
    list.points()
        .values()
        .forEach(point -> Vectors.scale(point, Double.isNaN(factor) ? 1 : factor));
    Map<String, double[]> points = list.spelledAs(network.ids, warning -> {});
    if (network.isTracked()) {
      points =
          TrueTracks.at(
              network.notes.movers(),
              network.sensors(),
              points,
              warning -> warnings.accept(truth.name() + ": " + warning));
    }
    int dim = network.dimension();
    if (network.sensors().stream().noneMatch(points::containsKey)) {
      throw new InputException(
          truth.name(),
          "it names none of the sensors"
              + (network.isTracked()
                  ? " at a time near theirs; a track needs the column time, and id if there are several"
                  : ""));
    }
    if (list.geographic() != network.isGeographic()
        || points.values().stream().anyMatch(point -> point.length != dim)) {
      throw new InputException(truth.name(), "it needs the columns id," + coordinates(network));
    }
    return points;
  }

  /**
   * Writes {@code ranges.csv}, {@code anchors.csv} and {@code truth.csv} into a folder, creating
   * it.
   */
  public static void write(Dataset dataset, Path folder) {
    Network network = dataset.network();
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw Outputs.failure(folder, e);
    }
    Outputs.write(folder.resolve("ranges.csv"), out -> network.readings.write(out, network.ids));
    Outputs.write(folder.resolve("anchors.csv"), out -> writePoints(network, network.given(), out));
    Outputs.write(folder.resolve("truth.csv"), out -> writePoints(network, dataset.truth(), out));
  }

  /**
   * Writes each sensor's position, verdict and standard deviations as CSV; in a tracked network,
   * with the time after the id.
   */
  public static void write(Localization result, Writer out) throws IOException {
    out.write(
        (result.network().isTracked() ? "id,time," : "id,")
            + coordinates(result.network())
            + ",verdict,sd_x,sd_y"
            + (result.network().dimension() == 3 ? ",sd_z" : "")
            + "\n");
    for (String id : result.network().sensors()) {
      out.write(
          result
                  .network()
                  .epoch(id)
                  .map(
                      epoch ->
                          Csv.text(epoch.node())
                              + ","
                              + (Numbers.parse(epoch.time()) < 0
                                  ? Csv.number(Numbers.parse(epoch.time()))
                                  : Csv.text(epoch.time())))
                  .orElseGet(() -> Csv.text(id))
              + cells(result.position(id))
              + ","
              + result.verdict(id).name().toLowerCase(Locale.ROOT)
              + cells(result.deviations(id))
              + "\n");
    }
  }

  private static void writePoints(Network network, Map<String, double[]> points, Writer out)
      throws IOException {
    out.write("id," + coordinates(network) + "\n");
    for (Map.Entry<String, double[]> point : points.entrySet()) {
      out.write(Csv.text(point.getKey()) + cells(point.getValue()) + "\n");
    }
  }

  private static String coordinates(Network network) {
    return network.isGeographic()
        ? "lat,lon" + (network.dimension() == 3 ? ",height" : "")
        : "x,y" + (network.dimension() == 3 ? ",z" : "");
  }

  private static String cells(double[] values) {
    StringBuilder cells = new StringBuilder();
    for (double value : values) {
      cells.append(',').append(Csv.number(value));
    }
    return cells.toString();
  }
}
