package org.cpra.maxcut.internal.exact;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.proof.Passage;
import org.cpra.global.internal.store.Archive;
import org.cpra.global.internal.store.Frozen;
import org.cpra.global.internal.store.KeptSearch;
import org.cpra.global.internal.store.KeptSearch.Recorded;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.cpra.global.tree.TreeSearch;
import org.cpra.maxcut.internal.model.Component;
import org.jspecify.annotations.Nullable;

/**
 * Best-first branch and bound on one component, by merging two vertices on the same side or on
 * opposite sides. The root chooses between {@link CycleBound} and {@link TriangleBound} for the
 * whole tree, which grows exponentially.
 */
public final class BranchAndBound implements KeptSearch.Explorer<BranchAndBound.Node> {
  // The doubles that an open node holds for each vertex: its edges, inequalities and embedding.
  private static final double NODE_SIZE = 400;

  // Cycles get the tree, as their nodes are cheaper, unless their gap is this many times that of
  // triangles. Below that share of the weights, triangles are not tried.
  private static final double CHEAPER = 1.5;
  private static final double NEARLY_TIGHT = 1e-3;

  private final Component component;
  private final Archive archive;
  private final SolveContext context;
  private final Runnable onGain;
  private final Subproblem root;
  private final @Nullable ComponentProof proof;
  private final KeptSearch<Node> tree;
  private long nodeLimit;

  /** Its place in this order is in a checkpoint. */
  enum Bounding {
    UNDECIDED,
    CYCLES,
    TRIANGLES
  }

  /**
   * Its bound is only what the tree's own steps prove. The search minimizes, so it sees that
   * negated.
   */
  record Node(Subproblem part, Bounding bounding) implements TreeSearch.Node {
    @Override
    public double bound() {
      return -part.bound();
    }

    @Override
    public double bytes() {
      return Double.BYTES * NODE_SIZE * part.image().length;
    }
  }

  /** It goes on from any tree that the archive has for that component. */
  public BranchAndBound(
      Component component, Archive archive, SolveContext context, Runnable onGain) {
    this.component = component;
    this.archive = archive;
    this.context = context;
    this.onGain = onGain;
    root = Subproblem.root(component);
    proof = archive.journal.isRecording() ? new ComponentProof(component, context) : null;
    Node first = new Node(root.within(Double.MAX_VALUE), Bounding.UNDECIDED);
    tree = new KeptSearch<>(KeptComponents.name(component, archive), first, this, archive, context);
    component.tighten(-tree.bound());
  }

  /**
   * Improves the component's cut and bound until they meet, or a limit is reached. Returns that.
   */
  public Optional<Termination> search(long mostNodes) {
    nodeLimit = mostNodes;
    return component.isProved() ? Optional.empty() : findLimit(0).or(tree::run);
  }

  private Optional<Termination> findLimit(long nodes) {
    return nodes < nodeLimit
        ? Optional.empty()
        : Optional.of(new Termination(Termination.Reason.ITERATION_LIMIT, "node limit reached"));
  }

  long nodes() {
    return tree.nodes();
  }

  long open() {
    return component.isProved() ? 0 : tree.open();
  }

  /** For after the last save. */
  Case outcome() {
    return new Case.Searched(-tree.bound(), tree.steps());
  }

  @Override
  public Recorded<Node> explore(Node node, int slot) {
    Subproblem part = node.part.within(Math.min(node.part.bound(), root.bound()));
    if (part.weights().vertices() <= Enumeration.MOST) {
      // It cannot be split, and its own cut will close it.
      byte[] best = Enumeration.best(part.weights());
      double most = part.offset() + part.weights().cut(best);
      return new Recorded<>(
          new TreeSearch.Visit<>(List.of(), -most, 1, () -> offer(part.expand(best))),
          proof == null ? new byte[0] : proof.enumerated(most).pack(List.of()));
    }
    if (context.shouldStop()) {
      return Recorded.untouched();
    }
    return switch (node.bounding) {
      case CYCLES -> split(node, node.bounding, CycleBound.explore(part, component, context));
      case TRIANGLES -> split(node, node.bounding, TriangleBound.explore(part, component, context));
      case UNDECIDED -> choose(node, part);
    };
  }

  /** A node whose solve was cut short stays whole, for a later run to finish and to count. */
  private Recorded<Node> split(Node node, Bounding bounding, Explored found) {
    double bound = Math.min(node.part.bound(), -found.proof().bound());
    Subproblem solved = found.node().within(bound);
    List<Node> open =
        closes(-bound)
            ? List.of()
            : context.shouldStop()
                ? List.of(new Node(solved, node.bounding))
                : solved.branch(found.kept(), found.gone()).stream()
                    .map(side -> new Node(side, bounding))
                    .toList();
    byte[] steps = new byte[0];
    if (proof != null) {
      Passage own = proof.closing(solved, found.proof());
      steps =
          own.pack(
              open.size() == 2
                  ? ComponentProof.pair(own, solved, found.kept(), found.gone())
                  : Collections.nCopies(open.size(), own));
    }
    double closed = open.isEmpty() ? -bound : Double.POSITIVE_INFINITY;
    return new Recorded<>(
        new TreeSearch.Visit<>(
            open, closed, open.size() == 1 ? 0 : 1, () -> offer(solved.expand(found.spins()))),
        steps);
  }

  private void offer(byte[] spins) {
    double before = component.cut();
    component.offer(spins);
    if (component.cut() > before) {
      archive.hurry();
    }
  }

  /** The root is explored alone, so it may change the component. */
  private Recorded<Node> choose(Node node, Subproblem part) {
    if (!CycleBound.suits(part.weights())) {
      return split(node, Bounding.TRIANGLES, TriangleBound.explore(part, component, context));
    }
    Explored linear = CycleBound.explore(node.part, component, context);
    component.offer(linear.spins());
    component.tighten(linear.bound());
    onGain.run();
    double gap = linear.bound() - component.cut();
    if (gap <= NEARLY_TIGHT * part.weights().magnitude() || component.isProved()) {
      return split(node, Bounding.CYCLES, linear);
    }
    Explored semidefinite = TriangleBound.explore(node.part, component, context);
    boolean byCycles = gap <= CHEAPER * (semidefinite.bound() - component.cut());
    Explored found = byCycles ? linear : semidefinite;
    Minorant best =
        (linear.proof().bound() >= semidefinite.proof().bound() ? linear : semidefinite).proof();
    return split(
        node,
        byCycles ? Bounding.CYCLES : Bounding.TRIANGLES,
        new Explored(found.node(), best, found.spins(), found.kept(), found.gone()));
  }

  @Override
  public boolean closes(double bound) {
    return component.gapTo(Math.min(-bound, root.bound())).excludesBetter();
  }

  @Override
  public Optional<Termination> afterBatch(long nodes, double bound) {
    component.tighten(-bound);
    onGain.run();
    return findLimit(nodes);
  }

  @Override
  public Frozen freeze(Node node) {
    int bounding = List.of(Bounding.values()).indexOf(node.bounding);
    return new Frozen(
        Packer.pack(out -> node.part.writePlace(out.index(bounding))),
        Packer.pack(node.part::writeHint));
  }

  @Override
  public Node thaw(double bound, Frozen node) {
    Unpacker in = new Unpacker(node.place());
    Bounding bounding = List.of(Bounding.values()).get(in.index());
    Subproblem part = root.readPlace(in, -bound);
    return new Node(
        node.hint().length == 0 ? part : part.readHint(new Unpacker(node.hint())), bounding);
  }
}
