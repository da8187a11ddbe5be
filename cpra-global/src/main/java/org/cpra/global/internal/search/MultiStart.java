package org.cpra.global.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.cpra.linalg.sparse.Parallel;

/**
 * Descents of a formula from many starts in the user's own variables, in turns with the trees. A
 * start is drawn afresh, or is the best point with a few variables drawn again (Wales and Doye, J.
 * Phys. Chem. A 101, 1997). Whole variables are rounded a few at a time, between descents (Bonami
 * and Gonçalves, Comput. Optim. Appl. 51, 2012).
 */
final class MultiStart {
  // Its share of the trees' work while the gap is wider than that share of the objective, and
  // after.
  private static final double SHARE = 1;
  private static final double WIDE = 0.03;
  private static final double LATE_SHARE = 0.15;
  private static final double WHOLE_SHARE = 0.3;

  // That share fades, to this part of itself, while it finds nothing for longer than this much
  // work.
  private static final double FADED = 0.2;
  private static final double PATIENCE = 1.5e9;

  // Before any relaxation it gets this share of what the linear one's root may take.
  private static final double AHEAD = 0.5;
  private static final double LEAST_AHEAD = 1e8;

  private static final int BATCH = 2;
  private static final int STEPS = 500;
  private static final int ROUNDINGS = 5;

  // Without constraints, a descent has stages of so many steps. Its pace is their gain, which is
  // taken
  // to last for that many more; at first it is the larger share of the value, and it ends at the
  // smaller.
  static final int STAGE = 12;
  private static final int AHEAD_STAGES = 4;
  private static final double PACE = 0.1;
  private static final double CREEPING = 3e-3;

  // If this many whole descents are affordable, a new best point gets one, and so does one of so
  // many others.
  private static final int CHEAP = 10;
  private static final int LONG_SHOTS = 8;

  // A value this near to a whole one is not fractional.
  private static final double NEAR = 1e-3;

  // A wider range says little of where a variable lies.
  private static final double VAST = 1e5;

  private final Blackboard board;
  private final Program program;
  private final int[] whole;

  /** Whether it has only bounds, so that every point of a descent is feasible. */
  final boolean isFree;

  private double spent;
  private double improvedAt;
  private double credit;
  private double credited;
  private long starts;

  MultiStart(Blackboard board) {
    this.board = board;
    program = board.root.program;
    whole = IntStream.range(0, program.lifts.stated()).filter(program::isWhole).toArray();
    isFree =
        whole.length == 0
            && program.measures.stream()
                .limit(program.lifts.written())
                .noneMatch(Row::isConstraint);
    board.archive.keep("starts", this::save).ifPresent(this::restore);
  }

  private void save(Packer out) {
    out.number(spent).number(improvedAt).count(starts);
  }

  private void restore(Unpacker in) {
    spent = in.number();
    improvedAt = in.number();

    starts = in.count();
  }

  static boolean suits(Program program) {
    int stated = program.lifts.stated();
    return stated < program.variables
        && !program.isDisjunctive()
        && (program.lifts.isRelaxed() || !IntStream.range(0, stated).allMatch(program::isWhole));
  }

  /** Before the relaxations, unless those are needed to place whole variables. */
  void begin() {
    double rootWork = LinearRelaxation.rootWork(new Monomials(program));
    int least = board.settings.count("starts");
    while (least > 0
        && whole.length == 0
        && board.mayGoOn()
        && spent < Math.max(starts < least ? LEAST_AHEAD : 0, AHEAD * rootWork)) {
      runBatch();
    }
  }

  /** What the trees have spent until now earns it nothing. */
  void startCounting() {
    credited = board.work();
  }

  /** Spends its share of what the trees have spent since the last call. */
  void search() {
    double best = board.goal.best().objective();
    double share =
        best - board.bound() <= WIDE * Math.abs(best) && board.goal.hasPoint() ? LATE_SHARE : SHARE;
    // With whole variables, the trees have heuristics of their own.
    share *= whole.length > 0 && board.goal.hasPoint() ? WHOLE_SHARE : 1;
    credit +=
        share
            * Math.max(FADED, Math.min(1, (improvedAt + PATIENCE) / spent))
            * (board.work() - credited);
    credited = board.work();
    while (credit > 0 && board.settings.count("starts") > 0 && board.mayGoOn()) {
      credit -= runBatch();
    }
  }

