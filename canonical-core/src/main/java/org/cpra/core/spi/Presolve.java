package org.cpra.core.spi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.internal.BuiltProblem;
import org.cpra.core.internal.presolve.BoxProducts;
import org.cpra.core.internal.presolve.Elimination;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.core.internal.presolve.Substitution;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;

/**
 * A problem as a relaxation solver wants it: centred, scaled, with boxes as quadratic constraints,
 * and without linear equalities. A solver works on {@link #problem} in {@link #context}, and {@link
 * ResultBuilder} carries its answer back. A problem that {@linkplain CanonicalProblem#isScaled is
 * scaled} stays as it is.
 */
public final class Presolve {
  // The relaxation's share of a time limit; the rest is for the descent and the checks.
  private static final double TIME_SHARE = 0.85;

  final CanonicalProblem original;
  final SolveContext outer;
  final Optional<Scaling> scaling;
  private final List<Substitution> steps = new ArrayList<>();
  private final SolveContext inner;

  private Presolve(
      CanonicalProblem original, SolveContext outer, boolean reduce, boolean substitutes) {
    if (obstacle(original).isPresent()) {
      throw new UnsuitableProblemException(obstacle(original).orElseThrow());
    }
    this.original = original;
    this.outer = outer;
    Optional<Start> start = outer.start(original);
    if (original.isScaled()) {
      scaling = Optional.empty();
      steps.add(new Substitution.Identity(original));
      inner = outer;
      return;
    }

    Scaling scaled = Scaling.of(original, outer);
    scaling = Optional.of(scaled);
    steps.add(scaled);
    if (reduce) {
      Box box = scaled.apply(Program.of(original).box());
      steps.add(BoxProducts.of(problem(), box));
      steps.add(Elimination.of(problem(), box, substitutes, outer.backend(0)));
    }
    for (Substitution step : steps) {
      start = start.map(step::apply);
    }
    // A bound on the transformed problem is none on the user's until it has been checked there.
    SolverOptions options =
        outer
            .nested(outer.options().descent() && reduce ? TIME_SHARE : 1)
            .withListener(
                p ->
                    outer.report(
                        p.stage(),
                        p.iteration(),
                        scaled.restoreValue(p.objective()),
                        Double.NaN,
                        p.residual()));
    inner = new SolveContext(start.map(options::withStart).orElse(options));
  }

  /**
   * Why a solver that works on G, F and the measures cannot take a problem: it has links, such as z
   * = log x, and so refuses to give those.
   */
  public static Optional<String> obstacle(CanonicalProblem problem) {
    return problem instanceof BuiltProblem built ? built.obstacle() : Optional.empty();
  }

  /** For a solver of the relaxation. It takes time about linear in the coefficients. */
  public static Presolve of(CanonicalProblem problem, SolveContext context) {
    return new Presolve(problem, context, true, true);
  }

  /** The same, but linear equalities stay rows, so that the problem keeps its pattern. */
  public static Presolve sparse(CanonicalProblem problem, SolveContext context) {
    return new Presolve(problem, context, true, false);
  }

  /** Only centred and scaled, so that variables and measures keep their numbers. */
  public static Presolve scaled(CanonicalProblem problem, SolveContext context) {
    return new Presolve(problem, context, false, false);
  }

  /** The problem to solve. */
  public CanonicalProblem problem() {
    return steps.get(steps.size() - 1).problem();
  }

  /** The given problem's objective is an offset plus this times that of {@link #problem}. */
  public double unit() {
    return scaling.map(Scaling::unit).orElse(1.0);
  }

  /** That offset. */
  public double offset() {
    return scaling.map(found -> found.restoreValue(0)).orElse(0.0);
  }

  /** The context to solve it in, whose start is in that problem's terms. */
  public SolveContext context() {
    return inner;
  }

  /** A point of {@link #problem} in the terms of the one that was given. */
  public PrimalDual restore(PrimalDual point) {
    PrimalDual restored = point;
    for (int s = steps.size() - 1; s >= 0; s--) {
      restored = steps.get(s).restore(restored);
    }
    return restored;
  }
}
