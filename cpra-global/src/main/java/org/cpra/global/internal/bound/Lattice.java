package org.cpra.global.internal.bound;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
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

  // A checker reads all facts for each variable that it takes as whole.
  private static final int MOST_IMPLIED = 100;

  public static Lattice of(Program program, Box box) {
    Row row = program.objective;
    if (!program.penalties().isEmpty() || row.size() == 0 || !isWhole(program)) {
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

  /** The objective's continuous variables, if each may as well be whole; else none. */
  public static int[] impliedWhole(Program program) {
    return program.penalties().isEmpty() && isWhole(program)
        ? continuous(program).stream().toArray()
        : new int[0];
  }

  private static BitSet continuous(Program program) {
    BitSet continuous = new BitSet();
    Arrays.stream(program.objective.variables())
        .filter(i -> !program.isWhole(i))
        .forEach(continuous::set);
    return continuous;
  }

  /**
   * A variable with only whole limits, such as a makespan, can be rounded toward a better
   * objective.
   */
  private static boolean isWhole(Program program) {
    BitSet continuous = continuous(program);
    BitSet seen = new BitSet();
    Row objective = program.objective;
    for (int t = 0; t < objective.size(); t++) {
      int i = objective.first(t);
      int j = objective.second(t);
      if (j == Row.NONE
          ? seen.get(i) && continuous.get(i)
          : continuous.get(i) || continuous.get(j)) {
        return false;
      }
      seen.set(i);
    }
    return continuous.isEmpty()
        || (continuous.cardinality() <= MOST_IMPLIED
            && program.links().stream()
                .flatMapToInt(link -> Arrays.stream(link.variables()))
                .noneMatch(continuous::get)
            && program.measures.stream()
                .allMatch(
                    row ->
                        Arrays.stream(row.variables()).noneMatch(continuous::get)
                            || givesWholeLimit(row, program)));
  }

  private static boolean givesWholeLimit(Row row, Program program) {
    int[] own =
        IntStream.range(0, row.size())
            .filter(
                t ->
                    !program.isWhole(row.first(t))
                        || (row.second(t) != Row.NONE && !program.isWhole(row.second(t))))
            .toArray();
    double unit = row.value(own[0]);
    return own.length == 1
        && row.second(own[0]) == Row.NONE
        && row.constant() % unit == 0
        && row.limit() % unit == 0
        && IntStream.range(0, row.size()).allMatch(t -> row.value(t) % unit == 0);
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
