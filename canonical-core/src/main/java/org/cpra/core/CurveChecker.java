package org.cpra.core;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.cpra.core.spi.Text;

/** Tests a {@link Curve}'s methods against each other, at seeded random points of its domain. */
public final class CurveChecker {
  private static final int POINTS = 4000;

  // Central differences with this relative step are good to about its square.
  private static final double STEP = 1e-4;
  private static final double TOLERANCE = 1e-4;

  // Points lie up to this many powers of ten from 1.
  private static final double DECADES = 2.5;

  private final Curve f;
  private final Map<String, String> failures = new LinkedHashMap<>();

  private CurveChecker(Curve f) {
    this.f = f;
  }

  /**
   * Checks the derivatives by finite differences; that no break is missing; the period; the limits
   * at the ends of the domain; and the accuracy, as far as convexity shows it. It cannot know which
   * function was meant.
   *
   * @return what failed, each with a point where it did; empty for a sound curve
   */
  public static List<String> check(Curve curve) {
    CurveChecker checker = new CurveChecker(curve);
    if (!(curve.lower() < curve.upper()
        && curve.period() > 0
        && curve.accuracy() >= Math.ulp(1.0)
        && curve.accuracy() < TOLERANCE)) {
      return List.of(
          "the domain must be a range, the period positive, and the accuracy from 2.3e-16 to 1e-4");
    }
    SplittableRandom random = new SplittableRandom(1);
    for (int t = 0; t < POINTS; t++) {
      double x = checker.draw(random);
      checker.checkPoint(x);
      checker.checkPiece(x, random);
    }
    checker.checkEnd(curve.lower(), 1);
    checker.checkEnd(curve.upper(), -1);
    return List.copyOf(checker.failures.values());
  }

  private double draw(SplittableRandom random) {
    double size = Math.pow(10, random.nextDouble(-DECADES, DECADES));
    if (Double.isFinite(f.lower() + f.upper())) {
      return f.lower() + (f.upper() - f.lower()) * random.nextDouble(STEP, 1 - STEP);
    }
    return Double.isFinite(f.lower())
        ? f.lower() + size
        : Double.isFinite(f.upper()) ? f.upper() - size : random.nextBoolean() ? size : -size;
  }

  private void require(boolean holds, String what, double x) {
    if (!holds) {
      failures.putIfAbsent(what, what + ", at " + Text.digits(x, 6));
    }
  }

  private void checkPoint(double x) {
    double step = STEP * Math.min(Math.min(1, Math.abs(x)), Math.min(x - f.lower(), f.upper() - x));
    require(
        !Double.isNaN(f.value(x) + f.slope(x) * 0), "the value or the slope is not a number", x);
    require(matches(f::value, f::slope, x, step), "the slope is not that of the values", x);
    require(matches(f::slope, f::curvature, x, step), "the curvature is not that of the slopes", x);
    require(f.nextBreak(x) > x, "the next break does not lie above the point", x);
    double again = Double.isFinite(f.period()) ? f.value(x + f.period()) : f.value(x);
    require(
        !(Math.abs(again - f.value(x)) > TOLERANCE * (Math.abs(again) + Math.abs(f.slope(x)))),
        "the values do not repeat after a period",
        x);
  }

  /** The difference quotient must lie among the derivatives nearby. */
  private boolean matches(
      DoubleUnaryOperator g, DoubleUnaryOperator derivative, double x, double step) {
    double quotient = (g.applyAsDouble(x + step) - g.applyAsDouble(x - step)) / (2 * step);
    DoubleSummaryStatistics near =
        DoubleStream.of(x - step, x, x + step).map(derivative).summaryStatistics();
    double slack =
        TOLERANCE * Math.abs(quotient)
            + 4 * (f.accuracy() * Math.abs(g.applyAsDouble(x)) + Double.MIN_NORMAL) / step;
    return !Double.isFinite(quotient)
        || (quotient >= near.getMin() - slack && quotient <= near.getMax() + slack);
  }

  /**
   * Up to the next break, the curvature keeps its sign, and a chord's slope lies between its ends'.
   */
  private void checkPiece(double x, SplittableRandom random) {
    double room = Math.min(f.nextBreak(x), f.upper()) - x;
    double y =
        x
            + Math.min(
                room * random.nextDouble(1 - STEP),
                Math.pow(10, random.nextDouble(-4 * DECADES, DECADES)));
    require(
        !(f.curvature(x) * f.curvature(y) < 0),
        "the curvature changes its sign before the next break",
        x);
    double rise = f.value(y) - f.value(x);
    double error = 2 * f.accuracy() * (size(x) + size(y)) + Double.MIN_NORMAL;
    require(
        !(rise < Math.min(f.slope(x), f.slope(y)) * (y - x) - error
            || rise > Math.max(f.slope(x), f.slope(y)) * (y - x) + error),
        "the values are less accurate than stated, or a break is missing",
        x);
  }

  private double size(double x) {
    return Math.abs(f.value(x)) + Math.abs(x * f.slope(x));
  }

  private void checkEnd(double end, int inward) {
    if (Double.isFinite(f.period())) {
      return;
    }
    double near =
        Double.isFinite(end)
            ? end + inward * Math.max(Double.MIN_NORMAL, Math.ulp(end))
            : Math.signum(end) * 1e100;
    double before =
        Double.isFinite(end)
            ? end + inward * 1e-9 * Math.max(1, Math.abs(end))
            : Math.signum(end) * 1e9;
    for (DoubleUnaryOperator g : List.<DoubleUnaryOperator>of(f::value, f::slope)) {
      double limit = g.applyAsDouble(end);
      double last = g.applyAsDouble(near);
      require(
          limit == last
              || Math.abs(limit - last)
                  <= TOLERANCE * Math.abs(last) + Math.abs(last - g.applyAsDouble(before))
              || (Double.isInfinite(limit) && limit * (last - g.applyAsDouble(before)) > 0),
          "the value or the slope is not its limit at an end of the domain",
          end);
    }
  }
}
