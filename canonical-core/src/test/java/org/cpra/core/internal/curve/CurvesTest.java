package org.cpra.core.internal.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.Curve;
import org.cpra.core.CurveChecker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is derived from a curve, against dense samples of it. */
class CurvesTest {
  private static final int SAMPLES = 400;

  static Stream<Curve> curves() {
    return Stream.concat(
        Curves.all().stream(),
        Stream.of(
            new Entropy(),
            new RealPower(0.3),
            new RealPower(2.5),
            new RealPower(-1.2),
            new RealPower(3),
            new RealPower(102)));
  }

  private static double[] range(Curve f, SplittableRandom random) {
    double scale = Math.pow(10, random.nextDouble(-3, 1.5));
    double from = random.nextInt(6) == 0 ? 0 : scale * random.nextGaussian();
    double to = from + Math.pow(10, random.nextDouble(-6, 1.3));
    return new double[] {
      Math.min(f.upper() - 1e-3, Math.max(f.lower(), from)),
      Math.max(f.lower() + 1e-3, Math.min(f.upper(), to))
    };
  }

  private static DoubleStream samples(double from, double to) {
    return IntStream.rangeClosed(0, SAMPLES)
        .mapToDouble(t -> Math.min(to, from + (to - from) * t / SAMPLES));
  }

  @ParameterizedTest
  @MethodSource("curves")
  void eachStockCurveConforms(Curve f) {
    assertThat(CurveChecker.check(f)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("curves")
  void theLeastValueIsSafeAndIsReached(Curve f) {
    SplittableRandom random = new SplittableRandom(1);
    for (int t = 0; t < 500; t++) {
      double[] x = range(f, random);
      double a = random.nextBoolean() ? 1 : -0.3;
      double b =
          random.nextInt(3) == 0
              ? 0
              : -a * f.slope(x[0] + (x[1] - x[0]) * random.nextDouble(0.01, 1));
      Tilted.Low low = new Tilted(f, a, b).least(x[0], x[1]);
      DoubleUnaryOperator g = at -> a * f.value(at) + b * at;
      assertThat(low.value()).isLessThanOrEqualTo(samples(x[0], x[1]).map(g).min().orElseThrow());
      if (Double.isFinite(low.value())) {
        double size = Math.abs(f.value(low.at())) + Math.abs(b * low.at()) + Math.abs(b);
        assertThat(g.applyAsDouble(low.at())).isCloseTo(low.value(), within(1e-11 * size + 1e-200));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("curves")
  void trimmingLosesNoPointAndStopsAtTheLevel(Curve f) {
    SplittableRandom random = new SplittableRandom(2);
    int trimmed = 0;
    for (int t = 0; t < 300; t++) {
      double[] x = range(f, random);
      double level = f.value(x[0] + (x[1] - x[0]) * random.nextDouble(0.1, 0.9));
      Preimage kept = new Preimage(f, level, level + random.nextDouble(0.01) * Math.abs(level));
      assertThat(kept.misses(x[0], x[1])).isFalse();
      double end = kept.trim(x[0], x[1]);
      if (!Double.isNaN(end)) {
        trimmed++;
        assertThat(samples(x[0], end).map(f::value))
            .noneMatch(value -> value >= kept.low() && value <= kept.high());
      }
    }
    assertThat(trimmed).isGreaterThan(60);
  }

  @Test
  void theEnvelopeAcrossABreakIsTheChordThatTouches() {
    // From (−1, −1) a line touches x³ at ½.
    Envelope.Line line = new Envelope(new RealPower(3), 1, -1, 2, 1).under(0, -5);
    assertThat(line.slope()).isCloseTo(0.75, within(1e-6));
    assertThat(line.offset()).isCloseTo(-0.25, within(1e-6));
  }

  @Test
  void openRangesHaveTheirLimits() {
    double open = Double.POSITIVE_INFINITY;
    assertThat(new Tilted(Curves.EXP, 1, 0).least(-open, open).value()).isZero();
    assertThat(new Tilted(Curves.EXP, 1, -1).least(-open, open).value()).isBetween(1 - 1e-12, 1.0);
    assertThat(new Tilted(Curves.EXP, 1, 1e-300).least(-open, 0).value()).isEqualTo(-open);
    assertThat(new Tilted(Curves.LOG, -1, 1).least(-open, open).value()).isBetween(1 - 1e-12, 1.0);
    assertThat(new Tilted(new Sine(), 1, 0).least(-open, open).value()).isBetween(-1 - 1e-12, -1.0);
    assertThat(new Tilted(new Tan(), 1, 0).least(1, 2).value()).isEqualTo(-open);
    assertThat(new Tilted(Curves.EXP, -1, 0).least(-open, -1000).value()).isNegative();
    assertThat(new Preimage(new Tan(), -1, 1).misses(1, 2)).isTrue();
    assertThat(new Preimage(Curves.LOG, -open, open).misses(-1, 0)).isTrue();
  }

  /** The sine, with one fault. */
  private record Faulty(String name) implements Curve {
    @Override
    public double value(double x) {
      return name.equals("accurate") ? (float) Math.sin(x) : Math.sin(x);
    }

    @Override
    public double slope(double x) {
      return Math.cos(x) * (name.equals("slope") ? 1.01 : 1);
    }

    @Override
    public double curvature(double x) {
      return Math.sin(x) * (name.equals("curvature") ? 1 : -1);
    }

    @Override
    public double nextBreak(double x) {
      return StockCurve.multipleAbove(x, name.equals("break") ? 0.5 : 0);
    }

    @Override
    public double period() {
      return name.equals("period")
          ? 6
          : name.equals("limit") ? Double.POSITIVE_INFINITY : 2 * Math.PI;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"accurate", "slope", "curvature", "break", "period", "limit"})
  void theCheckNamesEachFault(String fault) {
    assertThat(CurveChecker.check(new Faulty(fault))).anyMatch(failure -> failure.contains(fault));
    assertThat(CurveChecker.check(new Faulty("none"))).isEmpty();
  }
}
