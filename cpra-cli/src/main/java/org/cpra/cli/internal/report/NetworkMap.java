package org.cpra.cli.internal.report;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.spi.Text;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.Localization;
import org.cpra.snl.Network;
import org.cpra.snl.Verdict;

/** Draws a localization to scale. A large one loses its finest detail, so that it stays quick. */
final class NetworkMap {
  private static final int WIDTH = 760;
  private static final int SIDE = 660;
  private static final int LEFT = 85;
  private static final int TOP = 36;
  private static final int DETAILED_NODES = 2000;
  private static final int DRAWN_LINKS = 12_000;
  private static final int LABELLED_NODES = 40;
  private static final int LABELLED_ANCHORS = 120;
  // Up to this many problem nodes are ringed, since a dot is lost among thousands.
  private static final int RINGED_NODES = 300;
  // The radius, in standard deviations, of a plane normal distribution's 95% region.
  private static final double REGION = 2.448;
  private static final String ANCHOR = "#111111";
  private static final String SUSPECT = "#cc0000";
  private static final String TRUTH = "#009e73";

  private final Localization result;
  private final Map<String, double[]> truth;
  private final List<String> sensors;
  private final Map<String, double[]> anchors = new LinkedHashMap<>();
  private final Map<String, double[]> points = new HashMap<>();
  private final Tracks tracks;
  private final boolean detailed;
  private final double span;
  private final double magnification;

  NetworkMap(Localization result, Map<String, double[]> truth) {
    this.result = result;
    this.truth = truth;
    Network network = result.network();
    sensors = network.sensors();
    tracks = new Tracks(result);
    detailed = sensors.size() <= DETAILED_NODES;
    network.anchors().forEach((id, position) -> anchors.put(id, network.toMetric(position)));
    points.putAll(anchors);
    sensors.forEach(id -> points.put(id, network.toMetric(result.position(id))));
    span =
        IntStream.range(0, network.dimension())
                    .mapToDouble(c -> range(c).getMax() - range(c).getMin())
                    .max()
                    .orElseThrow()
                * 1.1
            + 1e-100;
    double[] sizes =
        sensors.stream()
            .limit(DETAILED_NODES)
            .mapToDouble(id -> Vectors.maxAbs(result.deviations(id)))
            .filter(size -> size > 1e-9 * span)
            .toArray();
    magnification =
        sizes.length == 0
            ? 1
            : roundDown(
                span / (5 * Math.sqrt(sensors.size() + 30.0)) / (REGION * Vectors.median(sizes)));
  }

