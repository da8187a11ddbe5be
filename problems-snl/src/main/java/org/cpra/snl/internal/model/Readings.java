package org.cpra.snl.internal.model;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpra.core.spi.Text;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Limits;
import org.cpra.linalg.sparse.IntList;

/** Range readings between numbered nodes, as they were given, less those that cannot be used. */
public final class Readings {
  /** Anything smaller is taken as zero. */
  public static final double SMALLEST = 1e-30;

  final IntList from = new IntList();
  final IntList to = new IntList();
  double[] distance = new double[8];
  double[] sigma = new double[8];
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
    out.write(haveSigma() ? "from,to,distance,sigma\n" : "from,to,distance\n");
    for (int r = 0; r < size(); r++) {
      out.write(
          Csv.text(ids.get(from.get(r)))
              + ","
              + Csv.text(ids.get(to.get(r)))
              + ","
              + Csv.number(distance[r])
              + (haveSigma() ? "," + Csv.number(sigma[r]) : "")
              + "\n");
    }
  }
}
