package org.cpra.global.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cpra.global.BranchingRule;
import org.cpra.global.BranchingRule.Branch;
import org.cpra.global.Heuristic;
import org.cpra.global.internal.model.Box;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.Relaxation.Effort;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One thread's turn: it bounds a node, branches, and goes on into the better child for as long as
 * that stays promising. It works on its own copies of what the search knows.
 */
final class Dive {
  /** The arithmetic in propagating one term. */
  static final double TERM_WORK = 25;

  // A dive ends after about this much arithmetic, or when its bound has used this share of the gap.
  private static final double DIVE_WORK = 1.5e7;
  private static final double DIVE_GAP = 0.5;
  // A node is solved again while a range shrinks by this share, up to so many times; more at the
  // root.
  private static final double SHRUNK = 0.2;
  private static final int PASSES = Integer.getInteger("passes", 3);
  private static final int ROOT_PASSES = 12;
  private static final double ROOT_WORK = 3e8;
  // A pseudocost is trusted after this many observations. Until then, so many branches are tried.
  private static final int RELIABLE = Integer.getInteger("rel", 2);
  private static final int PROBES = Integer.getInteger("probes", 6);
  // Gains below this share of the gap are as good as none, so that urgency decides.
  private static final double NO_GAIN = Double.parseDouble(System.getProperty("nogain", "1e-4"));
  private static final double URGENCY = Double.parseDouble(System.getProperty("urg", "1"));
  // A relaxed point with scaled violations below this is nearly feasible.
  private static final double NEARLY = 1e-6;

  final Pseudocosts pseudocosts;
  final Ledger ledger;
  final List<Node> open = new ArrayList<>();
  Goal goal;
  double closed = Double.POSITIVE_INFINITY;
  int nodes;
  boolean stuck;

  private final Tree tree;
  private final PointFinder finder;
  private final SplittableRandom random;

  Dive(Tree tree, PointFinder finder, SplittableRandom random) {
    this.tree = tree;
    this.finder = finder;
    this.random = random;
    goal = tree.incumbent.goal;
    pseudocosts = tree.pseudocosts.copy();
    ledger = new Ledger(tree.ledger);
  }

  Dive from(Node start, int mostNodes) {
    double floor = start.bound();
    for (Node node = start; node != null; ) {
      List<Node> children = new ArrayList<>(process(node));
      children.sort(Comparator.comparingDouble(Node::bound));
      floor = nodes == 1 && !children.isEmpty() ? children.get(0).bound() : floor;
      boolean goOn =
          !children.isEmpty()
              && nodes < mostNodes
              && ledger.total() < DIVE_WORK
              && !tree.context.shouldStop()
              && !(children.get(0).bound() - floor > DIVE_GAP * (goal.cutoff() - floor));
      node = goOn ? children.remove(0) : null;
      open.addAll(children);
    }
    closed = Math.min(closed, goal.dropped());
    return this;
  }

