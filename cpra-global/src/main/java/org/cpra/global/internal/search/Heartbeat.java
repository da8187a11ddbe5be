package org.cpra.global.internal.search;

import org.cpra.core.Progress;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.GlobalSolver;

/**
 * Reports the search's progress, and repeats the last report while a long step has nothing new to
 * say.
 */
final class Heartbeat {
  private static final double SECONDS = 1;

  private final SolveContext context;
  private volatile Progress last =
      new Progress(GlobalSolver.STAGE, 0, 0, Double.NaN, Double.NaN, Double.NaN);

  Heartbeat(SolveContext context) {
    this.context = context;
  }

  synchronized void report(int nodes, double best, double bound) {
    last =
        new Progress(
            GlobalSolver.STAGE, nodes, context.seconds(), best, bound, Math.max(0, best - bound));
    context.report(last.stage(), nodes, best, bound, last.residual());
  }

  void beat() {
    Progress known = last;
    if (context.seconds() - known.seconds() > SECONDS) {
      report(known.iteration(), known.objective(), known.bound());
    }
  }

  /** For inner loops to poll. */
  boolean shouldStop() {
    beat();
    return context.shouldStop();
  }
}
