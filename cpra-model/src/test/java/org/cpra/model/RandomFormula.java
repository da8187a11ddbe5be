package org.cpra.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A seeded model of one to four variables, made to be hard on rounding. Most constraints are built
 * to hold at one planted point, often with nothing to spare.
 */
final class RandomFormula {
  private static final double OPEN = Double.POSITIVE_INFINITY;

  final ModelBuilder builder = Model.builder();
  final List<Range> ranges = new ArrayList<>();
  final List<Row> rows = new ArrayList<>();
  final ExactTree objective;
  final double sense;
  final boolean hasFunctions;
  final double[] planted;

  private final SplittableRandom random;
  private final List<ExactTree> variables = new ArrayList<>();

  record Range(double lower, double upper, boolean whole, double unit) {}

  record Row(ExactTree body, double lower, double upper) {}

  RandomFormula(long seed, boolean hasFunctions) {
    this.hasFunctions = hasFunctions;
    random = new SplittableRandom(seed);
    planted = new double[random.nextInt(1, 5)];
    for (int i = 0; i < planted.length; i++) {
      declare(i);
    }
    ExactTree cost = term(2).times(weight());
    for (int t = random.nextInt(3); t > 0; t--) {
      cost = cost.plus(term(1).times(weight()));
    }
    sense = random.nextInt(4) == 0 ? -1 : 1;
    objective = sense > 0 ? cost : cost.times(-1);
    if (sense > 0) {
      builder.minimize(objective.expression());
    } else {
      builder.maximize(objective.expression());
    }
    for (int t = random.nextInt(4); t > 0; t--) {
      Row row = row();
      rows.add(row);
      builder.subjectTo(row.body.expression().between(row.lower, row.upper));
    }
  }

  private double pick(double... values) {
    return values[random.nextInt(values.length)];
  }

  private double decimal() {
    return random.nextInt(1, 40) / 10.0 * pick(1, 1, -1);
  }

  private double weight() {
    return random.nextInt(3) > 0 ? Math.abs(decimal()) : Math.pow(10, random.nextInt(-6, 10));
  }

  private void declare(int i) {
    int kind = random.nextInt(12);
    boolean whole = kind < 2;
    double shift =
        kind == 0 || random.nextInt(3) > 0 ? 0 : pick(100, 9999.7, 1e6, 1e9) * pick(1, -1);
    double unit = whole || shift != 0 ? 1 : pick(1, 1, 1, 1e-3, 1e3);
    double lower = shift - unit * (kind == 0 ? 0 : pick(0, 1, 2.5, 7));
    double upper = kind == 2 ? lower : shift + unit * (kind == 0 ? 1 : pick(1, 3, 7));
    double point = pick(lower, upper, lower + (upper - lower) * random.nextInt(1, 10) / 10);
    planted[i] = whole ? Math.max(Math.ceil(lower), Math.floor(point)) : point;
    lower = kind == 3 || kind == 4 ? -OPEN : lower;
    upper = kind == 4 || kind == 5 ? OPEN : upper;
    ranges.add(new Range(lower, upper, whole, unit));
    variables.add(
        ExactTree.of(
            whole
                ? builder.integer("x" + i, lower, upper)
                : builder.variable("x" + i, lower, upper),
            i));
  }

  /** Of about unit size, and zero at the planted point if it is to have a root there. */
  private ExactTree local(boolean root) {
    int i = random.nextInt(planted.length);
    double unit = ranges.get(i).unit;
    ExactTree moved =
        root || Math.abs(planted[i]) > 50 * unit
            ? variables.get(i).minus(planted[i] + (root ? 0 : unit * decimal()))
            : variables.get(i);
    return random.nextInt(5) == 0
        ? moved.over(ExactTree.of(unit * pick(3, 5, 0.7)))
        : moved.times(decimal() / unit);
  }

  private ExactTree linear() {
    if (random.nextInt(5) == 0) {
      // The shifts cancel only in the sum.
      ExactTree sum =
          variables
              .get(0)
              .times(decimal())
              .plus(variables.get(planted.length - 1).over(ExactTree.of(pick(1, 3, 5))));
      return sum.minus(sum.at(planted).doubleValue());
    }
    boolean root = random.nextBoolean();
    ExactTree sum = random.nextBoolean() ? local(root) : local(root).plus(local(root));
    return root ? sum : sum.minus(decimal());
  }

  private ExactTree term(int depth) {
    if (depth == 0) {
      return linear();
    }
    ExactTree a = term(random.nextInt(depth));
    for (int t = 0; t < 5 && hasFunctions && random.nextInt(4) > 0; t++) {
      ExactTree call = call(a);
      if (isModerate(call)) {
        return call;
      }
    }
    return switch (random.nextInt(12)) {
      case 0, 1, 2, 3 -> a.pow(2);
      case 4 -> linear().pow(random.nextInt(3, 6));
      case 5, 6 -> a.times(linear());
      case 7 -> a.over(linear().pow(2).minus(-Math.abs(decimal())));
      case 8 -> a.abs();
      case 9 -> (random.nextBoolean() ? local(true) : a.pow(2).minus(-1)).sqrt();
      case 10 -> a.plus(term(depth - 1).times(decimal()));
      default -> a;
    };
  }

