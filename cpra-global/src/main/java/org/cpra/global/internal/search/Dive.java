package org.cpra.global.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.UnboundedPath;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Candidate;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.BranchingRule;
import org.cpra.global.BranchingRule.Branch;
import org.cpra.global.Formulation;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.Relaxation.Effort;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.relaxation.Separation;
import org.jspecify.annotations.Nullable;

/**
 * One thread's turn: it bounds a node, branches, and goes on depth first, into the better child,
 * for as long as that stays promising. Only with whole variables does it step back from a leaf. It
 * works on its own copies of what the search knows.
 */
final class Dive {
  // A dive ends after about this much arithmetic, or when its bound has used this share of the gap.
  private static final double DIVE_WORK = 1.5e7;
  private static final double DIVE_GAP = 0.5;
  // A node is solved again while a range shrinks by this share, up to so many times; the root more
  // often, within this much arithmetic.
  private static final double SHRUNK = 0.2;
  private static final int PASSES = 3;
  private static final int ROOT_PASSES = 12;
  private static final double ROOT_WORK = 3e8;
  // Below the root, one of so many plunges without a point is followed by a pump.
  private static final int PUMPS = 16;

  final Scope scope;
  final PointFinder finder;
  final Pseudocosts pseudocosts;
  final List<OpenNode> open = new ArrayList<>();
  private final Set<Integer> completed = new HashSet<>();
  double closed = Double.POSITIVE_INFINITY;
  int nodes;
  private boolean stuck;

  private double[] relaxed = new double[0];
  private Optional<double[]> ray = Optional.empty();
  private Optional<UnboundedPath> path = Optional.empty();

  private final Tree tree;
  private final int slot;
  private final Strategy strategy;
  private final SolveContext context;
  private final SplittableRandom random;

  /**
   * What its tree learns from it. A whole batch of these waits, so it leaves out the linear
   * programs.
   *
   * @param stuckBound that of all it has closed, if a node could not be split; else +∞
   */
  record Harvest(
      Candidate best,
      Optional<Candidate> first,
      NearMiss nearest,
      Ledger ledger,
      List<Pseudocosts.Observation> observations,
      Set<Integer> completed,
      double[] relaxed,
      Optional<double[]> ray,
      Optional<UnboundedPath> path,
      double stuckBound) {}

  Harvest harvest() {
    return new Harvest(
        finder.goal.best(),
        finder.first,
        finder.nearest,
        finder.ledger,
        pseudocosts.news,
        completed,
        relaxed,
        ray,
        path,
        stuck ? closed : Double.POSITIVE_INFINITY);
  }

  Dive(Tree tree, int slot, SplittableRandom random) {
    this.random = random;
    strategy = tree.strategy;
    context = tree.board.context;
    scope = new Scope(tree, tree.isProved);
    this.tree = tree;
    this.slot = slot;
    finder = new PointFinder(tree.board, slot, tree.rootBox, new Ledger(tree.ledger));
    pseudocosts = tree.pseudocosts.copy();
  }

  void from(OpenNode start, int mostNodes) {

    double floor = start.bound();
    for (OpenNode node = start; node != null; ) {
      List<OpenNode> children = new ArrayList<>(process(node));
      scope.place().position().commit();
      children.forEach(child -> child.place().position().commit());
      children.removeIf(child -> isClosed(child.bound()));
      children.sort(Comparator.comparingDouble(OpenNode::bound));
      floor = nodes == 1 && !children.isEmpty() ? children.get(0).bound() : floor;
      Collections.reverse(children);
      open.addAll(children);
      open.removeIf(other -> isClosed(other.bound()));
      boolean goOn =
          !(tree.board.root.program.hasWhole() ? open : children).isEmpty()
              && nodes < mostNodes
              && finder.ledger.total() < DIVE_WORK
              && !context.shouldStop()
              && !hasOrigin()
              && !(open.get(open.size() - 1).bound() - floor
                  > DIVE_GAP * (finder.goal.cutoff() - floor));
      node = goOn ? open.remove(open.size() - 1) : null;
    }
    closed = Math.min(closed, finder.goal.dropped());
  }

