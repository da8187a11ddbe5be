package org.cpra.global.internal.simplex;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * The dual simplex method with steepest edge (Forrest and Goldfarb, Math. Program. 57, 1992;
 * Koberstein, <i>The dual simplex method</i>, 2005). It starts from any basis: a variable whose
 * reduced cost has the wrong sign goes to its other end, or has its cost shifted.
 */
final class DualSimplex {
  // After this many pivots without a gain, costs are perturbed by about this share.
  private static final int STALL = 50;
  private static final double PERTURBATION = 1e-6;
  private static final double LEAST_WEIGHT = 1e-6;
  // A row whose pivot fails waits until the others are this much less urgent.
  private static final double SET_BACK = 1e6;

  private final Simplex lp;
  private final Shortlist missed;
  private final LongStep ratios;
  private final SparseVector change;
  private final SplittableRandom random = new SplittableRandom(0);
  private final IntToDoubleFunction urgency = this::urgency;
  private double objective;
  private boolean isShifted;

  DualSimplex(Simplex lp, int capacity) {
    this.lp = lp;
    missed = new Shortlist(capacity);
    ratios = new LongStep(lp, capacity);
    change = new SparseVector(capacity);
  }

  /**
   * Optimal stands for the shifted costs. A feasible point from an earlier solve is left as it is.
   */
  Simplex.End solve(double cutoff) {
    listMisses();
    if (lp.isWarm && missed.best(urgency) < 0) {
      return Simplex.End.OPTIMAL;
    }
    isShifted = false;
    lp.isWarm = true;
    start();
    for (int idle = 0; ; ) {
      lp.work += 5.0 * missed.compared();
      int leaving = missed.best(urgency);
      if (leaving < 0) {
        return Simplex.End.OPTIMAL;
      }
      if (objective > cutoff && !isShifted) {
        return Simplex.End.CUT_OFF;
      }
      if (lp.mustStop()) {
        return Simplex.End.LIMIT;
      }
      lp.findRow(leaving);
      lp.raySign = lp.value[leaving] < lp.lower[leaving] ? -1 : 1;
      int entering = ratios.choose(lp.raySign, lp.miss(leaving));
      if (entering < 0 && (!lp.basis.isUpdated() || isConfirmed(leaving))) {
        return Simplex.End.INFEASIBLE;
      }
      double before = objective;
      if (entering < 0 || !pivot(leaving, entering)) {
        lp.refactor();
        lp.findReducedCosts();
        start();
      }
      idle = objective > before + Simplex.DUAL_TOLERANCE ? 0 : idle + 1;
      if (idle == STALL) {
        perturb();
      }
    }
  }

  private double urgency(int j) {
    double miss = lp.miss(j);
    return miss > lp.tolerance ? miss * miss / lp.weight[j] : 0;
  }

  private void listMisses() {
    for (int j = 0; j < lp.count; j++) {
      if (lp.miss(j) > lp.tolerance) {
        missed.add(j);
      }
    }
  }

  /** Gives each reduced cost its right sign. */
  private void start() {
    boolean hasFlipped = false;
    for (int j = 0; j < lp.count; j++) {
      if (lp.gain(j) > Simplex.DUAL_TOLERANCE) {
        if (Math.abs(lp.reduced[j] > 0 ? lp.lower[j] : lp.upper[j]) <= Simplex.FAR) {
          lp.state[j] = lp.reduced[j] > 0 ? Simplex.AT_LOWER : Simplex.AT_UPPER;
          hasFlipped = true;
        } else {
          shift(j, noise(j) - lp.reduced[j]);
        }
      }
    }
    if (hasFlipped) {
      lp.findValues();
    }
    listMisses();
    objective = lp.objective();
    lp.work += 10.0 * lp.count;
  }

  private void perturb() {

    for (int j = 0; j < lp.count; j++) {
      if (lp.state[j] != Simplex.BASIC && lp.lower[j] < lp.upper[j]) {
        shift(j, noise(j));
      }
    }
  }

