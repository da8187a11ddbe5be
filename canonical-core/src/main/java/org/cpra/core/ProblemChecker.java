package org.cpra.core;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.cpra.core.internal.program.Original;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.Text;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/** Tests a problem's parts against each other at seeded random points. */
public final class ProblemChecker {
  // Central differences with this relative step are good to about its square.
  private static final double STEP = 1e-4;
  private static final double TOLERANCE = 1e-5;

  // Floors under a comparison, as shares of the values whose rounding a difference magnifies.
  private static final double VALUE_FLOOR = 1e-8;
  private static final double SLOPE_FLOOR = 1e-9;
  private static final double ENTRY_FLOOR = 1e-6;

  // The identities hold everywhere or nearly nowhere.

  private static final int POINTS = 3;

  /**
   * The worst disagreement that one check met.
   *
   * @param check what was compared
   * @param index the measure or variable where it is worst, or −1 if the check has one value
   * @param size the disagreement, relative to the values compared
   */
  public record Mismatch(String check, int index, double size) {
    @Override
    public String toString() {
      return check + ": off by " + Text.brief(size) + (index < 0 ? "" : " at index " + index);
    }
  }

  private final CanonicalProblem problem;
  private final CanonicalFunction function;
  private final Map<String, Mismatch> worst = new LinkedHashMap<>();
  private final SplittableRandom random = new SplittableRandom(1);

  private ProblemChecker(CanonicalProblem problem) {
    this.problem = problem;
    function = problem.function();
  }

  /**
   * Checks V and V* by finite differences and the Fenchel-Young equality, G and F against Λ, and
   * what the problem declares, and that V is convex. It takes m evaluations of each, so give it a
   * small instance.
   *
   * @return the checks that failed, worst first; empty for a sound problem
   */
  public static List<Mismatch> check(CanonicalProblem given) {
    CanonicalProblem problem = Original.unsealed(given);
    ProblemChecker checker = new ProblemChecker(problem);
    CompiledProblem compiled = CompiledProblem.of(problem);
    for (int point = 0; point < POINTS; point++) {
      double[] x = Vectors.random(problem.variables(), checker.random);
      checker.checkFunction(problem.lambda(x));
      checker.checkMeasures(compiled, x);
    }
    ConeChecks.all(problem).forEach(checker::keep);
    return checker.worst.values().stream()
        .filter(mismatch -> mismatch.size > TOLERANCE)
        .sorted(Comparator.comparingDouble(Mismatch::size).reversed())
        .toList();
  }

  private void checkFunction(double[] xi) {
    double[] sigma = function.gradient(xi);
    double[] inside = function.interior();
    double constraints = 0;
    double[] back = xi.clone();
    double[] targets = function.conjugateGradient(inside);
    for (int k = 0; k < xi.length; k++) {
      if (function.role(k) != CanonicalFunction.Role.PENALTY) {
        sigma[k] = inside[k] + 0.5;
        constraints += sigma[k] * (xi[k] - targets[k]);
        back[k] = targets[k];
      }
    }
    double conjugate = function.conjugate(sigma);
    double value = function.value(xi);
    note(
        "Fenchel-Young equality",
        -1,
        value + conjugate + constraints,
        Vectors.dot(xi, sigma),
        Math.abs(value) + Math.abs(conjugate));
    compare("gradient of V* inverts gradient of V", function.conjugateGradient(sigma), back);
    differentiate("V", xi, function::value, function::gradient, function.hessian(xi));
    double[] between = Vectors.scale(Vectors.plus(sigma, 1, inside), 0.5);
    differentiate(
        "V*",
        between,
        function::conjugate,
        function::conjugateGradient,
        function.conjugateHessian(between));
  }

