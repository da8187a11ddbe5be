package org.cpra.global.internal.lp;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.cpra.global.internal.relaxation.SparseRows;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/**
 * Minimizes c·z where every column and every row lies between two finite ends. The dual method,
 * with Devex weights and a bound-flipping ratio test (Koberstein, <i>The dual simplex method</i>,
 * 2005), starts from any basis, so rows can be added or changed at will. The primal method serves a
 * new cost. Data should be of unit size. Its answers need not be right, as all go through the
 * checker.
 *
 * <p>A constraint's number is its column's, or the number of columns plus its row's.
 */
final class Simplex {
  enum End {
    OPTIMAL,
    CUT_OFF,
    INFEASIBLE,
    LIMIT
  }

  static final byte INACTIVE = 0;
  static final byte AT_LOWER = 1;
  static final byte AT_UPPER = 2;

  // Misses and wrong-signed multipliers up to these count as none; the first grows with a huge
  // point.
  private static final double FEASIBLE = 1e-9;
  private static final double ROUNDING = 1e-14;
  private static final double DUAL_FEASIBLE = 1e-10;
  private static final double WRONG_SIDE = 1e-8;
  private static final double LEAST_PIVOT = 1e-8;
  // Steps between two factorizations, and in one solve for each constraint.
  private static final int UPDATES = 50;
  private static final int STEPS = 10;
  // After this many steps without a gain, costs are shifted by about this much.
  private static final int STALL = 30;
  private static final double PERTURBATION = 1e-8;

  final int columns;
  double work;

  private final SparseRows matrix;
  private final Basis basis;
  private final BooleanSupplier stop;
  private final double[] cost;
  private final double[] trueCost;
  private final double[] dual;
  private final double[] w;
  private final double[] direction;
  private final int[] candidates;
  private double[] lower;
  private double[] upper;
  private double[] activity;
  private double[] weight;
  private double[] change;
  private byte[] state;
  private int count;
  private int culprit;
  private boolean fresh;

  Simplex(SparseRows matrix, double[] lower, double[] upper, BooleanSupplier stop) {
    this.stop = stop;
    this.matrix = matrix;
    this.lower = lower;
    this.upper = upper;
    columns = lower.length;
    count = columns;
    basis = new Basis(columns, matrix);
    cost = new double[columns];
    trueCost = new double[columns];
    dual = new double[columns];
    w = new double[columns];
    direction = new double[columns];
    candidates = new int[columns];
    activity = new double[columns];
    weight = Vectors.filled(columns, 1);
    change = new double[columns];
    state = new byte[columns];
  }

  /** Takes in the matrix's next row. An infinite end becomes one that the columns' bounds imply. */
  void addRow(double low, double high) {
    if (count == lower.length) {
      int size = Math.max(2 * count, columns + matrix.rows());
      lower = Arrays.copyOf(lower, size);
      upper = Arrays.copyOf(upper, size);
      activity = Arrays.copyOf(activity, size);
      weight = Arrays.copyOf(weight, size);
      change = new double[size];
      state = Arrays.copyOf(state, size);
    }
    int row = count - columns;
    double reach = 1;
    for (int at = matrix.start(row); at < matrix.start(row + 1); at++) {
      reach +=
          Math.abs(matrix.value(at))
              * Math.max(-lower[matrix.column(at)], upper[matrix.column(at)]);
    }
    lower[count] = Double.isFinite(low) ? low : Math.min(-reach, high - 1);
    upper[count] = Double.isFinite(high) ? high : Math.max(reach, lower[count] + 1);
    activity[count] = matrix.dot(row, activity);
    weight[count++] = 1;
  }

  byte state(int constraint) {
    return state[constraint];
  }

  /** Suggests a constraint's part in the first basis. */
  void suggest(int constraint, byte suggested) {
    state[constraint] = suggested;
  }

  void setCost(double[] newCost) {
    System.arraycopy(newCost, 0, cost, 0, columns);
    System.arraycopy(newCost, 0, trueCost, 0, columns);
    System.arraycopy(newCost, 0, dual, 0, columns);
    if (fresh) {
      basis.express(dual);
    }
  }

  double[] point() {
    return Arrays.copyOf(activity, columns);
  }

  double objective() {
    return Vectors.dot(cost, 0, activity, 0, columns);
  }

  /** The rows' multipliers; after an infeasible end, the ray that shows it. */
  double[] rowDuals(End end) {
    double[] duals = new double[count - columns];
    double side = end != End.INFEASIBLE ? 0 : activity[culprit] < lower[culprit] ? 1 : -1;
    double[] values = side == 0 ? cost.clone() : w;
    if (side == 0) {
      basis.express(values);
    }
    for (int p = 0; p < columns; p++) {
      if (basis.constraint[p] >= columns) {
        duals[basis.constraint[p] - columns] = side == 0 ? values[p] : -side * values[p];
      }
    }
    if (side != 0 && culprit >= columns) {
      duals[culprit - columns] = side;
    }
    return duals;
  }

