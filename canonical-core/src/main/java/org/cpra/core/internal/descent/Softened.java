package org.cpra.core.internal.descent;

import org.cpra.core.Curve;

/**
 * A curve as a descent sees it. It goes on along a line outside its domain; and near an end with a
 * finite value but no finite slope, as a root has, it is a parabola through that value.
 *
 * @param from up to here it is changed
 * @param to and from here on
 */
record Softened(Curve f, double from, double to) {
  /** The distance that is kept from any other end. */
  static final double EDGE = 1e-12;

  // The parabola's share of the argument's size, and a slope at the edge that calls for one.
  private static final double PATCH = 1e-6;
  private static final double STEEP = 1e2;

  static Softened of(Curve f, double size) {
    return new Softened(f, inside(f, f.lower(), 1, size), inside(f, f.upper(), -1, size));
  }

  private static double inside(Curve f, double end, int side, double size) {
    boolean isRoot =
        Double.isFinite(end)
            && Double.isFinite(f.value(end))
            && Math.abs(f.slope(end + side * EDGE)) > STEEP;
    return end + side * (isRoot && size > 0 ? PATCH * Math.min(1, size) : EDGE);
  }

  /** Its value, or its first or second derivative. */
  double at(double x, int order) {
    if (!(x < from || x > to)) {
      return order == 0 ? f.value(x) : order == 1 ? f.slope(x) : f.curvature(x);
    }
    double joint = x < from ? from : to;
    double end = x < from ? f.lower() : f.upper();
    double way = end - joint;
    double bend =
        Double.isFinite(f.value(end))
            ? 2 * ((f.value(end) - f.value(joint)) / way - f.slope(joint)) / way
            : 0;
    double step = Math.abs(x - joint) < Math.abs(way) ? x - joint : way;
    double slope = f.slope(joint) + bend * step;
    return order == 0
        ? f.value(joint) + (f.slope(joint) + slope) / 2 * step + slope * (x - joint - step)
        : order == 1 ? slope : step == way ? 0 : bend;
  }
}
