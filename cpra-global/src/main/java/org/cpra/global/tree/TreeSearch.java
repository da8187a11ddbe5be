package org.cpra.global.tree;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Parallel;

/**
 * Best-first branch and bound (Land and Doig, Econometrica 28, 1960), which minimizes. It knows
 * nothing of what a node is. Nodes are explored in batches, on all threads, and what they find is
 * shared only between batches, in a fixed order. So the number of threads cannot change the tree.
 * While the open nodes are short of memory it goes depth first, which keeps their number level.
 *
 * @param <N> a node
 */
public final class TreeSearch<N extends TreeSearch.Node> {
  /** The most nodes in a batch. */
  public static final int SLOTS = 64;

  // A larger batch keeps more threads busy, but strays from best-first unless the tree is far
  // larger.
  private static final int LEAST_BATCH = 8;
  private static final int OPEN_FOR_EACH_SLOT = 32;
  // The rest of the usable heap is left to the nodes that are being explored, and to a rival tree.
  private static final double TREE_SHARE = 0.4;
  private static final double BEST_FIRST_SHARE = 0.25;

  /** A part of the space that is still to be searched. */
  public interface Node {
    /** A proved lower bound on that part. */
    double bound();

    /** About how much memory it holds. */
    double bytes();
  }

  /**
   * What a problem brings to the search.
   *
   * @param <N> a node
   */
  public interface Client<N> {
    /**
     * Bounds and splits a node, on any thread, and changes nothing shared. No two calls at once
     * have the same slot.
     */
    Visit<N> explore(N node, int slot);

    /** Whether that bound leaves no room for a materially better answer. */
    boolean closes(double bound);

    /**
     * Hears of the nodes so far and of the whole tree's bound, after each batch, and may end the
     * search.
     */
    Optional<Termination> afterBatch(long nodes, double bound);
  }

  /**
   * What came of exploring a node.
   *
   * @param <N> a node
   * @param open the parts of it that are left
   * @param closed a proved bound on all the rest; +∞ if there is none
   * @param nodes how many nodes were bounded
   * @param share passes on what was found, such as a better answer; it runs on the caller's thread
   */
  public record Visit<N>(List<N> open, double closed, int nodes, Runnable share) {}

  private record Queued<N extends Node>(N node, long order) {}

  private final Client<N> client;
  private final SolveContext context;
  // Of nodes with one bound the newest comes first, so that a tree without bounds still gets deep.
  private final PriorityQueue<Queued<N>> open =
      new PriorityQueue<>(
          Comparator.<Queued<N>>comparingDouble(entry -> entry.node.bound())
              .thenComparingLong(entry -> -entry.order));
  // The nodes of a depth-first search, the newest first. They come before all in the queue.
  private final Deque<N> deep = new ArrayDeque<>();
  private double closed = Double.POSITIVE_INFINITY;
  private double bytes;
  private long entered;
  private long nodes;

  /** A search that has only its root. The context supplies the threads and the limits. */
  public TreeSearch(N root, Client<N> client, SolveContext context) {
    this(List.of(root), client, context);
  }

  /** A search of those parts of the space. */
  public TreeSearch(List<N> parts, Client<N> client, SolveContext context) {
    this.client = client;
    this.context = context;
    parts.forEach(this::enqueue);
  }

  /**
   * Searches until no node is open, and otherwise says what stopped it. It can be called again to
   * go on.
   */
  public Optional<Termination> run() {
    while (!isFinished()) {
      Optional<Termination> limit = findLimit();
      if (limit.isPresent()) {
        return limit;
      }
      List<Visit<N>> visits = exploreBestNodes();
      visits.forEach(visit -> visit.share.run());
      for (Visit<N> visit : visits) {
        nodes += visit.nodes;
        closed = Math.min(closed, visit.closed);
        visit.open.forEach(this::enter);
      }
      Optional<Termination> end = client.afterBatch(nodes, bound());
      if (end.isPresent() && !isFinished()) {
        return end;
      }
    }
    return Optional.empty();
  }

  /** A proved lower bound on the whole space: the least of the leaves', open or closed. */
  public double bound() {
    return Math.min(closed, openBound());
  }

  private double openBound() {
    double least = open.isEmpty() ? Double.POSITIVE_INFINITY : open.element().node.bound();
    for (N node : deep) {
      least = Math.min(least, node.bound());
    }
    return least;
  }

  /** The nodes bounded so far. */
  public long nodes() {
    return nodes;
  }

  /** Whether no node is left open. The root is always explored. */
  public boolean isFinished() {
    return (open.isEmpty() && deep.isEmpty()) || (nodes > 0 && client.closes(openBound()));
  }

  private void enter(N node) {
    if (client.closes(node.bound())) {
      closed = Math.min(closed, node.bound());
    } else if (!deep.isEmpty() || bytes > BEST_FIRST_SHARE * SolveContext.usableBytes()) {
      deep.push(node);
      bytes += node.bytes();
    } else {
      enqueue(node);
    }
  }

  private void enqueue(N node) {
    open.add(new Queued<>(node, entered++));
    bytes += node.bytes();
  }

  private Optional<Termination> findLimit() {
    double room = TREE_SHARE * SolveContext.usableBytes();
    if (bytes > room) {
      String full = "the search tree has filled the memory";
      context.warn(full);
      return Optional.of(new Termination(Termination.Reason.MEMORY_LIMIT, bytes, room, full));
    }
    return context.shouldStop() ? Optional.of(context.interruption()) : Optional.empty();
  }

  private List<Visit<N>> exploreBestNodes() {
    int size = Math.min(SLOTS, Math.max(LEAST_BATCH, open.size() / OPEN_FOR_EACH_SLOT));
    List<N> batch = new ArrayList<>();
    while (batch.size() < size && (!deep.isEmpty() || !isFinished())) {
      N node = deep.isEmpty() ? open.remove().node : deep.pop();
      bytes -= node.bytes();
      if (nodes > 0 && client.closes(node.bound())) {
        closed = Math.min(closed, node.bound());
      } else {
        batch.add(node);
      }
    }
    AtomicReferenceArray<Visit<N>> visits = new AtomicReferenceArray<>(batch.size());
    Parallel.forEach(
        context.threads(), batch.size(), t -> visits.set(t, client.explore(batch.get(t), t)));
    return IntStream.range(0, batch.size()).mapToObj(visits::get).toList();
  }
}
