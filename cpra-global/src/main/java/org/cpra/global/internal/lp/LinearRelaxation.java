package org.cpra.global.internal.lp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.cpra.global.Separator;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.model.Box;
import org.cpra.global.internal.model.Monomials;
import org.cpra.global.internal.model.Program;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.relaxation.Separation;

/**
 * Bounds a node by a linear program: each product gets a column, which cuts tie to its factors
 * (McCormick, Math. Program. 10, 1976; Sherali and Adams, 1999). Its cost follows the number of
 * products, and it starts from the parent's basis, so it suits sparse models.
 */
public final class LinearRelaxation implements Relaxation {
  // Envelopes are cheap and exact, so they are added until met; other cuts must be worth their
  // density.
  private static final double ENVELOPE_TOLERANCE = 1e-7;
  private static final double CUT_TOLERANCE = 1e-3;
  // Rounds of cuts, by effort.
  private static final int PROBE_ROUNDS = 3;
  private static final int NODE_ROUNDS = 25;
  private static final int ROOT_ROUNDS = 80;
  // Rounds end when three in a row have closed less than this share of the gap.
  private static final double TAILING = 0.01;
  private static final int PATIENCE = 3;
  // Longer cuts fill the factors in.
  private static final int LONGEST_CUT = 200;
  // Rounds of cuts for one end of one variable, with this coarser tolerance.
  private static final int SHRINK_ROUNDS = 2;
  private static final double SHRINK_TOLERANCE = 3e-3;
  // The root takes about this much arithmetic for each pair of columns.
  private static final double ROOT_WORK = 1000;
  // The arithmetic that further cuts may take, and again shrinking, at the root, and at another
  // node.
  private static final double ROOT_ALLOWANCE = 6e7;
  private static final double NODE_ALLOWANCE = 2e7;
  // A range that is still open is worth this many times as much.
  private static final double OPEN_PATIENCE = 10;
  // A variable this near an end, in a feasible point of the relaxation, cannot be moved from it.
  private static final double AT_END = 1e-3;
  // The arithmetic of building, or checking, one coefficient.
  private static final double ENTRY_WORK = 40;
  private static final double CUT_BYTES = 60;

  private final Shared shared;
  private final NodeLp.Warm warm;

  private record Shared(
      Program program,
      Monomials monomials,
      Separation separation,
      double[] lengths,
      BooleanSupplier stop) {}

  private LinearRelaxation(Shared shared, NodeLp.Warm warm) {
    this.shared = shared;
    this.warm = warm;
  }

  public static Relaxation of(
      Program program, List<Separator> plugins, double[] lengths, BooleanSupplier stop) {
    Monomials monomials = withRowProducts(program);
    List<Tangent> tangents =
        IntStream.range(0, program.penalties.size())
            .mapToObj(
                g -> Tangent.of(g, program.penalties.get(g), program.penalties.get(g).interior()))
            .toList();
    return new LinearRelaxation(
        new Shared(
            program,
            monomials,
            new Separation(program, monomials, plugins, LONGEST_CUT),
            lengths,
            stop),
        new NodeLp.Warm(List.of(), tangents, new byte[0]));
  }

  /**
   * Completes the product of a linear row and a variable where the problem has at least half of it,
   * up to twice the columns.
   */
  private static Monomials withRowProducts(Program program) {
    Monomials monomials = program.monomials.copy();
    int[][] neighbours = monomials.neighbours();
    for (int k : program.linearRows()) {
      int[] variables = program.rows.get(k).variables();
      for (int j :
          Arrays.stream(variables)
              .flatMap(i -> Arrays.stream(neighbours[i]))
              .distinct()
              .toArray()) {
        long known =
            Arrays.stream(variables)
                .filter(i -> program.monomials.find(i, j) != Monomials.NONE)
                .count();
        if (known >= 2
            && 2 * known >= variables.length
            && monomials.size() < 2 * program.monomials.size()) {
          Arrays.stream(variables).forEach(i -> monomials.add(i, j));
        }
      }
    }
    return monomials;
  }

