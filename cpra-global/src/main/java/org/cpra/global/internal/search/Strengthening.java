package org.cpra.global.internal.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.Propagator;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.bound.CuttingLoop;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Lemma;
import org.cpra.global.internal.bound.SplitLemma;
import org.cpra.global.internal.cuts.Diophantine;
import org.cpra.global.internal.cuts.Flowers;
import org.cpra.global.internal.cuts.Probing;
import org.cpra.global.internal.cuts.Selection;
import org.cpra.global.internal.cuts.SplitCuts;
import org.cpra.global.internal.cuts.Tightening;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.global.internal.lp.Workbench;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.relaxation.Separation;
import org.jspecify.annotations.Nullable;

/**
 * Strengthens the root of a program with whole variables: first its ranges and rows, and then its
 * linear relaxation by rounds of cuts. The cuts that hold the last vertex become rows of the tree.
 */
final class Strengthening implements CuttingLoop.Round {
  // Rounds end once this many have gained less than that share of what all have.
  private static final int WINDOW = 4;
  private static final double TAILING = 0.01;
  // A cut goes after so many rounds with slack.
  private static final int AGE = 2;
  // Cuts that gain less than this share of the bound only slow the nodes down.
  private static final double NO_GAIN = 1e-9;

  private final Blackboard board;
  private final Root root;
  private final Settings settings;
  private final Strategy strategy;
  private final Probing probing;
  private final Flowers flowers;
  private final PointFinder finder;
  private final Workbench bench = new Workbench();
  private final List<Row> cuts = new ArrayList<>();
  private final Map<Row, Integer> ages = new HashMap<>();
  private Program base;
  private LinearRelaxation relaxation;
  private @Nullable RelaxedPoint point;
  private double first = Double.NaN;
  private double gain;

  private Strengthening(Blackboard board, Strategy strategy, LinearRelaxation relaxation) {
    this.board = board;
    this.strategy = strategy;
    this.relaxation = relaxation;
    root = board.root;
    settings = board.settings;
    base = relaxation.program();
    probing = new Probing(base, strategy.propagator(), root.domain);
    flowers = new Flowers(base, relaxation.monomials(), root.domain);
    finder = new PointFinder(board, 0, root.domain, new Ledger(settings));
  }

  static Strategy of(Blackboard board, Strategy linear) {
    return board.root.program.hasWhole() && board.settings.allows("linear")
        ? linear.with(
            new Strengthening(board, linear, (LinearRelaxation) linear.relaxation()).run())
        : linear;
  }

  private LinearRelaxation run() {
    for (int y = 0; y < base.variables && settings.has("probing") && isOpen(); y++) {
      probing.probe(y).forEach(this::narrow);
    }
    if (settings.has("rounding") && isOpen()) {
      Frame frame = relaxation.frame(root.domain);
      Diophantine.refutation(frame).ifPresent(lemma -> refute(lemma, frame));
    }
    if (settings.has("tightening") && isOpen()) {
      tighten();
    }

    relaxation = relaxation.on(base, Map.of()).rebalanced(root.domain);
    int rounds = settings.count("cut-rounds");
    if (rounds > 0 && isOpen()) {
      new CuttingLoop(rounds + 1, WINDOW, WINDOW, 1 / TAILING)
          .run(this, Double.POSITIVE_INFINITY, () -> !isOpen());
      replaceCuts(gain > NO_GAIN * Math.abs(first) ? 0 : -1, List.of());
    }
    return relaxation;
  }

  private boolean isOpen() {
    return !board.goal.isClosedBy(root.domain.bound()) && !board.context.shouldStop();
  }

  /** By a lemma on one variable, whose coefficient is 1 or −1. */
  private void narrow(Lemma lemma) {
    Row row = lemma.row();
    root.transcript.derive(lemma, row, base.variables);
    boolean isUpper = row.value(0) > 0;
    root.domain.narrow(
        row.first(0),
        isUpper ? Double.NaN : -row.limit(),
        isUpper ? row.limit() : Double.NaN,
        new Propagator.Deduction(base, row, null));
    root.propagate(board.goal.cutoff());
  }

