package org.cpra.global.internal.lp;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.CuttingLoop;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.global.internal.relaxation.Relaxation.Effort;
import org.cpra.global.internal.relaxation.Relaxation.Request;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.simplex.Simplex;

/** A node's linear program, solved in rounds of cuts for its objective or for another aim. */
final class Rounds implements CuttingLoop.Round {
  // Cheap cuts are added until met, or nearly so for one end of one variable.
  private static final double CHEAP_TOLERANCE = 1e-7;
  private static final double SHRINK_TOLERANCE = 3e-3;
  private static final double ROUGH_TOLERANCE = 1e-3;
  private static final CuttingLoop QUICK_LOOP = new CuttingLoop(3, 3, 1, 0);
  // The rounds over which a node's pace is measured; the root takes twice as many.
  private static final int WINDOW = 3;
  // A term of V may be undercut by this share of the gap, over their number.
  private static final double UNDERCUT = 0.01;
  // The arithmetic that dear cuts may take, and again shrinking, at the root, and at another node.
  private static final double ROOT_ALLOWANCE = 2e7;
  private static final double NODE_ALLOWANCE = 2e7 / 3;
  // A large root gets this much for each coefficient.
  private static final double ENTRY_ALLOWANCE = 5e3;
  // The arithmetic in finding one supporting plane.
  private static final double LINK_WORK = 1000;

  // The pivots of one solve, for each row and column; and of a probe, in all.
  private static final int PIVOTS = 30;
  private static final int PROBE_PIVOTS = 100;

  Simplex.End end = Simplex.End.LIMIT;

  private final LinearRelaxation node;
  private final NodeLp lp;
  private final Request request;
  private final double budget;
  private boolean forObjective;
  private double cutoff;

  Rounds(LinearRelaxation node, NodeLp lp, Request request) {
    this.node = node;
    this.lp = lp;
    this.request = request;
    budget = lp.spent() + allowance(request, node.program());
  }

  static double allowance(Request request, Program program) {
    return request.effort() == Effort.ROOT
        ? Math.max(ROOT_ALLOWANCE, ENTRY_ALLOWANCE * program.entries)
        : NODE_ALLOWANCE;
  }

  /** It may end once the objective has passed the cutoff. */
  void minimize(double newCutoff) {
    forObjective = true;
    cutoff = newCutoff;
    boolean root = request.effort() == Effort.ROOT;
    int window = root ? 2 * WINDOW : WINDOW;
    int most = node.settings().count(root ? "root-rounds" : "node-rounds");
    CuttingLoop loop =
        isLook()
            ? QUICK_LOOP
            : new CuttingLoop(most, window, window, 1 / node.settings().get("tailing"));
    loop.run(this, request.cutoff(), node.stop());
  }

  /** For another cost. */
  void pursue(double[] cost) {
    forObjective = false;
    cutoff = Double.POSITIVE_INFINITY;
    lp.aimAt(cost);
    QUICK_LOOP.run(this, Double.POSITIVE_INFINITY, node.stop());
  }

  private boolean isLook() {
    return request.effort().compareTo(Effort.PROBE) <= 0;
  }

  /** A node that will be branched on a fraction anyway needs its links only roughly. */
  private boolean isRough(RelaxedPoint point) {
    Program program = node.program();
    return program.hasWhole()
        && !program.links().isEmpty()
        && IntStream.range(0, program.variables)
            .anyMatch(
                i ->
                    program.isWhole(i)
                        && Math.abs(point.x(i) - Math.rint(point.x(i))) > ROUGH_TOLERANCE);
  }

  /** What the last run proves. */
  Minorant check() {
    Multipliers multipliers = lp.multipliers(end, forObjective);
    Minorant plain = NodeChecker.check(lp.rows.frame, lp.rows.monomials, multipliers);
    BitSet steady = node.anchor().steady();
    boolean isBlockedByRounding =
        plain.bound() == Double.NEGATIVE_INFINITY
            && forObjective
            && end != Simplex.End.UNBOUNDED
            && end != Simplex.End.LIMIT
            && IntStream.range(0, lp.rows.monomials.variables)
                .filter(plain::isBlockedBy)
                .allMatch(steady::get);
    return isBlockedByRounding
        ? NodeChecker.levelled(plain, lp.rows.monomials, node.stop())
        : plain;
  }

  @Override
  public double solve() {
    boolean isCapped = request.effort() == Effort.PROBE;
    end =
        lp.solve(
            cutoff,
            isCapped ? PROBE_PIVOTS : PIVOTS * (lp.simplex.columns + lp.rows.size()),
            forObjective);
    return end == Simplex.End.OPTIMAL ? lp.value() : Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean separate(int round, double gap) {
    int before = lp.rows.size();
    double[] z = lp.simplex.point();
    RelaxedPoint point = new RelaxedPoint(lp.rows, z, new double[0]);
    double tolerance = forObjective ? CHEAP_TOLERANCE : SHRINK_TOLERANCE;
    request.separation().find(point, true, tolerance, Integer.MAX_VALUE).forEach(lp.rows::add);
    lp.work +=
        LINK_WORK
            * lp.links.separate(
                z, isRough(point) ? Math.max(tolerance, ROUGH_TOLERANCE) : tolerance);
    double range = forObjective ? gap : request.cutoff() - request.known();
    lp.terms.separate(z, UNDERCUT * range / Math.max(1, node.program().penalties().size()));
    // The first point knows too little of the cheap cuts to show which others matter.
    if (forObjective
        && !isLook()
        && (round > 0 || lp.rows.size() == before)
        && lp.spent() < budget) {
      request
          .separation()
          .find(point, false, node.settings().get("cut-tolerance"), node.program().variables)
          .forEach(lp.rows::add);
    }
    lp.work +=
        point.work + NodeLp.ENTRY_WORK * (node.monomials().size() - node.program().variables);
    return lp.rows.size() > before;
  }
}
