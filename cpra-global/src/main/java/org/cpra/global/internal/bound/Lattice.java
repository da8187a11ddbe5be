package org.cpra.global.internal.bound;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.certify.Directed;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;

/**
 * The values that an objective in whole variables can take: a constant, plus a multiple of a step,
 * plus an error where decimal coefficients are not exact in binary. A bound can be raised to the
 * next of them. A step of zero stands for any other objective.
 */
public record Lattice(double constant, double step, double error) {
  public static final Lattice ANY = new Lattice(0, 0, 0);

  // Decimal places tried; a finer step gains nothing over the gap tolerance.
  private static final int PLACES = 4;
  // A scaled coefficient this close to a whole number, for its size, is one.
  private static final double ROUNDING = 1e-14;
  // An error above this share of the step would eat the gain.
  private static final double NEGLIGIBLE = 1e-7;

  public static Lattice of(Program program, Box box) {
    Row row = program.objective;
    if (!program.penalties().isEmpty()
        || row.size() == 0
        || !Arrays.stream(row.variables()).allMatch(program::isWhole)) {
      return ANY;
    }
    for (int places = 0; places <= PLACES; places++) {
      double scale = Math.pow(10, places);
      double[] scaled =
          IntStream.range(0, row.size()).mapToDouble(t -> Math.abs(row.value(t) * scale)).toArray();
      if (Arrays.stream(scaled)
          .allMatch(v -> v < 1 / ROUNDING && Math.abs(v - Math.rint(v)) <= ROUNDING * v)) {
        BigInteger divisor =
            Arrays.stream(scaled)
                .mapToObj(v -> BigInteger.valueOf(Math.round(v)))
                .reduce(BigInteger.ZERO, BigInteger::gcd);
        double step = divisor.doubleValue() / scale;
        double error = error(row, step, box);
        return error <= NEGLIGIBLE * step ? new Lattice(row.constant(), step, error) : ANY;
      }
    }
    return ANY;
  }

  private static double error(Row row, double step, Box box) {
    double error = 0;
    for (int t = 0; t < row.size(); t++) {
      double miss = Math.abs(Math.fma(Math.rint(row.value(t) / step), step, -row.value(t)));
      double reach = Directed.multiplyUp(box.reach(row.first(t)), box.reach(row.second(t)));
      error = Directed.addUp(error, Directed.multiplyUp(2 * miss, reach));
    }
    return error;
  }

  /** A bound at least as good, on the same points. */
  public double raise(double bound) {
    if (step == 0 || !Double.isFinite(bound)) {
      return bound;
    }
    double steps =
        Math.ceil(
            Directed.divideDown(
                Directed.addDown(Directed.addDown(bound, -constant), -error), step));
    return Math.max(bound, value(steps));
  }

  private double value(double steps) {
    return Directed.addDown(Directed.addDown(Directed.multiplyDown(steps, step), -error), constant);
  }

  /** The last value below a bound, without the constant; NaN if that gains nothing. */
  public double below(double bound) {
    double steps = Math.floor((bound - constant) / step) - 1;
    if (!(Math.abs(steps) < 1 / ROUNDING)) {
      return Double.NaN;
    }
    while (value(steps + 1) < bound && steps * step < bound - constant + step) {
      steps++;
    }
    double limit = Directed.addUp(Directed.multiplyUp(steps, step), error);
    return value(steps + 1) >= bound && limit < Directed.addUp(bound, -constant)
        ? limit
        : Double.NaN;
  }
}