  private void refute(Lemma lemma, Frame frame) {
    root.transcript.enter(frame);
    root.transcript.derive(lemma, lemma.row(), base.variables);
    root.domain.clear(new Propagator.Deduction(base, lemma.row(), null));
  }

  private void tighten() {
    Frame frame = relaxation.frame(root.domain);
    SplitLemma.Deriver deriver = new SplitLemma.Deriver(frame);
    List<Row> rows = new ArrayList<>();
    for (Row row : base.rows) {
      rows.add(
          Tightening.of(row, frame, deriver)
              .map(lemma -> take(lemma, row.measure(), frame))
              .orElse(row));
    }
    base = base.withImplied(rows);
  }

  private Row take(Lemma lemma, int measure, Frame frame) {
    Row row = Program.numbered(lemma.row(), measure);
    root.transcript.enter(frame);
    root.transcript.derive(lemma, row, base.variables);
    return row;
  }

  /** Returns the gain over the first round. */
  @Override
  public double solve() {
    Separation separation = NodeView.separation(strategy, finder, 0);
    Relaxation.Request request =
        new Relaxation.Request(
            Relaxation.Effort.NODE,
            root.domain.bound(),
            board.goal.enough(),
            board.goal.cutoff(),
            separation,
            bench);
    Relaxation.Solved solved = relaxation.solve(root.domain, request);
    relaxation = (LinearRelaxation) solved.next();
    point = solved.point();
    first = Double.isNaN(first) ? solved.estimate() : first;
    gain = solved.estimate() > first ? solved.estimate() - first : 0;
    int stated = base.rows.size();
    for (int c = 0; c < cuts.size(); c++) {
      ages.put(cuts.get(c), bench.isActive(stated + c) ? 0 : ages.getOrDefault(cuts.get(c), 0) + 1);
    }
    return gain;
  }

  @Override
  public boolean separate(int round, double gap) {
    RelaxedPoint at = Objects.requireNonNull(point);
    SplitCuts splits =
        new SplitCuts(relaxation.program(), base.rows.size(), at, board.context::shouldStop);
    List<Lemma> found = new ArrayList<>(probing.impliedBounds(at));
    found.addAll(settings.has("covers") ? splits.covers(round) : List.of());
    found.addAll(settings.has("rounding") ? splits.paths(round) : List.of());
    found.addAll(settings.has("gomory") ? splits.gomory(bench::tableauRow) : List.of());
    List<Lemma> chosen = new ArrayList<>(Selection.of(found, at, base.entries));
    chosen.addAll(
        settings.has("perspective") && !base.isLinear() ? probing.perspectives(at) : List.of());
    chosen.addAll(settings.has("flowers") ? flowers.violatedAt(at) : List.of());
    if (!chosen.isEmpty()) {
      replaceCuts(AGE, chosen);
    }
    return !chosen.isEmpty();
  }

  /** Drops those above an age. The others keep their rows, unless they must fill a gap. */
  private void replaceCuts(int age, List<Lemma> lemmas) {

    for (int c = cuts.size() - 1; c >= 0; c--) {
      if (ages.getOrDefault(cuts.get(c), 0) > age) {
        Row last = cuts.remove(cuts.size() - 1);
        if (c < cuts.size()) {
          cuts.set(c, last);
        }
      }
    }
    Map<Row, Row> renumbered = new HashMap<>();
    for (int c = 0; c < cuts.size(); c++) {
      Row old = cuts.get(c);
      if (old.measure() != base.measures.size() + c) {
        cuts.set(c, Program.numbered(old, base.measures.size() + c));
        root.transcript.alias(cuts.get(c), old);
        ages.put(cuts.get(c), ages.getOrDefault(old, 0));
        renumbered.put(old, cuts.get(c));
      }
    }
    for (Lemma lemma : lemmas) {
      cuts.add(
          take(lemma, base.measures.size() + cuts.size(), Objects.requireNonNull(point).frame));
    }
    relaxation =
        relaxation.on(
            base.withImplied(Stream.concat(base.rows.stream(), cuts.stream()).toList()),
            renumbered);
  }
}
