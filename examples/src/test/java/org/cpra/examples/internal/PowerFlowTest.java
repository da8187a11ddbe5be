package org.cpra.examples.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.examples.internal.Grid.Bus;
import org.cpra.examples.internal.Grid.Generator;
import org.cpra.examples.internal.Grid.Line;
import org.cpra.examples.internal.Grid.Range;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.model.Model;
import org.cpra.model.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PowerFlowTest {
  private static final String TWO_BUSES =
      """
      function mpc = two
      mpc.baseMVA = 50; % MVA
      mpc.bus = [
        7 3 0 0 0 0 1 1 0 1 1 1.1 0.9;
        9 1 40 0 0 0 1 1 0 1 1 1.1 0.9;
      ];
      mpc.gen = [7 0 0 Inf -Inf 1 1 1 90 0; 9 0 0 1 1 1 1 0 90 0];
      mpc.branch = [
        7, 9, 0.1, 0, 0, 0, 0, 0, 0, 0, 1, -360, 360
      ];
      mpc.gencost = [2 0 0 2 3 5; 2 0 0 1 99];
      mpc.bus_name = {
        'west';
      };
      """;

  private static Grid read(String text) {
    return CaseFile.read(Input.of("two.m", text.getBytes(UTF_8)));
  }

  @Test
  void aResistorLosesWhatOhmsLawSays() {
    double current = (1.1 - Math.sqrt(1.1 * 1.1 - 4 * 0.1 * 0.8)) / (2 * 0.1);
    Solution solution = PowerFlow.model(read(TWO_BUSES)).solve();
    assertThat(solution.isOptimal()).isTrue();
    assertThat(solution.objective()).isCloseTo(5 + 3 * 50 * 1.1 * current, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "7, 9, 0.1|7, 8, 0.1|line 9: there is no bus 8",
        "9 1 40|9 1 4o|line 5: '4o' is not a number",
        "9 1 40|7 1 40|line 5: bus 7 is given twice",
        "[2 0 0 2|[1 0 0 2|line 11: only polynomial costs",
        "[2 0 0 2|[2 0 0 3|line 11: column 7 is missing",
        "-360, 360|-360, 30|line 9: limits on an angle",
        "mpc.gencost|mpc.cost|mpc.gencost is missing",
        "mpc.bus_name|mpc.dcline|line 12: mpc.dcline is not supported",
        "function mpc = two|mpc.bus(1, 3) = 5;|line 1: a case may hold only tables",
        "};|' '|it ends within mpc.bus_name"
      })
  void aCaseThatCannotBeReadWholeIsRefused(String from, String to, String cause) {
    assertThatThrownBy(() -> read(TWO_BUSES.replace(from, to)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("two.m: " + cause);
  }

  /** A simulated grid: a ladder of lines and transformers, with a generator on every fourth bus. */
  private static Grid ladder(int size, double limit, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Bus> buses = new ArrayList<>();
    List<Generator> generators = new ArrayList<>();
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      buses.add(
          new Bus(
              "" + i,
              i == 0,
              random.nextDouble(0.1, 0.5),
              random.nextDouble(0.1),
              0.01,
              random.nextDouble(0.05),
              new Range(0.94, 1.06)));
      if (i % 4 == 0) {
        generators.add(
            new Generator(
                i,
                new Range(0, 3),
                new Range(-0.3, 1),
                List.of(0.0, random.nextDouble(1000, 3000), random.nextDouble(100))));
      }
      for (int j = Math.max(0, i - 1 - i % 2 * 2); j < i; j += 2) {
        lines.add(
            new Line(
                j,
                i,
                random.nextDouble(0.005, 0.03),
                random.nextDouble(0.03, 0.15),
                0.03,
                random.nextDouble(0.98, 1.02),
                random.nextDouble(-0.02, 0.02),
                limit,
                new Range(-0.4, 0.5)));
      }
    }
    return new Grid(buses, generators, lines);
  }

  @Test
  void aSimulatedGridIsProvedAndObeysKirchhoff() {
    Grid grid = ladder(60, 1, 1);
    Model model = PowerFlow.model(grid);

    Solution solution = model.solve(SolverOptions.defaults().withProof(true).withIterationLimit(5));
    assertThat(solution.isOptimal()).isTrue();
    assertThat(solution.iterations()).isZero();
    assertThat(
            ProofsTest.verify(model.statement(), ProofsTest.text(solution)).bound().orElseThrow())
        .isCloseTo(solution.objective(), within(1e-4 * solution.objective()));
    assertThat(imbalances(grid, solution.values())).allMatch(power -> power.abs() < 1e-6);
  }

  @Test
  void aCongestedGridGetsTheDualsBoundAtTheRootAndABetterOneFromInteriorNodes() {
    Model model = PowerFlow.model(ladder(24, 0.6, 3));
    double dual =
        model.solve(Solver.named("matrix"), SolverOptions.defaults()).bound().orElseThrow();
    Solver linear = Solver.named("global").with("relaxation", "linear");
    Solver cones = Solver.named("global").with("relaxation", "semidefinite");
    assertThat(provedBound(model, linear.with("root-dual", "off"), 1)).isLessThan(0.99 * dual);
    assertThat(provedBound(model, linear, 1)).isCloseTo(dual, within(1e-5 * dual));
    assertThat(provedBound(model, cones.with("interior", "off"), 12))
        .isCloseTo(dual, within(1e-5 * dual));
    assertThat(provedBound(model, cones, 12)).isGreaterThan(1.0001 * dual);
  }

  private static double provedBound(Model model, Solver solver, int nodes) {
    Solution solution =
        model.solve(solver, SolverOptions.defaults().withProof(true).withIterationLimit(nodes));
    return ProofsTest.verify(model.statement(), ProofsTest.text(solution)).bound().orElseThrow();
  }

  /** From the currents, in complex arithmetic. */
  private static List<Complex> imbalances(Grid grid, Map<String, Double> values) {
    List<Complex> voltages =
        grid.buses().stream()
            .map(bus -> new Complex(values.get("e" + bus.name()), values.get("f" + bus.name())))
            .toList();
    List<Complex> powers = new ArrayList<>();
    for (Bus bus : grid.buses()) {
      Complex voltage = voltages.get(powers.size());
      powers.add(
          voltage
              .multiply(voltage.multiply(new Complex(bus.g(), bus.b())).conjugate())
              .add(new Complex(bus.load(), bus.reactiveLoad())));
    }
    for (Line line : grid.lines()) {
      List<Complex> ends =
          List.of(
              voltages
                  .get(line.from())
                  .divide(ComplexUtils.polar2Complex(line.ratio(), line.shift())),
              voltages.get(line.to()));
      for (int end = 0; end < 2; end++) {
        Complex own = ends.get(end);
        Complex current =
            own.subtract(ends.get(1 - end))
                .divide(new Complex(line.resistance(), line.reactance()))
                .add(own.multiply(new Complex(0, line.charging() / 2)));
        int bus = end == 0 ? line.from() : line.to();
        powers.set(bus, powers.get(bus).add(own.multiply(current.conjugate())));
      }
    }
    for (int g = 0; g < grid.generators().size(); g++) {
      int bus = grid.generators().get(g).bus();
      powers.set(
          bus, powers.get(bus).subtract(new Complex(values.get("p" + g), values.get("q" + g))));
    }
    return powers;
  }
}
