package org.cpra.global.internal.lp;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Link;
import org.cpra.core.internal.program.Program;
import org.cpra.global.Cut;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.relaxation.LiftedRows;
import org.cpra.global.internal.relaxation.LinearForm;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.simplex.Simplex;
import org.cpra.linalg.sparse.Vectors;

/**
 * The linear program of a node, and of those after it that have the same coordinates. Its columns
 * are the monomials in y, and then the terms of V. An open range in a product gets far ends, so
 * that there is a point to cut off; the checker never sees them.
 */
final class NodeLp {
  /** The arithmetic of building, or checking, one coefficient. */
  static final double ENTRY_WORK = 40;

  // The far ends of a variable in a product, and of a product or a term of V.
  private static final double FAR = 1e4;
  private static final double VERY_FAR = 1e8;
  // The cost of a column with one far end is tilted, so that the error of its reduced cost has the
  // harmless sign (Jansson, SIAM J. Optim. 14, 2004).
  private static final double TILT = 1e-7;
  private static final double STEADY_TILT = 5 * Simplex.DUAL_TOLERANCE;
  // The usual cost is 1, unless the largest would then pass this. Each refinement raises them all.
  private static final double LARGEST_COST = 1e3;
  private static final double REFINED_COST = 0x1p5;
  // An inactive cut with more slack than this is not handed down.
  private static final double NEAR = 0.05;
  // A smaller multiplier of the cutoff, or share of a ray, plays no part.
  private static final double NO_WEIGHT = 1e-12;
  // The bases that it can go back to.
  private static final int REMEMBERED = 24;

  final LiftedRows rows;
  final Simplex simplex;
  final TermColumns terms;
  final LinkRows links;

  /** The arithmetic beside the simplex method's. */
  double work;

  private final Program program;
  private final BitSet steady;
  private final double[] tilt;
  private final double[] lean;
  private final LinearForm objective;
  private final double scale;
  private final Map<Warm, Simplex.Vertex> vertices = new LinkedHashMap<>();
  private double[] aim;
  private BitSet strays;
  private int loaded;
  private int cutoffRow = -1;

  /** The gap is about the range that matters of any term of V. */
  NodeLp(Frame frame, LinearRelaxation node, double gap) {
    program = frame.program;
    steady = node.anchor().steady();
    Monomials monomials = node.monomials();
    int columns = monomials.size() + program.penalties().size();
    rows = new LiftedRows(frame, monomials, columns);
    terms = new TermColumns(rows, node.warm().tangents, gap);
    links = new LinkRows(rows);
    tilt = new double[columns];
    lean = new double[columns];
    strays = node.warm().strays;
    simplex =
        new Simplex(
            rows.matrix,
            Vectors.filled(columns, -VERY_FAR),
            Vectors.filled(columns, VERY_FAR),
            node.stop());
    for (int m = 0; m < monomials.size(); m++) {
      setEnds(m);
    }
    objective = new LinearForm(frame, monomials, columns);
    addObjective(objective, 1);
    scale = usualCost() / Math.pow(REFINED_COST, node.anchor().zoom());
    aim = cost();
    inherit(node.warm());
    aimAt(aim);
    work = ENTRY_WORK * rows.matrix.entries();
  }

  private void setEnds(int m) {
    int i = rows.monomials.first(m);
    int j = rows.monomials.second(m);
    double lower = rows.frame.least(i, j, 1);
    double upper = -rows.frame.least(i, j, -1);
    double far = steady.get(m) ? Simplex.FAR : j == NONE ? FAR : VERY_FAR;
    lean[m] = (lower <= -far ? 1 : 0) - (upper >= far ? 1 : 0);
    tilt[m] = (strays.get(m) ? 0 : steady.get(m) ? STEADY_TILT : TILT) * lean[m];
    far = steady.get(m) ? Double.POSITIVE_INFINITY : far;
    simplex.setEnds(m, Math.max(-far, lower), Math.min(far, upper));
  }

  private double usualCost() {
    double largest = objective.largest();
    double logs = 0;
    int count = 0;
    for (int i = steady.nextSetBit(0); i >= 0; i = steady.nextSetBit(i + 1)) {
      logs += objective.values[i] == 0 ? 0 : Math.getExponent(objective.values[i]);
      count += objective.values[i] == 0 ? 0 : 1;
    }
    double usual =
        count == 0 ? largest : Math.max(largest / LARGEST_COST, Math.pow(2, logs / count));
    return usual > Double.MIN_NORMAL ? usual : 1;
  }

