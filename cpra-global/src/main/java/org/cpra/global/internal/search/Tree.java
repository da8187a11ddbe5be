package org.cpra.global.internal.search;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.cpra.core.Termination;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.proof.ProofWriter;
import org.cpra.global.internal.store.Archive;
import org.cpra.global.internal.store.Frozen;
import org.cpra.global.internal.store.KeptSearch;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Region;
import org.cpra.global.internal.store.Unpacker;
import org.cpra.global.tree.TreeSearch;
import org.jspecify.annotations.Nullable;

/** One search tree, on one relaxation. It can be run in turns. */
final class Tree implements KeptSearch.Explorer<OpenNode> {
  // Once a node could not be split, the bound cannot pass it; with open ranges, the search looks
  // for points only this much longer.
  private static final double WORK_WHEN_STUCK = 3e8;

  final Blackboard board;
  final Strategy strategy;
  final Box rootBox;
  final Pseudocosts pseudocosts;
  final Ledger ledger;
  final int[] locks;
  final boolean isProved;

  /** The relaxed x of a node among the best; empty before the first. */
  double[] relaxed = new double[0];

  NearMiss nearest = NearMiss.NONE;

  /** Hashes of the whole values that have had their descent. */
  final Set<Integer> completed = new HashSet<>();

  private final Archive archive;
  private final KeptSearch<OpenNode> search;
  private @Nullable Domain freezer;
  private double allowance;
  private long nodeLimit;

  private double stuckBound = Double.POSITIVE_INFINITY;
  private double stuckAt = Double.POSITIVE_INFINITY;

  /**
   * It goes on from the archive's tree of that name, if there is one. The box must be that tree's.
   */
  Tree(Blackboard board, Strategy strategy, String name, Box box) {
    this(board, strategy, name, box, board.archive);
  }

  /** One that searches a part of the root's box, for points alone. */
  static Tree forPoints(Blackboard board, Strategy strategy, Box box) {
    return new Tree(board, strategy, "", box, Archive.fleeting(board.context, false));
  }

  /** The box of the archive's tree of that name, or else the root's as it is now. */
  static Box box(Blackboard board, String name, Program program) {
    return board
        .archive
        .note(name + " box")
        .<Box>map(in -> PackedPrograms.readBox(program, program.bounds, in))
        .orElse(board.root.domain)
        .copy(program.variables);
  }

  private Tree(Blackboard board, Strategy strategy, String name, Box box, Archive archive) {
    this.archive = archive;
    isProved = archive.equals(board.archive);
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
    archive.keep(
        name + " box",
        out -> PackedPrograms.write(rootBox, strategy.relaxation().program().bounds, out));
    archive.keep(name, this::save).ifPresent(this::restore);
    archive.share(name + " pseudocosts", pseudocosts::write, pseudocosts::hear);
    Scope.Place top =
        new Scope.Place(Domain.Mark.START, ProofWriter.Position.start(), Double.POSITIVE_INFINITY);
    // Its nodes inherit only what a proof holds.
    OpenNode root =
        new OpenNode(top, board.bound(false), 0, strategy.relaxation(), null, Double.NaN);
    search = new KeptSearch<>(name, root, this, archive, board.context);
  }

  private void save(Packer out) {
    ledger.save(
        out.number(stuckBound)
            .number(stuckAt)
            .numbers(relaxed)
            .list(new TreeSet<>(completed), out::index));
  }

  private void restore(Unpacker in) {
    stuckBound = in.number();
    stuckAt = in.number();
    relaxed = in.numbers();
    completed.addAll(in.list(in::index));
    ledger.restore(in);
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
    return allNodes() == 0 ? strategy.relaxation().rootWork() : ledger.total();
  }

  long nodes() {
    return search.nodes();
  }

  long allNodes() {
    return search.allNodes();
  }

  long open() {
    return search.open();
  }

  Region steps() {
    return search.steps();
  }

  @Override
  public KeptSearch.Recorded<OpenNode> explore(OpenNode node, int slot) {
    if (board.context.shouldStop()) {
      return KeptSearch.Recorded.untouched();
    }
    long turn = search.nodes() * TreeSearch.SLOTS + slot;
    long seed = board.archive.seed() + turn * Integer.MAX_VALUE;
    // The node waits for the rest of its batch, and must not hold on to these steps.
    OpenNode start = node.detached();
    Dive dive = new Dive(this, slot, new SplittableRandom(seed));
    dive.from(
        start, (int) Math.min(Integer.MAX_VALUE, (nodeLimit - search.nodes()) / TreeSearch.SLOTS));
    Dive.Harvest harvest = dive.harvest();
    List<OpenNode> open = dive.open.stream().map(OpenNode::detached).toList();
    return new KeptSearch.Recorded<>(
        new TreeSearch.Visit<>(open, dive.closed, dive.nodes, () -> learnFrom(harvest)),
        archive.journal.isRecording()
            ? start
                .place()
                .position()
                .pack(dive.open.stream().map(hole -> hole.place().position()).toList())
            : new byte[0]);
  }

  @Override
  public Frozen freeze(OpenNode node) {
    freezer = freezer == null ? new Domain(strategy.relaxation().program(), rootBox) : freezer;
    return node.freeze(freezer, rootBox);
  }

  @Override
  public OpenNode thaw(double bound, Frozen node) {
    return OpenNode.thaw(bound, node, strategy.relaxation(), rootBox);
  }

  private void learnFrom(Dive.Harvest dive) {
    Goal before = board.goal;
    board.offer(dive.best());
    ledger.improvedAt = board.goal.cutoff() < before.enough() ? ledger.total() : ledger.improvedAt;
    pseudocosts.merge(dive.observations());
    completed.addAll(dive.completed());
    ledger.merge(dive.ledger());
    nearest = nearest.orNearer(dive.nearest());
    relaxed = dive.relaxed().length > 0 ? dive.relaxed() : relaxed;
    board.path = board.path.or(dive::path);
    dive.ray().ifPresent(board::offerRay);
    dive.first().ifPresent(board::tryRays);
    if (dive.ray().isPresent()) {
      board.seekRay();
    }
    stuckBound = Math.min(stuckBound, dive.stuckBound());
  }

  @Override
  public boolean closes(double bound) {
    return board.goal.isClosedBy(bound);
  }

  @Override
  public Optional<Termination> afterBatch(long nodes, double bound) {
    board.report();

    stuckAt =
        bound < stuckBound || closes(stuckBound)
            ? Double.POSITIVE_INFINITY
            : Math.min(stuckAt, ledger.total());
    return ledger.total() > allowance || nodes >= nodeLimit || isSpent() || board.path.isPresent()
        ? Optional.of(new Termination(Termination.Reason.SEARCH_ENDED, "its turn is over"))
        : Optional.empty();
  }
}