  /**
   * Factors afresh, and finds the vertex and its multipliers. With {@code flip}, each active
   * constraint takes the end that its multiplier wants.
   */
  private void refresh(boolean flip) {
    IntList active = new IntList();
    for (int c = 0; c < count; c++) {
      if (state[c] != INACTIVE) {
        active.add(c);
      }
    }
    basis.factor(active.toArray());
    byte[] before = state;
    state = new byte[before.length];
    System.arraycopy(cost, 0, dual, 0, columns);
    basis.express(dual);
    for (int p = 0; p < columns; p++) {
      int c = basis.constraint[p];
      boolean keep = before[c] != INACTIVE && (!flip || Math.abs(dual[p]) <= WRONG_SIDE);
      state[c] =
          keep
              ? before[c]
              : dual[p] > 0 || (dual[p] == 0 && -lower[c] <= upper[c]) ? AT_LOWER : AT_UPPER;
      direction[p] = state[c] == AT_LOWER ? lower[c] : upper[c];
    }
    Arrays.fill(activity, 0);
    follow(1);
    fresh = true;
    work += 10.0 * (basis.entries() + columns);
  }

  /**
   * Finds the move that changes the active constraints by {@code direction}, and takes that share
   * of it.
   */
  private void follow(double share) {
    basis.locate(direction);
    System.arraycopy(direction, 0, change, 0, columns);
    for (int c = columns; c < count; c++) {
      change[c] = matrix.dot(c - columns, direction);
    }
    move(share);
    work += 2.0 * matrix.entries() + 3.0 * basis.entries() + 10.0 * count;
  }

  private void move(double share) {
    for (int c = 0; share != 0 && c < count; c++) {
      activity[c] += share * change[c];
    }
  }

  private void express(int constraint) {
    Arrays.fill(w, 0);
    if (constraint < columns) {
      w[constraint] = 1;
    } else {
      matrix.addTo(w, 1, constraint - columns);
    }
    basis.express(w);
  }

  /** The dual method. It ends early once the objective, which only rises, passes the cutoff. */
  End solve(double cutoff) {
    double last = Double.NEGATIVE_INFINITY;
    int idle = 0;
    for (int step = 0; step < STEPS * count; step++) {
      if (!fresh || basis.updates() >= UPDATES) {
        refresh(true);
        if (stop.getAsBoolean()) {
          break;
        }
      }
      double objective = objective();
      culprit = mostViolated();
      if (culprit < 0) {
        if (!Arrays.equals(cost, trueCost)) {
          setCost(trueCost);
          improve(STALL);
        }
        return End.OPTIMAL;
      }
      if (objective > cutoff) {
        return End.CUT_OFF;
      }
      idle = objective > last + DUAL_FEASIBLE ? 0 : idle + 1;
      last = objective;
      if (idle == STALL) {
        perturb(step);
      }
      if (!enter(culprit)) {
        if (basis.updates() == 0) {
          return End.INFEASIBLE;
        }
        fresh = false;
      }
    }
    return End.LIMIT;
  }

  private int mostViolated() {
    double largest = 0;
    for (int c = 0; c < columns; c++) {
      largest = Math.abs(activity[c]) > largest ? Math.abs(activity[c]) : largest;
    }
    double tolerance = FEASIBLE + ROUNDING * largest;
    int worst = -1;
    double most = 0;
    for (int c = 0; c < count; c++) {
      double miss = activity[c] < lower[c] ? lower[c] - activity[c] : activity[c] - upper[c];
      if (miss > tolerance && state[c] == INACTIVE && miss * miss > most * weight[c]) {
        most = miss * miss / weight[c];
        worst = c;
      }
    }
    return worst;
  }

