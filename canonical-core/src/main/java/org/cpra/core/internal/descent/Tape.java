package org.cpra.core.internal.descent;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.List;
import org.cpra.core.internal.program.Definitions;
import org.cpra.core.internal.program.Definitions.ByLink;
import org.cpra.core.internal.program.Definitions.ByRow;
import org.cpra.core.internal.program.Definitions.Definition;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.linalg.sparse.Vectors;

/**
 * Differentiates a lifted program in its free variables alone: gradients forward, and sparse; the
 * multipliers of the definitions backward (Griewank and Walther, <i>Evaluating Derivatives</i>,
 * 2008). Not for two threads.
 */
final class Tape {

  /** Of all variables. */
  final double[] x;

  private final Definitions definitions;
  private final List<Definition> steps;

  // Variable i has the entries from start[i] on: its slopes along its sources.
  private final int[] start;
  private final double[] slopes;

  // For each step: a link's slope, or its variable's in its row.
  private final double[] pivots;
  private final Softened[] curves;
  private final double[] work;
  private boolean hasSlopes;

  /** Hears of weight·∇xᵢ∇xⱼᵀ and its mirror image, always in the same order. */
  interface Curvatures {
    void add(int i, int j, double weight);
  }

  Tape(Program program, Definitions definitions) {
    this.definitions = definitions;
    steps = definitions.steps;
    x = new double[program.variables];
    start = new int[x.length + 1];
    for (int i = 0; i < x.length; i++) {
      start[i + 1] = start[i] + definitions.sources(i).length;
      x[i] = program.bounds.isFinite(i) ? program.bounds.lower(i) + program.bounds.width(i) / 2 : 0;
    }
    slopes = Vectors.filled(start[x.length], 1);
    pivots = new double[steps.size()];
    curves = new Softened[steps.size()];
    for (int s = 0; s < curves.length; s++) {
      if (steps.get(s) instanceof ByLink step) {
        curves[s] = Softened.of(step.curve(), program.box(), step.argument());
      }
    }
    work = new double[x.length];
  }

  /** After the free variables have been set. */
  void evaluate() {
    hasSlopes = false;
    for (int s = 0; s < pivots.length; s++) {
      int z = steps.get(s).variable();
      if (steps.get(s) instanceof ByRow step) {
        x[z] = 0;
        pivots[s] = partial(step.row(), z);
        x[z] = -step.row().at(x) / pivots[s];
      } else if (steps.get(s) instanceof ByLink step) {
        x[z] = curves[s].at(x[step.argument()], 0);
      }
    }
  }

  private double partial(Row row, int z) {
    double sum = 0;
    for (int t = 0; t < row.size(); t++) {
      int j = row.second(t);
      sum +=
          row.first(t) == z
              ? row.value(t) * (j == NONE ? 1 : x[j])
              : j == z ? row.value(t) * x[row.first(t)] : 0;
    }
    return sum;
  }

  private void differentiate() {
    for (int s = 0; s < pivots.length && !hasSlopes; s++) {
      int z = steps.get(s).variable();
      if (steps.get(s) instanceof ByRow step) {
        Arrays.fill(slopes, start[z], start[z + 1], 0);
        gather(step.row(), -1 / pivots[s], definitions.sources(z), slopes, start[z]);
      } else if (steps.get(s) instanceof ByLink step) {
        pivots[s] = curves[s].at(x[step.argument()], 1);
        for (int t = 0; t < start[z + 1] - start[z]; t++) {
          slopes[start[z] + t] = pivots[s] * slopes[start[step.argument()] + t];
        }
      }
    }
    hasSlopes = true;
  }

  /** Writes a multiple of a row's slopes along its sources, from that place on. */
  void gradient(Row row, double factor, int[] sources, double[] target, int from) {
    differentiate();
    gather(row, factor, sources, target, from);
  }

  private void gather(Row row, double factor, int[] sources, double[] target, int from) {
    for (int t = 0; t < row.size(); t++) {
      int j = row.second(t);
      scatter(row.first(t), row.value(t) * (j == NONE ? 1 : x[j]));
      if (j != NONE) {
        scatter(j, row.value(t) * x[row.first(t)]);
      }
    }
    for (int t = 0; t < sources.length; t++) {
      target[from + t] = factor * work[sources[t]];
      work[sources[t]] = 0;
    }
  }

  private void scatter(int i, double weight) {
    int[] sources = definitions.sources(i);
    for (int t = 0; t < sources.length; t++) {
      work[sources[t]] += weight * slopes[start[i] + t];
    }
  }

  /** That of variable i along its source t. */
  double slope(int i, int t) {
    return slopes[start[i] + t];
  }

  /**
   * For Σ weights·rows, passes on its second derivatives, and writes the multipliers of the
   * defining rows into σ. Returns its slopes, which count for the free variables.
   */
  double[] reverse(List<Row> rows, double[] weights, double[] sigma, Curvatures curvatures) {
    differentiate();
    double[] adjoints = new double[x.length];
    for (int r = 0; r < weights.length; r++) {
      reverse(rows.get(r), weights[r], adjoints, curvatures);
    }
    for (int s = pivots.length - 1; s >= 0; s--) {
      double adjoint = adjoints[steps.get(s).variable()];
      if (steps.get(s) instanceof ByRow step) {
        sigma[step.row().measure()] = -adjoint / pivots[s];
        reverse(step.row(), -adjoint / pivots[s], adjoints, curvatures);
      } else if (steps.get(s) instanceof ByLink step) {
        int u = step.argument();
        adjoints[u] += adjoint * pivots[s];
        curvatures.add(u, u, adjoint * curves[s].at(x[u], 2) / 2);
      }
    }
    return adjoints;
  }

  private void reverse(Row row, double weight, double[] adjoints, Curvatures curvatures) {
    for (int t = 0; t < row.size(); t++) {
      int i = row.first(t);
      int j = row.second(t);
      double value = weight * row.value(t);
      adjoints[i] += j == NONE ? value : value * x[j];
      if (j != NONE) {
        adjoints[j] += value * x[i];
        curvatures.add(i, j, value);
      }
    }
  }
}
