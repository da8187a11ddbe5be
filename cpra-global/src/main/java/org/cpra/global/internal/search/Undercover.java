package org.cpra.global.internal.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.Separation;

/**
 * Holds a factor of each product, so that the relaxation is exact and its vertex feasible (Berthold
 * and Gleixner, Math. Program. 144, 2014). Then it frees those factors and holds the others, for as
 * long as that gains.
 */
final class Undercover implements Domain.Cause {
  private static final int TURNS = 6;

  // A turn must gain this share.
  private static final double GAIN = 1e-6;

  double work;

  private final Scope scope;
  private final PointFinder finder;
  private final Separation cuts;
  private final SplittableRandom random;

  /** The scope's whole variables must be held. */
  Undercover(Scope scope, PointFinder finder, Separation cuts, SplittableRandom random) {
    this.scope = scope;
    this.finder = finder;
    this.cuts = cuts;
    this.random = random;
  }

  void run(Relaxation start, double[] relaxed) {
    Scope.Place place = scope.place();
    Relaxation relaxation = start;
    double[] x = relaxed;
    BitSet held = new BitSet();
    double value = Double.POSITIVE_INFINITY;
    for (int turn = 0; turn < TURNS && !finder.board.context.shouldStop(); turn++) {
      scope.moveTo(place);
      held = cover(relaxation.program(), held);
      for (int i = held.nextSetBit(0);
          i >= 0 && !scope.domain.isEmpty();
          i = held.nextSetBit(i + 1)) {
        scope.domain.narrow(i, scope.domain.clip(i, x[i]), scope.domain.clip(i, x[i]), this);
        work += scope.propagate(Double.POSITIVE_INFINITY);
      }
      Relaxation.Solved solved =
          scope.domain.isEmpty() ? null : relaxation.solve(scope.domain, finder.guess(cuts, false));
      work += solved == null ? 0 : solved.work();
      if (solved != null && solved.estimate() < value - GAIN * Math.abs(solved.estimate())) {
        value = solved.estimate();
        x = solved.point().x();
        relaxation = solved.next();
        if (value < finder.goal.enough()) {
          finder.look(x);
        }
      } else if (turn > 0) {
        break;
      }
    }
    scope.moveTo(place);
  }

  /**
   * A factor of each product that is not convex: of most products first, and of the last cover
   * last.
   */
  private BitSet cover(Program program, BitSet last) {
    int[][] partners = new Monomials(program).neighbours();
    double[] keys = new double[partners.length];
    Arrays.setAll(
        keys,
        i -> (last.get(i) ? partners.length : 0) - partners[i].length * random.nextDouble(1, 1.2));
    IntPredicate isFree = i -> !scope.domain.isFixed(i) && program.isNonconvex(i);
    BitSet cover = new BitSet();
    IntStream.range(0, keys.length)
        .filter(isFree)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> keys[i]))
        .forEachOrdered(
            i ->
                cover.set(
                    i, Arrays.stream(partners[i]).anyMatch(j -> isFree.test(j) && !cover.get(j))));
    work += Ledger.TERM_WORK * program.entries;
    return cover;
  }
}
