package org.cpra.global.internal.simplex;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.cpra.linalg.sparse.Vectors;

/**
 * One run of the primal simplex method from a feasible point, with Harris' Devex weights and ratio
 * test (Math. Program. 5, 1973). It may move ends outward, and puts them back when it is done.
 */
final class PrimalSimplex {
  private static final double LEAST_PIVOT = 1e-10;
  // After this many steps without a gain, the basic variables' ends are widened by about this.
  private static final int STALL = 50;
  private static final double PERTURBATION = 1e-6;
  // The weights start again once one has grown to this.
  private static final double MOST_WEIGHT = 1e8;

  private final Simplex lp;
  private final Shortlist gainful;
  private final double[] weight;
  private final double[] lower;
  private final double[] upper;
  private final SplittableRandom random = new SplittableRandom(0);
  private boolean hasShifted;
  private int idle;

  PrimalSimplex(Simplex lp) {
    this.lp = lp;
    gainful = new Shortlist(lp.count);
    weight = Vectors.filled(lp.count, 1);
    lower = lp.lower.clone();
    upper = lp.upper.clone();
  }

  /** Whether its point may miss the true ends. */
  boolean hasShifted() {
    return hasShifted;
  }

  Simplex.End solve() {
    Simplex.End end = iterate();
    lp.lower = lower;
    lp.upper = upper;
    return end;
  }

  private Simplex.End iterate() {
    start();
    IntToDoubleFunction merit = this::merit;
    for (int entering = gainful.best(merit); entering >= 0; entering = gainful.best(merit)) {
      if (lp.mustStop()) {
        return Simplex.End.LIMIT;
      }
      lp.work += 5.0 * gainful.compared();
      lp.findColumn(entering);
      double side = -Math.signum(lp.reduced[entering]);
      double range = distance(entering, side);
      int leaving = blocking(side, range);
      boolean isRay = leaving < 0 && Double.isInfinite(range);
      if (isRay && !lp.basis.isUpdated()) {
        lp.pivotColumn.add(entering, -1);
        lp.raySign = -side;
        return Simplex.End.UNBOUNDED;
      }
      if (leaving < 0 && !isRay) {
        move(entering, side * range);
        lp.state[entering] = side > 0 ? Simplex.AT_UPPER : Simplex.AT_LOWER;
        lp.value[entering] = side > 0 ? lp.upper[entering] : lp.lower[entering];
        lp.countStep();
      } else if (isRay || !pivot(leaving, entering, side)) {
        lp.refactor();
        lp.findReducedCosts();
        start();
      }
    }
    return Simplex.End.OPTIMAL;
  }

  private void start() {
    for (int j = 0; j < lp.count; j++) {
      if (lp.gain(j) > Simplex.DUAL_TOLERANCE) {
        gainful.add(j);
      }
      if (lp.miss(j) > lp.tolerance) {
        widen(j, lp.miss(j));
      }
    }
    lp.work += 10.0 * lp.count;
  }

  private void widen(int j, double by) {
    lp.lower[j] -= by;
    lp.upper[j] += by;
    hasShifted = true;
  }

  private double merit(int j) {
    double gain = lp.gain(j);
    return gain > Simplex.DUAL_TOLERANCE ? gain * gain / weight[j] : 0;
  }

  /** To the end on that side. */
  private double distance(int j, double side) {
    return side > 0 ? lp.upper[j] - lp.value[j] : lp.value[j] - lp.lower[j];
  }

  /** The basic variable that stops the entering one within its own range; or −1. */
  private int blocking(double side, double range) {
    SparseVector column = lp.pivotColumn;
    double reach = Double.POSITIVE_INFINITY;
    for (int t = 0; t < column.size; t++) {
      int j = column.index[t];
      double size = Math.abs(column.value[j]);
      double room = Math.max(0, distance(j, -side * column.value[j]) + lp.tolerance / 2);
      reach = size > LEAST_PIVOT && room < reach * size ? room / size : reach;
    }
    int best = -1;
    double largest = LEAST_PIVOT;
    for (int t = 0; reach < range && t < column.size; t++) {
      int j = column.index[t];
      double size = Math.abs(column.value[j]);
      // Of equal pivots the last, so that a sweep leaves no chain of dependent rows behind it.
      if (size >= largest && distance(j, -side * column.value[j]) / size <= reach) {
        best = j;
        largest = size;
      }
    }
    return best;
  }

  private void move(int entering, double step) {
    for (int t = 0; t < lp.pivotColumn.size; t++) {
      int j = lp.pivotColumn.index[t];
      lp.value[j] -= step * lp.pivotColumn.value[j];
    }
    lp.value[entering] += step;
  }

  /** False if the factors need to be made afresh. */
  private boolean pivot(int leaving, int entering, double side) {
    lp.findRow(leaving);
    if (!lp.isSound(leaving, entering)) {
      weight[entering] *= lp.basis.isUpdated() ? 1 : MOST_WEIGHT;
      lp.countStep();
      return false;
    }
    double pivot = lp.pivotColumn.value[leaving];
    double room = distance(leaving, -side * pivot);
    if (room < -lp.tolerance * Math.abs(pivot) / 2) {
      widen(leaving, -room);
      room = 0;
    }
    move(entering, side * room / Math.abs(pivot));
    boolean isGood = lp.exchange(leaving, entering, side * pivot > 0);
    reweigh(leaving, weight[entering] / (pivot * pivot));
    idle = room > lp.tolerance ? 0 : idle + 1;
    for (int j = 0; idle == STALL && j < lp.count; j++) {
      if (lp.state[j] == Simplex.BASIC) {
        widen(j, PERTURBATION * (1 + random.nextDouble()));
      }
    }
    return isGood;
  }

  private void reweigh(int leaving, double scaled) {
    weight[leaving] = 1;
    for (int t = 0; t < lp.pivotRow.size; t++) {
      int j = lp.pivotRow.index[t];
      double candidate = lp.pivotRow.value[j] * lp.pivotRow.value[j] * scaled;
      weight[j] = candidate > weight[j] ? candidate : weight[j];
      if (lp.gain(j) > Simplex.DUAL_TOLERANCE) {
        gainful.add(j);
      }
    }
    if (scaled > MOST_WEIGHT) {
      Arrays.fill(weight, 1);
    }
  }
}
