package org.cpra.examples.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.cpra.core.ProblemFamily;
import org.cpra.examples.internal.Grid.Bus;
import org.cpra.examples.internal.Grid.Generator;
import org.cpra.examples.internal.Grid.Line;
import org.cpra.examples.internal.Grid.Range;
import org.cpra.io.Input;
import org.cpra.model.Expression;
import org.cpra.model.Model;
import org.cpra.model.ModelBuilder;

/**
 * The cheapest alternating-current flow in a grid, with each voltage as e + if. The canonical dual
 * often has no gap here (Lavaei and Low, IEEE Trans. Power Syst. 27, 2012).
 */
public final class PowerFlow implements ProblemFamily {
  private record Complex(Expression real, Expression imaginary) {
    Expression squaredSize() {
      return real.squared().plus(imaginary.squared());
    }

    Complex plus(Complex other) {
      return new Complex(real.plus(other.real), imaginary.plus(other.imaginary));
    }

    Complex times(double re, double im) {
      return new Complex(
          real.times(re).minus(imaginary.times(im)), real.times(im).plus(imaginary.times(re)));
    }

    Complex timesConjugate(Complex other) {
      return new Complex(
          real.times(other.real).plus(imaginary.times(other.imaginary)),
          imaginary.times(other.real).minus(real.times(other.imaginary)));
    }

    /** The power that an admittance to the ground draws at this voltage. */
    Complex drawnBy(double g, double b) {
      return new Complex(squaredSize().times(g), squaredSize().times(-b));
    }
  }

  /**
   * The three buses of Lesieutre, Molzahn, Borden and DeMarco (Allerton, 2011), with that limit in
   * MVA on the line from bus 3 to bus 2. At 50 the dual has a gap, and the least cost is 5812.64.
   */
  public static Model model(double limit) {
    double none = Double.POSITIVE_INFINITY;
    Range voltage = new Range(0.9, 1.1);
    return model(
        new Grid(
            List.of(
                new Bus("1", true, 1.1, 0.4, 0, 0, voltage),
                new Bus("2", false, 1.1, 0.4, 0, 0, voltage),
                new Bus("3", false, 0.95, 0.5, 0, 0, voltage)),
            List.of(
                new Generator(0, new Range(0, none), Range.ALL, List.of(0.0, 500.0, 1100.0)),
                new Generator(1, new Range(0, none), Range.ALL, List.of(0.0, 120.0, 850.0)),
                new Generator(2, new Range(0, 0), Range.ALL, List.of())),
            List.of(
                new Line(0, 2, 0.065, 0.62, 0.45, 1, 0, none, Range.ALL),
                new Line(2, 1, 0.025, 0.75, 0.7, 1, 0, limit / 100, Range.ALL),
                new Line(0, 1, 0.042, 0.9, 0.3, 1, 0, none, Range.ALL))));
  }

  static Model model(Grid grid) {
    ModelBuilder m = Model.builder();
    List<Complex> voltages = new ArrayList<>();
    List<Complex> needs = new ArrayList<>();
    for (Bus bus : grid.buses()) {
      double most = bus.voltage().high();
      double swing = bus.isReference() ? 0 : most;
      Complex voltage =
          new Complex(
              m.variable("e" + bus.name(), bus.isReference() ? 0 : -most, most),
              m.variable("f" + bus.name(), -swing, swing));
      m.subjectTo(voltage.squaredSize().between(Math.pow(bus.voltage().low(), 2), most * most));
      voltages.add(voltage);
      needs.add(
          voltage
              .drawnBy(bus.g(), bus.b())
              .plus(new Complex(Expression.of(bus.load()), Expression.of(bus.reactiveLoad()))));
    }
    for (int l = 0; l < grid.lines().size(); l++) {
      Line line = grid.lines().get(l);
      List<Complex> flows = flows(m, line, voltages.get(line.from()), voltages.get(line.to()));
      needs.set(
          line.from(),
          needs.get(line.from()).plus(limited(m, "from" + l, flows.get(0), line.limit())));
      needs.set(
          line.to(), needs.get(line.to()).plus(limited(m, "to" + l, flows.get(1), line.limit())));
    }
    List<Expression> costs = new ArrayList<>();
    for (int g = 0; g < grid.generators().size(); g++) {
      Generator unit = grid.generators().get(g);
      Complex made =
          new Complex(
              m.variable("p" + g, unit.real().low(), unit.real().high()),
              m.variable("q" + g, unit.reactive().low(), unit.reactive().high()));
      needs.set(unit.bus(), needs.get(unit.bus()).plus(made.times(-1, 0)));
      for (int k = 0; k < unit.cost().size(); k++) {
        costs.add(made.real.pow(k).times(unit.cost().get(k)));
      }
    }
    needs.forEach(need -> m.subjectTo(need.real.equalTo(0), need.imaginary.equalTo(0)));
    return m.minimize(Expression.sum(costs)).build();
  }

  /** The powers that enter a line at its two ends. It also holds the angle between them. */
  private static List<Complex> flows(ModelBuilder m, Line line, Complex from, Complex to) {
    double impedance = line.resistance() * line.resistance() + line.reactance() * line.reactance();
    double g = line.resistance() / impedance;
    double b = -line.reactance() / impedance;
    Complex across = from.timesConjugate(to);
    if (!line.angle().equals(Range.ALL)) {
      double low = line.angle().low();
      double high = line.angle().high();
      m.subjectTo(
          across.times(Math.cos(low), -Math.sin(low)).imaginary.atLeast(0),
          across.times(Math.cos(high), -Math.sin(high)).imaginary.atMost(0));
    }
    double ratio = line.ratio();
    Complex turned = across.times(Math.cos(line.shift()) / ratio, -Math.sin(line.shift()) / ratio);
    double own = b + line.charging() / 2;
    return List.of(
        from.drawnBy(g / (ratio * ratio), own / (ratio * ratio)).plus(turned.times(-g, b)),
        to.drawnBy(g, own).plus(new Complex(turned.real, turned.imaginary.negated()).times(-g, b)));
  }

  /** A flow gets variables of its own, which keeps its limit quadratic. */
  private static Complex limited(ModelBuilder m, String name, Complex flow, double limit) {
    if (Double.isInfinite(limit)) {
      return flow;
    }
    Complex own =
        new Complex(m.variable("p_" + name, -limit, limit), m.variable("q_" + name, -limit, limit));
    m.subjectTo(
        own.real.equalTo(flow.real),
        own.imaginary.equalTo(flow.imaginary),
        own.squaredSize().atMost(limit * limit));
    return own;
  }

  @Override
  public String name() {
    return "power-flow";
  }

  /** A MATPOWER case; or without one, the three buses with that limit. */
  @Override
  public Map<String, String> parameters() {
    return Map.of("limit", "50", "file", "");
  }

  @Override
  public Instance create(Map<String, String> parameters, long seed) {
    String file = parameters.getOrDefault("file", "");
    Model model =
        file.isEmpty()
            ? model(Double.parseDouble(parameters.get("limit")))
            : model(CaseFile.read(Input.of(Path.of(file))));
    return new Instance(model.problem());
  }
}
