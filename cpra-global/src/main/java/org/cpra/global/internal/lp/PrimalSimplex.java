package org.cpra.global.internal.lp;

import java.util.Arrays;

/** The primal simplex method, from a feasible vertex, with Dantzig's rule. */
record PrimalSimplex(Simplex lp) {
  void improve(int steps) {
    for (int step = 0; step < steps; step++) {
      if (!lp.fresh || lp.basis.updates() >= Simplex.UPDATES) {
        lp.refresh(false);
        if (lp.stop.getAsBoolean()) {
          return;
        }
      }
      int leaving = -1;
      double most = Simplex.WRONG_SIDE;
      for (int p = 0; p < lp.columns; p++) {
        int c = lp.basis.constraint[p];
        double gain =
            lp.lower[c] == lp.upper[c]
                ? 0
                : lp.state[c] == Simplex.AT_LOWER ? -lp.dual[p] : lp.dual[p];
        if (gain > most) {
          most = gain;
          leaving = p;
        }
      }
      if (leaving < 0) {
        return;
      }
      release(leaving);
    }
  }

  /** Moves off an active constraint until another blocks, by Harris' two passes. */
  private void release(int position) {
    int leaving = lp.basis.constraint[position];
    Arrays.fill(lp.direction, 0);
    lp.direction[position] = lp.state[leaving] == Simplex.AT_LOWER ? 1 : -1;
    double side = lp.direction[position];
    lp.follow(0);
    double reach = lp.upper[leaving] - lp.lower[leaving];
    for (int c = 0; c < lp.count; c++) {
      if (lp.state[c] == Simplex.INACTIVE && Math.abs(lp.change[c]) > Simplex.LEAST_PIVOT) {
        reach = Math.min(reach, distance(c) + Simplex.FEASIBLE / 2 / Math.abs(lp.change[c]));
      }
    }
    int entering = -1;
    for (int c = 0; c < lp.count; c++) {
      if (lp.state[c] == Simplex.INACTIVE
          && Math.abs(lp.change[c])
              > (entering < 0 ? Simplex.LEAST_PIVOT : Math.abs(lp.change[entering]))
          && distance(c) <= reach) {
        entering = c;
      }
    }
    if (entering < 0) {
      lp.move(reach);
      lp.state[leaving] = side > 0 ? Simplex.AT_UPPER : Simplex.AT_LOWER;
      return;
    }
    lp.move(distance(entering));
    boolean atLower = lp.change[entering] < 0;
    lp.express(entering);

    lp.change[entering] *= side;
    lp.exchange(position, entering, atLower, lp.dual[position] / lp.w[position]);
  }

  private double distance(int c) {
    return Math.max(
        0, ((lp.change[c] < 0 ? lp.lower[c] : lp.upper[c]) - lp.activity[c]) / lp.change[c]);
  }
}
