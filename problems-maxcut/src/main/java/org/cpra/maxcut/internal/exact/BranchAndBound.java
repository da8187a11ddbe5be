package org.cpra.maxcut.internal.exact;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.tree.TreeSearch;
import org.cpra.maxcut.internal.model.Component;
import org.jspecify.annotations.Nullable;

/**
 * Best-first branch and bound on one component, by merging two vertices on the same side or on
 * opposite sides. The root chooses between {@link CycleBound} and {@link TriangleBound} for the
 * whole tree, which grows exponentially.
 */
public final class BranchAndBound {
  // The doubles that an open node holds for each vertex: its edges, inequalities and embedding.
  private static final double NODE_SIZE = 400;
  // Cycles get the tree, as their nodes are cheaper, unless their gap is this many times that of
  // triangles. Below that share of the weights, triangles are not tried.
  private static final double CHEAPER = 1.5;
  private static final double NEARLY_TIGHT = 1e-3;

  private final Component component;
  private final SolveContext context;
  private final Runnable onGain;
  // Set by the root, which is explored alone.
  private Function<Subproblem, Explored> bounding = this::choose;

  /** The nodes explored, and the limit that ended the search if it did not finish. */
  public record Tally(int nodes, Optional<Termination> limit) {}

  public BranchAndBound(Component component, SolveContext context, Runnable onGain) {
    this.component = component;
    this.context = context;
    this.onGain = onGain;
  }

  /**
   * Improves the component's cut and bound until they meet, or a limit is reached. Any record gets
   * the steps.
   */
  public Tally search(@Nullable Case record) {
    TreeSearch<Node> tree =
        new TreeSearch<>(new Node(Subproblem.root(component, record)), new Cuts(), context);
    Optional<Termination> limit = tree.run();
    return new Tally((int) tree.nodes(), limit);
  }

  /** The tree search minimizes, so it sees each bound negated. */
  private record Node(Subproblem part) implements TreeSearch.Node {
    @Override
    public double bound() {
      return -part.bound();
    }

    @Override
    public double bytes() {
      return Double.BYTES * NODE_SIZE * part.image().length;
    }
  }

  private final class Cuts implements TreeSearch.Client<Node> {
    @Override
    public TreeSearch.Visit<Node> explore(Node node, int slot) {
      boolean tiny = node.part.weights().vertices() <= Enumeration.MOST;
      Explored found = tiny ? enumerate(node.part) : bounding.apply(node.part);
      Runnable offer = () -> component.offer(found.node().expand(found.spins()));
      // An enumerated node cannot be split, and its own cut will close it.
      return tiny || closes(-found.node().bound())
          ? new TreeSearch.Visit<>(List.of(), -found.node().bound(), 1, offer)
          : new TreeSearch.Visit<>(
              found.node().branch(found.kept(), found.gone()).stream().map(Node::new).toList(),
              Double.POSITIVE_INFINITY,
              1,
              offer);
    }

    @Override
    public boolean closes(double bound) {
      return component.gapTo(-bound).excludesBetter();
    }

    @Override
    public Optional<Termination> afterBatch(long nodes, double bound) {
      component.tighten(-bound);
      onGain.run();
      return Optional.empty();
    }
  }

  private Explored choose(Subproblem root) {
    Subproblem unbounded = root.with(Double.MAX_VALUE, root.embedding(), Map.of(), List.of());
    Function<Subproblem, Explored> cycles = node -> CycleBound.explore(node, component, context);
    Explored linear = CycleBound.suits(root.weights()) ? cycles.apply(unbounded) : null;
    if (linear != null) {
      component.offer(linear.spins());
      component.tighten(linear.node().bound());
      onGain.run();
    }
    double gap =
        linear == null ? Double.POSITIVE_INFINITY : linear.node().bound() - component.cut();
    Function<Subproblem, Explored> triangles =
        node -> TriangleBound.explore(node, component, context);
    Explored semidefinite =
        gap <= NEARLY_TIGHT * root.weights().magnitude() || (linear != null && component.isProved())
            ? null
            : triangles.apply(linear == null ? root : unbounded);
    boolean byCycles =
        semidefinite == null || gap <= CHEAPER * (semidefinite.node().bound() - component.cut());
    bounding = byCycles ? cycles : triangles;
    Explored found = Objects.requireNonNull(byCycles ? linear : semidefinite);
    Subproblem node = found.node();
    double best =
        Math.min(
            component.bound(),
            semidefinite == null
                ? node.bound()
                : Math.min(node.bound(), semidefinite.node().bound()));
    return new Explored(
        node.with(best, node.embedding(), node.triangles(), node.cycles()),
        found.spins(),
        found.kept(),
        found.gone());
  }

  private static Explored enumerate(Subproblem node) {
    byte[] best = Enumeration.best(node.weights());
    double most = node.offset() + node.weights().cut(best);
    Case record = node.record();
    if (record != null) {
      record.offer(most, new Case.Enumerated());
    }
    return new Explored(node.with(most, node.embedding(), Map.of(), List.of()), best, 0, 0);
  }
}
