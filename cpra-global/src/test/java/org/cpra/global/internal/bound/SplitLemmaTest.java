package org.cpra.global.internal.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.junit.jupiter.api.Test;

class SplitLemmaTest {
  private static final int N = 3;

  private static Row row(int measure, Role role, double limit, DoubleSupplier coefficient) {
    Row.Builder terms = new Row.Builder();
    IntStream.range(0, N).forEach(i -> terms.add(i, NONE, coefficient.getAsDouble()));
    return terms.build(measure, role, 0, limit);
  }

  private static boolean holds(Row row, double[] x) {
    BigDecimal sum = new BigDecimal(-row.limit());
    for (int t = 0; t < row.size(); t++) {
      sum = sum.add(new BigDecimal(row.value(t)).multiply(new BigDecimal(x[row.first(t)])));
    }
    return sum.signum() <= 0;
  }

  /** The last variable is continuous, and one range is open. Signs and forms may be wrong. */
  @Test
  void anyMultipliersGiveATrueCutOrNone() {
    int derived = 0;
    int refused = 0;
    for (int seed = 0; seed < 1500; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      DoubleSupplier decimal = () -> random.nextInt(-30, 31) / 10.0;
      List<Row> rows =
          List.of(row(0, Role.INEQUALITY, 2.5, decimal), row(1, Role.INEQUALITY, 0.7, decimal));
      int open = random.nextInt(N);
      Box box = Box.of(N, i -> -2, i -> i == open ? Double.POSITIVE_INFINITY : 3);
      Program program =
          new Program(
              row(NONE, Role.PENALTY, 0, () -> 0), rows, box, BitSet.valueOf(new long[] {3}));
      Row form =
          new Row.Builder()
              .add(0, NONE, random.nextInt(-2, 3))
              .add(random.nextInt(8) == 0 ? 2 : 1, NONE, random.nextInt(8) == 0 ? 0.5 : 1)
              .build(NONE, Role.INEQUALITY, 0, 0);
      Supplier<SplitLemma.Case> sum =
          () ->
              new SplitLemma.Case(
                  random.nextDouble(0.1, 2),
                  random.nextDouble(-0.1, 2),
                  rows,
                  random.doubles(2, -0.1, 1).toArray());
      Optional<SplitLemma> lemma =
          new SplitLemma.Deriver(new Frame(program, box, new double[0]))
              .derive(
                  row(NONE, Role.INEQUALITY, 0, decimal),
                  form,
                  random.nextInt(-3, 4),
                  List.of(sum.get(), sum.get()));
      derived += lemma.isPresent() ? 1 : 0;
      refused += lemma.isPresent() ? 0 : 1;
      for (int code = 0; lemma.isPresent() && code < 7 * 7 * 7; code++) {
        double[] x = {code % 7 - 2, code / 7 % 7 - 2, code / 49 - 2};
        Arrays.setAll(
            x, i -> x[i] < 4 ? x[i] : i == open ? 1e12 : i == 2 ? random.nextDouble(-2, 3) : 3);
        if (rows.stream().allMatch(row -> holds(row, x))) {
          assertThat(holds(lemma.get().row(), x)).as("%d", seed).isTrue();
        }
      }
    }
    assertThat(derived).isGreaterThan(500);
    assertThat(refused).isGreaterThan(300);
  }
}
