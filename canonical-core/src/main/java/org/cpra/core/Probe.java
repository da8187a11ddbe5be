package org.cpra.core;

import org.cpra.linalg.SparseMatrix;

/** Recovers a measure's coefficients from a problem that does not declare them. */
final class Probe {
  private Probe() {}

  static Quadratic quadraticPart(CanonicalProblem problem) {
    double[] zero = new double[problem.function().size()];
    SparseMatrix a = problem.g(zero);
    double[] c = problem.f(zero);
    if (a.rows() * problem.copies() != problem.variables() || c.length != problem.variables()) {
      throw new IllegalArgumentException(
          "G has order "
              + a.rows()
              + " in "
              + problem.copies()
              + " copies and F has length "
              + c.length
              + ", but the problem has "
              + problem.variables()
              + " variables");
    }
    Quadratic.Builder part = Quadratic.builder();
    for (int i = 0; i < a.rows(); i++) {
      for (int at = a.rowStarts()[i];
          at < a.rowStarts()[i + 1] && a.columnIndices()[at] <= i;
          at++) {
        part.c(i, a.columnIndices()[at], a.values()[at]);
      }
    }
    for (int i = 0; i < c.length; i++) {
      part.b(i, c[i]);
    }
    return part.build();
  }

  static Quadratic measure(CanonicalProblem problem, int k) {
    double[] sigma = new double[problem.function().size()];
    SparseMatrix a = problem.g(sigma);
    double[] c = problem.f(sigma);
    sigma[k] = 1;
    SparseMatrix g = problem.g(sigma);
    double[] f = problem.f(sigma);
    Quadratic.Builder measure =
        Quadratic.builder().constant(problem.lambda(new double[c.length])[k]);
    for (int i = 0; i < g.rows(); i++) {
      for (int at = g.rowStarts()[i];
          at < g.rowStarts()[i + 1] && g.columnIndices()[at] <= i;
          at++) {
        int j = g.columnIndices()[at];
        if (g.values()[at] != 0) {
          measure.c(i, j, g.values()[at] - a.get(i, j));
        }
      }
      // An entry of A that the measure cancels may be missing from G's pattern.
      for (int at = a.rowStarts()[i];
          at < a.rowStarts()[i + 1] && a.columnIndices()[at] <= i;
          at++) {
        int j = a.columnIndices()[at];
        if (g.get(i, j) == 0) {
          measure.c(i, j, -a.values()[at]);
        }
      }
    }
    for (int i = 0; i < f.length; i++) {
      measure.b(i, f[i] - c[i]);
    }
    return measure.build();
  }
}
