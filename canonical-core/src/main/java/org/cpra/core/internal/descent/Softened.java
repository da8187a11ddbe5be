package org.cpra.core.internal.descent;

import org.cpra.core.Curve;
import org.cpra.core.internal.program.Box;

/**
 * A curve as a descent sees it. It goes on along a line outside its domain; and near an end with a
 * finite value but no finite slope, as a root has, it is a parabola through that value.
 *
 * @param from up to here it is changed
 * @param to and from here on
 */
record Softened(Curve f, double from, double to) {
  // The share of the argument's size that is kept from any other end.
  private static final double EDGE = 1e-12;

  // The parabola's share of the argument's size, and a slope at the edge that calls for one.
  private static final double PATCH = 1e-6;
  private static final double STEEP = 1e2;

  /** For the argument's range. It is not changed on one that keeps from an end. */
  static Softened of(Curve f, Box box, int argument) {
    double size = box.reach(argument) > 0 ? Math.min(1, box.reach(argument)) : 1;
    double from = inside(f, f.lower(), size);
    double to = inside(f, f.upper(), -size);
    return new Softened(
        f,
        box.lower(argument) > f.lower() ? Math.min(from, box.lower(argument)) : from,
        box.upper(argument) < f.upper() ? Math.max(to, box.upper(argument)) : to);
  }

  private static double inside(Curve f, double end, double size) {
    boolean isRoot =
        Double.isFinite(end)
            && Double.isFinite(f.value(end))
            && Math.abs(f.slope(end + Math.signum(size) * EDGE)) > STEEP;
    double joint = end + size * (isRoot ? PATCH : EDGE);
    return joint == end && Double.isFinite(end)
        ? Math.nextAfter(end, size * Double.POSITIVE_INFINITY)
        : joint;
  }

  /** The nearest that an argument may come to the lower end, for −1, or to the upper one. */
  double limit(int side) {
    double end = side < 0 ? f.lower() : f.upper();
    return Double.isFinite(f.value(end)) ? end : side < 0 ? from : to;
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
