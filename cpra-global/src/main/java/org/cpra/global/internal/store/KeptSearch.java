package org.cpra.global.internal.store;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.tree.TreeSearch;
import org.jspecify.annotations.Nullable;

/**
 * A {@link TreeSearch} whose work goes to an {@link Archive}, and which begins where that has left
 * off. In many processes it is cube and conquer (Heule, Kullmann, Wieringa and Biere, HVC 2011).
 *
 * @param <N> a node
 */
public final class KeptSearch<N extends TreeSearch.Node> {
  // A sweep follows so many visits, and as many more as there are parts.
  private static final int LEAST_VISITS = 1000;

  private static final double PART_BYTES = 250;

  /**
   * What a problem brings; see {@link TreeSearch.Client}.
   *
   * @param <N> a node
   */
  public interface Explorer<N> {
    Recorded<N> explore(N node, int slot);

    boolean closes(double bound);

    Optional<Termination> afterBatch(long nodes, double bound);

    Frozen freeze(N node);

    /** On any thread. */
    N thaw(double bound, Frozen node);
  }

  /**
   * A visit with its steps, which have a hole for each open node.
   *
   * @param <N> a node
   */
  public record Recorded<N>(TreeSearch.Visit<N> visit, byte @Nullable [] steps) {
    /** For a node that a limit has kept from its turn. */
    public static <N> Recorded<N> untouched() {
      return new Recorded<>(
          new TreeSearch.Visit<>(List.of(), Double.POSITIVE_INFINITY, 0, () -> {}), null);
    }
  }

  private record Ticket<N>(Region part, Supplier<N> node, double bound, double bytes)
      implements TreeSearch.Node {}

  private final Explorer<N> explorer;
  private final Archive archive;
  private final Region top;
  private final TreeSearch<Ticket<N>> search;
  private final long earlier;

  // A bound on all that the search in this run does not have.
  private double rest = Double.POSITIVE_INFINITY;
  private long untilSweep = LEAST_VISITS;

  /** The root counts only if the archive has no tree of that name. */
  public KeptSearch(
      String name, N root, Explorer<N> explorer, Archive archive, SolveContext context) {
    this.explorer = explorer;
    this.archive = archive;
    Ticket<N> first = entry(root);
    boolean isNew = !archive.hasTree(name) && !archive.isShare();
    top = archive.plant(name, first.part, this::sweep);
    if (!isNew) {
      sweep();
      top.all().stream()
          .filter(part -> part.state != Region.Standing.OPEN)
          .forEach(part -> rest = Math.min(rest, part.bound));
    }
    earlier = top.allNodes();
    search =
        new TreeSearch<>(
            isNew ? List.of(first) : top.all(Region.Standing.OPEN).map(this::entry).toList(),
            new Relay(),
            context);
  }

  private Ticket<N> entry(N node) {
    return new Ticket<>(
        Region.open(node.bound(), () -> explorer.freeze(node)),
        () -> node,
        node.bound(),
        PART_BYTES + node.bytes());
  }

  private Ticket<N> entry(Region part) {
    Frozen node = Objects.requireNonNull(part.node).get();
    double bound = part.bound;
    return new Ticket<>(part, () -> explorer.thaw(bound, node), bound, PART_BYTES + node.size());
  }

  /** Ends the parts that the best point closes, and folds up those that are finished. */
  private void sweep() {
    List<Region> all = top.all();
    for (int t = all.size() - 1; t >= 0; t--) {
      Region part = all.get(t);
      if (part.isOpen() && explorer.closes(part.bound)) {
        part.become(Region.Standing.DONE, List.of());
        rest = Math.min(rest, part.bound);
      }
      part.finish(archive.journal);
    }
    untilSweep = LEAST_VISITS + (long) all.size() / 2;
  }

  private final class Relay implements TreeSearch.Client<Ticket<N>> {
    @Override
    public TreeSearch.Visit<Ticket<N>> explore(Ticket<N> entry, int slot) {
      Recorded<N> found = explorer.explore(entry.node.get(), slot);
      TreeSearch.Visit<N> visit = found.visit;
      List<Ticket<N>> open =
          found.steps == null
              ? List.of(entry)
              : visit.open().stream().map(KeptSearch.this::entry).toList();
      Runnable share =
          () -> {
            visit.share().run();
            byte[] steps = found.steps;
            if (steps != null) {
              List<Region> parts = open.stream().map(Ticket::part).toList();
              entry.part.split(visit.closed(), visit.nodes(), parts, steps, archive.journal);
              untilSweep--;
            }
          };
      return new TreeSearch.Visit<>(open, visit.closed(), visit.nodes(), share);
    }

    @Override
    public boolean closes(double bound) {
      return explorer.closes(bound);
    }

    @Override
    public Optional<Termination> afterBatch(long nodes, double bound) {
      if (untilSweep < 0) {
        sweep();
      }
      Optional<Termination> end = explorer.afterBatch(nodes, Math.min(rest, bound));
      return archive.attend().or(() -> end);
    }
  }

  /** As {@link TreeSearch#run}. */
  public Optional<Termination> run() {
    return search.run();
  }

  /** On the whole space, with what other runs have done and other shares have not. */
  public double bound() {
    return Math.min(rest, search.bound());
  }

  /** Those of this run. */
  public long nodes() {
    return search.nodes();
  }

  /** Those of all runs. */
  public long allNodes() {
    return earlier + search.nodes();
  }

  /** Whether nothing is left for this run. */
  public boolean isFinished() {
    return search.isFinished();
  }

  /** The nodes that are left for any run. */
  public long open() {
    return top.all().stream().filter(part -> part.isOpen() && !explorer.closes(part.bound)).count();
  }

  /** Its steps. They do not hold on to the open nodes, so call it after the last save. */
  public Region steps() {
    top.all().forEach(part -> part.node = null);
    return top;
  }
}