  /** Returns the node's children. */
  private List<OpenNode> process(OpenNode node) {
    nodes++;
    scope.moveTo(node.place());
    propagate();
    Ledger ledger = finder.ledger;
    Relaxation relaxation = node.relaxation();
    boolean root = node.depth() == 0 && tree.isProved;
    Effort effort =
        root
            ? Effort.ROOT
            : relaxation.isCheap() && tree.isProved && ledger.mayShrink()
                ? Effort.SHRINK
                : Effort.NODE;
    for (int pass = 1; !isClosed(bound(node.bound())); pass++) {
      Relaxation.Solved solved = solve(relaxation, effort, bound(node.bound()), node.depth());
      relaxation = solved.next();
      ray = ray.or(solved::ray);
      followRay(solved);
      finder.note(solved);
      double cutoff = finder.goal.cutoff();
      if (pass == 1 && node.move() != null) {
        pseudocosts.observe(node.move(), Math.min(solved.estimate(), cutoff) - node.estimate());
      }
      if (!isClosed(bound(node.bound())) && !context.shouldStop()) {
        finder.relaxation = relaxation;
        finder.run(strategy.plugins().heuristics(), view(solved, node.depth(), null), random);
        relaxed = relaxed.length == 0 ? solved.point().x() : relaxed;
        complete(solved.point());
        if (pass == 1 && !isClosed(bound(node.bound())) && !hasOrigin()) {
          plunge(solved, node.depth() == 0);
        }
        propagate();
      }
      double bound = bound(node.bound());
      boolean shrank = isClosed(bound) || hasShrunk(solved.point().frame.box);
      ledger.solved(effort, solved.work(), shrank);
      boolean again =
          relaxation.isCheap()
              && !hasOrigin()
              && (shrank || (root && finder.goal.cutoff() < cutoff))
              && pass < (!root ? PASSES : ledger.total() < ROOT_WORK ? ROOT_PASSES : 0)
              && !context.shouldStop();
      if (!again && !isClosed(bound)) {
        OpenNode parent =
            new OpenNode(scope.place(), bound, node.depth(), relaxation, null, solved.estimate());
        return context.shouldStop()
            ? List.of(parent)
            : branch(parent, solved).orElseGet(() -> finish(parent, solved, bound > node.bound()));
      }
    }
    return List.of();
  }

  private void followRay(Relaxation.Solved solved) {
    Program program = tree.board.root.program;
    if (path.isEmpty()
        && solved.ray().isPresent()
        && !program.isLinear()
        && program.hasWhole()
        && NearMiss.of(solved.point()).fractional() == 0) {
      path = Rays.of(tree.board, tree.board.descent(slot), solved.point().x(), solved.ray().get());
    }
  }

  /**
   * Whether it has all that shows the problem unbounded. A better point would only be farther out.
   */
  private boolean hasOrigin() {
    return ray.isPresent() && finder.goal.hasPoint();
  }

  /**
   * Whole values that the relaxation has chosen get one descent, whatever the heuristics have
   * spent, since planes only come near a link (Quesada and Grossmann, Comput. Chem. Eng. 16, 1992).
   */
  private void complete(RelaxedPoint point) {
    Program program = tree.board.root.program;
    if (!program.lifts.isRelaxed()
        || !program.hasWhole()
        || NearMiss.of(point).fractional() > 0
        || finder.goal.isClosedBy(scope.domain.bound())) {
      return;
    }
    double[] x = point.x();
    int[] whole = IntStream.range(0, program.variables).filter(program::isWhole).toArray();
    int key = Arrays.hashCode(Arrays.stream(whole).mapToLong(i -> Math.round(x[i])).toArray());
    if (!tree.completed.contains(key) && completed.add(key)) {
      PointFinder.Scratch box = finder.new Scratch();
      if (Arrays.stream(whole).allMatch(i -> box.narrow(i, Math.rint(x[i]), Math.rint(x[i])))) {
        finder.look(box.descend(x, true));
      }
    }
  }

  private void plunge(Relaxation.Solved solved, boolean isRoot) {
    Settings settings = tree.board.settings;
    if (solved.next() instanceof LinearRelaxation linear
        && (isRoot
            ? linear.program().hasWhole() || !linear.program().isLinear()
            : linear.program().hasWhole()
                && finder.ledger.mayPlunge(finder.goal.hasPoint())
                && (nodes == 1 || NearMiss.of(solved.point()).fractional() == 0))) {
      if (settings.has("plunging")) {
        new Plunge(tree, finder, scope.domain.mark(), random).dive(solved);
      }
      if (settings.has("pump")
          && tree.isProved
          && linear.program().hasWhole()
          && !finder.goal.hasPoint()
          && (isRoot || random.nextInt(PUMPS) == 0)) {
        new Plunge(tree, finder, scope.domain.mark(), random).pump(linear);
      }
    }
  }

