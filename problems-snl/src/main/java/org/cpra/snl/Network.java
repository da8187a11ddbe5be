package org.cpra.snl;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.spi.Text;
import org.cpra.io.text.Limits;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.canonical.LocalizationProblem;
import org.cpra.snl.internal.geometry.Geodetic;
import org.cpra.snl.internal.model.Epochs;
import org.cpra.snl.internal.model.NormalizedNetwork;
import org.cpra.snl.internal.model.Readings;
import org.jspecify.annotations.Nullable;

/** Measured ranges between named nodes, and the positions of those that are anchors. Immutable. */
public final class Network {

  // A flat map's stretch is worth a warning from a centimetre in a kilometre on.
  private static final double NOTICEABLE_STRETCH = 1e-5;

  // A degree is about 1e5 m, so anchors in degrees span far less than this share of ranges in
  // metres.
  private static final double DEGREES_SPAN = 1e-3;

  final List<String> ids;
  final Readings readings;
  final NormalizedNetwork normalized;
  final @Nullable Geodetic geodetic;

  /** The nodes of which some coordinates are known, with NaN for the others. */
  final Map<String, double[]> known;

  final Notes notes;
  private final Map<String, double[]> anchors;
  private final List<String> warnings;

  /**
   * What a network keeps of its origin.
   *
   * @param remarks the reader's warnings
   * @param reading how its files were read, in words
   * @param metres the length of its unit; NaN if no file states it
   * @param movers in a tracked network, for each sensor its node and time
   */
  record Notes(
      List<String> remarks, String reading, double metres, Map<String, List<String>> movers) {
    static final Notes NONE = new Notes(List.of(), "", Double.NaN, Map.of());
  }

  /**
   * A sensor of a {@linkplain #tracked tracked} network.
   *
   * @param node the node that moves
   * @param time that of the first reading of the group, as it was written
   */
  public record Epoch(String node, String time) {}

  /** Every id occurs in a reading, though perhaps in one that was set aside. */
  Network(
      int dim,
      boolean geographic,
      List<String> ids,
      Readings readings,
      Map<String, double[]> points,
      Notes notes) {
    this.notes = notes;
    anchors = new LinkedHashMap<>(points);
    anchors.values().removeIf(point -> Arrays.stream(point).anyMatch(Double::isNaN));
    known = new LinkedHashMap<>(points);
    known.keySet().removeAll(anchors.keySet());
    known.values().removeIf(point -> Arrays.stream(point).allMatch(Double::isNaN));
    known.keySet().retainAll(known.isEmpty() ? Set.of() : Set.copyOf(ids));
    List<String> all = new ArrayList<>(notes.remarks);
    all.addAll(readings.warnings());
    if (readings.size() == 0) {
      throw new IllegalArgumentException(
          readings.warnings().stream()
              .map(warning -> ": " + warning)
              .collect(Collectors.joining("", "there is no usable range", "")));
    }
    if (geographic && anchors.isEmpty()) {
      throw new IllegalArgumentException("a geographic network needs anchors");
    }
    this.ids = ids;
    this.readings = readings;

    geodetic = geographic ? Geodetic.around(anchors.values()) : null;
    Map<String, double[]> metric = new HashMap<>();
    anchors.forEach((id, position) -> metric.put(id, toMetric(position)));
    normalized =
        new NormalizedNetwork(
            dim, ids, readings, metric, knownInMetres(id -> anchors.values().iterator().next()));
    if (normalized.ranges.free == 0) {
      throw new IllegalArgumentException(
          "every node is an anchor, so there is nothing to locate; to find their layout from these ranges, leave out the anchors");
    }
    if (geographic && normalized.ranges.free == ids.size()) {
      throw new IllegalArgumentException("no anchor has a range");
    }
    double stretch = geographic && dim == 2 ? Geodetic.distortion(normalized.frame.scale()) : 0;
    if (stretch > NOTICEABLE_STRETCH) {
      all.add(
          "over this extent a flat map distorts ranges by up to "
              + Text.brief(stretch)
              + " of their length; give heights for an exact answer");
    }
    if (!geographic && looksLikeDegrees(anchors.values(), normalized.frame.scale())) {
      all.add(
          "the anchors lie far closer together than the ranges are long; if they are latitudes and longitudes, name their columns lat and lon");
    }
    warnings = List.copyOf(all);
  }

  /**
   * On the globe, a known coordinate is a curved surface. It is taken where the node is thought to
   * be.
   */
  Map<String, double[]> knownInMetres(Function<String, double[]> guess) {
    if (geodetic == null) {
      return known;
    }
    Map<String, double[]> metric = new HashMap<>();
    known.forEach(
        (id, given) -> {
          double[] metres = toMetric(withKnown(id, guess.apply(id).clone()));
          // Latitude is the second axis, and longitude the first.
          Arrays.setAll(
              metres, c -> Double.isNaN(given[c < 2 ? 1 - c : c]) ? Double.NaN : metres[c]);
          metric.put(id, metres);
        });
    return metric;
  }

