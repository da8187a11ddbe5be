package org.cpra.maxcut.internal.exact;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.cpra.core.SolverOptions;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.store.Archive;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.heuristic.Portfolio;
import org.cpra.maxcut.internal.model.Component;

/**
 * Proves components' best cuts: it reduces them, searches their kernels, and then branches on each,
 * the smallest first. It keeps what a proof needs.
 */
public final class ExactSearch {
  // Up to this size, branching finds the best cut itself, and a short search only saves it nodes.
  private static final int SMALL = 300;
  private static final double SHORT_SEARCH = 0.03;
  // From this size on, the search is a full one.
  private static final double LARGE = 2000;
  // A reduction takes about this much for each edge, and some of its steps cannot be cut short.
  private static final double BYTES_AN_EDGE = 400;
  private static final double SECONDS_AN_EDGE = 8e-6;
  private static final int MOST_EDGES = 600_000;
  private static final double SECONDS_BETWEEN_REPORTS = 0.1;

  private final SolveContext context;
  private final Archive archive;
  private final Runnable onGain;
  private final Map<Component, BranchAndBound> trees = new LinkedHashMap<>();

  // The runs of a checkpoint must all find the same kernels, so no limit cuts their reductions
  // short.
  private final SolveContext reducing;
  private final Map<Component, Reduced> reduced = new LinkedHashMap<>();
  private double lastReport;
  private int nodes;

  private record Reduced(Summands summands, Supplier<byte[]> spins) {}

  /** The nodes explored, and the limit that ended the search if it did not finish. */
  public record Tally(int nodes, Optional<Termination> limit) {}

  public ExactSearch(Archive archive, SolveContext context, Runnable onGain) {
    this.archive = archive;
    reducing =
        archive.isKept()
            ? new SolveContext(
                SolverOptions.defaults()
                    .withBackend(context.options().backend())
                    .withThreads(context.threads()))
            : context;
    this.context = context;
    this.onGain = onGain;
  }

  /**
   * Returns the kernels, of which the component itself may be the one. A tiny component has none,
   * and is now proved.
   */
  public List<Component> reduce(Component component) {
    Summands summands = new Summands(component, archive.journal.isRecording());
    int edges = component.weights().weight().length;
    boolean fits =
        component.weights().vertices() <= Enumeration.MOST
            || (edges <= MOST_EDGES
                && SECONDS_AN_EDGE * edges < reducing.secondsLeft()
                && BYTES_AN_EDGE * edges < SolveContext.usableBytes() / 2);
    Reduced done =
        new Reduced(
            summands,
            fits ? Reduction.of(summands, this::prove, reducing) : summands.keep(component)::spins);
    reduced.put(component, done);
    summands.kernels.forEach(kernel -> KeptComponents.follow(kernel, archive));
    gather(component, done);
    return summands.kernels;
  }

  private boolean prove(Component part) {
    new Portfolio(List.of(part), reducing, () -> {}).forFixedWork(SHORT_SEARCH / Enumeration.MOST);
    if (!part.isProved()) {
      BranchAndBound tree =
          new BranchAndBound(part, Archive.fleeting(reducing, false), reducing, () -> {});
      tree.search(Long.MAX_VALUE);
      nodes += (int) tree.nodes();
    }
    return part.isProved();
  }

  /** Searches the kernels of all that was reduced. */
  public Tally branch(long nodeLimit) {
    List<Component> kernels =
        reduced.values().stream().flatMap(done -> done.summands.kernels.stream()).toList();
    int largest = kernels.stream().mapToInt(kernel -> kernel.weights().vertices()).max().orElse(0);
    if (!archive.isResumed()) {
      new Portfolio(kernels, context, this::reportSometimes)
          .forFixedWork(largest <= SMALL ? SHORT_SEARCH : Math.min(1, largest / LARGE));
    }
    // All are planted at once, so that a checkpoint has a node for each.
    kernels.stream()
        .filter(kernel -> !kernel.isProved())
        .sorted(Comparator.comparingInt(kernel -> kernel.weights().vertices()))
        .forEach(
            kernel ->
                trees.put(
                    kernel, new BranchAndBound(kernel, archive, context, this::reportSometimes)));
    Optional<Termination> limit = Optional.empty();
    long left = nodeLimit;
    for (BranchAndBound tree : trees.values()) {
      Optional<Termination> earlier = limit;
      limit = tree.search(left).or(() -> earlier);
      left -= tree.nodes();
      nodes += (int) tree.nodes();
    }
    report();
    return new Tally(nodes, limit.or(archive::endOfShare));
  }

  /** The subproblems that are left. */
  public long open() {
    return trees.values().stream().mapToLong(BranchAndBound::open).sum();
  }

  private void reportSometimes() {
    if (context.seconds() - lastReport >= SECONDS_BETWEEN_REPORTS) {
      report();
    }
  }

  private void report() {
    reduced.forEach(ExactSearch::gather);
    onGain.run();
    lastReport = context.seconds();
  }

  private static void gather(Component component, Reduced done) {
    component.offer(done.spins.get());
    component.tighten(done.summands.bound());
  }

  /**
   * The lemmas, which become the facts from 1 on; and by how much their graphs may miss the
   * components.
   */
  public record Lemmas(List<ComponentProof.Lemma> all, double error) {}

  /** For each component those of its summands, unless its own relaxation proves as much. */
  public Lemmas lemmas(List<Component> components) {
    List<ComponentProof.Lemma> all = new ArrayList<>();
    double error = 0;
    for (Component component : components) {
      Reduced done = reduced.get(component);
      boolean summed = done != null && done.summands.bound() < Vectors.sum(component.multipliers());
      Map<Component, Case> records =
          done != null && summed ? done.summands.records() : Map.of(component, new Case.Relaxed());
      records.forEach(
          (part, record) -> {
            BranchAndBound tree = trees.get(part);
            Case found = tree == null ? record : tree.outcome();
            all.add(
                new ComponentProof(part, context).lemma(found, all.size() + 1, archive.journal));
          });
      error += done != null && summed ? done.summands.error() : 0;
    }
    return new Lemmas(all, error);
  }
}
