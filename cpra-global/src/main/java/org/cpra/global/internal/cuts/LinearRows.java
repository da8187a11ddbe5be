package org.cpra.global.internal.cuts;

import java.util.Arrays;
import java.util.BitSet;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.linalg.sparse.Vectors;

/** A program's linear constraints at a relaxed point. Rows go by their places in the program. */
final class LinearRows {
  // A limit this near a whole number is one, but for the rounding of its lemma.
  private static final double WHOLE = 1e-9;

  final Program program;
  final Frame frame;
  final Box box;
  final double[] x;

  /** NaN for a row that is not a linear constraint. */
  final double[] slack;

  /** The rows whose slack has whole values. */
  final BitSet hasWholeSlack = new BitSet();

  /** For a continuous variable, its distance to the nearest end or variable bound. */
  final double[] distance;

  /** The row of that variable bound, which ties it to one whole variable; or −1. */
  final int[] variableBound;

  LinearRows(Program program, RelaxedPoint point) {
    this.program = program;
    frame = point.frame;
    box = frame.box;
    x = point.x();
    slack = Vectors.filled(program.rows.size(), Double.NaN);
    distance = new double[x.length];
    variableBound = new int[x.length];
    Arrays.setAll(distance, i -> Math.min(x[i] - box.lower(i), box.upper(i) - x[i]));
    Arrays.fill(variableBound, -1);
    for (int r = 0; r < slack.length; r++) {
      Row row = row(r);
      if (row.isConstraint() && row.isLinear()) {
        slack[r] = isEquation(r) ? 0 : Math.max(0, -row.at(x));
        hasWholeSlack.set(r, isWhole(row));
        noteVariableBound(r);
      }
    }
  }

  Row row(int r) {
    return program.rows.get(r);
  }

  boolean isEquation(int r) {
    return row(r).role() == Role.EQUALITY;
  }

  /** The limit less the constant. */
  double side(int r) {
    double side = row(r).limit() - row(r).constant();
    return hasWholeSlack.get(r) ? Math.rint(side) : side;
  }

  double coefficient(int r, int i) {
    double sum = 0;
    for (int t = 0; t < row(r).size(); t++) {
      sum += row(r).first(t) == i ? row(r).value(t) : 0;
    }
    return sum;
  }

  private boolean isWhole(Row row) {
    for (int t = 0; t < row.size(); t++) {
      if (!program.isWhole(row.first(t)) || row.value(t) % 1 != 0) {
        return false;
      }
    }
    double side = row.limit() - row.constant();
    return Math.abs(side - Math.rint(side)) < WHOLE;
  }

  private void noteVariableBound(int r) {
    Row row = row(r);
    for (int t = 0; row.size() == 2 && t < 2; t++) {
      int i = row.first(t);
      int other = row.first(1 - t);
      double own = slack[r] / Math.abs(row.value(t));
      if (!program.isWhole(i)
          && !box.isFixed(i)
          && program.isWhole(other)
          && !box.isFixed(other)
          && own <= distance[i] + WHOLE * frame.radius[i]) {
        distance[i] = own;
        variableBound[i] = r;
      }
    }
  }
}
