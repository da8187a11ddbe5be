package org.cpra.snl.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/**
 * A network in the one form that its row order, position and scale do not affect: nodes sorted by
 * id with the sensors first, repeated readings merged into links, and coordinates in the anchors'
 * unit box. Weights are scaled so that the range loss keeps the user's units.
 */
public final class Survey {
  public final String[] ids;
  public final Frame frame;
  public final Framework framework;

  /** A row for each node, of which the anchors' are filled. */
  public final double[] fixed;

  public final boolean hasSigma;
  // Link e has the readings from start[e] up to start[e + 1].
  private final int[] start;
  private final double[] distances;
  private final double[] weights;

  /** Anchors that no reading mentions are left out. */
  public Survey(int dim, List<String> names, Readings readings, Map<String, double[]> anchors) {
    int[] rank = new int[names.size()];
    Integer[] order = new Integer[names.size()];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, Comparator.comparing(names::get));
    int sensors = 0;
    for (String name : names) {
      sensors += anchors.containsKey(name) ? 0 : 1;
    }
    ids = new String[rank.length];
    double[] world = new double[Math.max(1, ids.length - sensors) * dim];
    int nextSensor = 0;
    int nextAnchor = sensors;
    for (int i : order) {
      double[] anchor = anchors.get(names.get(i));
      rank[i] = anchor == null ? nextSensor++ : nextAnchor++;
      ids[rank[i]] = names.get(i);
      if (anchor != null) {
        System.arraycopy(anchor, 0, world, (rank[i] - sensors) * dim, dim);
      }
    }
    frame = Frame.unitBox(world, dim, Vectors.maxAbs(readings.distance));
    hasSigma = readings.haveSigma();
    fixed = new double[ids.length * dim];
    System.arraycopy(frame.toLocal(world), 0, fixed, sensors * dim, (ids.length - sensors) * dim);
    distances = new double[readings.size()];
    weights = new double[readings.size()];
    IntList starts = new IntList();
    Adjacency graph = sortIntoLinks(readings, rank, starts);
    starts.add(distances.length);
    start = starts.toArray();
    double[] mean = new double[graph.edges()];
    double[] weight = new double[graph.edges()];
    for (int e = 0; e < mean.length; e++) {
      for (int r = start[e]; r < start[e + 1]; r++) {
        weight[e] += weights[r];
        mean[e] += (distances[r] - mean[e]) * (weights[r] / weight[e]);
      }
    }
    framework = new Framework(dim, sensors, graph, mean, weight);
  }

  private Adjacency sortIntoLinks(Readings readings, int[] rank, IntList starts) {
    int[] end = new int[rank.length + 1];
    long[] keys = new long[readings.size()];
    for (int r = 0; r < keys.length; r++) {
      end[Math.min(rank[readings.from.get(r)], rank[readings.to.get(r)]) + 1]++;
    }
    for (int i = 0; i < rank.length; i++) {
      end[i + 1] += end[i];
    }
    for (int r = 0; r < keys.length; r++) {
      int i = rank[readings.from.get(r)];
      int j = rank[readings.to.get(r)];
      keys[end[Math.min(i, j)]++] = (long) Math.max(i, j) << 32 | r;
    }
    IntList from = new IntList();
    IntList to = new IntList();
    for (int i = 0, first = 0; i < rank.length; first = end[i++]) {
      Arrays.sort(keys, first, end[i]);
      for (int at = first; at < end[i]; at++) {
        int reading = (int) keys[at];
        double precision = frame.scale() / readings.sigma[reading];
        if (at == first || keys[at] >> 32 != keys[at - 1] >> 32) {
          starts.add(at);
          from.add(i);
          to.add((int) (keys[at] >> 32));
        }
        distances[at] = readings.distance[reading] / frame.scale();
        weights[at] = precision * precision;
      }
    }
    return new Adjacency(rank.length, from.toArray(), to.toArray());
  }

  /** Readings beyond one a link. */
  public int repeats() {
    return distances.length - framework.links();
  }

  /** For the squared loss, whose best single reading is the root of the mean square. */
  public Framework squared() {
    double[] root = new double[framework.links()];
    for (int e = 0; e < root.length; e++) {
      root[e] =
          Math.sqrt(
              Math.pow(framework.distance[e], 2)
                  + 2 * scatter(e, framework.distance[e], false) / framework.weight[e]);
    }
    return framework.with(
        root, Vectors.scale(framework.weight.clone(), frame.scale() * frame.scale()));
  }

  /** The loss of one link's readings, if its length were the given one. */
  public double scatter(int link, double length, boolean squaredLoss) {
    double sum = 0;
    for (int r = start[link]; r < start[link + 1]; r++) {
      double residual =
          squaredLoss
              ? (length * length - distances[r] * distances[r]) * frame.scale()
              : length - distances[r];
      sum += weights[r] * residual * residual;
    }
    return sum / 2;
  }

  /** Each link as one reading, its median: repeats share a link's bias, so they earn no weight. */
  public Framework medians() {
    double[] median = new double[framework.links()];
    double[] weight = new double[median.length];
    for (int e = 0; e < median.length; e++) {
      double[] own = Arrays.copyOfRange(distances, start[e], start[e + 1]);
      Arrays.sort(own);
      median[e] = (own[own.length / 2] + own[(own.length - 1) / 2]) / 2;
      weight[e] = framework.weight[e] / own.length;
    }
    return framework.with(median, weight);
  }

  /** The links with a reading that lies wildly apart from its repeats. */
  public int[] erratic() {
    if (repeats() == 0) {
      return new int[0];
    }
    Framework medians = medians();
    double[] worst = new double[framework.links()];
    for (int e = 0; e < worst.length; e++) {
      for (int r = start[e]; r < start[e + 1]; r++) {
        worst[e] = Math.max(worst[e], Math.abs(distances[r] / medians.distance[e] - 1));
      }
    }
    double usual =
        Vectors.median(
            IntStream.range(0, worst.length)
                .filter(e -> start[e + 1] - start[e] > 1)
                .mapToDouble(e -> worst[e])
                .toArray());
    return IntStream.range(0, worst.length)
        .filter(e -> worst[e] > Math.min(2, Math.max(0.3, 10 * usual)))
        .toArray();
  }

  /** How many dimensions the anchors span; −1 without any. */
  public int anchorRank() {
    int count = framework.nodes - framework.free;
    int dim = framework.dim;
    if (count == 0) {
      return -1;
    }
    Geometry.Spread spread =
        Geometry.Spread.of(
            Arrays.copyOfRange(fixed, framework.free * dim, fixed.length), count, dim);
    int rank = 0;
    while (rank < dim && spread.extent(rank) > 1e-6 * spread.extent(0)) {
      rank++;
    }
    return rank;
  }
}
