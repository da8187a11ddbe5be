package org.cpra.global.internal.relaxation;

import static org.cpra.core.spi.Row.NONE;

import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.Affine;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.simplex.SparseRows;
import org.cpra.linalg.sparse.IntList;

/**
 * A linear function of the lifted variables, while it is being added up. These are the monomials in
 * a frame's y, and then any further columns. The arithmetic is plain: only the checker must be
 * exact.
 */
public final class LinearForm implements Affine.Sink {
  public final double[] values;
  public double constant;

  /** The size of the terms that the constant came from, which tells its rounding. */
  double size;

  private final Frame frame;
  private final Monomials monomials;
  private final IntList touched = new IntList();
  private final boolean[] isTouched;

  public LinearForm(Frame frame, Monomials monomials, int columns) {
    this.frame = frame;
    this.monomials = monomials;
    values = new double[columns];
    isTouched = new boolean[columns];
  }

  public void add(int column, double value) {
    if (value != 0) {
      if (!isTouched[column]) {
        isTouched[column] = true;
        touched.add(column);
      }
      values[column] += value;
    }
  }

  /** A product without a column takes its most favourable value, as it does in the checker. */
  @Override
  public void add(int i, int j, double a, double b) {
    double value = a * b;
    int monomial = monomials.find(i, j);
    if (monomial != NONE) {
      add(monomial, value);
    } else if (value != 0) {
      constant += i == NONE ? value : -Math.abs(value) * frame.least(i, j, -value);
    }
  }

  public void add(Row row, double factor) {
    constant += factor * (row.constant() - row.limit());
    size += Math.abs(factor) * (Math.abs(row.constant()) + Math.abs(row.limit()));
    for (int t = 0; t < row.size(); t++) {
      substitute(row.first(t), row.second(t), factor * row.value(t), frame.centre, frame.radius);
    }
  }

  /** Adds value·xᵢxⱼ, or value·xᵢ where j is none, for x = shift + ratio·y. */
  public void substitute(int i, int j, double value, double[] shift, double[] ratio) {
    double slope = j == NONE ? value : value * shift[j];
    constant += slope * shift[i];
    size += Math.abs(slope * shift[i]);
    add(i, slope * ratio[i]);
    if (j != NONE) {
      add(j, value * shift[i] * ratio[j]);
      add(monomials.find(i, j), value * ratio[i] * ratio[j]);
    }
  }

  public double largest() {
    double largest = 0;
    for (int t = 0; t < touched.size(); t++) {
      largest = Math.max(largest, Math.abs(values[touched.get(t)]));
    }
    return largest;
  }

  public double at(double[] z) {
    double sum = constant;
    for (int t = 0; t < touched.size(); t++) {
      sum += values[touched.get(t)] * z[touched.get(t)];
    }
    return sum;
  }

  /** Appends its multiple as a row. */
  public void writeTo(SparseRows rows, double factor) {
    for (int t = 0; t < touched.size(); t++) {
      if (values[touched.get(t)] != 0) {
        rows.add(touched.get(t), factor * values[touched.get(t)]);
      }
    }
    rows.endRow();
  }

  public LinearForm clear() {
    for (int t = 0; t < touched.size(); t++) {
      values[touched.get(t)] = 0;
      isTouched[touched.get(t)] = false;
    }
    touched.truncate(0);
    constant = 0;
    size = 0;
    return this;
  }
}
