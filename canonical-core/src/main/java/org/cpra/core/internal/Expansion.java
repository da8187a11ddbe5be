package org.cpra.core.internal;

import java.util.Arrays;
import org.cpra.core.certify.Enclosures;
import org.cpra.linalg.sparse.IntList;

/** The rows of a problem of one copy, expanded around a point without cancellation. */
public final class Expansion {
  public final Coefficients rows;

  /** Each row at the point, less its limit. */
  public final Enclosures values;

  /** Row k has the slots from entry k up to entry k + 1: one for each of its variables. */
  public final int[] start;

  public final int[] variable;

  /** The row's derivative in each slot. */
  public final double[] slope;

  /** For each entry of the coefficients, the slots of its two variables. */
  public final int[] rowSlot;

  public final int[] columnSlot;

  public Expansion(Coefficients rows, double[] x) {
    this.rows = rows;
    values = rows.values(x);
    start = new int[rows.measures + 2];
    rowSlot = new int[rows.row.length];
    columnSlot = new int[rows.row.length];
    IntList variables = new IntList();
    int[] slotOf = new int[rows.variables];
    Arrays.fill(slotOf, -1);
    for (int k = 0; k <= rows.measures; k++) {
      for (int t = rows.start[k]; t < rows.start[k + 1]; t++) {
        rowSlot[t] = slot(rows.row[t], start[k], slotOf, variables);
        columnSlot[t] =
            rows.column[t] == Coefficients.LINEAR
                ? Coefficients.LINEAR
                : slot(rows.column[t], start[k], slotOf, variables);
      }
      start[k + 1] = variables.size();
    }
    variable = variables.toArray();
    Enclosures slopes = new Enclosures(variable.length);
    for (int t = 0; t < rowSlot.length; t++) {
      boolean linear = columnSlot[t] == Coefficients.LINEAR;
      slopes.add(rowSlot[t], rows.value[t], linear ? 1 : x[rows.column[t]]);
      if (!linear && columnSlot[t] != rowSlot[t]) {
        slopes.add(columnSlot[t], rows.value[t], x[rows.row[t]]);
      }
    }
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
    for (int t = rows.start[k]; t < rows.start[k + 1]; t++) {
      int i = rows.row[t];
      int j = rows.column[t];
      reach +=
          j == Coefficients.LINEAR
              ? 0
              : Math.abs(rows.value[t]) * steps[i] * steps[j] / (i == j ? 2 : 1);
    }
    return reach;
  }
}
