package org.cpra.global.internal.lp;

import java.util.Arrays;
import java.util.BitSet;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.relaxation.LiftedRows;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.simplex.Simplex;
import org.cpra.global.internal.simplex.SparseRows;
import org.cpra.linalg.sparse.Vectors;

/**
 * The coordinates that the nodes of a tree share. A variable in a product gets each node's own, as
 * its envelopes need. Any other is <i>steady</i>: it keeps an origin and a unit that balance the
 * rows (Curtis and Reid, J. Inst. Math. Appl. 10, 1972), so that a branch changes only its ends.
 *
 * @param lengths the units of the other variables, where their ranges are open
 * @param zoom how often it has been refined
 */
record Anchor(BitSet steady, double[] centre, double[] radius, double[] lengths, int zoom) {
  private static final int SWEEPS = 4;
  // In larger units, the simplex method's tolerance would hide a fraction.
  private static final double WHOLE_UNIT = 0x1p8;
  // A range gets coordinates of its own once it is this small, beside its unit or its distance.
  private static final double TINY = 0x1p-12;
  private static final double ZOOM = 0x1p-10;
  private static final double CANCELLED = 1e-12;

  static Anchor of(Program program, Monomials monomials, Box box, double[] lengths) {
    int n = program.variables;
    BitSet steady = new BitSet();
    steady.set(0, program.penalties().isEmpty() ? n : 0);
    for (int m = n; m < monomials.size(); m++) {
      for (int[] pair :
          new int[][] {
            {monomials.first(m), monomials.second(m)}, {monomials.second(m), monomials.first(m)}
          }) {
        // Beside a bit, an open range is that of a linear program as soon as the bit is fixed.
        if (box.isFinite(pair[0]) || !program.isBit(pair[1])) {
          steady.clear(pair[0]);
        }
      }
    }
    program.links().forEach(link -> Arrays.stream(link.variables()).forEach(steady::clear));
    double[] radius = new double[n];
    Arrays.setAll(radius, i -> box.isFixed(i) ? 0 : 1);
    Anchor anchor = new Anchor(steady, box.clip(new double[n]), radius, lengths, 0);
    if (!steady.isEmpty()) {
      Frame plain = new Frame(program, box, lengths, steady, anchor::placeAsItIs);
      double[] logs = anchor.balance(new LiftedRows(plain, monomials, monomials.size()));
      steady.stream()
          .forEach(i -> radius[i] *= unit(Math.exp(logs[i]), anchor.centre[i], box.width(i)));
    }
    return anchor;
  }

  /** Far from zero, a smaller one would vanish beside the rounding of its rows' constants. */
  private static double unit(double wanted, double centre, double width) {
    double size = Math.min(width, Math.max(wanted, Math.abs(centre) / Simplex.FAR));
    return Math.scalb(1.0, Math.max(-300, Math.min(300, Math.getExponent(1.5 * size))));
  }

  /** The logarithms of the units: first among themselves, and then with all else in the rows. */
  private double[] balance(LiftedRows rows) {
    double[] logs = new double[centre.length];
    double[] others = new double[rows.size()];
    Arrays.setAll(others, r -> Math.log(largestOther(rows, r)));
    double[] means = Vectors.filled(rows.size(), Double.NaN);
    for (int t = 0; t < SWEEPS; t++) {
      means = sweep(rows.matrix, Vectors.filled(rows.size(), Double.NaN), logs);
    }
    double[] votes =
        Arrays.stream(Vectors.plus(others, -1, means)).filter(Double::isFinite).toArray();
    if (votes.length == 0) {
      votes =
          steady.stream()
              .mapToDouble(i -> Math.log(rows.frame.program.bounds.width(i)) - logs[i])
              .filter(Double::isFinite)
              .toArray();
    }
    double shift = votes.length == 0 ? 0 : Vectors.median(votes);
    Arrays.setAll(logs, i -> logs[i] + shift);
    for (int t = 0; t < SWEEPS; t++) {
      sweep(rows.matrix, others, logs);
      steady.stream()
          .filter(rows.frame.program::isWhole)
          .forEach(
              i ->
                  logs[i] =
                      Math.min(
                          logs[i],
                          Math.log(Math.max(1, Math.min(WHOLE_UNIT, rows.frame.box.width(i))))));
    }
    return logs;
  }

  private double largestOther(LiftedRows rows, int r) {
    // A constant that has all but cancelled says nothing of the row's size.
    LiftedRows.Scaled row = rows.get(r);
    double largest =
        Math.abs(row.constant()) * row.scale() > CANCELLED * row.size()
            ? Math.abs(row.constant())
            : 0;
    for (int at = rows.matrix.start(r); at < rows.matrix.start(r + 1); at++) {
      largest =
          Math.max(
              largest, steady.get(rows.matrix.column(at)) ? 0 : Math.abs(rows.matrix.value(at)));
    }
    return largest;
  }

  /** Makes each column's mean that of its rows, and returns those. */
  private double[] sweep(SparseRows matrix, double[] others, double[] logs) {
    double[] means = new double[others.length];
    double[] sums = new double[logs.length];
    int[] counts = new int[logs.length];
    for (int r = 0; r < others.length; r++) {
      int count = Double.isFinite(others[r]) ? 1 : 0;
      double sum = count > 0 ? others[r] : 0;
      for (int at = matrix.start(r); at < matrix.start(r + 1); at++) {
        if (steady.get(matrix.column(at))) {
          double size = Math.log(Math.abs(matrix.value(at)));
          sum += size + logs[matrix.column(at)];
          sums[matrix.column(at)] -= size;
          count++;
        }
      }
      means[r] = sum / count;
      for (int at = matrix.start(r); at < matrix.start(r + 1); at++) {
        if (steady.get(matrix.column(at))) {
          sums[matrix.column(at)] += means[r];
          counts[matrix.column(at)]++;
        }
      }
    }
    Arrays.setAll(
        logs, i -> counts[i] > 0 && Double.isFinite(sums[i]) ? sums[i] / counts[i] : logs[i]);
    return means;
  }

  Frame frame(Program program, Box box) {
    return new Frame(program, box, lengths, steady, this::place);
  }

  private void placeAsItIs(Frame frame, int i) {
    frame.place(i, centre[i], radius[i], Double.POSITIVE_INFINITY);
  }

  private void place(Frame frame, int i) {
    double width = frame.box.width(i);
    double nearest = frame.box.clip(i, centre[i]);
    double distance = Math.abs(nearest - centre[i]);
    boolean isTiny = width > 0 && width < TINY * radius[i];
    if (isTiny || distance > Simplex.FAR * radius[i]) {
      frame.place(
          i,
          nearest,
          unit(radius[i], nearest, width > 0 ? width : radius[i]),
          Double.POSITIVE_INFINITY);
    } else {
      placeAsItIs(frame, i);
    }
  }

  Anchor within(Box box) {
    double[] units = new double[radius.length];
    Arrays.setAll(units, i -> box.isFixed(i) ? 0 : radius[i]);
    return new Anchor(steady, box.clip(centre), units, lengths, zoom);
  }

  /**
   * Around a point, in smaller units (Gleixner, Steffy and Wolter, INFORMS J. Comput. 28, 2016).
   */
  Anchor refinedAt(RelaxedPoint point) {
    double[] units = new double[radius.length];
    Arrays.setAll(units, i -> point.frame.box.isFixed(i) ? 0 : ZOOM * point.frame.radius[i]);
    return new Anchor(steady, point.x(), units, lengths, zoom + 1);
  }
}
