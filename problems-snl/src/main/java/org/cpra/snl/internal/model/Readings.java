package org.cpra.snl.internal.model;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpra.core.spi.Text;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Limits;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/** Range readings between numbered nodes, as they were given, less those that cannot be used. */
public final class Readings {
  /** Anything smaller is taken as zero. */
  public static final double SMALLEST = 1e-30;

  /** In place of a sigma that {@link #fillSigmas} will give. */
  public static final double UNSTATED = Limits.MAGNITUDE;

  // A quotient this close to a whole number, for its size, is one.
  private static final double WHOLE = 1e-13;

  final IntList from = new IntList();
  final IntList to = new IntList();
  double[] distance = new double[8];
  double[] sigma = new double[8];

  /** Each reading's time; empty if they have none. */
  double[] time = new double[0];

  /** How each time was written. */
  final Map<Double, String> timeLabels = new HashMap<>();

  /** The readings that begin a row of a wide log. */
  final BitSet fixes = new BitSet();

  private double now = Double.NaN;
  private int withSigma;
  private int notPositive;
  private int loops;
  private String firstNotPositive = "";
  private String firstLoop = "";

  public int size() {
    return from.size();
  }

  public boolean haveSigma() {
    return withSigma > 0;
  }

  public boolean haveTimes() {
    return time.length > 0 && Arrays.stream(time, 0, size()).allMatch(Double::isFinite);
  }

  /** Sets the time of the readings that follow; NaN if it is not known. */
  public void at(double seconds, String label) {
    now = seconds;
    timeLabels.putIfAbsent(seconds, label);
    time = time.length > 0 ? time : Vectors.filled(distance.length, Double.NaN);
  }

  /** The readings that follow are not to be averaged with those before, even at the same time. */
  public void beginFix() {
    fixes.set(size());
  }

  /** Gives the unstated sigmas the median of the others. Without any others, there are none. */
  public void fillSigmas() {
    double[] stated = Arrays.stream(sigma, 0, size()).filter(sd -> sd != UNSTATED).toArray();
    double usual = stated.length == 0 ? 1 : Vectors.median(stated);
    Arrays.setAll(sigma, r -> sigma[r] == UNSTATED ? usual : sigma[r]);
    withSigma = stated.length == 0 ? 0 : withSigma;
  }

  /** Converts all lengths to another unit. */
  public void scale(double factor) {
    Vectors.scale(distance, factor);
    Vectors.scale(sigma, haveSigma() ? factor : 1);
  }

  public double medianDistance() {
    return size() == 0 ? Double.NaN : Vectors.median(Arrays.copyOf(distance, size()));
  }

  /** The largest power of ten that divides every distance; zero if they use all their digits. */
  double lastPlace() {
    double longest = Vectors.maxAbs(distance);
    double place = Math.pow(10, Math.floor(Math.log10(longest)) - 1);
    for (int r = 0; r < size() && place > 0; ) {
      double count = distance[r] / place;
      boolean divides = Math.abs(count - Math.rint(count)) <= WHOLE * count;
      place = divides ? place : place < RangeGraph.EXACT * longest ? 0 : place / 10;
      r += divides ? 1 : 0;
    }
    return place;
  }

  /**
   * Adds a reading, whose sigma is NaN if it has none.
   *
   * @param place says where the reading came from, should it be set aside
   * @throws IllegalArgumentException if the sigma does not suit
   */
  public void add(int i, int j, double length, double sd, Supplier<String> place) {
    if (length < SMALLEST) {
      firstNotPositive = notPositive++ == 0 ? place.get() : firstNotPositive;
      return;
    }
    if (i == j) {
      firstLoop = loops++ == 0 ? place.get() : firstLoop;
      return;
    }
    if (sd < SMALLEST || sd > Limits.MAGNITUDE) {
      throw new IllegalArgumentException(
          "sigma must be a positive standard deviation, not " + Text.brief(sd));
    }
    if (withSigma != (Double.isNaN(sd) ? 0 : size())) {
      throw new IllegalArgumentException(
          "some readings have a sigma and some have none; give it for all or for none");
    }
    if (size() == distance.length) {
      distance = Arrays.copyOf(distance, 2 * size());
      sigma = Arrays.copyOf(sigma, 2 * size());
      time = time.length == 0 ? time : Arrays.copyOf(time, 2 * size());
    }
    if (time.length > 0) {
      time[size()] = now;
    }
    distance[size()] = length;
    sigma[size()] = Double.isNaN(sd) ? 1 : sd;
    withSigma += Double.isNaN(sd) ? 0 : 1;
    from.add(i);
    to.add(j);
  }

  /** Closes the gaps that nodes without readings leave, and returns the old numbers in order. */
  public int[] renumber(int nodes) {
    int[] number = new int[nodes];
    int[] oldFrom = from.toArray();
    int[] oldTo = to.toArray();
    for (int r = 0; r < oldFrom.length; r++) {
      number[oldFrom[r]] = 1;
      number[oldTo[r]] = 1;
    }
    int[] used = IntStream.range(0, nodes).filter(node -> number[node] > 0).toArray();
    for (int i = 0; i < used.length; i++) {
      number[used[i]] = i;
    }
    from.truncate(0);
    to.truncate(0);
    for (int r = 0; r < oldFrom.length; r++) {
      from.add(number[oldFrom[r]]);
      to.add(number[oldTo[r]]);
    }
    return used;
  }

  /** What was set aside. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (notPositive > 0) {
      warnings.add(
          "set aside "
              + Text.count(notPositive, "reading")
              + " of zero or negative distance, first "
              + firstNotPositive);
    }
    if (loops > 0) {
      warnings.add(
          "set aside "
              + Text.count(loops, "reading")
              + " from a node to itself, first "
              + firstLoop);
    }
    return warnings;
  }

  /** Writes the readings as CSV. */
  public void write(Writer out, List<String> ids) throws IOException {
    boolean timed = haveTimes();
    out.write("from,to,distance" + (haveSigma() ? ",sigma" : "") + (timed ? ",time\n" : "\n"));
    for (int r = 0; r < size(); r++) {
      out.write(
          Csv.text(ids.get(from.get(r)))
              + ","
              + Csv.text(ids.get(to.get(r)))
              + ","
              + Csv.number(distance[r])
              + (haveSigma() ? "," + Csv.number(sigma[r]) : "")
              + (timed ? "," + Csv.number(time[r]) : "")
              + "\n");
    }
  }
}