  /** Returns the node's children that are still open. */
  private List<Node> process(Node node) {
    nodes++;
    Box box = node.box().copy();
    double bound = node.bound();
    Relaxation relaxation = node.relaxation();
    boolean root = node.depth() == 0;
    Effort effort =
        root
            ? Effort.ROOT
            : relaxation.isCheap() && ledger.mayShrink() ? Effort.SHRINK : Effort.NODE;
    propagate(box);
    for (int pass = 1; !box.isEmpty() && !isClosed(bound); pass++) {
      Box before = box.copy();
      Relaxation.Solved solved =
          relaxation.solve(
              box, new Relaxation.Request(effort, bound, goal.enough(), goal.cutoff()));
      bound = Math.max(bound, goal.lattice().raise(solved.proof().bound()));
      relaxation = solved.next();
      if (pass == 1 && node.move() != null) {
        pseudocosts.observe(
            node.move(), Math.min(solved.estimate(), goal.cutoff()) - node.parentEstimate());
      }
      RelaxedPoint.Blame blame = solved.point().blame();
      double cutoff = goal.cutoff();
      if (!goal.isClosedBy(bound) && !box.isEmpty()) {
        findPoints(solved.point(), blame, before, root);
        propagate(box);
      }
      double shrinkage = box.isEmpty() || goal.isClosedBy(bound) ? 1 : shrinkage(box, before);
      ledger.solved(effort, solved.work(), shrinkage > SHRUNK);
      boolean again =
          relaxation.isCheap()
              && (shrinkage > SHRUNK || (root && goal.cutoff() < cutoff))
              && pass < (root && ledger.total() < ROOT_WORK ? ROOT_PASSES : root ? 0 : PASSES)
              && !tree.context.shouldStop();
      if (!again && !box.isEmpty() && !isClosed(bound)) {
        if (Boolean.getBoolean("node")) {
          System.err.printf(
              "d%d %s bound %.5g proof %.5g est %.5g cut %.5g work %.2g blame %.2g w %s%n",
              node.depth(),
              effort,
              bound,
              solved.proof().bound(),
              solved.estimate(),
              goal.cutoff(),
              solved.work(),
              Vectors.maxAbs(blame.objective()),
              IntStream.range(0, Math.min(box.size(), 12))
                  .mapToObj(i -> String.format("%.1g", box.width(i)))
                  .toList());
        }
        return branch(
            new Node(box, bound, node.depth() + 1, relaxation, null, solved.estimate()),
            solved,
            blame);
      }
    }
    return List.of();
  }

  private boolean isClosed(double bound) {
    closed = goal.isClosedBy(bound) ? Math.min(closed, bound) : closed;
    return goal.isClosedBy(bound);
  }

  private void propagate(Box box) {
    ledger.relaxing += TERM_WORK * tree.propagation.shrink(box, goal.cutoff());
  }

  /** The most that the range of a variable in a product, or an open one, has shrunk. */
  private double shrinkage(Box box, Box before) {
    double most = 0;
    for (int i = 0; i < box.size(); i++) {
      most =
          (tree.program.isNonconvex(i) && !(box.isWhole(i) && before.width(i) <= 1))
                  || !before.isFinite(i)
              ? Math.max(most, box.shrinkage(i, before))
              : most;
    }
    return most;
  }

  private void findPoints(RelaxedPoint point, RelaxedPoint.Blame blame, Box box, boolean root) {
    double before = finder.work;
    double[] x = point.x();
    boolean nearly =
        blame.worst() < NEARLY
            && IntStream.range(0, x.length)
                .allMatch(
                    i -> !box.isWhole(i) || Math.abs(x[i] - Math.rint(x[i])) <= Branching.WHOLE);
    double cutoff = goal.cutoff();
    if (nearly
        && (!tree.program.penalties.isEmpty()
            ? ledger.mayDescend(goal.hasPoint())
            : tree.program.objective.at(x) < goal.enough())) {
      goal = finder.look(goal, x);
      goal =
          goal.cutoff() < cutoff || tree.program.penalties.isEmpty()
              ? finder.descend(goal, x, tree.rootBox, random, false)
              : goal;
    } else if (root || ledger.mayDescend(goal.hasPoint())) {
      boolean plain = root || random.nextBoolean();
      goal = finder.descend(goal, plain ? x : point.draw(random), tree.rootBox, random, !plain);
    }
    for (Heuristic heuristic : tree.plugins.heuristics()) {
      for (double[] proposal : heuristic.propose(point, random)) {
        goal = finder.look(goal, proposal);
      }
    }
    ledger.descending += finder.work - before;
  }