  private void addObjective(LinearForm sum, double factor) {
    sum.add(program.objective, factor);
    terms.addTo(sum, factor);
  }

  private void inherit(Warm warm) {
    byte[] states = warm.states();
    load();
    int at = 0;
    for (; at < simplex.columns + loaded && at < states.length; at++) {
      simplex.suggest(at, states[at]);
    }
    for (Cut cut : warm.cuts) {
      inherit(rows.add(cut), states, at++);
    }
    for (Tangent tangent : warm.tangents) {
      inherit(terms.add(tangent), states, at++);
    }
    for (Link.Support support : warm.supports) {
      inherit(links.add(support), states, at++);
    }
  }

  private void inherit(boolean added, byte[] states, int at) {
    load();
    if (added && at < states.length) {
      simplex.suggest(simplex.columns + loaded - 1, states[at]);
    }
  }

  /** Gives the simplex method the rows that it has not seen. */
  private void load() {
    for (; loaded < rows.size(); loaded++) {
      LiftedRows.Scaled entry = rows.get(loaded);
      simplex.addRow(
          entry.role() == Role.PENALTY ? Double.NEGATIVE_INFINITY : -entry.constant(),
          entry.role() == Role.EQUALITY ? -entry.constant() : Double.POSITIVE_INFINITY);
    }
  }

  /** Becomes the program of a node below one that it has solved, unless its rows would differ. */
  boolean moveTo(Frame frame, Warm warm) {
    Simplex.Vertex vertex = vertices.remove(warm);
    Frame old = rows.frame;
    if (vertex == null
        || cutoffRow >= 0
        || !Arrays.equals(frame.centre, old.centre)
        || !Arrays.equals(frame.radius, old.radius)) {
      return false;
    }
    vertices.put(warm, vertex);
    rows.frame = frame;
    for (int i = 0; i < frame.low.length; i++) {
      if (frame.low[i] != old.low[i] || frame.high[i] != old.high[i]) {
        if (!steady.get(i) || program.isCurved(i)) {
          return false;
        }
        setEnds(i);
      }
    }
    simplex.returnTo(vertex);
    aimAt(cost());
    return true;
  }

  void addCutoff(double cutoff) {
    LinearForm row = rows.begin();
    addObjective(row, -1);
    row.constant += cutoff;
    cutoffRow = rows.size();
    rows.finish();
  }

  /** The objective's, on the simplex method's scale. */
  double[] cost() {
    return Vectors.scale(objective.values.clone(), 1 / scale);
  }

  /** The cost that draws each column with one far end to its other. */
  double[] inward() {
    return Arrays.stream(lean).map(side -> -side).toArray();
  }

  void aimAt(double[] cost) {
    aim = cost;
    simplex.setCost(Vectors.plus(cost, 1, tilt));
  }

  /** Until the objective passes the cutoff, which is on the user's scale. */
  Simplex.End solve(double cutoff, int pivots, boolean isForObjective) {
    load();
    // A little beyond, so that the checked bound passes it too.
    double scaled = (cutoff - objective.constant) / scale + TILT;
    Simplex.End end = simplex.solve(scaled, pivots);
    while (levelStrays(end, isForObjective)) {
      aimAt(aim);
      end = simplex.solve(scaled, pivots);
    }
    return end == Simplex.End.OPTIMAL && simplex.objective() > scaled ? Simplex.End.CUT_OFF : end;
  }

  /** Ends the tilt of the columns that it has sent far out, and says whether there were any. */
  private boolean levelStrays(Simplex.End end, boolean isForObjective) {
    double[] ray = end == Simplex.End.UNBOUNDED ? simplex.primalRay() : new double[0];
    BitSet found = new BitSet();
    for (int m = 0; m < tilt.length && (end == Simplex.End.OPTIMAL || ray.length > 0); m++) {
      double far = steady.get(m) ? Simplex.FAR : FAR / 10;
      boolean isFar =
          Math.abs(simplex.value(m)) >= far
              && (!steady.get(m) || simplex.state(m) != Simplex.BASIC);
      if (tilt[m] != 0 && (ray.length > 0 ? ray[m] != 0 : isFar)) {
        tilt[m] = 0;
        found.set(m);
      }
    }
    if (found.isEmpty()) {
      return false;
    }
    if (isForObjective) {
      found.and(steady);
      found.or(strays);
      strays = found;
    }
    return true;
  }

