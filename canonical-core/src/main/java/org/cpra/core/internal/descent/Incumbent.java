package org.cpra.core.internal.descent;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.UnboundedPath;
import org.cpra.core.certify.CertificateSearch;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.internal.CheckedCertificate;
import org.cpra.core.internal.Evaluator;
import org.cpra.core.internal.Sensitivity;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.core.internal.program.Box;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;

/** The best point and the best certificate known for a problem, in its own terms. */
public final class Incumbent {
  // A component this close to zero or to a bound, beside its length, is tried exactly there.
  private static final double[] SNAPS = {1e-12, 1e-8};

  final CanonicalProblem problem;
  final SolveContext context;
  final Evaluator evaluator;
  private final Optional<Scaling> scaling;
  private final CertificateSearch search;
  private Evaluator.Point best;
  private Optional<Certificate> infeasibility = Optional.empty();
  private Optional<UnboundedPath> path = Optional.empty();
  private boolean critical;

  /**
   * Starts with the problem's rounding of one point, or with the scaling's centre if that point is
   * no good.
   */
  public Incumbent(
      CanonicalProblem problem, SolveContext context, Optional<Scaling> scaling, double[] x) {
    this.problem = problem;
    this.context = context;
    this.scaling = scaling;
    evaluator = new Evaluator(problem);
    search = new CertificateSearch(problem, context);
    Evaluator.Point first = evaluator.at(rounded(x));
    best = isCredible(first) ? first : evaluator.at(rounded(scaling.orElseThrow().centre()));
  }

  /** Far enough out, rounding would excuse even rows that contradict each other. */
  private boolean isCredible(Evaluator.Point point) {
    return scaling.isEmpty()
        || !scaling.get().isAstray(point.x())
        || (point.violation().stream()
                .allMatch(miss -> miss.isTolerated() && miss.size() <= Sensitivity.ABSOLUTE)
            && Double.isFinite(point.value()));
  }

  public Evaluator.Point best() {
    return best;
  }

  public CertificateSearch search() {
    return search;
  }

  /** That of infeasibility counts only while no point is feasible within the tolerances. */
  public Optional<Certificate> certificate() {
    return isInfeasible() ? infeasibility : search.best();
  }

  public boolean isInfeasible() {
    return infeasibility.isPresent() && !best.isFeasible();
  }

  public Optional<UnboundedPath> path() {
    return path;
  }

  /** Whether a descent converged at about the best point's value. */
  public boolean isCritical() {
    return critical;
  }

  /** Empty without a feasible point or without a bound. */
  public Optional<OptimalityTest.Gap> gap() {
    return search
        .best()
        .filter(certificate -> Double.isFinite(best.objective()))
        .map(
            certificate ->
                evaluator.gap(best, (CheckedCertificate) certificate, context.options()));
  }

  boolean isProved() {
    return gap().filter(OptimalityTest.Gap::isClosed).isPresent();
  }

  public boolean isSettled() {
    return isInfeasible() || path.isPresent() || isProved();
  }

  /**
   * Keeps the point, with its whole variables rounded, if it is better; and says whether it was.
   */
  public boolean offer(double[] x) {
    return keep(evaluator.at(whole(x)));
  }

  private boolean keep(Evaluator.Point point) {
    boolean better = point.isBetterThan(best) && isCredible(point);
    best = better ? point : best;
    return better;
  }

  /** Offers the relaxation's own candidates, after rounding. */
  public void offerPrincipal(PrimalDual relaxed) {
    Draws.principal(relaxed, problem.copies()).forEach(x -> offer(rounded(x)));
  }

  /** Offers a point that a solver reached, and the same without the traces of its arithmetic. */
  public boolean offerCleaned(double[] x, double[] lengths) {
    Box box = evaluator.program().box();
    double[] inside = box.clip(x);
    Evaluator.Point first = evaluator.at(rounded(inside));
    boolean better = keep(first);
    double[] last = inside;
    for (double snap : SNAPS) {
      double[] snapped = new double[x.length];
      Arrays.setAll(
          snapped, i -> nearest(inside[i], snap * lengths[i], box.lower(i), box.upper(i), 0));
      better |= !Arrays.equals(snapped, last) && offer(rounded(snapped));
      last = snapped;
    }
    boolean isOutdone = best.isClean() && best.value() <= first.value() + first.premium();
    if (!isOutdone && !first.isClean() && Repair.isNear(evaluator.program(), first.x())) {
      better |= offer(rounded(Repair.of(evaluator.program(), first.x(), context.backend(0))));
    }
    return better;
  }

  private static double nearest(double value, double reach, double... marks) {
    return Arrays.stream(marks)
        .filter(mark -> Math.abs(mark - value) <= reach)
        .findFirst()
        .orElse(value);
  }

  /** Whole variables rounded, and then the problem's own rounding. */
  double[] rounded(double[] x) {
    return problem.round(whole(x));
  }

  private double[] whole(double[] x) {
    double[] whole = new double[x.length];
    Arrays.setAll(whole, i -> problem.isWhole(i) ? Math.rint(x[i]) + 0 : x[i]);
    return whole;
  }

  /** Moves one or two whole variables by a unit each, while that gains and the evaluations last. */
  void improveWhole(double evaluations) {
    int[] whole = IntStream.range(0, problem.variables()).filter(problem::isWhole).toArray();
    long moves = 2L * whole.length;
    // A move is a variable with a sign. The pairs of a move with itself come first, and count once.
    for (long t = 0, idle = 0;
        idle < moves * moves && t < evaluations && !context.shouldStop();
        t++) {
      int first = (int) (t % moves);
      int second = (int) ((t / moves + first) % moves);
      double[] x = best.x().clone();
      IntStream.of(first, second)
          .distinct()
          .forEach(move -> x[whole[move / 2]] += move % 2 == 0 ? 1 : -1);
      idle = first <= second && offer(x) ? 0 : idle + 1;
    }
  }

  void markCritical() {
    critical = true;
  }

  /** Tries σ as a proof that no point is feasible, with and without its small entries. */
  public void refute(double[] sigma, double[] sizes) {
    double largest = Vectors.maxAbs(sizes);
    for (double share : new double[] {0, SNAPS[1], Math.sqrt(SNAPS[1])}) {
      double[] ray = new double[sigma.length];
      Arrays.setAll(ray, k -> Math.abs(sizes[k]) > share * largest ? sigma[k] : 0);
      infeasibility =
          infeasibility.isPresent() || best.isFeasible()
              ? infeasibility
              : search.checker().checkInfeasibility(ray);
    }
  }

  void setPath(Optional<UnboundedPath> found) {
    path = path.or(() -> found);
  }
}