  private void perturb(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int p = 0; p < columns; p++) {
      int c = basis.constraint[p];
      double shift =
          (state[c] == AT_LOWER ? 1 : -1)
              * PERTURBATION
              * (1 + random.nextDouble())
              / Math.max(1, upper[c] - lower[c]);
      dual[p] += shift;
      if (c < columns) {
        cost[c] += shift;
      } else {
        matrix.addTo(cost, shift, c - columns);
      }
    }
  }

  /** Makes a violated constraint active. False if nothing can make room for it. */
  private boolean enter(int entering) {
    boolean below = activity[entering] < lower[entering];
    double side = below ? 1 : -1;
    double target = below ? lower[entering] : upper[entering];
    express(entering);
    int blocking = 0;
    for (int p = 0; p < columns; p++) {
      int c = basis.constraint[p];
      if (Math.abs(w[p]) > ROUNDING
          && lower[c] < upper[c]
          && (side * w[p] > 0) == (state[c] == AT_LOWER)) {
        candidates[blocking++] = p;
      }
    }
    int leaving = passBreakpoints(blocking, Math.abs(target - activity[entering]));
    if (leaving < 0) {
      return false;
    }
    double step = ratio(leaving) * side;
    for (int p = 0; p < columns; p++) {
      dual[p] -= step * w[p];
    }
    dual[leaving] = step;
    Arrays.fill(direction, 0);
    direction[leaving] = 1;
    follow((target - activity[entering]) / w[leaving]);
    double scaled = weight[entering] / (w[leaving] * w[leaving]);
    for (int c = 0; c < count; c++) {
      double candidate = change[c] * change[c] * scaled;
      weight[c] = candidate > weight[c] ? candidate : weight[c];
    }
    weight[basis.constraint[leaving]] = Math.max(1, scaled);
    exchange(leaving, entering, below);
    return true;
  }

  private void exchange(int position, int entering, boolean atLower) {
    state[basis.constraint[position]] = INACTIVE;
    state[entering] = atLower ? AT_LOWER : AT_UPPER;
    basis.replace(position, entering, w);
    fresh =
        Math.abs(change[entering] - w[position]) <= LEAST_PIVOT * Math.abs(w[position]) * UPDATES;
  }

  private double ratio(int p) {
    double signed = state[basis.constraint[p]] == AT_LOWER ? dual[p] : -dual[p];
    return signed > 0 ? signed / Math.abs(w[p]) : 0;
  }

  /**
   * Flips groups of near-tied constraints to their other ends while a miss remains, and returns the
   * largest pivot of the last group.
   */
  private int passBreakpoints(int blocking, double miss) {
    int passed = 0;
    double left = miss;
    while (passed < blocking) {
      double reach = Double.POSITIVE_INFINITY;
      for (int t = passed; t < blocking; t++) {
        double loose = ratio(candidates[t]) + DUAL_FEASIBLE / Math.abs(w[candidates[t]]);
        reach = loose < reach ? loose : reach;
      }
      int end = passed;
      int best = -1;
      for (int t = passed; t < blocking; t++) {
        int p = candidates[t];
        if (ratio(p) <= reach) {
          candidates[t] = candidates[end];
          candidates[end++] = p;
          left -= Math.abs(w[p]) * (upper[basis.constraint[p]] - lower[basis.constraint[p]]);
          best = best < 0 || Math.abs(w[p]) > Math.abs(w[best]) ? p : best;
        }
      }
      work += 8.0 * (blocking - passed);
      if (best < 0) {
        break;
      }
      if (left <= FEASIBLE && Math.abs(w[best]) > LEAST_PIVOT * Math.min(1, miss)) {
        flip(passed);
        return best;
      }
      passed = end;
    }
    return -1;
  }

  private void flip(int passed) {
    Arrays.fill(direction, 0);
    for (int t = 0; t < passed; t++) {
      int c = basis.constraint[candidates[t]];
      direction[candidates[t]] = state[c] == AT_LOWER ? upper[c] - lower[c] : lower[c] - upper[c];
      state[c] = state[c] == AT_LOWER ? AT_UPPER : AT_LOWER;
    }
    if (passed > 0) {
      follow(1);
    }
  }

  /** The primal method, from a feasible vertex. */
  void improve() {
    improve(count);
  }

  private void improve(int steps) {
    for (int step = 0; step < steps; step++) {
      if (!fresh || basis.updates() >= UPDATES) {
        refresh(false);
        if (stop.getAsBoolean()) {
          return;
        }
      }
      int leaving = -1;
      double most = WRONG_SIDE;
      for (int p = 0; p < columns; p++) {
        int c = basis.constraint[p];
        double gain = lower[c] == upper[c] ? 0 : state[c] == AT_LOWER ? -dual[p] : dual[p];
        if (gain > most) {
          most = gain;
          leaving = p;
        }
      }
      if (leaving < 0) {
        return;
      }
      release(leaving);
    }
  }

  /** Moves off an active constraint until another blocks, by Harris' two passes. */
  private void release(int position) {
    int leaving = basis.constraint[position];
    Arrays.fill(direction, 0);
    direction[position] = state[leaving] == AT_LOWER ? 1 : -1;
    double side = direction[position];
    follow(0);
    double reach = upper[leaving] - lower[leaving];
    for (int c = 0; c < count; c++) {
      if (state[c] == INACTIVE && Math.abs(change[c]) > LEAST_PIVOT) {
        reach = Math.min(reach, distance(c) + FEASIBLE / 2 / Math.abs(change[c]));
      }
    }
    int entering = -1;
    for (int c = 0; c < count; c++) {
      if (state[c] == INACTIVE
          && Math.abs(change[c]) > (entering < 0 ? LEAST_PIVOT : Math.abs(change[entering]))
          && distance(c) <= reach) {
        entering = c;
      }
    }
    if (entering < 0) {
      move(reach);
      state[leaving] = side > 0 ? AT_UPPER : AT_LOWER;
      return;
    }
    move(distance(entering));
    boolean atLower = change[entering] < 0;
    express(entering);
    double step = dual[position] / w[position];
    for (int p = 0; p < columns; p++) {
      dual[p] -= step * w[p];
    }
    dual[position] = step;
    change[entering] *= side;
    exchange(position, entering, atLower);
  }

  private double distance(int c) {
    return Math.max(0, ((change[c] < 0 ? lower[c] : upper[c]) - activity[c]) / change[c]);
  }
}
