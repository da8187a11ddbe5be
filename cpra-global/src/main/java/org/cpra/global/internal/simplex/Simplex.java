package org.cpra.global.internal.simplex;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.cpra.linalg.sparse.Vectors;

/**
 * The linear program of minimizing c·z, where each column and each row lies between two ends that
 * may be open, and its present basis. Ends and costs can be changed and rows added between solves,
 * which go on from the same factors. Data should be of unit size.
 *
 * <p>A variable is a column; or, after the last of them, a row's slack s, with a·z + s = 0.
 */
public final class Simplex {
  /** How a solve ended. */
  public enum End {
    OPTIMAL,
    CUT_OFF,
    INFEASIBLE,
    UNBOUNDED,
    LIMIT
  }

  public static final byte BASIC = 0;
  static final byte AT_LOWER = 1;
  static final byte AT_UPPER = 2;
  static final byte BETWEEN = 3;

  /** No variable is sent to an end beyond this, unless a step is stopped by it. */
  public static final double FAR = 1e6;

  /** A reduced cost of the wrong sign up to this counts as none. */
  public static final double DUAL_TOLERANCE = 1e-9;

  // So does a miss up to the first, plus that share of the point.
  private static final double PRIMAL_TOLERANCE = 1e-9;
  private static final double ROUNDING = 1e-15;
  // Two computations of a pivot may differ by this share.
  private static final double AGREEMENT = 1e-7;
  // The two methods clean up after each other at most so often.
  private static final int TURNS = 8;
  // After so many pivots, a solve ends by computing its values afresh.
  private static final int DRIFT = 40;

  public final int columns;

  final SparseRows matrix;
  final Basis basis;
  final BooleanSupplier stop;
  int count;
  boolean isWarm;
  double tolerance;
  double work;

  // By variable. The methods may shift the costs and the ends that they work with.
  double[] lower;
  double[] upper;
  double[] cost;
  double[] trueCost;
  double[] value;
  double[] reduced;
  double[] weight;
  byte[] state;

  // A row of B⁻¹ and of the tableau, a column of the tableau, and one to work in.
  SparseVector inverseRow = new SparseVector(0);
  SparseVector pivotRow = inverseRow;
  SparseVector pivotColumn = inverseRow;
  SparseVector right = inverseRow;

  /** The sign that makes that row or column the ray, once a solve has ended with one. */
  double raySign;

  private final SparseLists byColumn = new SparseLists();
  private DualSimplex dual = new DualSimplex(this, 0);
  private boolean isFactored;
  private boolean isPriced;
  private double leniency = 1;
  private long pivots;
  private long pivotLimit;
  private long freshAt;

  /** Each column starts on the side that its cost wants. */
  public Simplex(SparseRows matrix, double[] lower, double[] upper, BooleanSupplier stop) {
    this.stop = stop;
    this.matrix = matrix;
    columns = lower.length;
    count = columns;
    byColumn.clear(columns);
    basis = new Basis(columns, byColumn);
    this.lower = lower;
    this.upper = upper;
    cost = new double[0];
    trueCost = cost;
    value = cost;
    reduced = cost;
    weight = cost;
    state = new byte[0];
    grow(columns + matrix.rows() + matrix.rows() / 2 + Long.SIZE);
    Arrays.fill(state, 0, columns, BETWEEN);
    Arrays.fill(weight, 1);
  }

  private void grow(int capacity) {
    lower = Arrays.copyOf(lower, capacity);
    upper = Arrays.copyOf(upper, capacity);
    cost = Arrays.copyOf(cost, capacity);
    trueCost = Arrays.copyOf(trueCost, capacity);
    value = Arrays.copyOf(value, capacity);
    reduced = Arrays.copyOf(reduced, capacity);
    weight = Arrays.copyOf(weight, capacity);
    state = Arrays.copyOf(state, capacity);
    inverseRow = new SparseVector(capacity - columns);
    pivotRow = new SparseVector(capacity);
    pivotColumn = new SparseVector(capacity);
    right = new SparseVector(capacity);
    dual = new DualSimplex(this, capacity);
  }

  /** Takes in the matrix's next row, with a basic slack. */
  public void addRow(double low, double high) {
    if (count == lower.length) {
      grow(count + count / 2);
    }
    int r = count - columns;
    lower[count] = -high;
    upper[count] = -low;
    weight[count++] = 1;
    isFactored = isFactored && !basis.isWorn();
    right.clear();
    for (int at = matrix.start(r); at < matrix.start(r + 1); at++) {
      byColumn.add(matrix.column(at), r, matrix.value(at));
      right.add(matrix.column(at), matrix.value(at));
    }
    if (isFactored) {
      basis.append(r, right);
    }
  }

