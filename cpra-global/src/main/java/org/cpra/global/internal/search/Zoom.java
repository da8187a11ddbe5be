package org.cpra.global.internal.search;

import org.cpra.core.internal.program.Domain;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.relaxation.Separation;
import org.cpra.linalg.sparse.Vectors;

/**
 * Shrinks the ranges in products around the relaxed point and solves again, until the envelopes are
 * all but exact. That is successive linear programming in a trust region (Zhang, Kim and Lasdon,
 * Manage. Sci. 31, 1985), on the relaxation in place of a linearization.
 */
final class Zoom implements Domain.Cause {
  private static final int STEPS = 16;
  // The reach that a step leaves, as a share of the last; and where that fails.
  private static final double[] SHARES = {0.2, 0.6};
  // It ends once the rows are missed by no more than the first, or the reach is down to the second.
  private static final double EXACT = 1e-10;
  private static final double LEAST = 1e-5;

  double work;

  private final Scope scope;
  private final PointFinder finder;
  private final Separation cuts;

  Zoom(Scope scope, PointFinder finder, Separation cuts) {
    this.scope = scope;
    this.finder = finder;
    this.cuts = cuts;
  }

  void run(Relaxation start, RelaxedPoint first) {
    Scope.Place place = scope.place();
    Relaxation relaxation = start;
    RelaxedPoint point = first;
    double[] reach = first.frame.radius.clone();
    int failures = 0;
    double share = 1;
    for (int step = 0;
        step < STEPS && failures < SHARES.length && !finder.board.context.shouldStop();
        step++) {
      scope.moveTo(place);
      double[] x = point.x();
      double[] next = Vectors.scale(reach.clone(), SHARES[failures]);
      for (int i = 0; i < x.length; i++) {
        if (relaxation.program().isNonconvex(i)) {
          double centre = scope.domain.clip(i, x[i]);
          scope.domain.narrow(i, centre - next[i], centre + next[i], this);
        }
      }
      Relaxation.Solved solved = relaxation.solve(scope.domain, finder.guess(cuts, true));
      work += solved.work();
      if (!(solved.estimate() < finder.goal.enough())) {
        failures++;
        continue;
      }
      share *= SHARES[failures];
      failures = 0;
      reach = next;
      relaxation = solved.next();
      point = solved.point();
      if (point.blame().worst() < EXACT || share < LEAST) {
        break;
      }
    }
    scope.moveTo(place);
    if (failures == 0) {
      finder.look(point.x());
    }
  }
}
