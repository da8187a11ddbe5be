package org.cpra.core.internal.descent;

import org.cpra.core.CanonicalProblem;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.SolveContext;

/** Descends on a scaled problem. Not for two threads. */
public interface Minimizer {
  /** In the user's own variables where links leave no other way, or where that is preferred. */
  static Minimizer of(
      CanonicalProblem problem, Scaling scaling, boolean prefersOwn, SolveContext context) {
    Program program = Program.of(problem);
    return program.lifts.isRelaxed() || (prefersOwn && !program.lifts.definitions().isEmpty())
        ? new ReducedDescent(problem, scaling, context)
        : new LocalDescent(scaling.problem(), context);
  }

  void report(LocalDescent.Watcher watcher);

  /** The arithmetic in one factorization. */
  double flops();

  /**
   * By a method that stays near its start and needs no interior. σ may be empty. The first penalty
   * is that many times the usual.
   */
  LocalDescent.Ending byPenalty(
      double[] start, double[] sigma, boolean[] fixed, int stepLimit, double firmness);

  /**
   * From a point and its σ, which may be empty, in at most that many steps. A strong barrier is the
   * surest from a poor start, but forgets it; {@code staysNear} asks for a weak one.
   */
  LocalDescent.Ending descend(
      double[] start, double[] sigma, boolean[] fixed, int stepLimit, boolean staysNear);
}