  public void setEnds(int column, double low, double high) {
    lower[column] = low;
    upper[column] = high;
  }

  public void setCost(double[] newCost) {
    System.arraycopy(newCost, 0, trueCost, 0, columns);
  }

  public byte state(int j) {
    return state[j];
  }

  /** Suggests a variable's part in the next basis. */
  public void suggest(int j, byte suggested) {
    if ((state[j] == BASIC) != (suggested == BASIC)) {
      isFactored = false;
    }
    state[j] = suggested;
    isWarm = true;
  }

  /** A basis, with its steepest-edge weights. */
  public record Vertex(byte[] states, double[] weights) {}

  public Vertex vertex() {
    return new Vertex(Arrays.copyOf(state, count), Arrays.copyOf(weight, count));
  }

  /** The slacks of later rows become basic. */
  public void returnTo(Vertex vertex) {
    for (int j = 0; j < count; j++) {
      suggest(j, j < vertex.states.length ? vertex.states[j] : BASIC);
    }
    System.arraycopy(vertex.weights, 0, weight, 0, vertex.weights.length);
  }

  /** Multiplies the miss that counts as none. */
  public void setLeniency(double factor) {
    leniency = factor;
  }

  /**
   * Ends early after that many pivots, or once the objective, which the dual method only raises,
   * passes the cutoff.
   */
  public End solve(double cutoff, int mostPivots) {
    pivotLimit = pivots + mostPivots;
    End end = End.LIMIT;
    for (int turn = 0; turn < TURNS; turn++) {
      if (isFactored && !basis.isWorn()) {
        findValues();
      } else {
        refactor();
      }
      restoreCosts();
      end = dual.solve(cutoff);
      if (end != End.OPTIMAL) {
        return end;
      }
      restoreCosts();
      PrimalSimplex primal = hasGain() ? new PrimalSimplex(this) : null;
      end = primal == null ? end : primal.solve();

      boolean isClean = primal == null || !primal.hasShifted();
      if (end == End.LIMIT || (isClean && pivots < freshAt + DRIFT)) {
        return end;
      }
      isPriced = false;
    }
    return end;
  }

  boolean mustStop() {
    return pivots >= pivotLimit || (pivots % Byte.SIZE == 0 && stop.getAsBoolean());
  }

  private boolean hasGain() {
    for (int j = 0; j < count; j++) {
      if (gain(j) > DUAL_TOLERANCE) {
        return true;
      }
    }
    return false;
  }

  /** By how much a unit move of a variable would lower the objective. */
  double gain(int j) {
    return switch (lower[j] == upper[j] ? BASIC : state[j]) {
      case AT_LOWER -> -reduced[j];
      case AT_UPPER -> reduced[j];
      case BETWEEN -> Math.abs(reduced[j]);
      default -> 0;
    };
  }

  double miss(int j) {
    return value[j] < lower[j] ? lower[j] - value[j] : value[j] - upper[j];
  }

  private void restoreCosts() {
    if (!isPriced || !Arrays.equals(cost, trueCost)) {
      System.arraycopy(trueCost, 0, cost, 0, count);
      findReducedCosts();
    }
  }

  /** Factors afresh. A variable that depends on the others leaves the basis. */
  void refactor() {
    basis.factor(count - columns, j -> state[j] == BASIC, stop);
    for (int j = 0; j < count; j++) {
      state[j] = basis.has(j) ? BASIC : state[j] == BASIC ? BETWEEN : state[j];
    }
    isFactored = true;
    isPriced = false;
    findValues();
  }

  /** Puts each variable that is not basic on its end, and corrects the others by the residual. */
  void findValues() {
    double largest = 0;
    for (int j = 0; j < count; j++) {
      if (state[j] != BASIC) {
        rest(j);
      }
      value[j] = state[j] != BASIC || Math.abs(value[j]) < FAR ? value[j] : 0;
    }
    right.clear();
    for (int r = 0; r < count - columns; r++) {
      right.add(r, -matrix.dot(r, value) - value[columns + r]);
    }
    basis.solve(right, pivotColumn, false);
    for (int j = 0; j < count; j++) {
      value[j] += pivotColumn.value[j];
      largest = Math.abs(value[j]) > largest ? Math.abs(value[j]) : largest;
    }
    tolerance = leniency * PRIMAL_TOLERANCE + ROUNDING * largest;
    freshAt = pivots;
    work += 2.0 * matrix.entries() + 10.0 * count;
  }

