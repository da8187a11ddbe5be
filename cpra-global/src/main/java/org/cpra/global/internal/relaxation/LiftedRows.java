package org.cpra.global.internal.relaxation;

import java.util.ArrayList;
import java.util.List;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.spi.Row;
import org.cpra.global.Cut;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.simplex.SparseRows;
import org.jspecify.annotations.Nullable;

/**
 * A node's constraints on the lifted variables z, each scaled to unit size: a·z + constant ≥ 0, or
 * = 0. The program's rows come first, negated; a penalty's row only stands there, for its σ.
 */
public final class LiftedRows {
  // A row is scaled by at least this share of the terms in its constant, so that a tolerance covers
  // their rounding.
  private static final double LEAST_SCALE = 1e-3;

  /** It may give way to another with the same coordinates. */
  public Frame frame;

  public final Monomials monomials;
  public final SparseRows matrix = new SparseRows();

  private final int[] places;
  private final LinearForm scratch;
  private final List<Scaled> entries = new ArrayList<>();

  /** The scale is what the row was divided by; the size is that of the terms in its constant. */
  public record Scaled(double constant, double scale, double size, Role role, @Nullable Cut cut) {}

  public LiftedRows(Frame frame, Monomials monomials, int columns) {
    this.frame = frame;
    this.monomials = monomials;
    scratch = new LinearForm(frame, monomials, columns);
    places = new int[frame.program.measures.size()];
    for (Row row : frame.program.rows) {
      places[row.measure()] = size();
      begin().add(row, -1);
      finish(row.role(), null);
    }
  }

  public int size() {
    return entries.size();
  }

  /** The place of the row that a term of V has as its argument k. */
  public int place(Penalty term, int k) {
    return places[term.first() + k];
  }

  public Scaled get(int r) {
    return entries.get(r);
  }

  /** The row's value at z. */
  public double at(int r, double[] z) {
    return matrix.dot(r, z) + entries.get(r).constant;
  }

  /** Starts a further inequality. */
  public LinearForm begin() {
    return scratch.clear();
  }

  /** Adds what was begun. */
  public void finish() {
    finish(Role.INEQUALITY, null);
  }

  /** Adds a cut, if it applies here and says anything. */
  public boolean add(Cut cut) {
    if (!frame.admits(cut)) {
      return false;
    }
    frame.expand(cut, begin());
    boolean useful = Double.isFinite(scratch.constant) && scratch.largest() > 0;
    if (useful) {
      finish(frame.isEquality(cut) ? Role.EQUALITY : Role.INEQUALITY, cut);
    }
    return useful;
  }

  /** By how much z misses a cut, on the cut's own scale. */
  public double violation(Cut cut, double[] z) {
    if (!frame.admits(cut)) {
      return 0;
    }
    frame.expand(cut, begin());
    double value = scratch.at(z) / scratch.largest();
    return !Double.isFinite(value) ? 0 : frame.isEquality(cut) ? Math.abs(value) : -value;
  }

  private void finish(Role role, @Nullable Cut cut) {
    double size = Math.max(scratch.largest(), LEAST_SCALE * scratch.size);
    double scale = size > Double.MIN_NORMAL ? size : 1;
    scratch.writeTo(matrix, 1 / scale);
    entries.add(new Scaled(scratch.constant / scale, scale, scratch.size, role, cut));
  }

  /** The multipliers of the program's rows and of the cuts, from those of the scaled rows. */
  public Multipliers multipliers(double[] duals, double factor, boolean withObjective) {
    Multipliers multipliers = new Multipliers(frame.program, withObjective);
    List<Row> own = frame.program.rows;
    for (int r = 0; r < size(); r++) {
      Scaled entry = entries.get(r);
      if (r < own.size()) {
        multipliers.sigma[own.get(r).measure()] = duals[r] * factor / entry.scale;
      } else if (entry.cut != null && duals[r] != 0) {
        multipliers.addCut(entry.cut, duals[r] * factor / entry.scale);
      }
    }
    return multipliers;
  }
}