  @Override
  public double rootWork() {
    return ROOT_WORK * Math.pow(shared.monomials.size(), 2);
  }

  @Override
  public boolean isCheap() {
    return true;
  }

  @Override
  public double bytes() {
    return warm.states().length + CUT_BYTES * (warm.cuts().size() + warm.tangents().size());
  }

  @Override
  public Solved solve(Box box, Request request) {
    double gap = request.cutoff() - request.known();
    double size =
        Double.isFinite(gap) && gap > 0
            ? gap
            : Double.isFinite(request.cutoff()) && request.cutoff() != 0
                ? Math.abs(request.cutoff())
                : 1;
    NodeLp lp =
        new NodeLp(
            new Frame(shared.program, box, shared.lengths),
            shared.monomials,
            warm,
            size,
            shared.stop);
    Simplex.End end = solveWithCuts(lp, request);
    Minorant proof = prove(lp, end, true);
    if (end == Simplex.End.CUT_OFF && proof.bound() < request.enough()) {
      end =
          solveWithCuts(
              lp,
              new Request(
                  request.effort(), request.known(), Double.POSITIVE_INFINITY, request.cutoff()));
      proof = prove(lp, end, true);
    }
    RelaxedPoint point = lp.point(end);

    double estimate =
        end == Simplex.End.INFEASIBLE
            ? Double.POSITIVE_INFINITY
            : lp.objectiveAt(lp.simplex.point());
    Relaxation next = new LinearRelaxation(shared, lp.warm());

    proof.shrink(box, request.cutoff());
    if (request.effort().compareTo(Effort.SHRINK) >= 0
        && end == Simplex.End.OPTIMAL
        && proof.bound() < request.enough()) {
      shrink(lp, box, request);
    }
    return new Solved(
        proof, estimate, point, next, lp.simplex.work + ENTRY_WORK * lp.rows.matrix.entries());
  }

  private static Minorant prove(NodeLp lp, Simplex.End end, boolean forObjective) {
    lp.simplex.work += ENTRY_WORK * (lp.rows.matrix.entries() + 4.0 * lp.simplex.columns);
    return lp.prove(end, forObjective);
  }

  private Simplex.End solveWithCuts(NodeLp lp, Request request) {
    Effort effort = request.effort();
    int rounds =
        effort == Effort.PROBE ? PROBE_ROUNDS : effort == Effort.ROOT ? ROOT_ROUNDS : NODE_ROUNDS;
    // A little beyond what is enough, so that the checked bound is still enough.
    double cutoff = lp.scaled(request.enough()) + ENVELOPE_TOLERANCE;
    double best = Double.NEGATIVE_INFINITY;
    int idle = 0;
    for (int round = 1; ; round++) {
      Simplex.End end = lp.simplex.solve(cutoff);
      double[] z = lp.simplex.point();
      if (end == Simplex.End.OPTIMAL && lp.levelStrays(z)) {
        lp.aimAtObjective();
        lp.simplex.improve();
        continue;
      }
      double value = lp.objectiveAt(z);
      double gap =
          Double.isFinite(request.cutoff())
              ? Math.max(0, request.cutoff() - value)
              : Math.abs(value);
      idle = value - best > TAILING * gap ? 0 : idle + 1;
      best = Math.max(best, value);
      if (end != Simplex.End.OPTIMAL
          || round >= rounds
          || lp.simplex.objective() > cutoff
          || idle >= (effort == Effort.ROOT ? 2 : 1) * PATIENCE) {
        return end;
      }
      boolean added = addEnvelopes(lp, z, gap, ENVELOPE_TOLERANCE);
      // The first point knows too little of the envelopes to show which other cuts matter.
      if (effort != Effort.PROBE
          && (round > 1 || !added)
          && idle < PATIENCE - 1
          && lp.simplex.work < (effort == Effort.ROOT ? ROOT_ALLOWANCE : NODE_ALLOWANCE)) {
        added |= addFurther(lp, z);
      }
      if (!added) {
        return end;
      }
    }
  }