  private void rest(int j) {
    if (state[j] == BETWEEN || Double.isInfinite(state[j] == AT_LOWER ? lower[j] : upper[j])) {
      boolean isLowerNearer = Math.abs(lower[j]) <= Math.abs(upper[j]);
      boolean isAround = lower[j] < -FAR && upper[j] > FAR;
      state[j] = isAround ? BETWEEN : isLowerNearer ? AT_LOWER : AT_UPPER;
    }
    value[j] = state[j] == AT_LOWER ? lower[j] : state[j] == AT_UPPER ? upper[j] : 0;
  }

  void findReducedCosts() {
    right.clear();
    for (int j = 0; j < count; j++) {
      if (state[j] == BASIC && cost[j] != 0) {
        right.add(j, cost[j]);
      }
    }
    findRow();
    for (int j = 0; j < count; j++) {
      reduced[j] = state[j] == BASIC ? 0 : cost[j] - pivotRow.value[j];
    }
    isPriced = true;
    work += 5.0 * count;
  }

  /** Finds a basic variable's row of B⁻¹ and of the tableau. */
  void findRow(int j) {
    right.clear().add(j, 1);
    findRow();
  }

  private void findRow() {
    basis.solveTransposed(right, inverseRow);
    pivotRow.clear();
    int entries = 0;
    for (int t = 0; t < inverseRow.size; t++) {
      int r = inverseRow.index[t];
      double factor = inverseRow.value[r];
      pivotRow.add(columns + r, factor);
      for (int at = matrix.start(r), end = matrix.start(r + 1); at < end; at++) {
        pivotRow.add(matrix.column(at), factor * matrix.value(at));
      }
      entries += matrix.start(r + 1) - matrix.start(r);
    }
    work += 3.0 * entries + 10.0 * pivotRow.size;
  }

  /** Finds an entering variable's column of the tableau. */
  void findColumn(int j) {
    addColumn(right.clear(), j, 1);
    basis.solve(right, pivotColumn, true);
    work += 10.0 * pivotColumn.size;
  }

  void addColumn(SparseVector sum, int j, double factor) {
    if (j >= columns) {
      sum.add(j - columns, factor);
      return;
    }
    for (int at = byColumn.start[j]; at < byColumn.end(j); at++) {
      sum.add(byColumn.index[at], factor * byColumn.value[at]);
    }
  }

  /** Whether that row and that column agree on their pivot, as far as can be expected. */
  boolean isSound(int leaving, int entering) {
    double pivot = pivotColumn.value[leaving];
    return Math.abs(pivot - pivotRow.value[entering])
        < (basis.isUpdated() ? AGREEMENT : 1) * Math.abs(pivot);
  }

  /** Pivots on that row and column. False if the factors are then no longer good. */
  boolean exchange(int leaving, int entering, boolean toLower) {
    double step = reduced[entering] / pivotRow.value[entering];
    for (int t = 0; step != 0 && t < pivotRow.size; t++) {
      int j = pivotRow.index[t];
      reduced[j] = state[j] == BASIC ? 0 : reduced[j] - step * pivotRow.value[j];
    }
    reduced[leaving] = -step;
    reduced[entering] = 0;
    state[leaving] = toLower ? AT_LOWER : AT_UPPER;
    state[entering] = BASIC;
    value[leaving] = toLower ? lower[leaving] : upper[leaving];
    pivots++;
    double pivot = pivotColumn.value[leaving];
    isFactored = Math.abs(basis.replace(leaving, entering) - pivot) < AGREEMENT * Math.abs(pivot);
    return isFactored && !basis.isWorn();
  }

  /** Counts a step that has no pivot toward the limit. */
  void countStep() {
    pivots++;
  }

  public double[] point() {
    return Arrays.copyOf(value, columns);
  }

  public double value(int column) {
    return value[column];
  }

  public double objective() {
    return Vectors.dot(trueCost, 0, value, 0, columns);
  }

  /** The rows' multipliers, which are positive at a lower end. */
  public double[] duals() {
    double[] duals = new double[count - columns];
    Arrays.setAll(duals, r -> cost[columns + r] - reduced[columns + r]);
    return duals;
  }

  /** Right after an infeasible end, the multipliers that show it. */
  public double[] dualRay() {
    return Vectors.scale(Arrays.copyOf(inverseRow.value, count - columns), raySign);
  }

  /** Right after an unbounded end, the columns' direction. */
  public double[] primalRay() {
    return Vectors.scale(Arrays.copyOf(pivotColumn.value, columns), raySign);
  }

  /** The multiples of the rows that add up to a basic column's row of the tableau. */
  public SparseVector combination(int column) {
    right.clear().add(column, 1);
    if (isFactored) {
      basis.solveTransposed(right, inverseRow);
    }
    return isFactored ? inverseRow : inverseRow.clear();
  }

  public long pivots() {
    return pivots;
  }

  /** The arithmetic so far. */
  public double work() {
    return work + basis.work;
  }
}