  private void differentiate(
      String name,
      double[] at,
      ToDoubleFunction<double[]> value,
      UnaryOperator<double[]> gradient,
      SparseMatrix hessian) {
    double[] slopes = gradient.apply(at);
    double size = Math.abs(value.applyAsDouble(at));
    for (int k = 0; k < at.length; k++) {
      double h = STEP * Math.max(Math.abs(at[k]), STEP);
      double[] up = at.clone();
      double[] down = at.clone();
      up[k] += h;
      down[k] -= h;
      // The last arguments keep the differences' own rounding from counting as a mismatch.
      note(
          "gradient of " + name,
          k,
          slopes[k],
          (value.applyAsDouble(up) - value.applyAsDouble(down)) / (2 * h),
          VALUE_FLOOR * size / h + Math.abs(hessian.get(k, k)) * h);
      double[] change = Vectors.plus(gradient.apply(up), -1, gradient.apply(down));
      for (int l = 0; l < at.length; l++) {
        note(
            "Hessian of " + name,
            k,
            hessian.get(l, k),
            change[l] / (2 * h),
            SLOPE_FLOOR * Math.abs(slopes[l]) / h);
      }
    }
  }

  private void checkMeasures(CompiledProblem compiled, double[] x) {
    int d = problem.copies();
    int m = function.size();
    double[] xi = problem.lambda(x);
    double[] mirrored = problem.lambda(Vectors.scale(x.clone(), -1));
    double[] e = problem.lambda(new double[x.length]);
    double[] zero = new double[m];
    double baseForm = form(zero, x);
    double baseLinear = Vectors.dot(problem.f(zero), x);
    for (int k = 0; k < m; k++) {
      double[] unit = new double[m];
      unit[k] = 1;
      double scale = Math.abs(xi[k]) + Math.abs(mirrored[k]) + Math.abs(e[k]);
      note(
          "G against Lambda",
          k,
          form(unit, x) - baseForm,
          xi[k] + mirrored[k] - 2 * e[k],
          scale + SLOPE_FLOOR * Math.abs(baseForm));
      note(
          "F against Lambda",
          k,
          Vectors.dot(problem.f(unit), x) - baseLinear,
          (mirrored[k] - xi[k]) / 2,
          scale + SLOPE_FLOOR * Math.abs(baseLinear));
    }
    compare("declared measures against Lambda", compiled.lambda(x, d), xi);
    double[] sigma = Vectors.random(m, random);
    SparseMatrix g = problem.g(sigma);
    compare(
        "G is symmetric and affine in sigma",
        times(g, x),
        ScalarMatrices.times(compiled.g(sigma), x, d));
    compare("F is affine in sigma", problem.f(sigma), compiled.f(sigma));
    for (int i = 0; problem.hasUnitRows() && i < compiled.nodes(); i++) {
      note("declared unit rows", i, xi[i], Vectors.dot(x, i * d, x, i * d, d) / 2, 0);
    }
  }

  private double form(double[] sigma, double[] x) {
    return Vectors.dot(x, times(problem.g(sigma), x));
  }

  private double[] times(SparseMatrix g, double[] x) {
    int d = problem.copies();
    double[] product = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      for (int at = g.rowStarts()[i / d]; at < g.rowStarts()[i / d + 1]; at++) {
        product[i] += g.values()[at] * x[g.columnIndices()[at] * d + i % d];
      }
    }
    return product;
  }

  private void compare(String check, double[] actual, double[] expected) {
    double floor = ENTRY_FLOOR * Vectors.maxAbs(expected);
    for (int i = 0; i < expected.length; i++) {
      note(check, i, actual[i], expected[i], floor);
    }
  }

  private void note(String check, int index, double actual, double expected, double floor) {
    double size =
        actual == expected
            ? 0
            : Math.abs(actual - expected)
                / (Math.max(Math.abs(actual), Math.abs(expected)) + floor);
    keep(new Mismatch(check, index, Double.isNaN(size) ? Double.POSITIVE_INFINITY : size));
  }

  private void keep(Mismatch mismatch) {
    worst.merge(mismatch.check, mismatch, (a, b) -> b.size > a.size ? b : a);
  }
}
