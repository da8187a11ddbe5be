package org.cpra.examples.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.cpra.examples.internal.Formula.Form;
import org.cpra.examples.internal.Formula.Kind;
import org.cpra.examples.internal.Formula.Term;
import org.cpra.linalg.sparse.Vectors;

/**
 * The optimum of a well-scaled formula by a multistart that shares nothing with the solvers: BFGS
 * on finite differences, inside the method of multipliers.
 *
 * @param tight whether G(σ) ⪰ 0 at the best point, with each pair of bounds as its product
 */
record Reference(double[] x, double value, boolean tight) {
  private static final int STARTS = 30;

  static Reference of(Formula formula, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Reference best = new Reference(new double[formula.n()], Double.POSITIVE_INFINITY, false);
    for (int start = 0; start < STARTS; start++) {
      double[] x = random.doubles(formula.n(), -2, 2).toArray();
      double[] sigma = new double[formula.terms().size()];
      for (int round = 0; round < 14; round++) {
        double penalty = 50 << Math.min(round, 5);
        x = minimize(point -> merit(formula, point, sigma, penalty), x);
        for (int k = 0; k < sigma.length; k++) {
          sigma[k] = multiplier(formula.terms().get(k), x, sigma[k], penalty);
        }
      }
      if (Arrays.stream(formula.misses(x)).allMatch(miss -> Math.abs(miss) < 1e-8)
          && formula.value(x) < best.value - 1e-9) {
        best = new Reference(x, formula.value(x), isSemidefinite(formula, x, sigma));
      }
    }
    return best;
  }

  private static double multiplier(Term term, double[] x, double sigma, double penalty) {
    double next =
        term.isConstraint() ? sigma + penalty * (term.forms().get(0).at(x) - term.target()) : 0;
    return term.kind() == Kind.AT_MOST ? Math.max(0, next) : next;
  }

  private static double merit(Formula formula, double[] x, double[] sigma, double penalty) {
    double merit = formula.value(x);
    for (int k = 0; k < sigma.length; k++) {
      merit +=
          Math.pow(multiplier(formula.terms().get(k), x, sigma[k], penalty), 2) / (2 * penalty);
    }
    return merit;
  }

  private static double[] gradient(ToDoubleFunction<double[]> f, double[] x) {
    return IntStream.range(0, x.length)
        .mapToDouble(
            i -> {
              double[] y = x.clone();
              y[i] += 1e-6;
              double up = f.applyAsDouble(y);
              y[i] -= 2e-6;
              return (up - f.applyAsDouble(y)) / 2e-6;
            })
        .toArray();
  }

  private static double[] minimize(ToDoubleFunction<double[]> f, double[] start) {
    int n = start.length;
    double[] x = start;
    double[] g = gradient(f, x);
    double[][] inverse = new double[n][n];
    IntStream.range(0, n).forEach(i -> inverse[i][i] = 0.1);
    for (int step = 0; step < 200 && Vectors.maxAbs(g) > 1e-7; step++) {
      double[] s = Vectors.scale(times(inverse, g), -1);
      Vectors.scale(s, Math.min(1, 1 / Vectors.norm(s)));
      double here = f.applyAsDouble(x);
      int halvings = 0;
      while (halvings < 30
          && !(f.applyAsDouble(Vectors.plus(x, 1, s)) < here + 1e-4 * Vectors.dot(g, s))) {
        Vectors.scale(s, 0.5);
        halvings++;
      }
      if (halvings == 30) {
        break;
      }
      x = Vectors.plus(x, 1, s);
      double[] next = gradient(f, x);
      double[] y = Vectors.plus(next, -1, g);
      double[] hy = times(inverse, y);
      double sy = Vectors.dot(s, y);
      for (int at = 0; sy > 0 && at < n * n; at++) {
        inverse[at / n][at % n] +=
            ((1 + Vectors.dot(y, hy) / sy) * s[at / n] * s[at % n]
                    - hy[at / n] * s[at % n]
                    - s[at / n] * hy[at % n])
                / sy;
      }
      g = next;
    }
    return x;
  }

  private static double[] times(double[][] matrix, double[] v) {
    return Arrays.stream(matrix).mapToDouble(row -> Vectors.dot(row, v)).toArray();
  }

  private static boolean isSemidefinite(Formula formula, double[] x, double[] sigma) {
    int n = formula.n();
    double[][] g =
        Arrays.stream(formula.objective().c()).map(double[]::clone).toArray(double[][]::new);
    for (int k = 0; k < sigma.length; k++) {
      Term term = formula.terms().get(k);
      double[] slopes =
          term.isConstraint()
              ? new double[] {sigma[k]}
              : gradient(
                  term::value, term.forms().stream().mapToDouble(form -> form.at(x)).toArray());
      for (int f = 0; f < slopes.length; f++) {
        for (int i = 0; i < n; i++) {
          Vectors.addScaled(g[i], slopes[f], term.forms().get(f).c()[i]);
        }
      }
      Form first = formula.terms().get(0).forms().get(0);
      if (k < 2 * n && Vectors.maxAbs(first.c()[0]) == 0) {
        g[k / 2][k / 2] +=
            2
                * sigma[k]
                / (formula.terms().get(k & ~1).target() + formula.terms().get(k | 1).target());
      }
    }
    return Arrays.stream(new EigenDecomposition(new Array2DRowRealMatrix(g)).getRealEigenvalues())
        .allMatch(value -> value > -1e-6);
  }
}
