package org.cpra.core.internal;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.linalg.sparse.IntList;

/** A program's measures, and then its objective, expanded around a point without cancellation. */
public final class Derivatives {
  public final Program program;

  /** Each row at the point, less its limit. */
  public final Enclosures values;

  /** Row k has the slots from entry k up to entry k + 1: one for each of its variables. */
  public final int[] start;

  public final int[] variable;

  /** The row's derivative in each slot. */
  public final double[] slope;

  private final Curvature[][] curvatures;

  /** A second derivative of a row, in the variables i and j, which have the slots s and t. */
  public record Curvature(int i, int j, int s, int t, double value) {}

  public Derivatives(Program program, double[] x) {
    this.program = program;
    curvatures = new Curvature[program.measures.size() + 1][];
    values = new Enclosures(curvatures.length);
    start = new int[curvatures.length + 1];
    Enclosures slopes =
        new Enclosures((int) Math.min(2L * program.entries, (long) curvatures.length * x.length));
    IntList variables = new IntList();
    int[] slotOf = new int[program.variables];
    Arrays.fill(slotOf, -1);
    List<Curvature> own = new ArrayList<>();
    for (int k = 0; k < curvatures.length; k++) {
      Row row = program.measure(k);
      row.addTo(values, k, x);
      own.clear();
      for (int t = 0; t < row.size(); t++) {
        int i = row.first(t);
        int j = row.second(t);
        slopes.add(slot(i, start[k], slotOf, variables), row.value(t), j == NONE ? 1 : x[j]);
        if (j != NONE) {
          slopes.add(slot(j, start[k], slotOf, variables), row.value(t), x[i]);
          own.add(new Curvature(i, j, slotOf[i], slotOf[j], (i == j ? 2 : 1) * row.value(t)));
        }
      }
      curvatures[k] = own.toArray(Curvature[]::new);
      start[k + 1] = variables.size();
    }
    variable = variables.toArray();
    slope = new double[variable.length];
    Arrays.setAll(slope, slopes::value);
  }

  private static int slot(int i, int first, int[] slotOf, IntList variables) {
    if (slotOf[i] < first) {
      slotOf[i] = variables.size();
      variables.add(i);
    }
    return slotOf[i];
  }

  public Curvature[] curvatures(int k) {
    return curvatures[k];
  }

  /** Passes on those of all rows. */
  public void forEachCurvature(Consumer<Curvature> action) {
    for (Curvature[] row : curvatures) {
      for (Curvature entry : row) {
        action.accept(entry);
      }
    }
  }

  /** The most that row k changes, to first order, when each variable moves by its step. */
  public double linearReach(int k, double[] steps) {
    double reach = 0;
    for (int s = start[k]; s < start[k + 1]; s++) {
      reach += Math.abs(slope[s]) * steps[variable[s]];
    }
    return reach;
  }

  /** The same with the second order, and so exactly. */
  public double reach(int k, double[] steps) {
    double reach = linearReach(k, steps);
    for (Curvature c : curvatures[k]) {
      reach += Math.abs(c.value) * steps[c.i] * steps[c.j] / (c.i == c.j ? 2 : 1);
    }
    return reach;
  }
}
