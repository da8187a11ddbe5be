package org.cpra.global.internal.lp;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Link;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.simplex.Simplex;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;

/**
 * Bounds a node by a linear program: each product gets a column, which cuts tie to its factors
 * (McCormick, Math. Program. 10, 1976; Sherali and Adams, 1999). Its cost follows the number of
 * products, and it starts from the parent's basis, so it suits sparse models.
 */
public record LinearRelaxation(
    Program program,
    Monomials monomials,
    Settings settings,
    Anchor anchor,
    BooleanSupplier stop,
    Warm warm)
    implements Relaxation {
  // The root takes about this much arithmetic for each column, times the root of their number.
  private static final double ROOT_WORK = 1000;
  // What a node costs for each column, even without a pivot.
  private static final double COLUMN_WORK = 50;
  // A miss that the checker does not confirm is taken for rounding, up to this many tolerances.
  private static final double LENIENCY = 1e3;
  private static final int MOST_ZOOM = 2;

  /**
   * For the boxes within one, of a program whose further variables may follow the problem's own.
   */
  public static LinearRelaxation of(
      Program own,
      Program program,
      Box box,
      Settings settings,
      double[] lengths,
      BooleanSupplier stop) {
    Monomials monomials = withRowProducts(own, program);
    Warm cold = new Warm(program.penalties().stream().map(Tangent::inside).toList(), List.of());
    return new LinearRelaxation(
        program, monomials, settings, Anchor.of(program, monomials, box, lengths), stop, cold);
  }

  /**
   * Completes the product of a linear row and a variable where the problem has at least half of it,
   * in two terms unless the row joins just two factors; up to twice the columns.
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
        boolean joinsFactors =
            variables.length == 2
                && (j == variables[0] || j == variables[1])
                && !program.isWhole(variables[0])
                && !program.isWhole(variables[1])
                && monomials.find(variables[0], variables[1]) != Row.NONE;
        if ((known >= 2 || joinsFactors)
            && 2 * known >= variables.length
            && monomials.size() < 2 * stated) {
          Arrays.stream(variables).forEach(i -> monomials.add(i, j));
        }
      }
    }
    return monomials;
  }

  @Override
  public double rootWork() {
    return rootWork(monomials);
  }

  public static double rootWork(Monomials monomials) {
    return ROOT_WORK * Math.pow(monomials.size(), 1.5);
  }

  @Override
  public boolean isCheap() {
    return true;
  }

  @Override
  public double bytes() {
    return warm.bytes();
  }

  @Override
  public void pack(Packer out) {
    warm.pack(out);
  }

  @Override
  public LinearRelaxation unpack(Unpacker in) {
    return new LinearRelaxation(
        program, monomials, settings, anchor, stop, Warm.unpack(in, program.penalties()));
  }

  /** For the same program with other rows that it implies. */
  public LinearRelaxation on(Program next, Map<Row, Row> renumbered) {
    Warm moved =
        warm.moved(
            monomials.size() + program.penalties().size(), program.rows, next.rows, renumbered);
    return new LinearRelaxation(next, monomials, settings, anchor, stop, moved);
  }

  /** With units for its present rows, on the boxes within one. */
  public LinearRelaxation rebalanced(Box box) {
    return new LinearRelaxation(
        program,
        monomials,
        settings,
        Anchor.of(program, monomials, box, anchor.lengths()),
        stop,
        warm);
  }

  /**
   * A new one, with the planes that support each link at a point. They close a convex model at its
   * optimum.
   */
  public LinearRelaxation touching(double[] x, Box box) {
    List<Link.Support> supports = LinkRows.at(frame(box), x);
    return new LinearRelaxation(
        program, monomials, settings, anchor, stop, new Warm(warm.tangents, supports));
  }

  public Frame frame(Box box) {
    return anchor.frame(program, box);
  }

  /** For the boxes within a smaller one, whose fixed variables then leave the rows. */
  public LinearRelaxation within(Box box) {
    return new LinearRelaxation(program, monomials, settings, anchor.within(box), stop, warm);
  }

  @Override
  public Optional<Relaxation> refinedAt(RelaxedPoint point) {
    return anchor.zoom() == MOST_ZOOM || anchor.steady().isEmpty()
        ? Optional.empty()
        : Optional.of(
            new LinearRelaxation(
                program, monomials, settings, anchor.refinedAt(point), stop, warm));
  }

  /** The bench's program, moved to the box or made for it. Its count of arithmetic starts again. */
  NodeLp open(Box box, Request request) {
    Frame frame = frame(box);
    Workbench bench = (Workbench) request.workspace();
    NodeLp lp = bench.live;
    if (lp != null && lp.rows.frame.program == program && lp.moveTo(frame, warm)) {
      lp.work = -lp.simplex.work();
    } else {
      double gap = request.cutoff() - request.known();
      double cutoff = Math.abs(request.cutoff());
      double size =
          Double.isFinite(gap) && gap > 0
              ? gap
              : Double.isFinite(cutoff) && cutoff > 0 ? cutoff : 1;
      lp = new NodeLp(frame, this, size);
    }
    lp.work += COLUMN_WORK * lp.simplex.columns;
    bench.live = lp;
    return lp;
  }

  @Override
  public Solved solve(Domain domain, Request request) {
    NodeLp lp = open(domain, request);
    Rounds rounds = new Rounds(this, lp, request);
    rounds.minimize(request.enough());
    Minorant proof = isWorthChecking(request.effort(), rounds.end) ? rounds.check() : null;
    boolean isClosing = rounds.end == Simplex.End.CUT_OFF || rounds.end == Simplex.End.INFEASIBLE;
    if (proof != null && isClosing && proof.bound() < request.enough()) {
      lp.simplex.setLeniency(rounds.end == Simplex.End.INFEASIBLE ? LENIENCY : 1);
      rounds.minimize(Double.POSITIVE_INFINITY);
      lp.simplex.setLeniency(1);
      proof = rounds.check();
    }
    Simplex.End end = rounds.end;
    if (proof != null
        && end == Simplex.End.INFEASIBLE
        && proof.bound() == Double.NEGATIVE_INFINITY
        && !program.isLinear()) {
      rounds.pursue(new double[lp.simplex.columns]);
      proof = rounds.end == end ? rounds.check() : proof;
    }
    Optional<double[]> ray =
        end == Simplex.End.UNBOUNDED ? Optional.of(lp.ray()) : Optional.empty();
    if (ray.isPresent() && program.isDisjunctive()) {
      // Any feasible point will do as the ray's origin, and a near one has the least rounding.
      rounds.pursue(lp.inward());
    }
    RelaxedPoint point = lp.point(end);
    double estimate =
        end == Simplex.End.INFEASIBLE
            ? Double.POSITIVE_INFINITY
            : ray.isPresent() ? Double.NEGATIVE_INFINITY : lp.value();
    Relaxation next =
        new LinearRelaxation(program, monomials, settings, anchor, stop, lp.warm(warm));
    if (proof != null) {
      proof.applyTo(domain, request.cutoff());
      if (request.effort().compareTo(Effort.SHRINK) >= 0
          && settings.has("shrinking")
          && (request.effort() == Effort.ROOT ? !program.isLinear() : !program.isDisjunctive())
          && end == Simplex.End.OPTIMAL
          && proof.bound() < request.enough()) {
        Shrinking.run(this, lp, domain, request);
      }
    }
    return new Solved(proof, estimate, point, next, lp.spent(), ray);
  }

  /** Among products, what a probe's multipliers take off the ranges pays for the check. */
  private boolean isWorthChecking(Effort effort, Simplex.End end) {
    return effort == Effort.PROBE
        ? !program.isLinear() || end == Simplex.End.CUT_OFF || end == Simplex.End.INFEASIBLE
        : effort != Effort.GUESS;
  }
}