  /** Adds violated cuts and tangents, and says whether there were any. */
  private boolean addEnvelopes(NodeLp lp, double[] z, double gap, double tolerance) {
    int before = lp.rows.size();
    shared
        .separation
        .envelopes(new RelaxedPoint(lp.rows, z, new double[0]), tolerance, true, Integer.MAX_VALUE)
        .forEach(lp::add);
    lp.addTangents(z, TAILING * gap / Math.max(1, shared.program.penalties.size()));
    lp.simplex.work += ENTRY_WORK * shared.monomials.size();
    return lp.rows.size() > before;
  }

  private boolean addFurther(NodeLp lp, double[] z) {
    int before = lp.rows.size();
    shared
        .separation
        .further(
            new RelaxedPoint(lp.rows, z, new double[0]), CUT_TOLERANCE, shared.program.variables)
        .forEach(lp::add);
    lp.simplex.work += shared.separation.work();
    return lp.rows.size() > before;
  }

  /**
   * Drives each variable to each of its ends (Gleixner, Berthold, Müller and Weltge, J. Global
   * Optim. 67, 2017).
   */
  private void shrink(NodeLp lp, Box box, Request request) {
    Frame frame = lp.rows.frame;
    double budget =
        lp.simplex.work + (request.effort() == Effort.ROOT ? ROOT_ALLOWANCE : NODE_ALLOWANCE);
    if (Double.isFinite(request.cutoff())) {
      lp.addCutoff(request.cutoff());
    }
    BitSet reached = new BitSet();
    Map<Integer, Minorant> openEnds = new HashMap<>();
    double gap =
        Double.isFinite(request.cutoff() - request.known())
            ? request.cutoff() - request.known()
            : Double.POSITIVE_INFINITY;
    // The allowance may run out, so nodes begin at different variables.
    int first = 2 * Math.floorMod(Arrays.hashCode(frame.centre), box.size());
    for (int t = 0;
        t < 2 * box.size()
            && !box.isEmpty()
            && lp.simplex.work < (box.isFinite() ? budget : OPEN_PATIENCE * budget)
            && !shared.stop.getAsBoolean();
        t++) {
      int end = (first + t) % (2 * box.size());
      int i = end / 2;
      markReached(frame, lp.simplex.point(), reached);

      if (reached.get(end)
          || box.isFixed(i)
          || !(shared.program.isNonconvex(i) || !box.isFinite(i))
          || (box.isWhole(i) && box.width(i) <= 1)) {
        continue;
      }
      lp.aimAt(i, end % 2 == 0 ? -1 : 1);
      lp.simplex.improve();
      Simplex.End ending = lp.simplex.solve(Double.POSITIVE_INFINITY);
      for (int round = 0; round < SHRINK_ROUNDS && ending == Simplex.End.OPTIMAL; round++) {
        double[] z = lp.simplex.point();
        if (lp.levelStrays(z)) {
          lp.aimAt(i, end % 2 == 0 ? -1 : 1);
          lp.simplex.improve();
        } else if (!addEnvelopes(lp, z, gap, SHRINK_TOLERANCE)) {
          break;
        }
        ending = lp.simplex.solve(Double.POSITIVE_INFINITY);
      }

      Minorant proof = prove(lp, ending, false);
      proof.shrink(box, request.cutoff());
      if (!frame.box.isFinite(i)) {
        openEnds.put(end, proof);
      }
      if (ending != Simplex.End.OPTIMAL) {
        break;
      }
    }
    Minorant.shrinkTogether(openEnds, box, request.cutoff());
  }

  private static void markReached(Frame frame, double[] z, BitSet reached) {
    for (int i = 0; i < frame.low.length; i++) {
      if (z[i] < frame.low[i] + AT_END) {
        reached.set(2 * i);
      }
      if (z[i] > frame.high[i] - AT_END) {
        reached.set(2 * i + 1);
      }
    }
  }
}
