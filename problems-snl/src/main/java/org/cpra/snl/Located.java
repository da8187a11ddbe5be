package org.cpra.snl;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.cpra.core.Status;
import org.cpra.core.internal.Text;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.Assessment;
import org.cpra.snl.internal.Framework;
import org.cpra.snl.internal.Geometry;
import org.cpra.snl.internal.Survey;

/** A localization over the survey's arrays. A link's multiplier is empty without a certificate. */
record Located(
    Status status,
    String message,
    String method,
    String backend,
    int iterations,
    double seconds,
    double objective,
    OptionalDouble bound,
    List<String> warnings,
    Network network,
    double[] x,
    Assessment assessment,
    double varianceFactor,
    int[] suspectLinks,
    BitSet suspect,
    double[] multipliers)
    implements Localization {
  private Survey survey() {
    return network.survey;
  }

  private int sensorOrNegative(String id) {
    return Arrays.binarySearch(survey().ids, 0, survey().framework.free, id);
  }

  private int sensor(String id) {
    int node = sensorOrNegative(id);
    if (node < 0) {
      throw new IllegalArgumentException("no sensor is named '" + id + "'");
    }
    return node;
  }

  @Override
  public double[] position(String id) {
    int anchor =
        Arrays.binarySearch(survey().ids, survey().framework.free, survey().ids.length, id);
    return network.position(x, anchor >= 0 ? anchor : sensor(id));
  }

  @Override
  public Verdict verdict(String sensor) {
    return assessment.verdict(sensor(sensor));
  }

  @Override
  public String reason(String sensor) {
    return assessment.reason(sensor(sensor));
  }

  @Override
  public double[][] covariance(String sensor) {
    return assessment.covariance(sensor(sensor));
  }

  @Override
  public String frame() {
    return assessment.frame();
  }

  @Override
  public List<Link> links() {
    return new java.util.AbstractList<>() {
      @Override
      public Link get(int index) {
        return new NumberedLink(Located.this, Objects.checkIndex(index, size()));
      }

      @Override
      public int size() {
        return network.links();
      }
    };
  }

  @Override
  public List<Link> suspects() {
    return Arrays.stream(suspectLinks).mapToObj(links()::get).toList();
  }

  @Override
  public Map<String, double[]> align(Map<String, double[]> truth) {
    int dim = network.dimension();
    Framework framework = survey().framework;
    List<String> ids = truth.keySet().stream().filter(id -> sensorOrNegative(id) >= 0).toList();
    if (ids.isEmpty() || truth.values().stream().anyMatch(position -> position.length != dim)) {
      throw new IllegalArgumentException(
          "the truth needs " + dim + " coordinates for at least one of the sensors");
    }
    int[] nodes =
        IntStream.concat(
                ids.stream().mapToInt(this::sensor),
                IntStream.range(framework.free, framework.nodes))
            .toArray();
    double[] found = survey().frame.toWorld(Geometry.rows(x, dim, nodes));
    double[] points = found.clone();
    for (int i = 0; i < ids.size(); i++) {
      System.arraycopy(
          network.toMetric(Objects.requireNonNull(truth.get(ids.get(i)))), 0, points, i * dim, dim);
    }
    if (survey().anchorRank() < dim) {
      Geometry.align(points, dim, Vectors.range(nodes.length), found, 0);
    }
    Map<String, double[]> aligned = new LinkedHashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      aligned.put(ids.get(i), Arrays.copyOfRange(points, i * dim, (i + 1) * dim));
    }
    return aligned;
  }

  @Override
  public String toString() {
    return Text.describe(this);
  }

  private record NumberedLink(Located owner, int number) implements Link {
    @Override
    public String from() {
      return owner.survey().ids[owner.survey().framework.graph.from[number]];
    }

    @Override
    public String to() {
      return owner.survey().ids[owner.survey().framework.graph.to[number]];
    }

    @Override
    public double measured() {
      return owner.survey().framework.distance[number] * owner.survey().frame.scale();
    }

    @Override
    public double fitted() {
      return owner.survey().framework.length(owner.x, number) * owner.survey().frame.scale();
    }

    @Override
    public boolean isSuspect() {
      return owner.suspect.get(number);
    }

    @Override
    public double multiplier() {
      return owner.multipliers.length == 0 ? Double.NaN : owner.multipliers[number];
    }

    @Override
    public String toString() {
      return from() + "-" + to();
    }
  }
}
