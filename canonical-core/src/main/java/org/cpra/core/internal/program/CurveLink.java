package org.cpra.core.internal.program;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.cpra.core.Curve;
import org.cpra.core.internal.curve.Envelope;
import org.cpra.core.internal.curve.Preimage;
import org.cpra.core.internal.curve.RealPower;
import org.cpra.core.internal.curve.StockCurve;
import org.cpra.core.internal.curve.Tilted;

/** value = f(argument), with the argument in the domain of f. */
public record CurveLink(int value, Curve curve, int argument) implements Link {
  // An end this far out would spoil every scale, and so a range stays open instead.
  private static final double VAST = 1e15;

  // A miss within so many times the curve's accuracy is none.
  private static final double NOISE = 10;

  /** A step by a link. Its argument loses what lies outside those ends, which may be open. */
  public record Narrowing(int link, double low, double high) implements Propagator.Inference {}

  @Override
  public int[] variables() {
    return new int[] {value, argument};
  }

  @Override
  public double most(double[] weights, Box box) {
    return 0 - least(-weights[0], -weights[1], box);
  }

  private double least(double a, double b, Box box) {
    return new Tilted(curve, a, b).least(box.lower(argument), box.upper(argument)).value();
  }

  @Override
  public double excess(double[] point) {
    double x = inDomain(point[1]);
    double excess = point[0] - curve.value(x);
    double lever = Math.abs(x * curve.slope(x));
    // On a range that has shrunk to its rounding, that would pass for a large miss.
    return Math.abs(excess)
            <= NOISE
                * curve.accuracy()
                * (Math.abs(point[0]) + (Double.isFinite(lever) ? lever : 0))
        ? 0
        : excess;
  }

  private double inDomain(double x) {
    return Math.max(curve.lower(), Math.min(curve.upper(), x));
  }

  @Override
  public Optional<double[]> separate(double[] point, double[] units, Box box) {
    double sign = excess(point) > 0 ? -1 : 1;
    Envelope.Line line =
        new Envelope(
                curve,
                sign,
                inDomain(box.lower(argument)),
                inDomain(box.upper(argument)),
                units[0] / units[1])
            .under(inDomain(point[1]), sign * point[0]);
    return line.depth() > 0 ? Optional.of(new double[] {-sign, line.slope()}) : Optional.empty();
  }

  /** The side on which tangents cannot hold the value: 1 above, −1 below, and 0 for both. */
  public double hollowSide(Box box) {
    double from = inDomain(box.lower(argument));
    double to = inDomain(box.upper(argument));
    double rise = curve.slope(to) - curve.slope(from);
    return curve.nextBreak(from) >= to ? Math.signum(rise) : 0;
  }

  /** Narrows the argument by the value, and then the value by the argument. */
  void narrow(int number, Domain domain, double horizon) {
    double from = inDomain(domain.lower(argument));
    double to = inDomain(domain.upper(argument));
    Preimage allowed = new Preimage(curve, domain.lower(value), domain.upper(value));
    if (allowed.misses(domain.lower(argument), domain.upper(argument))) {
      domain.clear(new Narrowing(number, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
      return;
    }
    Narrowing step =
        new Narrowing(
            number,
            worthwhile(allowed.trim(from, to), from, to, horizon),
            -worthwhile(-allowed.trim(to, from), -to, -from, horizon));
    domain.narrow(
        argument, Math.max(step.low, curve.lower()), Math.min(step.high, curve.upper()), step);
    double low = least(1, 0, domain);
    double high = -least(-1, 0, domain);
    if (domain.isFixed(argument) && Double.isFinite(low + high)) {
      domain.narrow(value, low, high, step);
    } else if (!domain.isEmpty()) {
      domain.narrow(
          value,
          worthwhile(
              low,
              allowed.low(),
              Math.min(allowed.high(), high < VAST ? high : Double.POSITIVE_INFINITY),
              horizon),
          -worthwhile(
              -high,
              -allowed.high(),
              -Math.max(allowed.low(), low > -VAST ? low : Double.NEGATIVE_INFINITY),
              horizon),
          step);
    }
  }

  /**
   * A new lower end; −∞ if it is none, gains next to nothing, or would leave an open range far out.
   */
  private static double worthwhile(double end, double old, double upper, double horizon) {
    double width = upper - old;
    return end > old + (Double.isFinite(width) ? Propagator.SLIGHT * width : 0)
            && (end > -VAST || Double.isFinite(old))
            && (end <= horizon || Double.isFinite(upper))
        ? end
        : Double.NEGATIVE_INFINITY;
  }

  /** A user's own curve is known by a few values, to fewer digits than machines may differ in. */
  @Override
  public double[] constants() {
    DoubleStream own =
        curve instanceof RealPower power
            ? DoubleStream.of(power.exponent())
            : curve instanceof StockCurve
                ? DoubleStream.empty()
                : DoubleStream.of(-1.3, 0.2, 0.7, 2.9)
                    .map(
                        x ->
                            (float)
                                curve.value(Math.max(curve.lower(), Math.min(curve.upper(), x))));
    return DoubleStream.concat(
            DoubleStream.of(curve.name().hashCode(), curve.lower(), curve.upper()), own)
        .toArray();
  }
}
