package org.cpra.core.spi;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.internal.CheckedCertificate;
import org.cpra.core.internal.Evaluator;
import org.cpra.core.internal.descent.Incumbent;
import org.cpra.core.internal.descent.LocalDescent;
import org.cpra.core.internal.descent.Minimizer;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The descent of the {@code local} solver, prepared once for a solver that needs many. It seeks no
 * certificate. Not for two threads: give each a {@link #copy}.
 */
public final class Descent {

  // How many times the usual first penalty a firm descent has.
  private static final double FIRMNESS = 1e3;

  private final CanonicalProblem problem;
  private final SolveContext context;
  private final Supplier<Scaling> scaling;
  private final Evaluator evaluator;
  private @Nullable Minimizer descent;
  private long steps;

  /** It scales the problem when that is first needed. */
  public Descent(CanonicalProblem problem, SolveContext context) {
    this(problem, context, once(() -> Scaling.of(problem, context)), new Evaluator(problem));
  }

  private static Supplier<Scaling> once(Supplier<Scaling> maker) {
    Map<Boolean, Scaling> made = new ConcurrentHashMap<>();
    return () -> made.computeIfAbsent(true, key -> maker.get());
  }

  private Descent(
      CanonicalProblem problem,
      SolveContext context,
      Supplier<Scaling> scaling,
      Evaluator evaluator) {
    this.problem = problem;
    this.context = context;
    this.scaling = scaling;
    this.evaluator = evaluator;
  }

  /** Another for the same problem. */
  public Descent copy() {
    return new Descent(problem, context, scaling, new Evaluator(problem));
  }

  /** The usual size of a move in each variable. */
  public double[] lengths() {
    return scaling.get().restoreStep(Vectors.filled(problem.variables(), 1));
  }

  /** The point exactly as it is. */
  public Candidate at(double[] x) {
    return new Candidate(evaluator.at(x.clone()));
  }

  /** The point after the problem's rounding, however far out it lies. */
  public Candidate rounded(double[] x) {
    return at(
        problem.round(
            IntStream.range(0, x.length)
                .mapToDouble(i -> problem.isWhole(i) ? Math.rint(x[i]) : x[i])
                .toArray()));
  }

  /** The point after the problem's rounding, and without the traces of a solver's arithmetic. */
  public Candidate near(double[] x) {
    Incumbent incumbent = new Incumbent(problem, context, Optional.of(scaling.get()), x);
    incumbent.offerCleaned(x, lengths());
    return new Candidate(incumbent.best());
  }

  /**
   * Where at most that many steps lead from x, if the marked variables are held. A {@code firm}
   * descent puts the constraints first, and so ends feasible more often but nearer its start.
   */
  public Candidate from(double[] x, boolean[] held, int stepLimit, boolean firm) {
    return near(reach(x, held, stepLimit, firm));
  }

  /** The same point before any rounding, so that its free whole variables may be fractional. */
  public double[] reach(double[] x, boolean[] held, int stepLimit, boolean firm) {
    LocalDescent.Ending end =
        descent()
            .byPenalty(scaling.get().apply(x), new double[0], held, stepLimit, firm ? FIRMNESS : 1);
    steps += end.steps();
    double[] reached = scaling.get().restore(PrimalDual.of(problem, end.x(), end.sigma())).x();
    Arrays.setAll(reached, i -> held[i] ? x[i] : reached[i]);
    return end.hasRunAway() || !Double.isFinite(Vectors.maxAbs(reached)) ? x.clone() : reached;
  }

  /** The steps of all its descents so far. */
  public long steps() {
    return steps;
  }

  /** The arithmetic in one step's factorization. */
  public double flops() {
    return descent().flops();
  }

  /** The test that a bound must pass to prove a feasible point optimal. */
  public OptimalityTest test(Candidate candidate) {
    OptimalityTest.Gap none =
        evaluator.gap(
            candidate.point,
            new CheckedCertificate(problem, candidate.objective(), 0, new double[0], false),
            context.options());
    return new OptimalityTest(0, Math.max(0, none.allowed() - Math.max(0, none.size())));
  }

  private Minimizer descent() {
    if (descent == null) {
      descent = Minimizer.of(problem, scaling.get(), true, context);
    }
    return descent;
  }
}