  private List<Node> branch(Node parent, Relaxation.Solved solved, RelaxedPoint.Blame blame) {
    for (BranchingRule rule : tree.plugins.rules()) {
      Optional<Branch> branch =
          rule.choose(solved.point()).filter(chosen -> Branching.splits(chosen, parent.box()));
      if (branch.isPresent()) {
        return List.of(child(parent, branch.get(), 0, null), child(parent, branch.get(), 1, null));
      }
    }
    List<Branching.Option> options =
        new ArrayList<>(Branching.options(solved, blame, parent.box(), tree.rootBox));
    options.removeIf(option -> !Branching.splits(option.branch(), parent.box()));
    Box solvedOn = solved.point().frame.box;
    if (options.isEmpty()
        && IntStream.range(0, solvedOn.size())
            .anyMatch(i -> parent.box().shrinkage(i, solvedOn) > SHRUNK)) {
      return List.of(parent);
    }
    if (options.isEmpty()) {
      closed = Math.min(closed, parent.bound());
      stuck = true;
      return List.of();
    }
    double gap =
        goal.hasPoint()
            ? goal.cutoff() - parent.parentEstimate()
            : Math.abs(parent.parentEstimate());
    double least = Math.max(Double.isFinite(gap) ? NO_GAIN * gap : 1, Math.sqrt(Double.MIN_NORMAL));
    boolean cheap = parent.relaxation().isCheap();
    ToDoubleFunction<Branching.Option> expected =
        option ->
            cheap || option.down().integer()
                ? score(
                    option, pseudocosts.gain(option.down()), pseudocosts.gain(option.up()), least)
                : option.urgency();
    options.sort(Comparator.comparingDouble(expected).reversed());
    List<Node> best = List.of();
    double most = Double.NEGATIVE_INFINITY;
    for (Branching.Option option :
        options.subList(0, Math.min(options.size(), cheap ? PROBES : 1))) {
      List<Node> children =
          List.of(
              child(parent, option.branch(), 0, option.down()),
              child(parent, option.branch(), 1, option.up()));
      double score = expected.applyAsDouble(option);
      if (cheap
          && options.size() > 1
          && option.down().unit() > 0
          && Math.min(
                  pseudocosts.observations(option.down()), pseudocosts.observations(option.up()))
              < RELIABLE) {
        children = children.stream().map(this::probe).toList();
        if (children.stream().anyMatch(child -> goal.isClosedBy(child.bound()))) {
          return children.stream().filter(child -> !isClosed(child.bound())).toList();
        }
        score =
            score(
                option,
                children.get(0).parentEstimate() - parent.parentEstimate(),
                children.get(1).parentEstimate() - parent.parentEstimate(),
                least);
      }
      if (best.isEmpty() || score > most) {
        most = score;
        best =
            solved.point().x(option.branch().variable()) - option.branch().at() > 0
                    || option.up().integer() && option.up().unit() < 0.7
                ? List.of(children.get(1), children.get(0))
                : children;
      }
    }
    return best;
  }

  private static double score(Branching.Option option, double down, double up, double least) {
    return Math.max(down, least)
        * Math.max(up, least)
        * Math.pow(option.urgency(), option.down().integer() ? 0.1 : URGENCY);
  }

  private static Node child(Node parent, Branch branch, int side, Pseudocosts.@Nullable Move move) {
    return new Node(
        Branching.side(branch, parent.box(), side),
        parent.bound(),
        parent.depth(),
        parent.relaxation(),
        move,
        parent.parentEstimate());
  }

  /**
   * Strong branching: the child after a quick solve, with its own estimate in place of its
   * parent's.
   */
  private Node probe(Node child) {
    Box box = child.box();
    propagate(box);
    double bound = child.bound();
    double estimate = goal.cutoff();
    if (!box.isEmpty()) {
      Relaxation.Solved solved =
          child
              .relaxation()
              .solve(
                  box, new Relaxation.Request(Effort.PROBE, bound, goal.enough(), goal.cutoff()));
      ledger.relaxing += solved.work();
      bound = Math.max(bound, goal.lattice().raise(solved.proof().bound()));
      estimate = Math.min(estimate, solved.estimate());
    }
    pseudocosts.observe(Objects.requireNonNull(child.move()), estimate - child.parentEstimate());
    return new Node(
        box,
        box.isEmpty() ? Double.POSITIVE_INFINITY : bound,
        child.depth(),
        child.relaxation(),
        null,
        estimate);
  }
}