  private double[] withKnown(String id, double[] position) {
    double[] given = known.getOrDefault(id, position);
    Arrays.setAll(position, c -> Double.isNaN(given[c]) ? position[c] : given[c]);
    return position;
  }

  /**
   * The same network, in which every sensor is at that height, unless its own is known.
   *
   * @throws IllegalArgumentException unless it has anchors in three dimensions
   */
  public Network withHeight(double height) {
    if (dimension() != 3 || anchors.isEmpty() || !(Math.abs(height) <= Limits.MAGNITUDE)) {
      throw new IllegalArgumentException(
          "a height must be a number, and needs anchors with three coordinates");
    }
    Map<String, double[]> points = new LinkedHashMap<>(anchors);
    sensors()
        .forEach(
            id -> points.put(id, withKnown(id, new double[] {Double.NaN, Double.NaN, height})));

    return new Network(3, isGeographic(), ids, readings, points, notes);
  }

  /** Whether it has three dimensions, and the height of every sensor is given. */
  public boolean hasKnownHeights() {
    return dimension() == 3
        && known.values().stream().filter(point -> !Double.isNaN(point[2])).count()
            == sensors().size();
  }

  /**
   * With a sensor for each time of each node that is no anchor, named {@code node@time}. Readings
   * are grouped by rounds: a group ends when a link comes again, or after a pause.
   */
  public Network tracked() {
    return tracked(Double.NaN);
  }

  /**
   * The same, where a group holds the readings up to that long after its first.
   *
   * @throws IllegalArgumentException unless there are anchors, and every reading has a time
   */
  public Network tracked(double window) {
    if (!readings.haveTimes() || anchors.isEmpty() || window < 0) {
      throw new IllegalArgumentException(
          window < 0
              ? "the window must not be negative"
              : anchors.isEmpty()
                  ? "tracking needs anchors"
                  : "tracking needs a time for every reading: a number, or a date or a time of day as in ISO 8601");
    }
    Epochs epochs = Epochs.of(ids, readings, anchors::containsKey, window);
    Map<String, double[]> points = new LinkedHashMap<>(anchors);
    epochs
        .movers()
        .forEach(
            (id, mover) ->
                Optional.ofNullable(known.get(mover.get(0)))
                    .ifPresent(point -> points.put(id, point)));
    return new Network(
        dimension(),
        isGeographic(),
        epochs.ids(),
        epochs.readings(),
        points,
        new Notes(
            Stream.of(notes.remarks, readings.warnings(), epochs.warnings())
                .flatMap(List::stream)
                .toList(),
            notes.reading,
            notes.metres,
            epochs.movers()));
  }

  /** Whether its sensors are nodes at times. */
  public boolean isTracked() {
    return !notes.movers.isEmpty();
  }

  /** The node and the time that a sensor of a tracked network stands for. */
  public Optional<Epoch> epoch(String sensor) {
    return Optional.ofNullable(notes.movers.get(sensor))
        .map(mover -> new Epoch(mover.get(0), mover.get(1)));
  }

  /** How its files were read, in words; empty if it was built. */
  public String reading() {
    return notes.reading;
  }

  private static boolean looksLikeDegrees(Collection<double[]> anchors, double size) {
    double[] first = anchors.isEmpty() ? new double[2] : anchors.iterator().next();
    double extent = 0;
    for (double[] anchor : anchors) {
      extent =
          Math.max(
              extent, Math.max(Math.abs(anchor[0] - first[0]), Math.abs(anchor[1] - first[1])));
    }
    return extent > 0
        && extent < DEGREES_SPAN * size
        && Math.abs(first[0]) <= 180
        && Math.abs(first[1]) <= 180;
  }

  /** Starts a network in 2 or 3 dimensions, with all lengths in one unit. */
  public static Builder builder(int dimension) {
    return new Builder(dimension, false);
  }

  /**
   * Starts one with ranges in metres, and anchors in WGS 84 latitude, longitude and, in 3D, height.
   */
  public static Builder geographicBuilder(int dimension) {
    return new Builder(dimension, true);
  }

  /** 2 or 3. */
  public int dimension() {
    return normalized.ranges.dim;
  }

  /** Whether positions are latitudes and longitudes. */
  public boolean isGeographic() {
    return geodetic != null;
  }

  /** The nodes that are not anchors, in order of first appearance. */
  public List<String> sensors() {
    return ids.stream().filter(id -> !anchors.containsKey(id)).toList();
  }

  /** A copy of the anchors' positions. */
  public Map<String, double[]> anchors() {
    Map<String, double[]> copy = new LinkedHashMap<>();
    anchors.forEach((id, position) -> copy.put(id, position.clone()));
    return copy;
  }

  /** The anchors, and the nodes that are partly known. */
  Map<String, double[]> given() {
    Map<String, double[]> all = anchors();
    all.putAll(known);
    return all;
  }

