package org.cpra.global.internal.cuts;

import java.util.ArrayList;
import java.util.List;
import org.cpra.core.internal.program.Box;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.simplex.SparseVector;

/**
 * A sum of rows, written as Σ aₖtₖ = b in terms t ≥ 0: the variables' distances from an end, and
 * the rows' slacks. A continuous variable that is nearer to a variable bound gives way to that
 * row's slack (Marchand and Wolsey, Oper. Res. 49, 2001).
 */
final class Knapsack {
  // A coefficient below this share of its terms has cancelled.
  private static final double CANCELLED = 1e-11;

  final LinearRows rows;

  /** The terms that may be rounded, and the others. */
  final List<Item> whole = new ArrayList<>();

  final List<Item> continuous = new ArrayList<>();

  /** The equations in the sum, which have no slack. */
  final List<Item> equations = new ArrayList<>();

  double side;

  private final SparseVector multiples;
  private final SparseVector sum;
  private final SparseVector sizes;

  /** sign·(x − end), or a row's slack. A whole variable without an end has one of zero. */
  static final class Item {
    final int index;
    final boolean isRow;
    final double range;
    double coefficient;
    double value;
    double end;
    int sign = 1;
    boolean isFree;

    private Item(int index, boolean isRow, double coefficient, double value, double range) {
      this.index = index;
      this.isRow = isRow;
      this.coefficient = coefficient;
      this.value = value;
      this.range = range;
    }
  }

  Knapsack(LinearRows rows) {
    this.rows = rows;
    multiples = new SparseVector(rows.slack.length);
    sum = new SparseVector(rows.x.length);
    sizes = new SparseVector(rows.x.length);
  }

  /** False if it has a continuous variable without an end, or nothing to round. */
  boolean load(SparseVector given, double factor) {
    List.of(whole, continuous, equations).forEach(List::clear);
    List.of(multiples, sum, sizes).forEach(SparseVector::clear);
    side = 0;
    for (int t = 0; t < given.size(); t++) {
      add(given.place(t), factor * given.get(given.place(t)));
    }
    for (int t = sum.size() - 1; t >= 0; t--) {
      int i = sum.place(t);
      int r = rows.variableBound[i];
      if (r >= 0 && isLeft(i)) {
        add(r, -sum.get(i) / rows.coefficient(r, i));
      }
    }
    for (int t = 0; t < sum.size(); t++) {
      if (isLeft(sum.place(t)) && !addVariable(sum.place(t))) {
        return false;
      }
    }
    for (int t = 0; t < multiples.size(); t++) {
      int r = multiples.place(t);
      Item slack = new Item(r, true, multiples.get(r), rows.slack[r], Double.POSITIVE_INFINITY);
      (rows.isEquation(r) ? equations : rows.hasWholeSlack.get(r) ? whole : continuous).add(slack);
    }
    return !whole.isEmpty();
  }

  /** The entries that the last load has looked at. */
  int size() {
    return sum.size() + multiples.size();
  }

  private boolean isLeft(int i) {
    return Math.abs(sum.get(i)) > CANCELLED * sizes.get(i);
  }

  private void add(int r, double multiple) {
    if (multiple != 0) {
      Row row = rows.row(r);
      multiples.add(r, multiple);
      side += multiple * rows.side(r);
      for (int t = 0; t < row.size(); t++) {
        sum.add(row.first(t), multiple * row.value(t));
        sizes.add(row.first(t), Math.abs(multiple * row.value(t)));
      }
    }
  }

  private boolean addVariable(int i) {
    Box box = rows.box;
    boolean isWhole = rows.program.isWhole(i);
    double x = rows.x[i];
    int sign = x - box.lower(i) <= box.upper(i) - x ? 1 : -1;
    double end = sign > 0 ? box.lower(i) : box.upper(i);
    if (Double.isInfinite(end) && !isWhole) {
      return false;
    }
    boolean isFree = Double.isInfinite(end);
    end = isFree ? 0 : end;
    side -= sum.get(i) * end;
    if (!box.isFixed(i)) {
      Item term = new Item(i, false, sign * sum.get(i), sign * (x - end), box.width(i));
      term.end = end;
      term.sign = sign;
      term.isFree = isFree;

      (isWhole ? whole : continuous).add(term);
    }
    return true;
  }

  /** Measures a variable with a finite range from its other end. */
  void complement(Item term) {
    side -= term.coefficient * term.range;
    term.end += term.sign * term.range;
    term.sign = -term.sign;
    term.coefficient = -term.coefficient;
    term.value = term.range - term.value;
  }
}
