package org.cpra.cli.internal.report;

import java.util.BitSet;

/** Puts names on a map where they cover nothing, by a coarse grid of what is drawn. */
final class Labels {
  private static final int CELL = 4;
  private static final int LETTER_WIDTH = 7;
  private static final int LINE = 12;
  private static final int NEAREST = 9;
  private static final int FURTHEST = 200;
  private static final int DIRECTIONS = 8;

  private final int width;
  private final double height;
  private final BitSet taken = new BitSet();

  Labels(int width, double height) {
    this.width = width;
    this.height = height;
  }

  /** Keeps names off a line between two pixels. */
  void avoid(double[] from, double[] to) {
    int steps = 1 + (int) Math.min(width, Math.hypot(to[0] - from[0], to[1] - from[1]) / CELL);
    for (int k = 0; k <= steps; k++) {
      double x = from[0] + (to[0] - from[0]) * k / steps;
      double y = from[1] + (to[1] - from[1]) * k / steps;
      taken.or(cells(x - 2, y - 2, 4, 4));
    }
  }

  private BitSet cells(double x, double y, double across, double down) {
    BitSet cells = new BitSet();
    for (int row = cell(y); row <= cell(y + down); row++) {
      cells.set(
          row * (width / CELL + 1) + cell(x), row * (width / CELL + 1) + cell(x + across) + 1);
    }
    return cells;
  }

  private int cell(double pixel) {
    return (int) Math.max(0, Math.min(width, pixel)) / CELL;
  }

  /** Beside its point. One that must be shown moves further out, and then has a line to it. */
  void place(Svg svg, double[] point, String text, String colour, boolean must) {
    double length = LETTER_WIDTH * text.length();
    for (int reach = NEAREST; reach <= (must ? FURTHEST : NEAREST); reach += LINE) {
      for (int k = 0; k < DIRECTIONS; k++) {
        double right = Math.cos(2 * Math.PI * (k + 1) / DIRECTIONS);
        double down = -Math.sin(2 * Math.PI * (k + 1) / DIRECTIONS);
        double[] end = {point[0] + reach * right, point[1] + reach * down};
        double x = end[0] + length * (Math.rint(right) - 1) / 2;
        double y = end[1] + LINE * (Math.rint(down) - 1) / 2;
        BitSet box = cells(x, y, length, LINE);
        if (x >= 0
            && x + length <= width
            && y >= 2 * LINE
            && y + LINE <= height
            && !box.intersects(taken)) {
          taken.or(box);
          svg.stroke(
              reach > NEAREST
                  ? "M" + Svg.point(point[0], point[1]) + "L" + Svg.point(end[0], end[1])
                  : "",
              colour,
              0.7,
              "2 3",
              "");
          svg.text(x, y + LINE - 2, "start", text, colour);
          return;
        }
      }
    }
    if (must) {
      svg.text(point[0] + NEAREST, point[1] - NEAREST, "start", text, colour);
    }
  }
}