  /** The number of pairs with at least one usable reading. */
  public int links() {
    return normalized.ranges.links();
  }

  /** What was odd in the input. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * A position on a map: itself, or if geographic metres east, north and up of the anchors' centre.
   */
  public double[] toMetric(double[] position) {
    return geodetic == null ? position.clone() : geodetic.toMetres(position);
  }

  /**
   * The canonical form, for any solver. It is centred and scaled; {@link #positions} undoes that.
   */
  public CanonicalProblem problem(Loss loss) {
    if (!known.isEmpty()) {
      throw new IllegalStateException("the canonical form cannot hold single known coordinates");
    }
    return new LocalizationProblem(
        loss == Loss.SQUARED ? normalized.squared() : normalized.ranges,
        normalized.fixed,
        loss == Loss.SQUARED);
  }

  /** The sensors' positions at an x of {@link #problem}. */
  public Map<String, double[]> positions(double[] x) {
    double[] all = allNodes(x);
    Map<String, double[]> positions = new LinkedHashMap<>();
    for (int node = 0; node < normalized.ranges.free; node++) {
      positions.put(normalized.ids[node], position(all, node));
    }
    return positions;
  }

  double[] allNodes(double[] x) {
    double[] all = normalized.fixed.clone();
    new LocalizationProblem(normalized.ranges, all, false).patch.put(x, all);
    return all;
  }

  /** A node's position in the user's form. */
  double[] position(double[] local, int node) {
    int dim = dimension();
    double[] world =
        normalized.frame.toWorld(Arrays.copyOfRange(local, node * dim, (node + 1) * dim));
    return withKnown(normalized.ids[node], geodetic == null ? world : geodetic.toDegrees(world));
  }

  /** Collects anchors and readings in any order, for one network. */
  public static final class Builder {
    private final int dimension;
    private final boolean geographic;
    private final Map<String, Integer> numbers = new LinkedHashMap<>();
    private final Map<String, double[]> anchors = new LinkedHashMap<>();
    private final Readings readings = new Readings();
    private boolean built;

    private Builder(int dimension, boolean geographic) {
      if (dimension != 2 && dimension != 3) {
        throw new IllegalArgumentException("the dimension must be 2 or 3, not " + dimension);
      }
      this.dimension = dimension;
      this.geographic = geographic;
    }

    /** A node of known position. */
    public Builder anchor(String id, double... position) {
      requireOpen();
      if (position.length != dimension || !(Vectors.maxAbs(position) <= Limits.MAGNITUDE)) {
        throw new IllegalArgumentException(
            "anchor " + id + " needs " + dimension + " finite coordinates");
      }
      if (geographic) {
        Geodetic.check(position);
      }
      double[] earlier = anchors.putIfAbsent(id, position.clone());
      if (earlier != null && !Arrays.equals(earlier, position)) {
        throw new IllegalArgumentException("anchor " + id + " has two positions");
      }
      return this;
    }

    /**
     * A node of which some coordinates are known, with NaN for the others. It is still a sensor.
     */
    public Builder partlyKnown(String id, double... position) {
      anchor(id, Arrays.stream(position).map(value -> Double.isNaN(value) ? 0 : value).toArray());
      anchors.put(id, position.clone());
      return this;
    }

    /** Sets the time of the readings that follow, for {@link Network#tracked}. */
    public Builder at(double time) {
      requireOpen();
      readings.at(
          time,
          Double.isFinite(time)
              ? BigDecimal.valueOf(time).stripTrailingZeros().toPlainString()
              : "");
      return this;
    }

    /** A reading. It may repeat, in either direction; one of zero or less is set aside. */
    public Builder range(String from, String to, double distance) {
      return add(from, to, distance, Double.NaN);
    }

    /** A reading with its standard deviation, which all readings or none must have. */
    public Builder range(String from, String to, double distance, double sigma) {
      if (Double.isNaN(sigma)) {
        throw new IllegalArgumentException("sigma is NaN");
      }
      return add(from, to, distance, sigma);
    }

    private Builder add(String from, String to, double distance, double sigma) {
      requireOpen();
      if (!(Math.abs(distance) <= Limits.MAGNITUDE)) {
        throw new IllegalArgumentException(
            "the distance from " + from + " to " + to + " is " + distance);
      }
      readings.add(number(from), number(to), distance, sigma, () -> "from " + from + " to " + to);
      return this;
    }

    private int number(String id) {
      numbers.putIfAbsent(id, numbers.size());
      return Objects.requireNonNull(numbers.get(id));
    }

    private void requireOpen() {
      if (built) {
        throw new IllegalStateException("the network is already built");
      }
    }

    /** The network, which needs a usable range and a node that is no anchor. */
    public Network build() {
      built = true;
      return new Network(
          dimension, geographic, List.copyOf(numbers.keySet()), readings, anchors, Notes.NONE);
    }
  }
}
