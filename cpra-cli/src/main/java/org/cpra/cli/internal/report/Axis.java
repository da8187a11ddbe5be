package org.cpra.cli.internal.report;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cpra.core.spi.Text;

/** Maps values from {@code low} to {@code high}, or their logarithms, onto pixels. */
record Axis(double low, double high, boolean logarithmic, double firstPixel, double lastPixel) {
  /** An axis that holds the values, with a little room. */
  static Axis around(
      DoubleStream values, boolean logarithmic, double firstPixel, double lastPixel) {
    DoubleSummaryStatistics range =
        values
            .map(value -> logarithmic ? Math.log10(value) : value)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (range.getCount() == 0) {
      return new Axis(0, 1, logarithmic, firstPixel, lastPixel);
    }
    double room = range.getMax() > range.getMin() ? 0.04 * (range.getMax() - range.getMin()) : 0.5;
    return new Axis(
        range.getMin() - room, range.getMax() + room, logarithmic, firstPixel, lastPixel);
  }

  double pixel(double value) {
    return firstPixel
        + ((logarithmic ? Math.log10(value) : value) - low)
            / (high - low)
            * (lastPixel - firstPixel);
  }

  /** A few round values within the range. */
  double[] ticks() {
    boolean decades = logarithmic && high - low >= 1.5;
    double from = logarithmic && !decades ? Math.pow(10, low) : low;
    double to = logarithmic && !decades ? Math.pow(10, high) : high;
    double rough = (to - from) / 5;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double round = power * (rough > 3.5 * power ? 5 : rough > 1.5 * power ? 2 : 1);
    double step = decades ? Math.max(1, round) : round;
    return IntStream.range(0, 12)
        .mapToDouble(t -> (Math.ceil(from / step) + t) * step)
        .filter(tick -> tick <= to)
        .map(tick -> decades ? Math.pow(10, tick) : tick)
        .toArray();
  }

  /** Draws the grid, the ticks' values and the titles. */
  static void drawFrame(Svg svg, Axis x, Axis y, String xTitle, String yTitle) {
    StringBuilder grid = new StringBuilder();
    for (double tick : x.ticks()) {
      grid.append("M")
          .append(Svg.point(x.pixel(tick), y.firstPixel))
          .append("V")
          .append(Svg.at(y.lastPixel));
      svg.text(x.pixel(tick), y.firstPixel + 16, "middle", Text.digits(tick, 9));
    }
    for (double tick : y.ticks()) {
      grid.append("M")
          .append(Svg.point(x.firstPixel, y.pixel(tick)))
          .append("H")
          .append(Svg.at(x.lastPixel));
      svg.text(x.firstPixel - 6, y.pixel(tick) + 4, "end", Text.digits(tick, 9));
    }
    svg.stroke(grid, "#e9ecef", 1, "");
    svg.stroke(
        "M"
            + Svg.point(x.firstPixel, y.lastPixel)
            + "V"
            + Svg.at(y.firstPixel)
            + "H"
            + Svg.at(x.lastPixel),
        "#888",
        1,
        "");
    svg.text((x.firstPixel + x.lastPixel) / 2, y.firstPixel + 34, "middle", xTitle);
    svg.uprightText(13, (y.firstPixel + y.lastPixel) / 2, yTitle);
  }
}
