package org.cpra.verify.internal;

import java.util.Arrays;
import java.util.Locale;

/**
 * A function of one variable that the format has. Its values come from {@link StrictMath}, whose
 * stated errors are 1 unit in the last place, and 2.5 for the hyperbolic functions.
 *
 * @param exponent that of a power
 */
public record Elementary(Kind kind, double exponent) {
  static final Elementary SQRT = new Elementary(Kind.POW, 0.5);

  // Eight units in the last place, which also cover the few operations in a slope.
  private static final double ERROR = 0x1p-49;

  /** By its name in lower case. */
  public enum Kind {
    ABS,
    POW,
    EXP,
    LOG,
    LOG0,
    XLOGX,
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    SINH,
    COSH,
    TANH
  }

  public static Elementary named(String name) {
    return name.equals("sqrt")
        ? SQRT
        : Arrays.stream(Kind.values())
            .filter(kind -> kind != Kind.POW && kind.name().toLowerCase(Locale.ROOT).equals(name))
            .map(kind -> new Elementary(kind, 0))
            .findFirst()
            .orElseThrow(
                () -> new IllegalArgumentException("a proof cannot speak of the function " + name));
  }

  /** The part of a range within the closure of the domain, which may be empty. */
  Interval clip(Interval x) {
    double lower =
        switch (kind) {
          case LOG, LOG0, XLOGX -> 0;
          case POW -> exponent > 0 && exponent % 1 == 0 ? Double.NEGATIVE_INFINITY : 0;
          case ASIN, ACOS -> -1;
          default -> Double.NEGATIVE_INFINITY;
        };
    return new Interval(
        Math.max(x.low(), lower) + 0,
        Math.min(x.high(), lower == -1 ? 1 : Double.POSITIVE_INFINITY) + 0);
  }

  boolean isUndefinedOn(Interval x) {
    return clip(x).low() > clip(x).high()
        || (x.high() == 0 && (kind == Kind.LOG || (kind == Kind.POW && exponent < 0)));
  }

  boolean isPeriodic() {
    return kind == Kind.SIN || kind == Kind.COS || kind == Kind.TAN;
  }

  /** The next point above x where the curvature changes its sign, to within its rounding. */
  double nextBreak(double x) {
    return switch (kind) {
      case SIN, TAN -> multipleOfPi(x, 0);
      case COS -> multipleOfPi(x, 0.5);
      case ABS, ASIN, ACOS, ATAN, SINH, TANH, POW -> x < 0 ? 0 : Double.POSITIVE_INFINITY;
      default -> Double.POSITIVE_INFINITY;
    };
  }

  /** The least (k + offset)π above a moderate x. */
  static double multipleOfPi(double x, double offset) {
    double k = Math.floor(x / Math.PI) - 2;
    while ((k + offset) * Math.PI <= x) {
      k++;
    }
    return (k + offset) * Math.PI;
  }

  /** At a point, or the limit there. */
  Interval value(double x) {
    return switch (kind) {
      case ABS -> Interval.of(Math.abs(x));
      case POW -> x == 0 && exponent > 0 ? Interval.of(0) : near(StrictMath.pow(x, exponent));
      case EXP -> x == 0 ? Interval.of(1) : near(StrictMath.exp(x));
      case LOG -> x == 1 ? Interval.of(0) : near(StrictMath.log(x));
      case LOG0 -> x == 0 ? Interval.of(-0x1p300) : near(StrictMath.log(x));
      case XLOGX -> Interval.of(x).times(near(StrictMath.log(x)));
      case SIN -> near(StrictMath.sin(x));
      case COS -> near(StrictMath.cos(x));
      case TAN -> near(StrictMath.tan(x));
      case ASIN -> near(StrictMath.asin(x));
      case ACOS -> near(StrictMath.acos(x));
      case ATAN -> near(StrictMath.atan(x));
      case SINH -> near(StrictMath.sinh(x));
      case COSH -> near(StrictMath.cosh(x));
      case TANH -> near(StrictMath.tanh(x));
    };
  }

  Interval slope(double x) {
    return switch (kind) {
      case ABS -> x == 0 ? new Interval(-1, 1) : Interval.of(Math.signum(x));
      case POW -> {
        Interval less = Interval.of(exponent).minus(Interval.of(1));
        Interval first = near(StrictMath.pow(x, less.low()));
        yield Interval.of(exponent)
            .times(
                less.low() == less.high() ? first : first.or(near(StrictMath.pow(x, less.high()))));
      }
      case EXP -> value(x);
      case LOG, LOG0 -> near(1 / x);
      case XLOGX -> near(StrictMath.log(x)).plus(Interval.of(1));
      case SIN -> near(StrictMath.cos(x));
      case COS -> near(-StrictMath.sin(x));
      case TAN -> value(x).times(value(x)).plus(Interval.of(1));
      case ASIN, ACOS -> near((kind == Kind.ASIN ? 1 : -1) / Math.sqrt((1 - x) * (1 + x)));
      case ATAN -> near(1 / (1 + x * x));
      case SINH -> near(StrictMath.cosh(x));
      case COSH -> near(StrictMath.sinh(x));
      case TANH -> near(1 / StrictMath.cosh(x) / StrictMath.cosh(x));
    };
  }

  /** What a computed value stands for. Even one that has underflowed or overflowed has its sign. */
  private static Interval near(double value) {
    double size = Math.abs(value);
    Interval around =
        new Interval(
            Math.max(0, Math.min(size, Double.MAX_VALUE / 2) * (1 - ERROR) - Double.MIN_NORMAL),
            size * (1 + ERROR) + Double.MIN_NORMAL);
    return Double.isNaN(value)
        ? Interval.ALL
        : Math.copySign(1, value) > 0 ? around : around.negated();
  }
}
