package org.cpra.global.internal.lp;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The dual simplex method, with Devex weights and a bound-flipping ratio test (Koberstein, <i>The
 * dual simplex method</i>, 2005).
 */
final class DualSimplex {
  // Ratios this close count as tied.
  private static final double DUAL_FEASIBLE = 1e-10;
  // Steps in one solve, for each constraint.
  private static final int STEPS = 10;
  // After this many steps without a gain, costs are shifted by about this much.
  private static final int STALL = 30;
  private static final double PERTURBATION = 1e-8;

  private final Simplex lp;
  private final int[] candidates;

  DualSimplex(Simplex lp) {
    this.lp = lp;
    candidates = new int[lp.columns];
  }

  Simplex.End solve(double cutoff) {
    double last = Double.NEGATIVE_INFINITY;
    int idle = 0;
    for (int step = 0; step < STEPS * lp.count; step++) {
      if (!lp.fresh || lp.basis.updates() >= Simplex.UPDATES) {
        lp.refresh(true);
        if (lp.stop.getAsBoolean()) {
          break;
        }
      }
      double objective = lp.objective();
      lp.culprit = mostViolated();
      if (lp.culprit < 0) {
        if (!Arrays.equals(lp.cost, lp.trueCost)) {
          lp.setCost(lp.trueCost);
          new PrimalSimplex(lp).improve(STALL);
        }
        return Simplex.End.OPTIMAL;
      }
      if (objective > cutoff) {
        return Simplex.End.CUT_OFF;
      }
      idle = objective > last + DUAL_FEASIBLE ? 0 : idle + 1;
      last = objective;
      if (idle == STALL) {
        perturb(step);
      }
      if (!enter(lp.culprit)) {
        if (lp.basis.updates() == 0) {
          return Simplex.End.INFEASIBLE;
        }
        lp.fresh = false;
      }
    }
    return Simplex.End.LIMIT;
  }

  private int mostViolated() {
    double largest = 0;
    for (int c = 0; c < lp.columns; c++) {
      largest = Math.abs(lp.activity[c]) > largest ? Math.abs(lp.activity[c]) : largest;
    }
    double tolerance = Simplex.FEASIBLE + Simplex.ROUNDING * largest;
    int worst = -1;
    double most = 0;
    for (int c = 0; c < lp.count; c++) {
      double miss =
          lp.activity[c] < lp.lower[c]
              ? lp.lower[c] - lp.activity[c]
              : lp.activity[c] - lp.upper[c];
      if (miss > tolerance
          && lp.state[c] == Simplex.INACTIVE
          && miss * miss > most * lp.weight[c]) {
        most = miss * miss / lp.weight[c];
        worst = c;
      }
    }
    return worst;
  }

  private void perturb(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int p = 0; p < lp.columns; p++) {
      int c = lp.basis.constraint[p];
      double shift =
          (lp.state[c] == Simplex.AT_LOWER ? 1 : -1)
              * PERTURBATION
              * (1 + random.nextDouble())
              / Math.max(1, lp.upper[c] - lp.lower[c]);
      lp.dual[p] += shift;
      lp.addTo(lp.cost, shift, c);
    }
  }

  /** Makes a violated constraint active. False if nothing can make room for it. */
  private boolean enter(int entering) {
    boolean below = lp.activity[entering] < lp.lower[entering];
    double side = below ? 1 : -1;
    double target = below ? lp.lower[entering] : lp.upper[entering];
    lp.express(entering);
    int blocking = 0;
    for (int p = 0; p < lp.columns; p++) {
      int c = lp.basis.constraint[p];
      if (Math.abs(lp.w[p]) > Simplex.ROUNDING
          && lp.lower[c] < lp.upper[c]
          && (side * lp.w[p] > 0) == (lp.state[c] == Simplex.AT_LOWER)) {
        candidates[blocking++] = p;
      }
    }
    int leaving = passBreakpoints(blocking, Math.abs(target - lp.activity[entering]));
    if (leaving < 0) {
      return false;
    }

    Arrays.fill(lp.direction, 0);
    lp.direction[leaving] = 1;
    lp.follow((target - lp.activity[entering]) / lp.w[leaving]);
    double scaled = lp.weight[entering] / (lp.w[leaving] * lp.w[leaving]);
    for (int c = 0; c < lp.count; c++) {
      double candidate = lp.change[c] * lp.change[c] * scaled;
      lp.weight[c] = candidate > lp.weight[c] ? candidate : lp.weight[c];
    }
    lp.weight[lp.basis.constraint[leaving]] = Math.max(1, scaled);
    lp.exchange(leaving, entering, below, ratio(leaving) * side);
    return true;
  }

  private double ratio(int p) {
    double signed = lp.state[lp.basis.constraint[p]] == Simplex.AT_LOWER ? lp.dual[p] : -lp.dual[p];
    return signed > 0 ? signed / Math.abs(lp.w[p]) : 0;
  }

  /**
   * Flips groups of near-tied constraints to their other ends while a miss remains, and returns the
   * largest pivot of the last group.
   */
  private int passBreakpoints(int blocking, double miss) {
    int passed = 0;
    double left = miss;
    while (passed < blocking) {
      double reach = Double.POSITIVE_INFINITY;
      for (int t = passed; t < blocking; t++) {
        double loose = ratio(candidates[t]) + DUAL_FEASIBLE / Math.abs(lp.w[candidates[t]]);
        reach = loose < reach ? loose : reach;
      }
      int end = passed;
      int best = -1;
      for (int t = passed; t < blocking; t++) {
        int p = candidates[t];
        if (ratio(p) <= reach) {
          candidates[t] = candidates[end];
          candidates[end++] = p;
          left -=
              Math.abs(lp.w[p])
                  * (lp.upper[lp.basis.constraint[p]] - lp.lower[lp.basis.constraint[p]]);
          best = best < 0 || Math.abs(lp.w[p]) > Math.abs(lp.w[best]) ? p : best;
        }
      }
      lp.work += 8.0 * (blocking - passed);
      if (best < 0) {
        break;
      }
      if (left <= Simplex.FEASIBLE
          && Math.abs(lp.w[best]) > Simplex.LEAST_PIVOT * Math.min(1, miss)) {
        flip(passed);
        return best;
      }
      passed = end;
    }
    return -1;
  }

  private void flip(int passed) {
    Arrays.fill(lp.direction, 0);
    for (int t = 0; t < passed; t++) {
      int c = lp.basis.constraint[candidates[t]];
      lp.direction[candidates[t]] =
          lp.state[c] == Simplex.AT_LOWER ? lp.upper[c] - lp.lower[c] : lp.lower[c] - lp.upper[c];
      lp.state[c] = lp.state[c] == Simplex.AT_LOWER ? Simplex.AT_UPPER : Simplex.AT_LOWER;
    }
    if (passed > 0) {
      lp.follow(1);
    }
  }
}
