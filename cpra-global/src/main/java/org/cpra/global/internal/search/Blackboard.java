package org.cpra.global.internal.search;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.Termination;
import org.cpra.core.UnboundedPath;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.internal.program.ExactRay;
import org.cpra.core.internal.program.Program;
import org.cpra.core.local.LocalSolver;
import org.cpra.core.spi.Candidate;
import org.cpra.core.spi.Descent;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.Checkpoint;
import org.cpra.global.GlobalSolver;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.store.Archive;
import org.cpra.global.tree.TreeSearch;
import org.jspecify.annotations.Nullable;

/**
 * What all parts of one solve share: the root, the best point and the trees; and where they stand.
 */
final class Blackboard {
  // A solver at the root that takes more steps is creeping.
  static final int ROOT_STEPS = 300;

  // A certificate that no proof holds ends the search only after so many nodes.
  private static final int GRACE = 1000;
  // Each ray of a relaxation costs exact arithmetic.
  private static final int RAYS = 4;

  final CanonicalProblem problem;
  final Settings settings;
  final Plugins plugins;
  final SolveContext context;
  final Archive archive;
  final Root root;
  final RootDual dual;
  final Preparation preparation;
  final Optional<MultiStart> starts;
  final List<Tree> trees = new ArrayList<>();
  Goal goal;

  /** A bound on the points that the cutoffs of earlier runs have dropped from the root. */
  double droppedBefore = Double.POSITIVE_INFINITY;

  /** Where the last solver on the whole problem, or the root's linear program, has ended. */
  PrimalDual last;

  /** Whether random starts are still to come. */
  boolean startsWait;

  Optional<UnboundedPath> path = Optional.empty();

  // The last point from which rays were tried.
  private @Nullable Candidate origin;
  private final List<List<BigDecimal>> rays = new ArrayList<>();
  private int offeredRays;

  private final @Nullable Descent[] descents = new Descent[TreeSearch.SLOTS];

  /**
   * It begins with one descent, unless linear programs can find its points, or an earlier run has
   * had it.
   */
  Blackboard(
      CanonicalProblem problem,
      Settings settings,
      Plugins plugins,
      @Nullable Checkpoint checkpoint,
      SolveContext context) {
    this.problem = problem;
    this.settings = settings;
    this.plugins = plugins;
    this.context = context;
    Program program = Program.of(problem);
    archive =
        Archive.open(checkpoint, () -> subject(program, settings, context.options()), context);
    root = new Root(problem, program, archive.journal, context, settings.has("lattice"));
    dual = new RootDual(this);
    starts = MultiStart.suits(root.program) ? Optional.of(new MultiStart(this)) : Optional.empty();
    double[] start =
        context
            .start(problem)
            .map(Start::x)
            .orElseGet(() -> root.domain.clip(new double[problem.variables()]));
    Optional<Result> descent =
        program.isDisjunctive()
                || archive.isShare()
                || (archive.isResumed() && context.start(problem).isEmpty())
            ? Optional.empty()
            : Optional.of(new LocalSolver().solve(problem, options(firstSteps())));
    last = PrimalDual.of(problem, start, new double[root.program.measures.size()]);
    goal =
        Goal.of(
            descent
                .map(found -> root.descent.at(found.x()))
                .orElseGet(() -> root.descent.rounded(start)),
            root.lattice,
            root.descent);
    Findings findings = new Findings(this);
    archive.share("point", findings::write, findings::hear);
    // Its certificate must wait for the root of an earlier run, in whose steps it belongs.
    preparation = new Preparation(this);
    descent.ifPresent(this::take);
  }

  private static Archive.Subject subject(
      Program program, Settings settings, SolverOptions options) {
    Map<String, String> meaning = new HashMap<>();
    settings
        .parameters()
        .asMap()
        .forEach((name, value) -> meaning.put("the setting " + name, value));
    meaning.put("the tolerance", Double.toString(options.gapTolerance()));
    return new Archive.Subject(PackedPrograms.digest(program), meaning, true);
  }

  /** A dear one is cut short where many more will follow. */
  private int firstSteps() {
    boolean isOneOfMany =
        starts.filter(many -> many.isFree && !many.isCheap()).isPresent()
            && context.start(problem).isEmpty();
    return isOneOfMany ? Math.min(MultiStart.STAGE, descentSteps()) : descentSteps();
  }

  int descentSteps() {
    return PointFinder.steps(root.descent, root.program, ROOT_STEPS);
  }

  /** For a solver on the whole problem. */
  SolverOptions options(int steps) {
    return context
        .nested(1)
        .withProof(false)
        .withListener(progress -> {})
        .withIterationLimit(nodeLimit() == 0 ? 0 : steps);
  }

