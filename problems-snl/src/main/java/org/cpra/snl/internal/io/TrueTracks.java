package org.cpra.snl.internal.io;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cpra.io.text.Names;
import org.jspecify.annotations.Nullable;

/** Brings true positions that were logged by another clock to the times of a track. */
public final class TrueTracks {
  // Times that differ by this share of the truth's step are the same; and it reaches so many steps
  // beyond its ends.
  private static final double SAME = 0.01;
  private static final double REACH = 0.5;

  private TrueTracks() {}

  /**
   * The truth at each sensor that it covers.
   *
   * @param movers by sensor: its node and its time
   * @param truth by node, "@" and time
   */
  public static Map<String, double[]> at(
      Map<String, List<String>> movers,
      List<String> sensors,
      Map<String, double[]> truth,
      Consumer<String> warnings) {
    if (truth.keySet().containsAll(sensors) || movers.keySet().containsAll(truth.keySet())) {
      return truth;
    }
    Map<String, NavigableMap<Double, double[]>> tracks = new HashMap<>();
    truth.forEach(
        (id, point) -> {
          int mark = id.lastIndexOf('@');
          double time = mark < 0 ? Double.NaN : Times.parse(id.substring(mark + 1));
          if (!Double.isNaN(time)) {
            tracks
                .computeIfAbsent(Names.loosely(id.substring(0, mark)), node -> new TreeMap<>())
                .put(time, point);
          }
        });
    double[] times =
        sensors.stream()
            .mapToDouble(id -> Times.parse(Objects.requireNonNull(movers.get(id)).get(1)))
            .toArray();
    double shift =
        shift(
            times,
            tracks.values().stream()
                .flatMap(track -> track.keySet().stream())
                .mapToDouble(time -> time)
                .toArray());
    Map<String, double[]> found = new LinkedHashMap<>();
    for (int k = 0; k < times.length; k++) {
      String id = sensors.get(k);
      NavigableMap<Double, double[]> track =
          tracks.get(Names.loosely(Objects.requireNonNull(movers.get(id)).get(0)));
      double[] point =
          truth.containsKey(id) || track == null
              ? truth.get(id)
              : interpolate(track, times[k] + shift);
      if (point != null) {
        found.put(id, point);
      }
    }
    warnings.accept(
        (shift == 0
                ? "its times are not the track's, so it was interpolated"
                : "its clock is far from the track's, so both were taken to begin together")
            + "; it covers "
            + found.size()
            + " of "
            + sensors.size()
            + " positions");
    return found;
  }

  /** Zero, unless the two clocks have no time in common. */
  private static double shift(double[] own, double[] other) {
    DoubleSummaryStatistics first = Arrays.stream(own).summaryStatistics();
    DoubleSummaryStatistics second = Arrays.stream(other).summaryStatistics();
    return second.getMin() > first.getMax() || second.getMax() < first.getMin()
        ? second.getMin() - first.getMin()
        : 0;
  }

  private static double @Nullable [] interpolate(
      NavigableMap<Double, double[]> track, double time) {
    if (track.size() < 2 || Double.isNaN(time)) {
      return track.get(time);
    }
    Map.Entry<Double, double[]> after =
        Objects.requireNonNullElse(
            track.higherEntry(Math.max(time, track.firstKey())), track.lastEntry());
    Map.Entry<Double, double[]> before = track.lowerEntry(after.getKey());
    double share = (time - before.getKey()) / (after.getKey() - before.getKey());
    if (share < -REACH || share > 1 + REACH) {
      return null;
    }
    double part = share < SAME ? 0 : share > 1 - SAME ? 1 : share;
    return IntStream.range(0, before.getValue().length)
        .mapToDouble(
            c -> before.getValue()[c] + part * (after.getValue()[c] - before.getValue()[c]))
        .toArray();
  }
}
