package org.cpra.global.internal.lp;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.bound.CuttingLoop;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.RelaxedPoint;

/**
 * Bounds a node by a linear program: each product gets a column, which cuts tie to its factors
 * (McCormick, Math. Program. 10, 1976; Sherali and Adams, 1999). Its cost follows the number of
 * products, and it starts from the parent's basis, so it suits sparse models.
 */
public record LinearRelaxation(
    Program program,
    Monomials monomials,
    Settings settings,
    double[] lengths,
    BooleanSupplier stop,
    NodeLp.Warm warm)
    implements Relaxation {
  // Cheap cuts are added until met, or nearly so for one end of one variable.
  private static final double CHEAP_TOLERANCE = 1e-7;
  private static final double SHRINK_TOLERANCE = 3e-3;
  private static final CuttingLoop SHRINK_LOOP = new CuttingLoop(3, 3, 1, 0);
  private static final int PROBE_ROUNDS = 3;
  // The rounds over which a node's pace is measured; the root takes twice as many.
  private static final int WINDOW = 3;
  // A term of V may be undercut by this share of the gap, over their number.
  private static final double UNDERCUT = 0.01;
  // The root takes about this much arithmetic for each pair of columns.
  private static final double ROOT_WORK = 1000;
  // The arithmetic that dear cuts may take, and again shrinking, at the root, and at another node.
  private static final double ROOT_ALLOWANCE = 6e7;
  private static final double NODE_ALLOWANCE = 2e7;
  // A range that is still open is worth this many times as much.
  private static final double OPEN_PATIENCE = 10;
  // A variable this near an end, in a feasible point of the relaxation, cannot be moved from it.
  private static final double AT_END = 1e-3;
  private static final double CUT_BYTES = 60;

  /** On a program whose further variables may follow those of the problem's own. */
  public static Relaxation of(
      Program own, Program program, Settings settings, double[] lengths, BooleanSupplier stop) {
    List<Tangent> tangents = program.penalties().stream().map(Tangent::inside).toList();
    return new LinearRelaxation(
        program,
        withRowProducts(own, program),
        settings,
        lengths,
        stop,
        new NodeLp.Warm(List.of(), tangents, new byte[0]));
  }

  /**
   * Completes the product of a linear row and a variable where the problem has at least half of it,
   * up to twice the columns.
   */
  private static Monomials withRowProducts(Program own, Program program) {
    Monomials monomials = new Monomials(program);
    int stated = monomials.size();
    int[][] neighbours = monomials.neighbours();
    for (Row row : own.linearRows()) {
      int[] variables = row.variables();
      IntStream partners = Arrays.stream(variables).flatMap(i -> Arrays.stream(neighbours[i]));
      for (int j : partners.distinct().toArray()) {
        long known =
            Arrays.stream(variables)
                .filter(i -> Arrays.binarySearch(neighbours[i], j) >= 0)
                .count();
        if (known >= 2 && 2 * known >= variables.length && monomials.size() < 2 * stated) {
          Arrays.stream(variables).forEach(i -> monomials.add(i, j));
        }
      }
    }
    return monomials;
  }

  @Override
  public double rootWork() {
    return ROOT_WORK * Math.pow(monomials.size(), 2);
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
  public Solved solve(Domain domain, Request request) {
    double gap = request.cutoff() - request.known();
    double cutoff = Math.abs(request.cutoff());
    double size =
        Double.isFinite(gap) && gap > 0 ? gap : Double.isFinite(cutoff) && cutoff > 0 ? cutoff : 1;
    NodeLp lp = new NodeLp(new Frame(program, domain, lengths), monomials, warm, size, stop);
    // A little beyond what is enough, so that the checked bound is still enough.
    Rounds rounds = new Rounds(lp, request, NONE, lp.scaled(request.enough()) + CHEAP_TOLERANCE);
    Minorant proof = rounds.prove();
    if (rounds.end == Simplex.End.CUT_OFF && proof.bound() < request.enough()) {
      rounds = new Rounds(lp, request, NONE, Double.POSITIVE_INFINITY);
      proof = rounds.prove();
    }
    Simplex.End end = rounds.end;
    RelaxedPoint point = lp.point(end);
    double estimate =
        end == Simplex.End.INFEASIBLE
            ? Double.POSITIVE_INFINITY
            : lp.objectiveAt(lp.simplex.point());
    Relaxation next = new LinearRelaxation(program, monomials, settings, lengths, stop, lp.warm());
    proof.applyTo(domain, request.cutoff());
    if (request.effort().compareTo(Effort.SHRINK) >= 0
        && settings.has("shrinking")
        && end == Simplex.End.OPTIMAL
        && proof.bound() < request.enough()) {
      shrink(lp, domain, request);
    }
    return new Solved(
        proof,
        estimate,
        point,
        next,
        lp.simplex.work + NodeLp.ENTRY_WORK * lp.rows.matrix.entries());
  }

  private static double allowance(Request request) {
    return request.effort() == Effort.ROOT ? ROOT_ALLOWANCE : NODE_ALLOWANCE;
  }

  /** Rounds of cuts for one aim of {@link NodeLp#aimAt}, up to a cutoff on the simplex's scale. */
  private final class Rounds implements CuttingLoop.Round {
    final NodeLp lp;
    final Request request;
    final int aim;
    final double cutoff;
    Simplex.End end = Simplex.End.LIMIT;

    Rounds(NodeLp lp, Request request, int aim, double cutoff) {
      this.lp = lp;
      this.request = request;
      this.aim = aim;
      this.cutoff = cutoff;
    }

    Minorant prove() {
      boolean root = request.effort() == Effort.ROOT;
      int window = root ? 2 * WINDOW : WINDOW;
      int most =
          request.effort() == Effort.PROBE
              ? PROBE_ROUNDS
              : settings.count(root ? "root-rounds" : "node-rounds");
      if (aim == NONE) {
        new CuttingLoop(most, window, window, 1 / settings.get("tailing"))
            .run(this, request.cutoff(), stop);
      } else {
        lp.aimAt(aim);
        lp.simplex.improve();
        SHRINK_LOOP.run(this, Double.POSITIVE_INFINITY, stop);
      }
      return lp.prove(end, aim == NONE);
    }

    @Override
    public double solve() {
      end = lp.simplex.solve(cutoff);
      while (end == Simplex.End.OPTIMAL && lp.levelStrays()) {
        lp.aimAt(aim);
        lp.simplex.improve();
        end = lp.simplex.solve(cutoff);
      }
      boolean isOver = end != Simplex.End.OPTIMAL || lp.simplex.objective() > cutoff;
      return isOver ? Double.POSITIVE_INFINITY : lp.objectiveAt(lp.simplex.point());
    }

    @Override
    public boolean separate(int round, double gap) {
      int before = lp.rows.size();
      double[] z = lp.simplex.point();
      RelaxedPoint point = new RelaxedPoint(lp.rows, z, new double[0]);
      double tolerance = aim == NONE ? CHEAP_TOLERANCE : SHRINK_TOLERANCE;
      request.separation().find(point, true, tolerance, Integer.MAX_VALUE).forEach(lp::add);
      double range = aim == NONE ? gap : request.cutoff() - request.known();
      lp.addTangents(z, UNDERCUT * range / Math.max(1, program.penalties().size()));
      // The first point knows too little of the cheap cuts to show which others matter.
      if (aim == NONE
          && request.effort() != Effort.PROBE
          && (round > 0 || lp.rows.size() == before)
          && lp.simplex.work < allowance(request)) {
        request
            .separation()
            .find(point, false, settings.get("cut-tolerance"), program.variables)
            .forEach(lp::add);
      }
      lp.simplex.work += point.work + NodeLp.ENTRY_WORK * monomials.size();
      return lp.rows.size() > before;
    }
  }

  /**
   * Drives each variable to each of its ends (Gleixner, Berthold, Müller and Weltge, J. Global
   * Optim. 67, 2017).
   */
  private void shrink(NodeLp lp, Domain domain, Request request) {
    Frame frame = lp.rows.frame;
    double budget = lp.simplex.work + allowance(request);
    if (Double.isFinite(request.cutoff())) {
      lp.addCutoff(request.cutoff());
    }
    BitSet reached = new BitSet();
    Map<Integer, Minorant> openEnds = new HashMap<>();
    // The allowance may run out, so nodes begin at different variables.
    int first = 2 * Math.floorMod(Arrays.hashCode(frame.centre), domain.size());
    for (int t = 0; t < 2 * domain.size() && !domain.isEmpty() && !stop.getAsBoolean(); t++) {
      int end = (first + t) % (2 * domain.size());
      int i = end / 2;
      if (reached.get(end)
          || domain.isFixed(i)
          || (domain.isFinite(i) && (!program.isNonconvex(i) || lp.simplex.work > budget))
          || (program.isWhole(i) && domain.width(i) <= 1)
          || markReached(frame, lp.simplex.point(), reached).get(end)) {
        continue;
      }
      Rounds rounds = new Rounds(lp, request, end, Double.POSITIVE_INFINITY);
      Minorant proof = rounds.prove();
      proof.applyTo(domain, request.cutoff());
      if (!frame.box.isFinite(i)) {
        openEnds.put(end, proof);
      }
      if (rounds.end != Simplex.End.OPTIMAL || lp.simplex.work > OPEN_PATIENCE * budget) {
        break;
      }
    }
    Minorant.shrinkTogether(openEnds, domain, request.cutoff());
  }

  private static BitSet markReached(Frame frame, double[] z, BitSet reached) {
    for (int i = 0; i < frame.low.length; i++) {
      reached.set(2 * i, reached.get(2 * i) || z[i] < frame.low[i] + AT_END);
      reached.set(2 * i + 1, reached.get(2 * i + 1) || z[i] > frame.high[i] - AT_END);
    }
    return reached;
  }
}
