package org.cpra.global.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.SolverOptions;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.Propagator;
import org.cpra.core.spi.Row;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.Cut;
import org.cpra.global.Examples;
import org.cpra.global.Fact;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.bound.Affine;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.global.internal.lp.SumsOfSquares;
import org.cpra.global.internal.lp.Workbench;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.Separation;
import org.cpra.global.internal.sdp.SemidefiniteRelaxation;
import org.junit.jupiter.api.Test;

/** What a node proves, held against exact arithmetic at points of its box. */
class NodeBoundsTest {
  private static final int CASES = Integer.getInteger("cases", 300);

  private static final Settings SETTINGS = new Settings(Settings.defaults());

  private static BigDecimal exactly(Row row, double[] x) {
    BigDecimal sum = new BigDecimal(row.constant()).subtract(new BigDecimal(row.limit()));
    for (int t = 0; t < row.size(); t++) {
      sum =
          sum.add(
              new BigDecimal(row.value(t))
                  .multiply(new BigDecimal(x[row.first(t)]))
                  .multiply(new BigDecimal(row.second(t) < 0 ? 1 : x[row.second(t)])));
    }
    return sum;
  }

  /**
   * A problem for which the point is feasible, with rows that are tight there to the last digit,
   * and some open ranges. Its first measure is an equality, and a variable is whole if its value
   * is.
   */
  private static CanonicalProblem around(double[] x, double width, SplittableRandom random) {
    int n = x.length;
    ProblemBuilder builder =
        CanonicalProblem.builder(n).objective(Examples.quadratic(n, 0.8, random));
    builder.equalTo(
        Quadratic.builder().b(0, -1).b(n - 1, 0.5).constant(-x[0]).build(), -x[n - 1] / 2);
    for (int k = 0; k < 3; k++) {
      Quadratic measure =
          k == 2
              ? Quadratic.squareOf(random.doubles(n, -1, 1).toArray())
              : Examples.quadratic(n, k * 0.6, random);
      Row row = Program.of(CanonicalProblem.builder(n).atMost(measure, 0).build()).measure(0);
      builder.atMost(measure, Math.nextUp(exactly(row, x).doubleValue()));
    }
    for (int i = 0; i < n; i++) {
      DoubleSupplier reach =
          () ->
              random.nextInt(3) == 0
                  ? 0
                  : random.nextInt(12) == 0
                      ? Double.POSITIVE_INFINITY
                      : width * random.nextDouble();
      builder.bounds(i, x[i] - reach.getAsDouble(), x[i] + reach.getAsDouble());
      builder.whole(x[i] == Math.rint(x[i]) ? new int[] {i} : new int[0]);
    }
    return builder.build();
  }

  private static double[] point(int n, double size, SplittableRandom random) {
    return random
        .doubles(n, -size, size)
        .map(value -> random.nextInt(3) == 0 ? Math.rint(value) + 0 : value)
        .toArray();
  }

  private static void assertHolds(Box box, double[] x, int seed) {
    assertThat(box.isEmpty()).as("%d", seed).isFalse();
    for (int i = 0; i < x.length; i++) {
      assertThat(x[i]).as("%d", seed).isBetween(box.lower(i), box.upper(i));
    }
  }

