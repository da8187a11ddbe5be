package org.cpra.global.internal.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.Propagator;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.cpra.linalg.sparse.MinHeap;
import org.cpra.linalg.sparse.Vectors;

/**
 * Searches small trees in which most whole variables are held. They are held at the relaxed point
 * (Berthold, Math. Program. Comput. 6, 2014), where that agrees with the best point (Danna,
 * Rothberg and Le Pape, Math. Program. 102, 2005), or at the best point outside a connected part of
 * the rows. Only their points count.
 */
final class Neighbourhoods implements Domain.Cause {
  // One search's arithmetic, and more for each coefficient; and their share of the tree's.
  private static final double WORK = 5e7;
  private static final double ENTRY_WORK = 3e3;
  private static final double SHARE = 0.25;
  private static final double WITHOUT_POINT = 4;
  // That share fades to this part of itself while they find nothing.
  private static final double FADED = 0.2;
  private static final double FADING = 0.9;
  // The share of the variables that is free, at first; and how it follows the searches' ease.
  private static final double FIRST_FREE = 0.25;
  private static final double GROWTH = 1.3;
  private static final double WHOLE = 1e-6;
  // An open range is cut to a reach around the relaxed point, which grows by this without a point.
  private static final double WIDENING = 4;

  // Once there is a point, one of so many searches is about the relaxed point alone.
  private static final int RELAXED_EVERY = 9;

  // A start is worth this many searches.
  private static final double PATIENCE = 10;

  private enum Centre {
    RELAXED,
    AGREED,
    CONNECTED,
    REPAIRED
  }

  private final Tree tree;
  private final Blackboard board;
  private final Program program;
  private final LinearRelaxation relaxation;
  private final int[] whole;
  private final int[][] rowsOf;
  private final SplittableRandom random;
  private final Map<Centre, Double> free = new EnumMap<>(Centre.class);
  private double reach = WIDENING;
  private double credit;
  private double credited;
  private double zeal = 1;
  private int turn;
  // The tree with the best bound, and its relaxed point.
  private Tree guide;
  private double[] relaxed = new double[0];

  Neighbourhoods(Tree tree) {
    this.tree = tree;
    guide = tree;
    board = tree.board;
    program = board.root.program;
    relaxation = (LinearRelaxation) tree.strategy.relaxation();
    whole =
        IntStream.range(0, program.variables)
            .filter(i -> program.isWhole(i) && !tree.rootBox.isFixed(i))
            .toArray();
    rowsOf = Program.incidence(program.rows, program.variables);
    random = new SplittableRandom(board.archive.seed());
    board.archive.keep("neighbourhoods", this::save).ifPresent(this::restore);
  }

  private void save(Packer out) {
    out.number(reach).number(zeal).index(turn);
    Stream.of(Centre.values()).forEach(kind -> out.number(free.getOrDefault(kind, FIRST_FREE)));
  }

  private void restore(Unpacker in) {
    reach = in.number();
    zeal = in.number();
    turn = in.index();
    Stream.of(Centre.values()).forEach(kind -> free.put(kind, in.number()));
  }

  /** What the trees have spent until now earns it nothing. */
  void startCounting() {
    credited = board.work();
  }

  /** Spends its share of what the trees have spent since the last call. A success costs little. */
  void search() {
    credit += SHARE * (board.goal.hasPoint() ? zeal : WITHOUT_POINT) * (board.work() - credited);
    credited = board.work();
    Tree leader = board.leader().filter(best -> best.allNodes() > 0).orElse(tree);
    relaxed = leader.relaxed;
    turn = leader.equals(guide) ? turn : 0;
    guide = leader;
    while (credit > 0 && whole.length > 0 && relaxed.length > 0 && board.mayGoOn()) {
      Goal before = board.goal;
      Centre kind =
          turn++ % RELAXED_EVERY == 0
              ? Centre.RELAXED
              : turn % 2 == 0 ? Centre.AGREED : Centre.CONNECTED;
      double work =
          search(
              before.hasPoint() || kind == Centre.RELAXED || tree.nearest.x().length == 0
                  ? (before.hasPoint() ? kind : Centre.RELAXED)
                  : Centre.REPAIRED);
      boolean hasGained = board.goal.cutoff() < before.enough();
      credit -= (hasGained ? 0 : work) + WORK / 10;
      zeal = hasGained ? 1 : Math.max(FADED, FADING * zeal);
      board.seekRay();
    }
  }

