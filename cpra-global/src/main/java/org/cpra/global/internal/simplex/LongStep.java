package org.cpra.global.internal.simplex;

/**
 * The dual ratio test. It passes the variables that can flip to their other end while the row is
 * still missed (Fourer, <i>Notes on the dual simplex method</i>, 1994), and takes the largest pivot
 * among near ties (Harris, Math. Program. 5, 1973). Its cost is linear in the row.
 */
final class LongStep {
  private static final double LEAST_PIVOT = 1e-11;
  // It steps back from a pivot below this share of one that it has passed, or of 1.
  private static final double SMALL = 1e-2;

  private final Simplex lp;
  private final int[] candidates;
  private final double[] ratios;
  private int size;
  private int passed;

  LongStep(Simplex lp, int capacity) {
    this.lp = lp;
    candidates = new int[capacity];
    ratios = new double[capacity];
  }

  /** The entering variable for the pivot row times the sign; −1 if none can mend the miss. */
  int choose(double sign, double miss) {
    collect(sign);
    passed = 0;
    if (size == 0) {
      return -1;
    }
    double left = miss - lp.tolerance / 2;
    int first = 0;
    for (int t = 1; t < size; t++) {
      first = ratios[t] < ratios[first] ? t : first;
    }
    if (capacity(first) < left) {
      pass(left);
    }
    if (passed == size) {
      return -1;
    }
    int best = largestOfNext();
    return candidates[passed > 0 ? stepBack(best) : best];
  }

  /** How many of the first candidates flip. */
  int passed() {
    return passed;
  }

  int candidate(int t) {
    return candidates[t];
  }

  private void collect(double sign) {
    size = 0;
    SparseVector row = lp.pivotRow;
    for (int t = 0; t < row.size; t++) {
      int j = row.index[t];
      byte state = lp.state[j];
      double entry = sign * row.value[j];
      if (state != Simplex.BASIC
          && (entry > 0 ? state != Simplex.AT_UPPER : state != Simplex.AT_LOWER)
          && Math.abs(entry) > LEAST_PIVOT
          && lp.lower[j] < lp.upper[j]) {
        candidates[size] = j;
        ratios[size++] = lp.reduced[j] / entry;
      }
    }
    lp.work += 10.0 * size;
  }

  private double pivot(int t) {
    return Math.abs(lp.pivotRow.value[candidates[t]]);
  }

  /** How much of the miss its flip would mend. */
  private double capacity(int t) {
    int j = candidates[t];
    double range = lp.upper[j] - lp.lower[j];
    return range <= 2 * Simplex.FAR ? range * pivot(t) : Double.POSITIVE_INFINITY;
  }

  /** Moves the least ratios to the front while they leave a miss, as Hoare's selection would. */
  private void pass(double miss) {
    double left = miss;
    for (int end = size; passed < end; ) {
      double split = ratios[(passed + end) >>> 1];
      int less = gather(passed, end, Math.nextDown(split));
      double mended = 0;
      for (int t = passed; t < less; t++) {
        mended += capacity(t);
      }
      if (mended >= left) {
        end = less;
        continue;
      }
      left -= mended;
      int tied = Math.max(less + 1, gather(less, end, split));
      for (passed = less; passed < tied; passed++) {
        left -= capacity(passed);
        if (!(left > 0)) {
          return;
        }
      }
    }
  }

  /** Moves the ratios up to a limit to the front of a stretch, and returns where they end. */
  private int gather(int from, int to, double limit) {
    int end = from;
    for (int t = from; t < to; t++) {
      if (ratios[t] <= limit) {
        int j = candidates[t];
        double ratio = ratios[t];
        candidates[t] = candidates[end];
        ratios[t] = ratios[end];
        candidates[end] = j;
        ratios[end++] = ratio;
      }
    }
    return end;
  }

  private int largestOfNext() {
    double reach = Double.POSITIVE_INFINITY;
    int best = passed;
    for (int t = passed; t < size; t++) {
      double loose = ratios[t] + Simplex.DUAL_TOLERANCE / 2 / pivot(t);
      best = loose < reach ? t : best;
      reach = loose < reach ? loose : reach;
    }
    for (int t = passed; t < size; t++) {
      best = ratios[t] <= reach && pivot(t) > pivot(best) ? t : best;
    }
    return best;
  }

  private int stepBack(int best) {
    double largest = 0;
    for (int t = 0; t < passed; t++) {
      largest = Math.max(largest, pivot(t));
    }
    double least = SMALL * Math.min(1, largest);
    if (pivot(best) >= least) {
      return best;
    }
    int last = -1;
    for (int t = 0; t < passed; t++) {
      last = pivot(t) >= least && (last < 0 || ratios[t] > ratios[last]) ? t : last;
    }
    int chosen = candidates[last];
    passed = gather(0, passed, Math.nextDown(ratios[last]));
    int at = passed;
    while (candidates[at] != chosen) {
      at++;
    }
    return at;
  }
}