  private double runBatch() {
    List<PointFinder> finders =
        IntStream.range(0, BATCH)
            .mapToObj(
                slot -> new PointFinder(board, slot, board.root.domain, new Ledger(board.settings)))
            .toList();
    Parallel.forEach(board.context.threads(), BATCH, slot -> run(finders.get(slot), starts + slot));
    starts += BATCH;
    Goal before = board.goal;
    finders.forEach(finder -> board.offer(finder.goal.best()));
    double work = finders.stream().mapToDouble(finder -> finder.ledger.total()).sum();
    spent += work;
    improvedAt = board.goal.cutoff() < before.enough() ? spent : improvedAt;
    board.report();
    return work;
  }

  private void run(PointFinder finder, long number) {
    SplittableRandom random =
        new SplittableRandom(board.archive.seed() + number * Integer.MAX_VALUE);
    PointFinder.Scratch box = finder.new Scratch();
    boolean hops =
        finder.goal.hasPoint() && number >= board.settings.count("starts") && random.nextInt(4) > 0;
    double[] x = hops ? hop(finder.goal.best().x(), random) : spread(random);
    if (hops && whole.length > 0) {
      holdMost(box, finder.goal.best().x(), random);
    }
    x = board.problem.round(x);
    double best = finder.goal.best().objective();
    x =
        isFree
            ? race(box, x, best, random)
            : box.relax(x, whole.length > 0 ? STEPS / 2 : STEPS, hops || random.nextBoolean());
    for (int left = ROUNDINGS;
        left > 0 && Arrays.stream(whole).anyMatch(i -> box.lower(i) < box.upper(i));
        left--) {
      if (!round(box, x, left, random)) {
        return;
      }
      x = box.relax(x, STEPS / ROUNDINGS, true);
    }
    if (!(value(x) > best)) {
      finder.look(x);
    }
  }

  /** Descends in stages, for as long as the pace could still reach the best value. */
  private double[] race(
      PointFinder.Scratch box, double[] start, double best, SplittableRandom random) {
    double[] x = box.relax(start, STAGE, true);
    double pace = PACE * Math.abs(value(x));
    for (int steps = STAGE;
        steps < STEPS
            && value(x) - AHEAD_STAGES * pace < best
            && pace >= CREEPING * Math.abs(value(x));
        steps += STAGE) {
      double before = value(x);
      x = box.relax(x, STAGE, true);
      pace = before - value(x);
    }
    return isCheap() && (value(x) < best || random.nextInt(LONG_SHOTS) == 0)
        ? box.relax(x, STEPS, true)
        : x;
  }

  boolean isCheap() {
    return PointFinder.steps(board.root.descent, program, Integer.MAX_VALUE) > CHEAP * STEPS;
  }

  /** The objective, without a look at the constraints. */
  private double value(double[] x) {
    return program.objective.at(x) + board.problem.function().value(board.problem.lambda(x));
  }

  /** Variables of one range, such as the centres of a network, fall into different parts of it. */
  private double[] spread(SplittableRandom random) {
    double[] x = board.goal.best().x();
    boolean byExponent = random.nextBoolean();
    Map<List<Double>, List<Integer>> alike = new LinkedHashMap<>();
    for (int i = 0; i < program.lifts.stated(); i++) {
      List<Integer> group =
          alike.computeIfAbsent(
              List.of(program.bounds.lower(i), program.bounds.upper(i)),
              range -> new ArrayList<>());
      group.add(random.nextInt(group.size() + 1), i);
    }
    for (List<Integer> group : alike.values()) {
      for (int t = 0; t < group.size(); t++) {
        x[group.get(t)] =
            draw(group.get(t), (t + random.nextDouble()) / group.size(), byExponent, random);
      }
    }
    return x;
  }

