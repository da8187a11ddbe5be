package org.cpra.global.internal.cuts;

import static org.cpra.core.spi.Row.NONE;

import java.util.List;
import java.util.Optional;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.SplitLemma;
import org.cpra.global.internal.bound.SplitLemma.Case;

/**
 * Lowers each coefficient of a whole variable that is larger than its row can ever be missed by, as
 * a big M often is (Savelsbergh, ORSA J. Comput. 6, 1994). The new row implies the old one.
 */
public final class Tightening {
  // A coefficient must fall by this share; and rounding may cost the new row no more than that.
  private static final double GAIN = 1e-3;
  private static final double LOSS = 1e-9;

  private Tightening() {}

  /** Either all those variables are at the ends that press on the row, or it cannot be missed. */
  public static Optional<SplitLemma> of(Row row, Frame frame, SplitLemma.Deriver deriver) {
    if (row.role() != Role.INEQUALITY || !row.isLinear()) {
      return Optional.empty();
    }
    double[] ends = new double[row.size()];
    Enclosures sum = new Enclosures(1);
    sum.add(0, row.constant());
    sum.add(0, -row.limit());
    for (int t = 0; t < ends.length; t++) {
      ends[t] = row.value(t) > 0 ? frame.box.upper(row.first(t)) : frame.box.lower(row.first(t));
      sum.add(0, row.value(t), ends[t]);
    }
    double excess = sum.upper(0);
    Row.Builder lowered = new Row.Builder();
    Row.Builder form = new Row.Builder();
    double top = 0;
    double most = 0;
    double limit = -excess;
    for (int t = 0; t < ends.length; t++) {
      int i = row.first(t);
      double sign = Math.signum(row.value(t));
      boolean isLarge =
          frame.program.isWhole(i)
              && !frame.box.isFixed(i)
              && (1 - GAIN) * Math.abs(row.value(t)) > excess;
      double coefficient = isLarge ? sign * excess : row.value(t);
      lowered.add(i, NONE, coefficient);
      limit += coefficient * ends[t];
      if (isLarge) {
        form.add(i, NONE, sign);
        top += sign * ends[t];
        most = Math.max(most, Math.abs(row.value(t)) - excess);
      }
    }
    if (!(excess > 0 && most > 0)) {
      return Optional.empty();
    }
    double allowed = limit + LOSS * excess;
    Row wanted = lowered.build(NONE, Role.INEQUALITY, 0, 0);
    List<Case> cases =
        List.of(
            new Case(1, excess, List.of(), new double[0]),
            new Case(1, most, List.of(row), new double[] {1}));
    return deriver
        .derive(wanted, form.build(NONE, Role.INEQUALITY, 0, 0), top - 1, cases)
        .filter(lemma -> lemma.row().limit() <= allowed && lemma.row().size() == wanted.size());
  }
}