  /** The objective at the present vertex. */
  double value() {
    return objective.at(simplex.point());
  }

  /** Right after an unbounded end, its direction in x. */
  double[] ray() {
    double[] ray = simplex.primalRay();
    double least = NO_WEIGHT * Vectors.maxAbs(ray);
    return IntStream.range(0, program.variables)
        .mapToDouble(i -> Math.abs(ray[i]) < least ? 0 : ray[i] * rows.frame.radius[i])
        .toArray();
  }

  /** What the simplex method ended with, for the objective or for another aim. */
  Multipliers multipliers(Simplex.End end, boolean forObjective) {
    boolean isRay = end == Simplex.End.INFEASIBLE;
    double[] duals = isRay ? simplex.dualRay() : simplex.duals();
    // Without an aim, the duals are those of the tilt alone, which a ray needs just as much.
    duals =
        isRay && !forObjective && Vectors.maxAbs(aim) == 0
            ? Vectors.plus(duals, 1, simplex.duals())
            : duals;
    work += ENTRY_WORK * (rows.matrix.entries() / 2.0 + 2.0 * simplex.columns);
    double weight = forObjective && !isRay ? 1 / scale : 0;
    weight +=
        cutoffRow >= 0 && duals[cutoffRow] > NO_WEIGHT
            ? duals[cutoffRow] / rows.get(cutoffRow).scale()
            : 0;
    // A ray through tangents says that a term of V passes its far end, which is a bound on the
    // objective.
    weight = weight == 0 && isRay ? Vectors.maxAbs(terms.totals(duals)) : weight;
    Multipliers multipliers = rows.multipliers(duals, weight > 0 ? 1 / weight : 1, weight > 0);
    links.credit(multipliers, duals, weight > 0 ? 1 / weight : 1);
    if (weight > 0) {
      terms.credit(multipliers.sigma, duals, weight);
    }
    return multipliers;
  }

  /** The present vertex, with the price of each product. */
  RelaxedPoint point(Simplex.End end) {
    double[] prices = program.isLinear() ? new double[0] : objective.values.clone();
    double[] duals =
        prices.length > 0 && end != Simplex.End.INFEASIBLE ? simplex.duals() : new double[0];
    for (int r = 0; r < duals.length; r++) {
      if (duals[r] != 0 && rows.get(r).cut() == null && !links.supports.containsKey(r)) {
        rows.matrix.addTo(prices, -duals[r] * scale, r);
      }
    }
    return new RelaxedPoint(rows, simplex.point(), prices);
  }

  /** What the node hands down, after what it inherited. */
  Warm warm(Warm inherited) {
    double[] z = simplex.point();
    Simplex.Vertex vertex = simplex.vertex();
    byte[] states = vertex.states().clone();
    int count = simplex.columns + program.rows.size();
    List<Cut> cuts = new ArrayList<>();
    for (int r = program.rows.size(); r < loaded; r++) {
      Cut cut = rows.get(r).cut();
      byte state = simplex.state(simplex.columns + r);
      if (cut != null
          && (state != Simplex.BASIC
              || (!(cut instanceof Cut.Square)
                  && rows.at(r, z) < NEAR
                  && rows.matrix.start(r + 1) - rows.matrix.start(r) <= 3))) {
        cuts.add(cut);
        states[count++] = state;
      }
    }
    List<Tangent> kept = new ArrayList<>();
    for (Map.Entry<Integer, Tangent> entry : terms.tangents.entrySet()) {
      byte state = simplex.state(simplex.columns + entry.getKey());
      // Each term keeps its first tangent, so that it is never left without one.
      if (state != Simplex.BASIC || kept.size() < program.penalties().size()) {
        kept.add(entry.getValue());
        states[count++] = state;
      }
    }
    List<Link.Support> supports = new ArrayList<>();
    for (Map.Entry<Integer, Link.Support> entry : links.supports.entrySet()) {
      byte state = simplex.state(simplex.columns + entry.getKey());
      if (state != Simplex.BASIC) {
        supports.add(entry.getValue());
        states[count++] = state;
      }
    }
    Warm warm = inherited.next(cuts, kept, supports, strays, Arrays.copyOf(states, count));
    if (program.penalties().isEmpty()) {
      vertices.put(warm, vertex);
    }
    if (vertices.size() > REMEMBERED) {
      vertices.remove(vertices.keySet().iterator().next());
    }
    return warm;
  }

  /** All its arithmetic so far. */
  double spent() {
    return work + simplex.work();
  }
}
