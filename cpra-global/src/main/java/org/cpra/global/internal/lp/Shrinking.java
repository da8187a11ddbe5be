package org.cpra.global.internal.lp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.relaxation.Relaxation.Request;
import org.cpra.global.internal.simplex.Simplex;

/**
 * Drives each variable to each of its ends (Gleixner, Berthold, Müller and Weltge, J. Global Optim.
 * 67, 2017).
 */
final class Shrinking {
  // A range that is still open is worth this many times the allowance.
  private static final double OPEN_PATIENCE = 10;
  // A variable this near an end, in a feasible point of the relaxation, cannot be moved from it.
  private static final double AT_END = 1e-3;

  private Shrinking() {}

  static void run(LinearRelaxation node, NodeLp lp, Domain domain, Request request) {
    Program program = node.program();
    Frame frame = lp.rows.frame;
    double budget = lp.spent() + Rounds.allowance(request, program);

    if (Double.isFinite(request.cutoff())) {
      lp.addCutoff(request.cutoff());
    }
    BitSet reached = new BitSet();
    markReached(frame, lp.simplex, reached);
    Map<Integer, Minorant> openEnds = new HashMap<>();
    Rounds rounds = new Rounds(node, lp, request);
    // The allowance may run out, so nodes begin at different variables.
    int first = 2 * Math.floorMod(Arrays.hashCode(frame.centre), domain.size());
    for (int t = 0;
        t < 2 * domain.size() && !domain.isEmpty() && !node.stop().getAsBoolean();
        t++) {
      int end = (first + t) % (2 * domain.size());
      int i = end / 2;
      if (reached.get(end)
          || domain.isFixed(i)
          || (domain.isFinite(i) && (!isWorthShrinking(program, i) || lp.spent() > budget))
          || (program.isWhole(i) && domain.width(i) <= 1)) {
        continue;
      }
      double[] cost = new double[lp.simplex.columns];
      cost[i] = end % 2 == 0 ? 1 : -1;
      rounds.pursue(cost);
      if (rounds.end != Simplex.End.UNBOUNDED) {
        Minorant proof = rounds.check();
        proof.applyTo(domain, request.cutoff());
        if (!frame.box.isFinite(i)) {
          openEnds.put(end, proof);
        }
      }
      if ((rounds.end != Simplex.End.OPTIMAL && rounds.end != Simplex.End.UNBOUNDED)
          || lp.spent() > OPEN_PATIENCE * budget) {
        break;
      }
      markReached(frame, lp.simplex, reached);
    }
    Minorant.shrinkTogether(openEnds, domain, request.cutoff());
  }

  /** Propagation carries a parameter's range on to all that is derived from it. */
  private static boolean isWorthShrinking(Program program, int i) {
    return program.isNonconvex(i) ? !program.isDerived(i) : program.isParameter(i);
  }

  private static void markReached(Frame frame, Simplex simplex, BitSet reached) {
    for (int i = 0; i < frame.low.length; i++) {
      reached.set(2 * i, reached.get(2 * i) || simplex.value(i) < frame.low[i] + AT_END);
      reached.set(2 * i + 1, reached.get(2 * i + 1) || simplex.value(i) > frame.high[i] - AT_END);
    }
  }
}
