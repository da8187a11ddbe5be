package org.cpra.core.internal.presolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.Quadratic;
import org.cpra.core.Start;
import org.cpra.core.internal.BuiltProblem;
import org.cpra.core.internal.Derivatives;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * A problem in y = (x − centre) / length, with each row and the objective divided to about unit
 * size. All divisors are powers of two, and the new coefficients are formed without cancellation,
 * so nothing is lost but the last digit of each.
 */
public final class Scaling implements Substitution {
  // The exponents of all divisors stay within this, so that no product of a few overflows.
  private static final int WIDEST_EXPONENT = 200;

  // Here a quadratic's rounding reaches the tolerance of a constraint.
  private static final double ASTRAY = 1e5;

  private final int copies;
  private final double[] centre;
  private final double[] lengths;
  private final double[] rowUnits;
  private final double unit;
  private final double offset;
  private final CanonicalProblem scaled;

  private Scaling(
      CanonicalProblem problem, Program program, Penalties penalties, NaturalFrame frame) {
    copies = problem.copies();
    centre = frame.centre();
    lengths = new double[centre.length];
    Arrays.setAll(
        lengths,
        i ->
            powerOfTwo(
                Arrays.stream(frame.lengths(), i - i % copies, i - i % copies + copies)
                    .max()
                    .orElseThrow()));
    NaturalFrame rounded = new NaturalFrame(centre, lengths);
    Derivatives at = new Derivatives(program, centre);
    int m = program.measures.size();
    rowUnits = new double[m];
    Arrays.setAll(rowUnits, k -> powerOfTwo(rounded.rowSize(at, penalties, k) / 2));
    unit = powerOfTwo(objectiveSize(at, penalties));
    offset = at.values.value(m);
    List<Quadratic> measures =
        IntStream.range(0, m)
            .mapToObj(
                k -> row(at, k, rowUnits[k]).constant(at.values.value(k) / rowUnits[k]).build())
            .toList();
    scaled =
        new BuiltProblem(
            centre.length,
            copies,
            row(at, m, unit).build(),
            measures,
            new RescaledFunction(problem.function(), Vectors.range(m), rowUnits, unit),
            new BuiltProblem.Declared(
                problem.sigmaFloor().map(this::scaledSigma),
                problem.interior().map(this::scaledSigma)));
  }

  /** In the problem's own natural frame; which rows alone cannot show, if links tie them. */
  public static Scaling of(CanonicalProblem problem, SolveContext context) {
    Program program = Program.of(problem);
    if (program.lifts.isRelaxed()) {
      return plain(problem);
    }
    Penalties penalties = Penalties.of(problem.function());
    return new Scaling(
        problem,
        program,
        penalties,
        NaturalFrame.of(program, penalties, NaturalFrame.declared(problem), context));
  }

  /** In the user's own units and from their origin, but for the variables of a tight box. */
  public static Scaling plain(CanonicalProblem problem) {
    Program program = Program.of(problem);
    return new Scaling(
        problem, program, Penalties.of(problem.function()), NaturalFrame.plain(program.bounds));
  }

  public static double powerOfTwo(double size) {
    return size > 0 && Double.isFinite(size)
        ? Math.scalb(
            1.0,
            Math.max(
                -WIDEST_EXPONENT, Math.min(WIDEST_EXPONENT, Math.getExponent(size * Math.sqrt(2)))))
        : 1;
  }

  /**
   * The quadratic part and V's median term count alike, so that one heavy penalty does not drown
   * the rest.
   */
  private double objectiveSize(Derivatives at, Penalties penalties) {
    List<Double> terms = new ArrayList<>();
    for (int k = 0; k < rowUnits.length; k++) {
      double step = penalties.units()[k] > 0 ? penalties.units()[k] : rowUnits[k];
      terms.add(penalties.curvatures()[k] * step * step);
    }
    terms.removeIf(size -> !(size > 0));
    double own = at.reach(rowUnits.length, lengths) / 2;
    return terms.isEmpty()
        ? own
        : own == 0 ? Lengths.median(terms) : Math.sqrt(own) * Math.sqrt(Lengths.median(terms));
  }

