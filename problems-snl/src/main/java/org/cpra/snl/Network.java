package org.cpra.snl;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.spi.Text;
import org.cpra.io.text.Limits;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.canonical.LocalizationProblem;
import org.cpra.snl.internal.geometry.Geodetic;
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
  private final Map<String, double[]> anchors;
  private final List<String> warnings;

  /** Every id occurs in a reading, though perhaps in one that was set aside. */
  Network(
      int dim,
      boolean geographic,
      List<String> ids,
      Readings readings,
      Map<String, double[]> anchors,
      List<String> remarks) {
    List<String> all = new ArrayList<>(remarks);
    all.addAll(readings.warnings());
    if (readings.size() == 0) {
      throw new IllegalArgumentException(
          "there is no usable range" + (all.isEmpty() ? "" : ": " + all.get(all.size() - 1)));
    }
    if (geographic && anchors.isEmpty()) {
      throw new IllegalArgumentException("a geographic network needs anchors");
    }
    this.ids = ids;
    this.readings = readings;
    this.anchors = anchors;
    geodetic = geographic ? Geodetic.around(anchors.values()) : null;
    Map<String, double[]> metric = new HashMap<>();
    anchors.forEach((id, position) -> metric.put(id, toMetric(position)));
    normalized = new NormalizedNetwork(dim, ids, readings, metric);
    if (normalized.ranges.free == 0) {
      throw new IllegalArgumentException("every node is an anchor, so there is nothing to locate");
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

  /** The number of pairs with at least one usable reading. */
  public int links() {
    return normalized.ranges.links();
  }

  /** What was odd in the input. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * A position in the axes of the covariances: itself, or metres east, north and up if geographic.
   */
  public double[] toMetric(double[] position) {
    return geodetic == null ? position.clone() : geodetic.toMetres(position);
  }

  /**
   * The canonical form, for any solver. It is centred and scaled; {@link #positions} undoes that.
   */
  public CanonicalProblem problem(Loss loss) {
    return new LocalizationProblem(
        loss == Loss.SQUARED ? normalized.squared() : normalized.ranges,
        normalized.fixed,
        loss == Loss.SQUARED);
  }

  /** The sensors' positions at an x of {@link #problem}. */
  public Map<String, double[]> positions(double[] x) {
    double[] all = normalized.fixed.clone();
    new LocalizationProblem(normalized.ranges, all, false).patch.put(x, all);
    Map<String, double[]> positions = new LinkedHashMap<>();
    for (int node = 0; node < normalized.ranges.free; node++) {
      positions.put(normalized.ids[node], position(all, node));
    }
    return positions;
  }

  /** A node's position in the user's form. */
  double[] position(double[] local, int node) {
    int dim = dimension();
    double[] world =
        normalized.frame.toWorld(Arrays.copyOfRange(local, node * dim, (node + 1) * dim));
    return geodetic == null ? world : geodetic.toDegrees(world);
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
          dimension, geographic, List.copyOf(numbers.keySet()), readings, anchors, List.of());
    }
  }
}