  private double noise(int j) {
    int side = lp.state[j] == Simplex.AT_LOWER ? 1 : lp.state[j] == Simplex.AT_UPPER ? -1 : 0;
    return side * PERTURBATION * (1 + Math.abs(lp.trueCost[j])) * (1 + random.nextDouble());
  }

  private void shift(int j, double by) {
    lp.cost[j] += by;
    lp.reduced[j] += by;
    isShifted |= Math.abs(by) > 2 * Simplex.DUAL_TOLERANCE;
  }

  /** Whether the row of the tableau itself gives the value that the updates have given. */
  private boolean isConfirmed(int leaving) {
    double value = 0;
    double noise = Math.abs(lp.pivotRow.value[leaving] - 1);
    for (int t = 0; t < lp.pivotRow.size; t++) {
      int j = lp.pivotRow.index[t];
      value -= lp.state[j] == Simplex.BASIC ? 0 : lp.pivotRow.value[j] * lp.value[j];
      noise += lp.state[j] == Simplex.BASIC && j != leaving ? Math.abs(lp.pivotRow.value[j]) : 0;
    }
    return Math.abs(value - lp.value[leaving]) + noise < lp.tolerance;
  }

  /** False if the factors need to be made afresh. */
  private boolean pivot(int leaving, int entering) {
    lp.findColumn(entering);
    if (!lp.isSound(leaving, entering)) {
      lp.weight[leaving] *= lp.basis.isUpdated() ? 1 : SET_BACK;
      lp.countStep();
      return false;
    }
    if (lp.gain(entering) > 0) {
      shift(entering, -lp.reduced[entering]);
    }
    reweigh(leaving, entering);
    flipPassed();
    boolean toLower = lp.raySign < 0;
    double end = toLower ? lp.lower[leaving] : lp.upper[leaving];
    double step = (lp.value[leaving] - end) / lp.pivotColumn.value[leaving];
    moveBasic(lp.pivotColumn, step);
    lp.value[entering] += step;
    objective += step * lp.reduced[entering];
    missed.add(entering);
    return lp.exchange(leaving, entering, toLower);
  }

  private void reweigh(int leaving, int entering) {
    double own = 0;
    for (int t = 0; t < lp.inverseRow.size; t++) {
      double entry = lp.inverseRow.value[lp.inverseRow.index[t]];
      own += entry * entry;
    }
    lp.basis.solve(lp.inverseRow, change, false);
    SparseVector column = lp.pivotColumn;
    double inverse = 1 / column.value[leaving];
    for (int t = 0; t < column.size; t++) {
      int j = column.index[t];
      double ratio = column.value[j] * inverse;
      double weight = lp.weight[j] + ratio * (ratio * own - 2 * change.value[j]);
      // What a weight cannot fall below keeps one that began as a guess from becoming tiny.
      double least = LEAST_WEIGHT + ratio * ratio;
      lp.weight[j] = weight > least ? weight : least;
    }
    lp.weight[entering] = Math.max(LEAST_WEIGHT, own * inverse * inverse);
  }

  private void flipPassed() {
    if (ratios.passed() == 0) {
      return;
    }
    lp.right.clear();
    for (int t = 0; t < ratios.passed(); t++) {
      int j = ratios.candidate(t);
      boolean rises = lp.state[j] == Simplex.AT_LOWER;
      double end = rises ? lp.upper[j] : lp.lower[j];
      lp.addColumn(lp.right, j, end - lp.value[j]);
      objective += (end - lp.value[j]) * lp.reduced[j];
      lp.state[j] = rises ? Simplex.AT_UPPER : Simplex.AT_LOWER;
      lp.value[j] = end;
    }
    lp.basis.solve(lp.right, change, false);
    moveBasic(change, 1);
  }

  private void moveBasic(SparseVector column, double step) {
    for (int t = 0; t < column.size; t++) {
      int j = column.index[t];
      lp.value[j] -= step * column.value[j];
      if (lp.miss(j) > lp.tolerance) {
        missed.add(j);
      }
    }
  }
}
