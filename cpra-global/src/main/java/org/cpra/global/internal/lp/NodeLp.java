package org.cpra.global.internal.lp;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.internal.program.Program;
import org.cpra.global.Cut;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.global.internal.relaxation.LiftedRows;
import org.cpra.global.internal.relaxation.LinearForm;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.linalg.sparse.Vectors;

/**
 * One node's linear program. Its columns are the monomials in y, and then one for each term of V,
 * which tangents hold up. An open range gets far ends, which the simplex method needs; the checker
 * never sees them.
 */
final class NodeLp {
  /** The arithmetic of building, or checking, one coefficient. */
  static final double ENTRY_WORK = 40;

  // The far ends of an open variable, and of a product or a term of V.
  private static final double FAR = 1e4;
  private static final double VERY_FAR = 1e8;
  // The cost of a column with one open end is tilted by this, so that its rounding error has the
  // harmless sign.
  private static final double TILT = 1e-7;
  // An inactive cut with more slack than this is not handed down.
  private static final double NEAR = 0.05;
  // A tangent touches at most this many gaps above the term's relaxed value.
  private static final double HEADROOM = 4;
  // A cutoff row with a smaller multiplier plays no part.
  private static final double NO_WEIGHT = 1e-12;

  final LiftedRows rows;
  final Simplex simplex;

  private final Frame frame;
  private final Program program;
  private final int firstTerm;
  private final double[] offsets;
  private final double gap;
  private final double[] tilt;
  private final LinearForm objective;
  private final double scale;
  private final Map<Integer, Tangent> tangents = new LinkedHashMap<>();
  private int cutoffRow = -1;

  /**
   * What a node hands down: its cuts and tangents, and each constraint's part in its basis, in that
   * order.
   */
  record Warm(List<Cut> cuts, List<Tangent> tangents, byte[] states) {}

  /** The gap is about the range that matters of any term of V. */
  NodeLp(Frame frame, Monomials monomials, Warm warm, double gap, BooleanSupplier stop) {
    this.frame = frame;
    this.gap = gap;
    program = frame.program;
    firstTerm = monomials.size();
    int columns = firstTerm + program.penalties().size();
    rows = new LiftedRows(frame, monomials, columns);
    tilt = new double[columns];
    simplex = columns(monomials, columns, stop);
    offsets = new double[program.penalties().size()];
    warm.tangents.forEach(tangent -> offsets[tangent.term().number()] = tangent.value());
    objective = new LinearForm(frame, monomials, columns);
    addObjective(objective, 1);
    scale = objective.largest() > Double.MIN_NORMAL ? objective.largest() : 1;
    for (int r = 0; r < rows.size(); r++) {
      load(r);
    }
    int at = 0;
    for (; at < columns + rows.size() && at < warm.states.length; at++) {
      simplex.suggest(at, warm.states[at]);
    }
    for (Cut cut : warm.cuts) {
      inherit(add(cut), warm.states, at++);
    }
    for (Tangent tangent : warm.tangents) {
      inherit(add(tangent), warm.states, at++);
    }
    aimAt(NONE);
  }

  private void inherit(boolean added, byte[] states, int at) {
    if (added && at < states.length) {
      simplex.suggest(simplex.columns + rows.size() - 1, states[at]);
    }
  }

  private Simplex columns(Monomials monomials, int columns, BooleanSupplier stop) {
    double[] lower = Vectors.filled(columns, -VERY_FAR);
    double[] upper = Vectors.filled(columns, VERY_FAR);
    for (int m = 0; m < firstTerm; m++) {
      double far = m < monomials.variables ? FAR : VERY_FAR;
      lower[m] = Math.max(-far, frame.least(monomials.first(m), monomials.second(m), 1));
      upper[m] = Math.min(far, -frame.least(monomials.first(m), monomials.second(m), -1));
      tilt[m] = TILT * ((lower[m] == -far ? 1 : 0) - (upper[m] == far ? 1 : 0));
    }
    return new Simplex(rows.matrix, lower, upper, stop);
  }

  private void addObjective(LinearForm sum, double factor) {
    sum.add(program.objective, factor);
    for (int g = 0; g < offsets.length; g++) {
      sum.add(firstTerm + g, factor * gap);
      sum.constant += factor * offsets[g];
    }
  }

  private void load(int r) {
    LiftedRows.Scaled entry = rows.get(r);
    simplex.addRow(
        entry.role() == Role.PENALTY ? Double.NEGATIVE_INFINITY : -entry.constant(),
        entry.role() == Role.EQUALITY ? -entry.constant() : Double.POSITIVE_INFINITY);
  }

  boolean add(Cut cut) {
    boolean added = rows.add(cut);
    if (added) {
      load(rows.size() - 1);
    }
    return added;
  }

  private boolean add(Tangent tangent) {
    Penalty term = tangent.term();
    LinearForm row = rows.begin();
    row.add(firstTerm + tangent.term().number(), gap);
    row.constant += offsets[tangent.term().number()] + tangent.conjugate();
    for (int k : term.arguments()) {
      row.add(program.measure(term.first() + k), -tangent.sigma()[k]);
    }
    if (!Double.isFinite(row.constant + row.largest())) {
      return false;
    }
    tangents.put(rows.size(), tangent);
    rows.finish();
    load(rows.size() - 1);
    return true;
  }

  /** Adds a tangent for each term of V that z undercuts by more than the tolerance. */
  void addTangents(double[] z, double tolerance) {
    for (int g = 0; g < offsets.length; g++) {
      Penalty term = program.penalties().get(g);
      double[] xi = new double[term.size()];
      for (int k : term.arguments()) {
        xi[k] = -rows.get(rows.place(term, k)).scale() * rows.at(rows.place(term, k), z);
      }
      double relaxed = offsets[g] + gap * z[firstTerm + g];
      if (!(term.function().value(xi) <= relaxed + tolerance)) {
        Tangent tangent = Tangent.toward(term, xi, relaxed, HEADROOM * gap);
        if (Vectors.dot(tangent.sigma(), xi) - tangent.conjugate() > relaxed + tolerance / 2) {
          add(tangent);
        }
      }
    }
  }