  private boolean isModerate(ExactTree tree) {
    try {
      return Math.abs(tree.at(planted).doubleValue()) < 1e12;
    } catch (ArithmeticException outsideItsDomain) {
      return false;
    }
  }

  /** At the planted point it is that value, which is often an end of a domain. */
  private ExactTree at(double value) {
    return local(true).minus(-value);
  }

  private ExactTree positive() {
    return at(pick(1e-6, 0.3, 1, 4));
  }

  private ExactTree call(ExactTree a) {
    ExactTree u = positive();
    ExactTree v = positive();
    return switch (random.nextInt(24)) {
      case 0, 1 -> a.call("exp", Expression::exp).times(pick(1, -1));
      case 2 -> (random.nextBoolean() ? a : u).call("log", Expression::log).times(pick(1, -1));
      case 3 -> u.call("log10", Expression::log10);
      case 4 -> a.call("sin", Expression::sin);
      case 5 -> a.call("cos", Expression::cos);
      case 6 -> a.call("tan", Expression::tan);
      case 7 -> at(pick(-1, 0, 0.5, 1)).call("asin", Expression::asin);
      case 8 -> at(pick(-1, 0, 0.5, 1)).call("acos", Expression::acos);
      case 9 -> a.call("atan", Expression::atan);
      case 10 -> a.call("sinh", Expression::sinh);
      case 11 -> a.call("cosh", Expression::cosh);
      case 12 -> a.call("tanh", Expression::tanh);
      case 13 -> at(pick(0, 0.5, 2)).pow(ExactTree.of(pick(0.3, 0.6, 1.7, 2.5, -0.4, -1.5)));
      case 14 ->
          (ranges.stream().anyMatch(Range::whole) ? local(true).abs() : at(pick(0, 0.5, 2)))
              .pow(at(1.3).over(ExactTree.of(3)));
      case 15 -> a.extreme(random.nextBoolean(), linear());
      case 16 -> a.over(linear());
      case 17 -> u.times(u.call("log", Expression::log));
      case 18 ->
          (random.nextBoolean() ? u : v)
              .times(u.over(v).call("log", Expression::log))
              .times(pick(1, -1));
      case 19 ->
          a.call("exp", Expression::exp)
              .plus(linear().call("exp", Expression::exp).times(0.7))
              .minus(pick(0, -1))
              .call("log", Expression::log);
      case 20 -> linear().pow(2).plus(linear().pow(2)).minus(pick(0, -1)).sqrt();
      case 21 -> a.pow(2).over(u);
      default -> monomial(u, v).times(pick(1, -1));
    };
  }

  private ExactTree monomial(ExactTree u, ExactTree v) {
    ExactTree two =
        u.pow(ExactTree.of(pick(0.2, 0.5, -0.7, 2.5)))
            .times(v.pow(ExactTree.of(pick(0.3, 0.8, -1.1))));
    return random.nextBoolean() ? two : two.times(positive().pow(ExactTree.of(pick(0.1, -0.4))));
  }

  private Row row() {
    ExactTree body = term(random.nextInt(2)).times(weight());
    int last = planted.length - 1;
    if (random.nextInt(4) == 0 && ranges.get(last).whole) {
      body = linear().plus(variables.get(last).times(pick(1e6, -1e6, 1e9)));
    }
    BigDecimal exact = body.at(planted);
    double value = exact.doubleValue();
    int side = new BigDecimal(value).compareTo(exact);
    double below = side > 0 ? Math.nextDown(value) : value;
    double above = side < 0 ? Math.nextUp(value) : value;
    double slack = pick(0, 0, 1e-10, 0.05, 1, 1, -1) * (random.nextBoolean() ? 1 : Math.abs(value));
    return switch (random.nextInt(5)) {
      case 0 -> new Row(body, value, value);
      case 1, 2 -> new Row(body, below - slack, OPEN);
      default -> new Row(body, -OPEN, above + slack);
    };
  }

  /** A point in the ranges: near the given one, on an end, or anywhere. */
  double[] sample(double[] near) {
    double[] x = near.clone();
    for (int i = 0; i < x.length; i++) {
      Range range = ranges.get(i);
      double step = range.unit * random.nextGaussian() * pick(0, 0, 1e-7, 1e-4, 0.1, 1, 10, 1e4);
      x[i] = range.whole ? Math.rint(x[i] + step) : x[i] + step;
      x[i] =
          Math.max(
              range.whole ? Math.ceil(range.lower) : range.lower,
              Math.min(range.whole ? Math.floor(range.upper) : range.upper, x[i]));
    }
    return x;
  }
}
