package org.cpra.cli.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.snl.Localization;
import org.cpra.snl.Verdict;

/** Draws each moving node's way in a colour of its own, with arrows in the direction of time. */
final class Tracks {
  private static final int DRAWN = 200;
  private static final int DRAWN_POINTS = 12_000;

  // The pixels from one arrow to the next, and over which its direction is taken.
  private static final double SPACING = 90;
  private static final double STRETCH = 14;

  // None is the colour of an ambiguous or an undetermined node.
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#5d3a9b", "#6b8e23", "#56b4e9", "#8c510a");
  private static final double GOLDEN_ANGLE = 137.5;

  private final Map<String, List<String>> ways = new LinkedHashMap<>();
  private final Map<String, String> colours = new HashMap<>();

  Tracks(Localization result) {
    for (String id : result.network().sensors()) {
      result
          .network()
          .epoch(id)
          .filter(epoch -> result.verdict(id) != Verdict.UNDETERMINED)
          .ifPresent(
              epoch -> ways.computeIfAbsent(epoch.node(), node -> new ArrayList<>()).add(id));
    }
    int count = 0;
    for (List<String> way : ways.values()) {
      String colour =
          count < COLOURS.size()
              ? COLOURS.get(count)
              : "hsl(" + Svg.at(count * GOLDEN_ANGLE % 360) + ",65%,38%)";
      way.forEach(id -> colours.put(id, colour));
      count++;
    }
  }

  String colour(String sensor) {
    return colours.getOrDefault(sensor, Svg.INK);
  }

  void draw(Svg svg, Function<String, double[]> pixels, Labels labels) {
    ways.entrySet().stream()
        .limit(DRAWN)
        .forEach(
            way -> {
              List<String> ids = way.getValue();
              int stride = 1 + ids.size() * Math.min(DRAWN, ways.size()) / DRAWN_POINTS;
              List<double[]> points =
                  IntStream.range(0, ids.size())
                      .filter(i -> i % stride == 0)
                      .mapToObj(i -> pixels.apply(ids.get(i)))
                      .toList();
              String colour = colour(ids.get(0));
              svg.stroke(
                  points.stream()
                      .map(point -> Svg.point(point[0], point[1]))
                      .collect(Collectors.joining("L", "M", "h0")),
                  colour,
                  1.5,
                  way.getKey());
              svg.fill(arrows(points), colour);
              IntStream.range(1, points.size())
                  .forEach(i -> labels.avoid(points.get(i - 1), points.get(i)));
            });
  }

  /** Each spans a stretch of the way, so that noise does not turn it. */
  private static String arrows(List<double[]> points) {
    StringBuilder path = new StringBuilder();
    double[] from = points.get(0);
    double since = SPACING;
    for (double[] to : points) {
      double length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (length < STRETCH) {
        continue;
      }
      since += length;
      if (since > SPACING) {
        double dx = (to[0] - from[0]) / length;
        double dy = (to[1] - from[1]) / length;
        path.append("M" + Svg.point((from[0] + to[0]) / 2 + 7 * dx, (from[1] + to[1]) / 2 + 7 * dy))
            .append("l" + Svg.point(-14 * dx - 6 * dy, -14 * dy + 6 * dx))
            .append("l" + Svg.point(12 * dy, -12 * dx) + "z");
        since = 0;
      }
      from = to;
    }
    return path.toString();
  }

  void name(Svg svg, Function<String, double[]> pixels, Labels labels) {
    ways.entrySet().stream()
        .limit(DRAWN)
        .forEach(
            way -> {
              String start = way.getValue().get(0);
              labels.place(svg, pixels.apply(start), way.getKey(), colour(start), true);
            });
  }
}