  void addCutoff(double cutoff) {
    LinearForm row = rows.begin();
    addObjective(row, -1);
    row.constant += cutoff;
    cutoffRow = rows.size();
    rows.finish();
    load(cutoffRow);
  }

  /**
   * Aims at variable i's lower end for 2i, at its upper for 2i + 1, and at the objective for none.
   */
  void aimAt(int end) {
    double[] cost = Vectors.plus(tilt, end == NONE ? 1 / scale : 0, objective.values);
    if (end != NONE) {
      cost[end / 2] = end % 2 == 0 ? 1 : -1;
    }
    simplex.setCost(cost);
  }

  /** Ends the tilt of the columns that it has sent far out, and says whether there were any. */
  boolean levelStrays() {
    boolean any = false;
    for (int m = 0; m < firstTerm; m++) {
      if (tilt[m] != 0 && Math.abs(simplex.activity[m]) > FAR / 10) {
        tilt[m] = 0;
        any = true;
      }
    }
    return any;
  }

  /** A value of the objective, on the simplex method's scale. */
  double scaled(double value) {
    return (value - objective.constant) / scale;
  }

  double objectiveAt(double[] z) {
    return objective.at(z);
  }

  /** Checks what the simplex method ended with, for the objective or for the aim at a variable. */
  Minorant prove(Simplex.End end, boolean forObjective) {
    simplex.work += ENTRY_WORK * (rows.matrix.entries() + 4.0 * simplex.columns);
    double[] duals = simplex.rowDuals(end);
    double weight = forObjective && end != Simplex.End.INFEASIBLE ? 1 / scale : 0;
    weight +=
        cutoffRow >= 0 && duals[cutoffRow] > NO_WEIGHT
            ? duals[cutoffRow] / rows.get(cutoffRow).scale()
            : 0;
    double[] totals = new double[offsets.length];
    tangents.forEach(
        (r, tangent) ->
            totals[tangent.term().number()] += Math.max(0, duals[r]) / rows.get(r).scale());
    // A ray through tangents says that a term of V passes its far end, which is a bound on the
    // objective.
    weight = weight == 0 && end == Simplex.End.INFEASIBLE ? Vectors.maxAbs(totals) : weight;
    Multipliers multipliers = rows.multipliers(duals, weight > 0 ? 1 / weight : 1, weight > 0);
    if (weight > 0) {
      creditTerms(multipliers.sigma, duals, totals, weight);
    }
    return NodeChecker.check(frame, rows.monomials, multipliers);
  }

  /**
   * Each term's σ is the mean of its tangents', and of zero where they fall well short of the
   * objective's weight.
   */
  private void creditTerms(double[] sigma, double[] duals, double[] totals, double weight) {
    double[] divisors = new double[totals.length];
    for (int g = 0; g < totals.length; g++) {
      Penalty term = program.penalties().get(g);
      boolean padded =
          totals[g] < weight / 2
              && Double.isFinite(term.function().conjugateAbove(new double[term.size()]));
      divisors[g] = padded ? weight : totals[g];
      term.put(divisors[g] > 0 ? new double[term.size()] : term.interior(), sigma);
    }
    for (Map.Entry<Integer, Tangent> entry : tangents.entrySet()) {
      int r = entry.getKey();
      Tangent tangent = entry.getValue();
      double share = duals[r] / rows.get(r).scale() / divisors[tangent.term().number()];
      for (int k = 0; duals[r] > 0 && k < tangent.sigma().length; k++) {
        sigma[tangent.term().first() + k] += share * tangent.sigma()[k];
      }
    }
  }

  /** The present vertex, with the price of each product. */
  RelaxedPoint point(Simplex.End end) {
    double[] prices = objective.values.clone();
    double[] duals = simplex.rowDuals(end);
    for (int r = 0; r < duals.length && end != Simplex.End.INFEASIBLE; r++) {
      if (duals[r] != 0 && rows.get(r).cut() == null) {
        rows.matrix.addTo(prices, -duals[r] * scale, r);
      }
    }
    return new RelaxedPoint(rows, simplex.point(), prices);
  }

  Warm warm() {
    double[] z = simplex.point();
    int fixed = simplex.columns + program.rows.size();
    byte[] states = new byte[simplex.columns + rows.size()];
    int count = 0;
    for (; count < fixed; count++) {
      states[count] = simplex.state(count);
    }
    List<Cut> cuts = new ArrayList<>();
    for (int r = program.rows.size(); r < rows.size(); r++) {
      Cut cut = rows.get(r).cut();
      byte state = simplex.state(simplex.columns + r);
      if (cut != null
          && (state != Simplex.INACTIVE
              || (!(cut instanceof Cut.Square)
                  && rows.at(r, z) < NEAR
                  && rows.matrix.start(r + 1) - rows.matrix.start(r) <= 3))) {
        cuts.add(cut);
        states[count++] = state;
      }
    }
    List<Tangent> kept = new ArrayList<>();
    for (Map.Entry<Integer, Tangent> entry : tangents.entrySet()) {
      byte state = simplex.state(simplex.columns + entry.getKey());
      // Each term keeps its first tangent, so that it is never left without one.
      if (state != Simplex.INACTIVE || kept.size() < offsets.length) {
        kept.add(entry.getValue());
        states[count++] = state;
      }
    }
    return new Warm(cuts, kept, Arrays.copyOf(states, count));
  }
}