  /** Holds the whole variables that a start gives whole values, and searches for the rest. */
  void complete(double[] start) {
    int[] order = freeFirst(Centre.RELAXED, start);
    int count = (int) Arrays.stream(order).filter(i -> NearMiss.isFractional(start[i])).count();
    if (count < order.length) {
      searchAround(start, order, count, PATIENCE);
    }
  }

  private double search(Centre kind) {
    double[] values =
        kind == Centre.RELAXED
            ? relaxed
            : kind == Centre.REPAIRED ? tree.nearest.x() : board.goal.best().x();
    int[] order = freeFirst(kind, values);
    double share = free.getOrDefault(kind, FIRST_FREE);
    Tree part = searchAround(values, order, (int) Math.ceil(share * order.length), 1);
    free.put(kind, Math.min(1, share * (part.isSpent() ? GROWTH : 1 / GROWTH)));
    // A near miss that leads nowhere gives way to a worse one.
    NearMiss old = tree.nearest;
    tree.nearest =
        new NearMiss(old.x(), old.fractional() + (kind == Centre.REPAIRED ? 1 : 0))
            .orNearer(part.nearest);
    reach *= part.isSpent() && !board.goal.hasPoint() ? WIDENING : 1;
    return part.ledger.total();
  }

  /** The first so many of the variables are free, and so is any that cannot be held. */
  private Tree searchAround(double[] values, int[] order, int count, double effort) {
    Domain box = new Domain(relaxation.program(), tree.rootBox);
    Propagator.Agenda agenda = tree.strategy.propagator().new Agenda(box);
    double terms = 0;
    for (int t = order.length - 1; t >= 0 && !board.context.shouldStop(); t--) {
      int i = order[t];
      double value = box.clip(i, Math.rint(values[i]));
      double radius = t >= count ? 0 : box.isFinite(i) ? Double.POSITIVE_INFINITY : reach;
      Domain.Mark mark = box.mark();
      box.narrow(i, value - radius, value + radius, this);
      terms += agenda.propagate(Double.POSITIVE_INFINITY);
      if (box.isEmpty()) {
        box.moveTo(mark);
        agenda.restart(Double.POSITIVE_INFINITY);
      }
    }
    Tree part = Tree.forPoints(board, tree.strategy.with(relaxation.within(box)), box);
    part.run(effort * (WORK + ENTRY_WORK * program.entries), Integer.MAX_VALUE);
    part.ledger.descending += Ledger.TERM_WORK * terms;
    return part;
  }

  /** The whole variables, those first that are most worth a search. */
  private int[] freeFirst(Centre kind, double[] values) {
    IntPredicate differs =
        i ->
            NearMiss.isFractional(values[i])
                || (kind == Centre.AGREED && !(Math.abs(relaxed[i] - values[i]) < WHOLE));
    int[] first = Arrays.stream(whole).filter(differs).toArray();
    boolean spreads = kind == Centre.CONNECTED || kind == Centre.REPAIRED;
    double[] keys =
        spreads ? distances(first.length > 0 ? first : whole) : new double[program.variables];
    for (int i : whole) {
      keys[i] = random.nextDouble() + (differs.test(i) ? -1 : keys[i]);
    }
    return Arrays.stream(whole)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> keys[i]))
        .mapToInt(i -> i)
        .toArray();
  }

  /** From one of those variables, through the rows; a long row is a long step. */
  private double[] distances(int[] origins) {
    double[] distances = Vectors.filled(program.variables, program.entries);
    BitSet crossed = new BitSet();
    MinHeap nearest = new MinHeap();
    nearest.push(0, origins[random.nextInt(origins.length)]);
    while (!nearest.isEmpty()) {
      double distance = nearest.minKey();
      int i = nearest.pop();
      for (int r : distance < distances[i] ? rowsOf[i] : new int[0]) {
        if (!crossed.get(r)) {
          crossed.set(r);
          Row row = program.rows.get(r);
          double step = Math.sqrt(row.size()) * random.nextDouble(1, 2);
          Arrays.stream(row.variables()).forEach(j -> nearest.push(distance + step, j));
        }
      }
      distances[i] = Math.min(distances[i], distance);
    }
    return distances;
  }
}