  /** To 1, 2 or 5 times a power of ten, and at least 1. */
  private static double roundDown(double value) {
    double power = Math.pow(10, Math.floor(Math.log10(value)));
    return Math.max(1, power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1));
  }

  private DoubleSummaryStatistics range(int coordinate) {
    return Stream.concat(points.values().stream(), truth.values().stream())
        .mapToDouble(point -> point[coordinate])
        .summaryStatistics();
  }

  private static String colour(Verdict verdict) {
    return Svg.COLOURS.get(
        switch (verdict) {
          case LOCATED -> 0;
          case AMBIGUOUS -> 1;
          case UNDETERMINED -> 4;
        });
  }

  String caption() {
    return (detailed
            ? "Ellipses are 95% regions"
                + (magnification > 1 ? ", magnified " + Text.brief(magnification) + " times" : "")
                + "; point at a node for its name. "
            : "At this size, ellipses are left out and coinciding dots are drawn once. ")
        + (drawsLinks() ? "" : "Only suspect links are drawn. ")
        + (sensors.size() > LABELLED_NODES
            ? "Rings mark the first " + RINGED_NODES + " problem nodes, if there are any. "
            : "")
        + (result.network().isTracked()
            ? "Each track has its own colour, its name near its start, and arrows in the direction of time. "
            : "")
        + "Frame: "
        + result.frame()
        + ".";
  }

  private boolean drawsLinks() {
    return result.links().size() <= DRAWN_LINKS && !result.network().isTracked();
  }

  /** Two coordinates on a pair of axes. */
  private record View(int across, int up, Axis x, Axis y) {
    String at(double[] point) {
      return Svg.point(x.pixel(point[across]), y.pixel(point[up]));
    }

    double[] pixels(double[] point) {
      return new double[] {x.pixel(point[across]), y.pixel(point[up])};
    }
  }

  String view(int across, int up) {
    double height =
        Math.min(1, Math.max(0.3, 1.1 * (range(up).getMax() - range(up).getMin()) / span));
    double midX = (range(across).getMin() + range(across).getMax()) / 2;
    double midY = (range(up).getMin() + range(up).getMax()) / 2;
    View view =
        new View(
            across,
            up,
            new Axis(midX - span / 2, midX + span / 2, false, LEFT, LEFT + SIDE),
            new Axis(
                midY - height * span / 2,
                midY + height * span / 2,
                false,
                TOP + height * SIDE,
                TOP));
    Svg svg = new Svg(WIDTH, (int) (TOP + height * SIDE + 44));
    List<String> titles =
        result.network().isGeographic()
            ? List.of("east (m)", "north (m)", "up (m)")
            : List.of("x", "y", "z");
    Axis.drawFrame(svg, view.x, view.y, titles.get(across), titles.get(up));
    if (drawsLinks()) {
      svg.stroke(segments(result.links(), view), "#d3d9e0", 0.6, "");
    }
    Labels labels = new Labels(WIDTH, TOP + height * SIDE);
    tracks.draw(svg, id -> view.pixels(point(id)), labels);
    drawTruth(svg, view);
    drawSensors(svg, view);
    svg.stroke(segments(result.suspects(), view), SUSPECT, detailed ? 2 : 0.7, "");
    double size = anchors.size() > 200 ? 2 : 7;
    anchors.forEach((id, point) -> svg.fill(triangle(view.at(point), size), ANCHOR));
    drawLabels(svg, view, labels);
    drawLegend(svg);
    return svg.toString();
  }

  /**
   * Rings the problem nodes. Names the anchors, and the tracks or else the problem nodes or all of
   * a few, as far as there is room.
   */
  private void drawLabels(Svg svg, View view, Labels labels) {
    List<String> problems =
        Stream.concat(
                sensors.stream().filter(id -> result.verdict(id) != Verdict.LOCATED),
                result.suspects().stream()
                    .flatMap(link -> Stream.of(link.from(), link.to()))
                    .filter(id -> !anchors.containsKey(id)))
            .distinct()
            .toList();
    if (sensors.size() > LABELLED_NODES) {
      problems.stream()
          .limit(RINGED_NODES)
          .forEach(
              id ->
                  svg.stroke(
                      "M" + view.at(point(id)) + "m-8 0a8 8 0 1 0 16 0a8 8 0 1 0 -16 0",
                      result.verdict(id) == Verdict.LOCATED ? SUSPECT : colour(result.verdict(id)),
                      1.5,
                      id
                          + ": "
                          + (result.verdict(id) == Verdict.LOCATED
                              ? "has a suspect link"
                              : Sentences.word(result.verdict(id)))));
    }
    if (detailed) {
      points.values().forEach(point -> labels.avoid(view.pixels(point), view.pixels(point)));
    }
    anchors.keySet().stream()
        .limit(anchors.size() <= LABELLED_ANCHORS ? anchors.size() : 0)
        .forEach(id -> labels.place(svg, view.pixels(point(id)), id, Svg.INK, true));
    tracks.name(svg, id -> view.pixels(point(id)), labels);
    if (!result.network().isTracked()) {
      Stream.concat(
              problems.stream(),
              sensors.size() <= LABELLED_NODES ? sensors.stream() : Stream.empty())
          .distinct()
          .limit(RINGED_NODES)
          .forEach(id -> labels.place(svg, view.pixels(point(id)), id, Svg.INK, false));
    }
  }

  private static String triangle(String centre, double size) {
    return "M"
        + centre
        + "m0 "
        + Svg.at(-size)
        + "l"
        + Svg.point(size, 1.7 * size)
        + "h"
        + Svg.at(-2 * size)
        + "z";
  }

  private double[] point(String id) {
    return Objects.requireNonNull(points.get(id));
  }

  private String segments(List<Localization.Link> links, View view) {
    return links.stream()
        .limit(DRAWN_LINKS)
        .map(link -> "M" + view.at(point(link.from())) + "L" + view.at(point(link.to())))
        .collect(Collectors.joining());
  }

  private void drawSensors(Svg svg, View view) {
    Sentences.byVerdict(result)
        .forEach(
            (verdict, ids) -> {
              boolean areTracks = verdict == Verdict.LOCATED && result.network().isTracked();
              if (areTracks && !detailed) {
                return;
              }
              if (!detailed) {
                svg.stroke(
                    ids.stream()
                        .map(
                            id ->
                                "M"
                                    + 2 * Math.round(view.x.pixel(point(id)[view.across]) / 2)
                                    + " "
                                    + 2 * Math.round(view.y.pixel(point(id)[view.up]) / 2)
                                    + "h0")
                        .distinct()
                        .collect(Collectors.joining()),
                    verdict == Verdict.LOCATED ? "#7fb8d8" : colour(verdict),
                    verdict == Verdict.LOCATED ? 2 : 5,
                    "");
                return;
              }
              svg.stroke(
                  ids.stream().map(id -> ellipse(id, view)).collect(Collectors.joining()),
                  areTracks ? "#99999966" : colour(verdict) + "99",
                  1,
                  "");
              ids.forEach(
                  id ->
                      svg.stroke(
                          "M" + view.at(point(id)) + "h0",
                          areTracks ? tracks.colour(id) : colour(verdict),
                          areTracks || (sensors.size() > 300 && verdict == Verdict.LOCATED) ? 4 : 7,
                          id + ": " + Sentences.word(verdict)));
            });
  }

  private String ellipse(String id, View view) {
    double[][] covariance = result.covariance(id);
    double a = covariance[view.across][view.across];
    double b = covariance[view.across][view.up];
    double c = covariance[view.up][view.up];
    double half = Math.hypot((a - c) / 2, b);
    double pixels = REGION * magnification * SIDE / span;
    double major = Math.min(SIDE, pixels * Math.sqrt((a + c) / 2 + half));
    double minor = Math.max(0.1, pixels * Math.sqrt(Math.max(0, (a + c) / 2 - half)));
    if (!(major > 1)) {
      return "";
    }
    // The picture's y runs downward.
    double angle = -Math.atan2(2 * b, a - c) / 2;
    double dx = major * Math.cos(angle);
    double dy = major * Math.sin(angle);
    String arc = "a" + Svg.point(major, minor) + " " + Svg.at(Math.toDegrees(angle)) + " 0 0 ";
    return "M"
        + view.at(point(id))
        + "m"
        + Svg.point(dx, dy)
        + arc
        + Svg.point(-2 * dx, -2 * dy)
        + arc
        + Svg.point(2 * dx, 2 * dy);
  }

  /** A line from each answer to its truth; on a large map, only those that can be seen. */
  private void drawTruth(Svg svg, View view) {
    svg.stroke(
        truth.entrySet().stream()
            .filter(
                sensor ->
                    detailed
                        || Vectors.norm(Vectors.plus(sensor.getValue(), -1, point(sensor.getKey())))
                            > 2 * span / SIDE)
            .limit(DRAWN_LINKS)
            .map(
                sensor ->
                    "M"
                        + view.at(point(sensor.getKey()))
                        + "L"
                        + view.at(sensor.getValue())
                        + "m-3 0h6m-3 -3v6")
            .collect(Collectors.joining()),
        TRUTH,
        1,
        "");
  }

  private void drawLegend(Svg svg) {
    svg.fill(triangle((LEFT + 6) + " 15", 6), ANCHOR);
    svg.text(LEFT + 18, 19, "start", "anchor");
    int x = LEFT + 85;
    for (Verdict verdict : Verdict.values()) {
      if (verdict == Verdict.LOCATED && result.network().isTracked()) {
        continue;
      }
      svg.stroke("M" + x + " 15h0", colour(verdict), 8, "");
      svg.text(x + 10, 19, "start", Sentences.word(verdict));
      x += 35 + 7 * verdict.name().length();
    }
    svg.stroke("M" + x + " 15h16", SUSPECT, 2, "");
    svg.text(x + 22, 19, "start", "suspect link");
    if (!truth.isEmpty()) {
      svg.stroke("M" + (x + 120) + " 15m-4 0h8m-4 -4v8", TRUTH, 1.5, "");
      svg.text(x + 130, 19, "start", "truth");
    }
  }
}
