package org.cpra.cli.internal.report;

import java.util.List;

/** Builds one SVG picture. All text that goes in is escaped. */
final class Svg {
  // Okabe and Ito's colours, which colour-blind readers can tell apart.
  static final List<String> COLOURS =
      List.of("#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#000000");

  static final String INK = "#333";

  private final StringBuilder body = new StringBuilder();
  private final int width;
  private final int height;

  Svg(int width, int height) {
    this.width = width;
    this.height = height;
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replaceAll("[\\x00-\\x08\\x0b-\\x1f]", "?");
  }

  /** A pixel coordinate, to a tenth. */
  static String at(double value) {
    long tenths = Math.round(10 * Math.max(-1e6, Math.min(1e6, value)));
    return (tenths < 0 ? "-" : "")
        + Math.abs(tenths) / 10
        + (tenths % 10 == 0 ? "" : "." + Math.abs(tenths) % 10);
  }

  static String point(double x, double y) {
    return at(x) + " " + at(y);
  }

  /** Strokes a path, with a tooltip unless that is empty. Round caps make a dot of "M x y h0". */
  void stroke(CharSequence path, String colour, double thickness, String tooltip) {
    stroke(path, colour, thickness, "", tooltip);
  }

  /** The same with dashes, given as lengths of line and gap, unless those are empty. */
  void stroke(CharSequence path, String colour, double thickness, String dashes, String tooltip) {
    if (!path.isEmpty()) {
      body.append("<path d=\"")
          .append(path)
          .append("\" stroke=\"")
          .append(colour)
          .append("\" stroke-width=\"")
          .append(at(thickness))
          .append(dashes.isEmpty() ? "" : "\" stroke-dasharray=\"" + dashes)
          .append(
              tooltip.isEmpty() ? "\"/>\n" : "\"><title>" + escape(tooltip) + "</title></path>\n");
    }
  }

  void fill(CharSequence path, String colour) {
    if (!path.isEmpty()) {
      body.append("<path d=\"").append(path).append("\" fill=\"").append(colour).append("\"/>\n");
    }
  }

  /** The anchor is start, middle or end. */
  void text(double x, double y, String anchor, String text) {
    text(x, y, anchor, text, INK);
  }

  void text(double x, double y, String anchor, String text, String colour) {
    label("translate(" + point(x, y) + ")", anchor, text, colour);
  }

  void uprightText(double x, double y, String text) {
    label("translate(" + point(x, y) + ") rotate(-90)", "middle", text, INK);
  }

  private void label(String transform, String anchor, String text, String colour) {
    body.append("<text transform=\"")
        .append(transform)
        .append("\" text-anchor=\"")
        .append(anchor)
        .append("\" fill=\"")
        .append(colour)
        .append("\">")
        .append(escape(text))
        .append("</text>\n");
  }

  @Override
  public String toString() {
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\""
        + width
        + "\" height=\""
        + height
        + "\" viewBox=\"0 0 "
        + width
        + " "
        + height
        + "\" font-family=\"sans-serif\" font-size=\"12\" fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
        + body
        + "</svg>\n";
  }
}
