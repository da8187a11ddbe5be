package org.cpra.global.internal.search;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.cpra.core.Termination;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.proof.ProofWriter;
import org.cpra.global.tree.TreeSearch;

/** One search tree, on one relaxation. It can be run in turns. */
final class Tree implements TreeSearch.Client<OpenNode> {
  // Once a node could not be split, the bound cannot pass it; with open ranges, the search looks
  // for points only this much longer.
  private static final double WORK_WHEN_STUCK = 3e8;

  // The steps of a proof may take this share of the usable heap.
  private static final double PROOF_SHARE = 0.3;

  final Blackboard board;
  final Strategy strategy;
  final Box rootBox;
  final Pseudocosts pseudocosts;
  final Ledger ledger;
  final int[] locks;
  final boolean isProved;
  final ProofWriter.Position start = ProofWriter.Position.start();

  /** The relaxed x of a node among the best; empty before the first. */
  double[] relaxed = new double[0];

  NearMiss nearest = NearMiss.NONE;

  /** Hashes of the whole values that have had their descent. */
  final Set<Integer> completed = new HashSet<>();

  private final TreeSearch<OpenNode> search;
  private double allowance;
  private long nodeLimit;
  private double proofBytes;
  private double stuckBound = Double.POSITIVE_INFINITY;
  private double stuckAt = Double.POSITIVE_INFINITY;

  Tree(Blackboard board, Strategy strategy) {
    this(board, strategy, board.root.domain, true);
  }

  /** Unless it is proved, it searches a part of the root's box, for points alone. */
  Tree(Blackboard board, Strategy strategy, Box box, boolean isProved) {
    this.isProved = isProved;
    this.board = board;
    this.strategy = strategy;
    locks = Plunge.locks(board.root.program);
    rootBox = box.copy(strategy.relaxation().program().variables);
    pseudocosts = new Pseudocosts(rootBox.size());
    ledger =
        new Ledger(
            board.settings,
            board.root.program.hasWhole() && strategy.relaxation().isCheap(),
            !isProved);
    Scope.Place top = new Scope.Place(Domain.Mark.START, start, Double.POSITIVE_INFINITY);
    // Its nodes inherit only what a proof holds.
    OpenNode root =
        new OpenNode(top, board.bound(false), 0, strategy.relaxation(), null, Double.NaN);
    search = new TreeSearch<>(root, this, board.context);
  }

  /**
   * Searches for about that much more arithmetic, and so many more nodes. Returns the limit of the
   * whole solve that it met, if any.
   */
  Optional<Termination> run(double work, long nodes) {
    allowance = ledger.total() + work;
    nodeLimit = search.nodes() + nodes;
    return search.run().filter(end -> end.reason() != Termination.Reason.SEARCH_ENDED);
  }

  /** Whether further turns could not raise its bound. */
  boolean isSpent() {
    return search.isFinished()
        || (ledger.total() > stuckAt + WORK_WHEN_STUCK && !rootBox.isFinite());
  }

  double bound() {
    return search.bound();
  }

  /** The arithmetic so far; before it has begun, a guess at its root's. */
  double work() {
    return nodes() == 0 ? strategy.relaxation().rootWork() : ledger.total();
  }

  long nodes() {
    return search.nodes();
  }

  @Override
  public TreeSearch.Visit<OpenNode> explore(OpenNode node, int slot) {
    long turn = search.nodes() * TreeSearch.SLOTS + slot;
    long seed = board.context.options().seed() + turn * Integer.MAX_VALUE;
    Dive dive = new Dive(this, slot, new SplittableRandom(seed));
    dive.from(
        node, (int) Math.min(Integer.MAX_VALUE, (nodeLimit - search.nodes()) / TreeSearch.SLOTS));
    return new TreeSearch.Visit<>(dive.open, dive.closed, dive.nodes, () -> learnFrom(dive));
  }

  private void learnFrom(Dive dive) {
    Goal before = board.goal;
    board.offer(dive.finder.goal.best());
    ledger.improvedAt = board.goal.cutoff() < before.enough() ? ledger.total() : ledger.improvedAt;
    pseudocosts.merge(dive.pseudocosts);
    completed.addAll(dive.completed);
    ledger.merge(dive.finder.ledger);
    proofBytes += dive.proofBytes;
    nearest = nearest.orNearer(dive.finder.nearest);
    relaxed = dive.relaxed.length > 0 ? dive.relaxed : relaxed;
    dive.ray.ifPresent(board::offerRay);
    dive.finder.first.ifPresent(board::tryRays);
    if (dive.ray.isPresent()) {
      board.seekRay();
    }
    stuckBound = dive.stuck ? Math.min(stuckBound, dive.closed) : stuckBound;
  }

  @Override
  public boolean closes(double bound) {
    return board.goal.isClosedBy(bound);
  }

  @Override
  public Optional<Termination> afterBatch(long nodes, double bound) {
    board.report();
    double room = PROOF_SHARE * SolveContext.usableBytes();
    if (proofBytes > room) {
      String full = "the proof has filled the memory";
      board.context.warn(full);
      return Optional.of(new Termination(Termination.Reason.MEMORY_LIMIT, proofBytes, room, full));
    }
    stuckAt =
        bound < stuckBound || closes(stuckBound)
            ? Double.POSITIVE_INFINITY
            : Math.min(stuckAt, ledger.total());
    return ledger.total() > allowance || nodes >= nodeLimit || isSpent() || board.path.isPresent()
        ? Optional.of(new Termination(Termination.Reason.SEARCH_ENDED, "its turn is over"))
        : Optional.empty();
  }
}