  private Quadratic.Builder row(Derivatives at, int k, double divisor) {
    Quadratic.Builder row = Quadratic.builder();
    for (Derivatives.Curvature c : at.curvatures(k)) {
      if (c.i() % copies == 0) {
        row.c(
            c.i() / copies, c.j() / copies, c.value() * lengths[c.i()] * lengths[c.j()] / divisor);
      }
    }
    for (int s = at.start[k]; s < at.start[k + 1]; s++) {
      row.b(at.variable[s], -at.slope[s] * lengths[at.variable[s]] / divisor);
    }
    return row;
  }

  @Override
  public CanonicalProblem problem() {
    return scaled;
  }

  /** The scaled problem with no objective, and with −1 ≤ 0 in place of each term of V. */
  public CanonicalProblem constraintsAlone() {
    Program program = Program.of(scaled);
    int[] source =
        IntStream.range(0, program.measures.size())
            .map(k -> program.measure(k).isConstraint() ? k : -1)
            .toArray();
    List<CanonicalFunction> roles =
        Arrays.stream(source)
            .mapToObj(
                k ->
                    k >= 0 && program.measure(k).role() == CanonicalFunction.Role.EQUALITY
                        ? Functions.equality(0)
                        : Functions.inequality(0))
            .toList();
    return new BuiltProblem(
        centre.length,
        copies,
        Quadratic.builder().build(),
        Arrays.stream(source)
            .mapToObj(k -> k < 0 ? Quadratic.builder().constant(-1).build() : scaled.measure(k))
            .toList(),
        Functions.sum(roles),
        new BuiltProblem.Declared(Optional.empty(), Optional.empty()));
  }

  /** The x of y = 0. */
  public double[] centre() {
    return centre.clone();
  }

  public double unit() {
    return unit;
  }

  /** The value of P for one of the scaled problem. */
  public double restoreValue(double value) {
    return offset + unit * value;
  }

  /** The step in x for one in y. */
  public double[] restoreStep(double[] y) {
    double[] x = new double[y.length];
    Arrays.setAll(x, i -> lengths[i] * y[i]);
    return x;
  }

  /** Whether x is so far out that its rounding hides the problem's features. */
  public boolean isAstray(double[] x) {
    return !(Vectors.maxAbs(apply(x)) < ASTRAY);
  }

  /** The y of an x. */
  public double[] apply(double[] x) {
    double[] y = new double[x.length];
    Arrays.setAll(y, i -> (x[i] - centre[i]) / lengths[i]);
    return y;
  }

  public Box apply(Box box) {
    return Box.of(
        box.size(),
        i -> (box.lower(i) - centre[i]) / lengths[i],
        i -> (box.upper(i) - centre[i]) / lengths[i]);
  }

  @Override
  public Start apply(Start start) {
    return Start.at(apply(start.x()), scaledSigma(start.sigma()), lifting(start.lifting(), -1));
  }

  @Override
  public PrimalDual restore(PrimalDual point) {
    double[] sigma = new double[rowUnits.length];
    Arrays.setAll(sigma, k -> point.sigma()[k] * unit / rowUnits[k]);
    return new PrimalDual(
        Vectors.plus(centre, 1, restoreStep(point.x())), sigma, lifting(point.lifting(), 1));
  }

  public double[] scaledSigma(double[] sigma) {
    double[] scaledSigma = new double[sigma.length];
    Arrays.setAll(scaledSigma, k -> sigma[k] * rowUnits[k] / unit);
    return scaledSigma;
  }

  private DenseMatrix lifting(DenseMatrix r, int power) {
    DenseMatrix result = r.copy();
    Arrays.setAll(
        result.data(), at -> r.data()[at] * Math.pow(lengths[at / r.columns() * copies], power));
    return result;
  }
}