  Relaxation.Solved solve(Relaxation relaxation, Effort effort, double known, int depth) {
    Separation cuts = NodeView.separation(strategy, finder, depth);
    return relaxation.solve(
        scope.domain,
        new Relaxation.Request(
            effort, known, finder.goal.enough(), finder.goal.cutoff(), cuts, finder.bench));
  }

  void propagate() {
    finder.ledger.relaxing += scope.propagate(finder.goal.cutoff());
  }

  /** The domain's, or the one that it inherits. */
  double bound(double inherited) {
    return Math.max(inherited, finder.goal.lattice().raise(scope.domain.bound()));
  }

  private boolean isClosed(double bound) {
    closed = finder.goal.isClosedBy(bound) ? Math.min(closed, bound) : closed;
    return finder.goal.isClosedBy(bound);
  }

  /** Of the ranges, those of variables in products count, and open ones. */
  private boolean hasShrunk(Box before) {
    Program program = strategy.relaxation().program();
    return IntStream.range(0, before.size())
        .filter(
            i ->
                (program.isNonconvex(i) && !(program.isWhole(i) && before.width(i) <= 1))
                    || !before.isFinite(i))
        .anyMatch(i -> scope.domain.shrinkage(i, before) > SHRUNK);
  }

  private NodeView view(Relaxation.Solved solved, int depth, @Nullable Reliability reliability) {
    Formulation own = strategy.formulation();
    return new NodeView(
        own, finder, solved.point(), scope.domain, depth, solved.proof(), reliability);
  }

  /** By the first rule that splits something off; by none if a range is open beyond all hope. */
  private Optional<List<OpenNode>> branch(OpenNode parent, Relaxation.Solved solved) {
    Reliability reliability = new Reliability(this, parent, solved.point());
    NodeView node = view(solved, parent.depth(), reliability);
    boolean hopeless =
        IntStream.range(0, scope.domain.size())
            .anyMatch(i -> node.blocksBound(i) && node.split(i).isEmpty());
    for (BranchingRule rule : hopeless ? List.<BranchingRule>of() : strategy.plugins().rules()) {
      Optional<Branch> branch =
          rule.choose(node)
              .filter(chosen -> scope.domain.canBranch(chosen.variable(), chosen.at()));
      if (branch.isPresent()) {
        return branch.map(reliability::children);
      }
    }
    return Optional.empty();
  }

  /**
   * Nothing is left to split, so the node's own point must close it, or a further solve, in finer
   * units or on a smaller box.
   */
  private List<OpenNode> finish(OpenNode node, Relaxation.Solved solved, boolean hasRisen) {
    RelaxedPoint point = solved.point();
    double[] x = point.x();
    finder.look(x);
    Minorant touching =
        NodeChecker.check(
            point.frame, node.relaxation().monomials(), Multipliers.at(point.frame.program, x));
    if (isClosed(Math.max(node.bound(), touching.bound()))) {
      touching.applyTo(scope.domain, Double.POSITIVE_INFINITY);
      return List.of();
    }
    if (hasRisen
        || IntStream.range(0, scope.domain.size())
            .anyMatch(i -> scope.domain.shrinkage(i, point.frame.box) > SHRUNK)) {
      return List.of(node.again(node.relaxation()));
    }
    Optional<List<OpenNode>> retried =
        node.relaxation()
            .refinedAt(point)
            .map(finer -> List.of(node.again(finer)))
            .or(() -> splitAny(node, solved));
    if (retried.isPresent()) {
      return retried.get();
    }
    closed = Math.min(closed, node.bound());
    stuck = true;
    return List.of();
  }

  /** In a finite box, whatever has been split least, though no rule sees a gain in it. */
  private Optional<List<OpenNode>> splitAny(OpenNode parent, Relaxation.Solved solved) {
    NodeView node = view(solved, parent.depth(), null);
    return IntStream.range(0, scope.domain.isFinite() ? scope.domain.size() : 0)
        .boxed()
        .flatMap(i -> node.split(i).stream())
        .filter(branch -> scope.domain.canBranch(branch.variable(), branch.at()))
        .max(Comparator.comparingDouble(branch -> node.share(branch.variable())))
        .map(new Reliability(this, parent, solved.point())::children);
  }
}