  @Test
  void noStepLosesAFeasiblePointOrPassesItsObjective() {
    int sharp = 0;
    for (int seed = 0; seed < CASES; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double size = Math.pow(10, random.nextInt(-3, 7));
      double[] x = point(1 + random.nextInt(4), size, random);
      CanonicalProblem problem = around(x, size * Math.pow(10, random.nextInt(-9, 2)), random);
      Program program = Program.of(problem);
      BigDecimal value = exactly(program.objective, x);
      double cutoff = Math.nextUp(value.doubleValue());
      Blackboard board =
          new Blackboard(
              problem,
              SETTINGS,
              new Plugins(List.of(), List.of(), List.of()),
              null,
              new SolveContext(SolverOptions.defaults().withIterationLimit(0)));
      Program lifted = SumsOfSquares.of(program, program.bounds, () -> false).program();
      List<Relaxation> relaxations =
          new ArrayList<>(
              List.of(
                  LinearRelaxation.of(
                      program, lifted, lifted.bounds, SETTINGS, new double[0], () -> false)));
      SemidefiniteRelaxation.of(
              program, program.bounds, SETTINGS, new SolveContext(SolverOptions.defaults()))
          .ifPresent(relaxations::add);
      for (Relaxation relaxation : relaxations) {
        Domain domain = new Domain(relaxation.program(), program.bounds);
        Propagator propagator = new Propagator(relaxation.program());
        propagator.new Agenda(domain).addAll().propagate(cutoff);
        assertHolds(domain, x, seed);
        PointFinder finder = new PointFinder(board, 0, domain, new Ledger(SETTINGS));
        Separation cuts =
            NodeView.separation(Strategy.of(board, relaxation, propagator), finder, 0);
        relaxation.solve(
            domain,
            new Relaxation.Request(
                Relaxation.Effort.SHRINK,
                Double.NEGATIVE_INFINITY,
                cutoff,
                cutoff,
                cuts,
                new Workbench()));
        double bound = domain.bound();
        assertHolds(domain, x, seed);
        assertThat(bound == Double.NEGATIVE_INFINITY || new BigDecimal(bound).compareTo(value) <= 0)
            .as("%d", seed)
            .isTrue();
        sharp += cutoff - bound <= 1e-12 * Math.abs(cutoff) ? 1 : 0;
      }
    }
    assertThat(sharp).isGreaterThan(CASES / 10);
  }

  @Test
  void anyMultipliersProveOnlyWhatIsTrue() {
    for (int seed = 0; seed < 10 * CASES; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[] x = point(3, 1e4, random);
      Program program = Program.of(around(x, Math.pow(10, random.nextInt(-10, 3)), random));
      DoubleSupplier weight =
          () ->
              random.nextBoolean()
                  ? 0
                  : random.nextDouble(-1, 2) * Math.pow(10, random.nextInt(-12, 12));
      Multipliers multipliers = new Multipliers(program, seed % 4 > 0);
      Arrays.setAll(multipliers.sigma, k -> weight.getAsDouble());
      Supplier<Fact> fact =
          () -> new Fact(Fact.Kind.values()[random.nextInt(3)], random.nextInt(3));
      for (Cut cut :
          List.of(
              new Cut.Product(fact.get(), fact.get()),
              new Cut.Triangle(0, 1, 2, random.nextInt(4)),
              new Cut.Square(1, x[1]),
              new Cut.Split(2, Math.floor(x[2]) + random.nextInt(-2, 3) / 2.0))) {
        multipliers.addCut(cut, weight.getAsDouble());
      }
      double[][] factor = {{weight.getAsDouble()}, {weight.getAsDouble(), weight.getAsDouble()}};
      multipliers.squares.add(new Multipliers.Gram(new int[] {NONE, 0}, factor));
      Affine any =
          new Affine(new int[] {1}, new double[] {weight.getAsDouble()}, weight.getAsDouble(), 0);
      multipliers.multiples.add(new Multipliers.Multiple(random.nextInt(3), any));
      Domain box = new Domain(program, program.bounds);
      Minorant proof = NodeChecker.check(new Frame(program, box, new double[0]), multipliers);
      BigDecimal value = exactly(program.objective, x);
      assertThat(
              proof.bound() == Double.NEGATIVE_INFINITY
                  || new BigDecimal(proof.bound()).compareTo(value) <= 0)
          .as("%d", seed)
          .isTrue();
      proof.applyTo(box, Math.nextUp(value.doubleValue()));
      assertHolds(box, x, seed);
    }
  }

  @Test
  void anOpenRangeIsMeasuredInUnitsThatCanMeetItsRows() {
    Program program =
        Program.of(
            CanonicalProblem.builder(2)
                .atLeast(Quadratic.builder().b(0, -4).b(1, -0.5).build(), 2)
                .build());
    assertThat(Root.units(program, new double[] {1e-12, 9})).containsExactly(0.5, 9);
  }
}