  /**
   * Draws some variables again: any, or those that meet in one definition. It may shake the others.
   */
  private double[] hop(double[] x, SplittableRandom random) {
    int n = program.lifts.stated();
    int[] together =
        random.nextInt(4) > (isFree ? 0 : 1)
            ? program.definitions().sources(random.nextInt(n, program.variables))
            : new int[0];
    double share = together.length > 0 ? 0 : Math.pow(n, -random.nextDouble(0.2, 1));
    double shake =
        together.length == 0 && random.nextInt(3) > 0
            ? Math.pow(10, random.nextDouble(-2, -0.5))
            : 0;
    boolean byExponent = random.nextBoolean();
    for (int i = 0; i < n; i++) {
      double drawn = draw(i, random.nextDouble(), byExponent, random);
      x[i] =
          random.nextDouble() < share || Arrays.binarySearch(together, i) >= 0
              ? drawn
              : program.isWhole(i) ? x[i] : x[i] + shake * (drawn - x[i]);
    }
    return x;
  }

  /** That share of the way along its range, or along the range of its exponent. */
  private double draw(int i, double along, boolean byExponent, SplittableRandom random) {
    Box box = board.root.domain;
    double near = box.clip(i, 0);
    if (box.width(i) < VAST * Math.max(1, Math.abs(near))
        && !(byExponent && !program.isWhole(i) && near != 0)) {
      return box.lower(i) + box.width(i) * along;
    }
    if (box.isFinite(i) && near != 0) {
      return near * Math.pow(box.reach(i) / Math.abs(near), along);
    }
    double unit =
        Math.max(1, byExponent && board.goal.hasPoint() ? Math.abs(board.goal.best().x()[i]) : 0);
    double step =
        unit * random.nextGaussian() * (byExponent ? Math.pow(10, random.nextDouble(-1, 1.5)) : 2);
    return box.clip(i, box.clip(i, near + step) == near ? near - step : near + step);
  }

  /**
   * Moves one or two whole variables by a unit, and holds most others where that leaves them a
   * choice.
   */
  private void holdMost(PointFinder.Scratch box, double[] best, SplittableRandom random) {
    for (int moves = 1 + random.nextInt(2); moves > 0; moves--) {
      int i = whole[random.nextInt(whole.length)];
      double value =
          best[i]
              + (best[i] >= box.upper(i) || (best[i] > box.lower(i) && random.nextBoolean())
                  ? -1
                  : 1);
      box.narrow(i, value, value);
    }
    double free = random.nextDouble(0.4);
    int first = random.nextInt(whole.length);
    for (int t = 0; t < whole.length; t++) {
      int i = whole[(first + t) % whole.length];
      if (random.nextDouble() > free) {
        box.narrow(i, best[i], best[i]);
      }
    }
  }

  /**
   * Holds the surest of the fractional variables; or all, in the last round. False at a dead end.
   */
  private boolean round(PointFinder.Scratch box, double[] x, int left, SplittableRandom random) {
    double[] keys = new double[x.length];
    Arrays.stream(whole)
        .forEach(
            i ->
                keys[i] =
                    Math.ceil(x[i] - NEAR)
                        - x[i]
                        + random.nextDouble(0.1)
                        + (x[i] < box.lower(i) + NEAR ? 1 : 0));
    IntPredicate isFractional = i -> Math.abs(x[i] - Math.rint(x[i])) > NEAR;
    long fractional = Arrays.stream(whole).filter(isFractional).count();
    boolean isLast = left == 1 || fractional == 0;
    List<Integer> order =
        Arrays.stream(whole)
            .filter(i -> isLast || isFractional.test(i))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> keys[i]))
            .toList();
    for (int i : order.subList(0, isLast ? order.size() : (order.size() + left - 1) / left)) {
      double value =
          Math.max(
              box.lower(i),
              Math.min(
                  box.upper(i),
                  Math.floor(x[i] + (isFractional.test(i) ? random.nextDouble(0.4, 0.9) : 0.5))));
      double other =
          value == box.upper(i) || (value > x[i] && value > box.lower(i)) ? value - 1 : value + 1;
      if (!box.narrow(i, value, value) && !box.narrow(i, other, other)) {
        return false;
      }
    }
    return true;
  }
}