  void descendFrom(double[] x) {
    take(new LocalSolver().solve(problem, options(descentSteps()).withStart(Start.at(x))));
  }

  /** Takes what such a solver proved and found. */
  void take(Result result) {
    context.absorb(result);
    last = new PrimalDual(result.relaxedX(), result.sigma(), result.lifting());
    path = path.or(result::unboundedPath);
    offer(root.descent.at(result.x()));
    result.certificate().ifPresent(root::add);
    report();
  }

  /** While nothing bounds the objective, each new best point is tried as the origin of a ray. */
  void seekRay() {
    if (path.isEmpty()
        && goal.hasPoint()
        && !goal.best().equals(origin)
        && bound(true) == Double.NEGATIVE_INFINITY) {
      origin = goal.best();
      path = Rays.from(origin.x(), problem, root);
      tryRays(goal.best());
    }
  }

  /** From any feasible point. The best may lie too far out to be told from an infeasible one. */
  void tryRays(Candidate start) {
    path =
        path.or(
            () ->
                rays.stream()
                    .map(direction -> new UnboundedPath(start.x(), direction))
                    .filter(ray -> ray.proves(problem))
                    .findFirst());
  }

  /** Takes a direction along which a relaxation has no bound. */
  void offerRay(double[] direction) {
    if (offeredRays++ < RAYS) {
      ExactRay.near(
              root.program, Arrays.copyOf(direction, problem.variables()), context::shouldStop)
          .forEach(rays::add);
      origin = null;
    }
  }

  void offer(Candidate candidate) {
    Goal next = goal.offer(candidate, root.descent);
    if (next.cutoff() < goal.enough()) {
      archive.hurry();
    }
    goal = next;
  }

  /** One for each slot of a batch. */
  Descent descent(int slot) {
    Descent known = descents[slot];
    known = known == null ? root.descent.copy() : known;
    descents[slot] = known;
    return known;
  }

  /** The best that is proved; but at first no more than a proof holds, beyond its rounding. */
  double bound() {
    double held = bound(false);
    double strongest = bound(true);
    return allNodes() < GRACE && Restatement.fallsShort(held, strongest) ? held : strongest;
  }

  /** The domain's and the trees' bounds hold for what the cutoff has left. */
  double bound(boolean withCertificates) {
    double single =
        root.certificate(goal)
            .filter(found -> withCertificates)
            .map(Certificate::bound)
            .orElse(Double.NEGATIVE_INFINITY);
    double searched =
        Math.max(
            root.lattice.raise(root.domain.bound()),
            leader().map(Tree::bound).orElse(Double.NEGATIVE_INFINITY));
    return Math.min(
        goal.best().objective(),
        Math.max(root.lattice.raise(single), Math.min(searched, dropped())));
  }

  double dropped() {
    return Math.min(droppedBefore, goal.dropped());
  }

  Optional<Tree> leader() {
    return trees.stream().max(Comparator.comparingDouble(Tree::bound));
  }

  OptimalityTest.Gap gap(double bound) {
    return goal.hasPoint() && Double.isFinite(bound)
        ? goal.test().compare(goal.best().objective(), bound)
        : OptimalityTest.Gap.OPEN;
  }

  boolean isSettled() {
    return path.isPresent() || isClosedBy(bound());
  }

  boolean mayGoOn() {
    return findLimit().isEmpty() && !isSettled();
  }

  boolean isClosedBy(double bound) {
    return goal.isClosedBy(bound) || gap(bound).isClosed();
  }

  long nodeLimit() {
    return context.options().hasIterationLimit()
        ? context.options().iterationLimit()
        : Integer.MAX_VALUE;
  }

  double work() {
    return trees.stream().mapToDouble(tree -> tree.ledger.total()).sum();
  }

  long allNodes() {
    return trees.stream().mapToLong(Tree::allNodes).sum();
  }

  /** Those of this run. */
  long nodes() {
    return trees.stream().mapToLong(Tree::nodes).sum();
  }

  Optional<Termination> findLimit() {
    if (context.shouldStop()) {
      return Optional.of(context.interruption());
    }
    Termination full =
        new Termination(
            Termination.Reason.ITERATION_LIMIT,
            (double) nodes(),
            (double) nodeLimit(),
            "node limit reached");
    return nodes() >= nodeLimit() ? Optional.of(full) : Optional.empty();
  }

  void report() {
    double best = Double.isFinite(goal.best().objective()) ? goal.best().objective() : Double.NaN;
    double bound = bound();
    double proved = Double.isFinite(bound) ? bound : Double.NaN;
    context.report(GlobalSolver.STAGE, (int) nodes(), best, proved, Math.max(0, best - proved));
  }
}
