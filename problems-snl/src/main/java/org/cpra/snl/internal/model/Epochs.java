package org.cpra.snl.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cpra.core.spi.Text;
import org.cpra.io.text.Limits;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;

/**
 * Readings of moving nodes, as a network with a node for each of them at each time. Nodes that
 * range each other share their times.
 *
 * @param ids of the new nodes: an anchor's own, or a mover's with "@" and the time
 * @param movers by new id: the mover's own, and the time as it was written
 * @param warnings what the user should know of how the readings were grouped
 */
public record Epochs(
    List<String> ids, Readings readings, Map<String, List<String>> movers, List<String> warnings) {
  // A clock that falls more often than once in so many of a link's readings is only out of order.
  private static final int LEAST_LAP = 4;

  /**
   * Readings within the window of a group's first belong to it. With a window of NaN, a group is
   * one round of the links.
   */
  public static Epochs of(
      List<String> ids, Readings given, Predicate<String> isAnchor, double window) {
    boolean[] moves = new boolean[ids.size()];
    IntStream.range(0, moves.length).forEach(i -> moves[i] = !isAnchor.test(ids.get(i)));
    Adjacency.Builder links = new Adjacency.Builder();
    IntStream.range(0, given.size()).forEach(r -> links.edge(given.from.get(r), given.to.get(r)));
    int[] party = new int[moves.length];
    int parties = 0;
    for (int[] members : links.build(moves.length).components(node -> moves[node])) {
      int number = ++parties;
      Arrays.stream(members).forEach(node -> party[node] = number);
    }
    Collection<List<Integer>> byParty =
        IntStream.range(0, given.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    r -> Math.max(party[given.from.get(r)], party[given.to.get(r)])))
            .values();
    int[] lap = new int[given.size()];
    byParty.forEach(own -> countLaps(given, own, lap));
    Comparator<Integer> inTime =
        Comparator.<Integer>comparingInt(r -> lap[r]).thenComparingDouble(r -> given.time[r]);
    int[] leader = new int[given.size()];
    for (List<Integer> own : byParty) {
      own.stream()
          .sorted(inTime)
          .collect(Collectors.groupingBy(r -> lap[r]))
          .values()
          .forEach(run -> group(given, run, window, leader));
    }
    Map<String, Integer> numbers = new LinkedHashMap<>();
    Map<String, List<String>> movers = new HashMap<>();
    Map<Long, String> names = new HashMap<>();
    Map<String, Integer> uses = new HashMap<>();
    Readings readings = new Readings();
    for (int r : IntStream.range(0, given.size()).boxed().sorted(inTime).toList()) {
      int[] ends = {given.from.get(r), given.to.get(r)};
      for (int side = 0; side < 2; side++) {
        String own = ids.get(ends[side]);
        String label = given.timeLabels.getOrDefault(given.time[leader[r]], "");
        String id =
            moves[ends[side]]
                ? names.computeIfAbsent(
                    (long) leader[r] * Limits.NODES + ends[side], key -> name(own, label, uses))
                : own;
        if (moves[ends[side]]) {
          movers.put(id, List.of(own, label));
        }
        ends[side] = numbers.computeIfAbsent(id, key -> numbers.size());
      }
      readings.add(
          ends[0],
          ends[1],
          given.distance[r],
          given.haveSigma() ? given.sigma[r] : Double.NaN,
          () -> "");
    }
    List<String> warnings = new ArrayList<>();
    IntStream.range(0, lap.length)
        .filter(r -> lap[r] > 0)
        .findFirst()
        .ifPresent(
            r ->
                warnings.add(
                    "the clock goes back to "
                        + given.timeLabels.get(given.time[r])
                        + ", so the readings from there on are taken as later ones"));
    long repeats =
        readings.size()
            - IntStream.range(0, readings.size())
                .mapToLong(r -> link(readings, r))
                .distinct()
                .count();
    if (repeats > 0 && Double.isNaN(window)) {
      warnings.add(
          "averaged " + Text.count(repeats, "reading") + " with others of the same link and time");
    }
    return new Epochs(List.copyOf(numbers.keySet()), readings, movers, warnings);
  }

  /** A node's name at a time, with "#2" and so on if the time comes again. */
  public static String name(String node, String time, Map<String, Integer> uses) {
    int use = uses.merge(node + "@" + time, 1, Integer::sum);
    return node + "@" + time + (use > 1 ? "#" + use : "");
  }

  /** A lap begins where a link's clock falls back by more than half of what it has run. */
  private static void countLaps(Readings given, List<Integer> own, int[] lap) {
    Map<Long, double[]> spans = new HashMap<>();
    int laps = 0;
    for (int r : own) {
      double now = given.time[r];
      double[] span = spans.get(link(given, r));
      if (span != null && now < (span[0] + span[1]) / 2) {
        laps++;
        spans.clear();
      }
      spans.computeIfAbsent(link(given, r), key -> new double[] {now, now})[1] = now;
      lap[r] = laps;
    }
    long links = own.stream().mapToLong(r -> link(given, r)).distinct().count();
    if (links * LEAST_LAP * laps > own.size()) {
      own.forEach(r -> lap[r] = 0);
    }
  }

  /**
   * Gives each of some readings, which are in order, its group's first. A group ends when a link
   * comes again, or after a pause.
   */
  private static void group(Readings given, List<Integer> order, double window, int[] leader) {
    double period = period(given, order);
    Set<Long> seen = new HashSet<>();
    double first = Double.NEGATIVE_INFINITY;
    int opener = 0;
    for (int from = 0, to = 0; from < order.size(); from = to) {
      double now = given.time[order.get(from)];
      while (to < order.size()
          && given.time[order.get(to)] == now
          && (to == from || !given.fixes.get(order.get(to)))) {
        to++;
      }
      List<Long> links = order.subList(from, to).stream().map(r -> link(given, r)).toList();
      double pause = from == 0 ? Double.POSITIVE_INFINITY : now - given.time[order.get(from - 1)];
      boolean goesOn = from > 0 && links.equals(List.of(link(given, order.get(from - 1))));
      if (Double.isNaN(window)
          ? from == 0
              || pause > period / 2
              || now - first >= period
              || (!goesOn && links.stream().anyMatch(seen::contains))
          : now - first > window) {
        first = now;
        opener = order.get(from);
        seen.clear();
      }
      seen.addAll(links);
      for (int r : order.subList(from, to)) {
        leader[r] = opener;
      }
    }
  }

  /**
   * The usual time until a link's turn comes again, after another's. Infinite if none does, and
   * zero if there is only one link.
   */
  private static double period(Readings given, List<Integer> order) {
    Map<Long, Double> last = new HashMap<>();
    DoubleStream.Builder gaps = DoubleStream.builder();
    for (int t = 0; t < order.size(); t++) {
      int r = order.get(t);
      if (t == 0 || link(given, r) != link(given, order.get(t - 1))) {
        Double before = last.put(link(given, r), given.time[r]);
        gaps.add(before == null ? 0 : given.time[r] - before);
      }
    }
    double[] positive = gaps.build().filter(gap -> gap > 0).toArray();
    return positive.length > 0
        ? Vectors.median(positive)
        : last.size() > 1 ? Double.POSITIVE_INFINITY : 0;
  }

  private static long link(Readings given, int r) {
    return (long) given.from.get(r) * Limits.NODES + given.to.get(r);
  }
}
