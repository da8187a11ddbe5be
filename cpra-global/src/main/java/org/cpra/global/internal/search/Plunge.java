package org.cpra.global.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.global.internal.lp.Pump;
import org.cpra.global.internal.proof.ProofWriter;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.relaxation.Separation;
import org.jspecify.annotations.Nullable;

/**
 * Seeks a point below a node: it rounds a variable and solves again, until all are whole, and steps
 * back once where that fails (Berthold, <i>Primal heuristics for mixed integer programs</i>, 2006).
 * Nothing of it is proved.
 */
final class Plunge implements Domain.Cause {

  // It ends after about this much arithmetic, and so much for each coefficient.
  private static final double WORK = 3e7;
  private static final double ENTRY_WORK = 5e3;
  // One step rounds one variable, and one more for so many that are fractional.
  private static final int FOR_EACH = 40;

  /** Which variable is rounded next, and which way. */
  private enum Preference {
    /** The one nearest to a whole value. */
    NEAREST,
    /** The one that the fewest rows resist. */
    LOCKS,
    /** The one nearest to the value above it, since what is switched on decides most. */
    UP,
    /** The one nearest to its value in the best point. */
    GUIDED
  }

  private record Fixing(int variable, double at, boolean isUp, double doubt) {}

  private final Tree tree;
  private final PointFinder finder;
  private final SplittableRandom random;
  private final Scope scope;
  private final Separation cuts;
  private final Preference rule;
  private final double[] best;
  private final double mostWork;
  private double work;

  Plunge(Tree tree, PointFinder finder, Domain.Mark node, SplittableRandom random) {
    this.tree = tree;
    this.finder = finder;
    this.random = random;
    scope = new Scope(tree, false);
    scope.moveTo(new Scope.Place(node, ProofWriter.Position.start(), finder.goal.cutoff()));
    cuts = NodeView.separation(tree.strategy, finder, 1);
    rule =
        Preference.values()[
            random.nextInt(Preference.values().length - (finder.goal.hasPoint() ? 0 : 1))];
    best = finder.goal.best().x();
    mostWork = WORK + ENTRY_WORK * tree.board.root.program.entries;
  }

  /** For each variable i, the rows that its fall may break at 2i, and its rise at 2i + 1. */
  static int[] locks(Program program) {
    int[] locks = new int[2 * program.variables];
    for (Row row : program.rows) {
      for (int t = 0; t < row.size(); t++) {
        boolean both = row.role() != Role.INEQUALITY || row.second(t) != Row.NONE;
        locks[2 * row.first(t)] += both || row.value(t) < 0 ? 1 : 0;
        locks[2 * row.first(t) + 1] += both || row.value(t) > 0 ? 1 : 0;
      }
    }
    return locks;
  }

  void dive(Relaxation.Solved start) {
    Relaxation.Solved solved = start;
    while (solved != null && work < mostWork && !tree.board.context.shouldStop()) {
      List<Fixing> steps = steps(solved.point());
      if (steps.isEmpty()) {
        finish(solved.point(), solved.next());
        break;
      }
      Scope.Place place = scope.place();
      Fixing first = steps.get(0);
      Relaxation parent = solved.next();
      solved = take(steps, parent);
      if (solved == null && steps.size() > 1) {
        scope.moveTo(place);
        solved = take(List.of(first), parent);
      }
      if (solved == null) {
        scope.moveTo(place);
        solved = take(List.of(new Fixing(first.variable, first.at, !first.isUp, 0)), parent);
      }
    }
    finder.ledger.plunging += work;
  }

  void pump(LinearRelaxation relaxation) {
    Pump pump = Pump.run(relaxation, scope.domain, finder.guess(cuts, false), mostWork / 2, random);
    finder.ledger.plunging += pump.work();
    if (pump.isWhole()) {
      finish(pump.point(), relaxation);
    }
  }

  private void finish(RelaxedPoint point, Relaxation relaxation) {
    double[] x = point.x();
    for (int i = 0; i < best.length; i++) {
      if (relaxation.program().isWhole(i)) {
        scope.domain.narrow(i, Math.rint(x[i]), Math.rint(x[i]), this);
      }
    }
    work += scope.propagate(Double.POSITIVE_INFINITY);
    if (!scope.domain.isEmpty()
        && !relaxation.program().isDisjunctive()
        && tree.board.settings.has("undercover")) {
      Undercover undercover = new Undercover(scope, finder, cuts, random);
      undercover.run(relaxation, x);
      finder.ledger.plunging += undercover.work;
    }
    if (!scope.domain.isEmpty()
        && !relaxation.program().isDisjunctive()
        && tree.board.settings.has("zoom")) {
      Zoom zoom = new Zoom(scope, finder, cuts);
      zoom.run(relaxation, point);
      finder.ledger.plunging += zoom.work;
    }
    finder.relaxation = relaxation;
    NodeView view =
        new NodeView(tree.strategy.formulation(), finder, point, point.frame.box, 1, null, null);
    finder.run(
        relaxation.program().hasWhole() ? tree.strategy.plugins().heuristics() : List.of(),
        view,
        random);
  }

  /** Null if no better point is left. */
  private Relaxation.@Nullable Solved take(List<Fixing> steps, Relaxation relaxation) {
    for (Fixing step : steps) {
      if (scope.domain.canBranch(step.variable, step.at)) {
        scope.domain.branch(step.variable, step.at, step.isUp);
        work += scope.propagate(finder.goal.cutoff());
      }
    }
    if (scope.domain.isEmpty()) {
      return null;
    }
    Relaxation.Solved solved = relaxation.solve(scope.domain, finder.guess(cuts, true));
    work += solved.work();
    finder.note(solved);
    return solved.estimate() < finder.goal.enough() ? solved : null;
  }

  private List<Fixing> steps(RelaxedPoint point) {
    List<Fixing> steps = new ArrayList<>();
    for (int i = 0; i < best.length; i++) {
      double x = point.frame.program.isWhole(i) ? scope.domain.clip(i, point.x(i)) : 0;
      if (NearMiss.isFractional(x)) {
        steps.add(step(i, x));
      }
    }
    steps.sort(Comparator.comparingDouble(Fixing::doubt));
    return steps.subList(0, Math.min(steps.size(), 1 + steps.size() / FOR_EACH));
  }

  private Fixing step(int i, double x) {
    double fraction = x - Math.floor(x);
    int[] locks = tree.locks;
    boolean isUp =
        switch (rule) {
          case NEAREST -> fraction > 0.5;
          case LOCKS -> locks[2 * i + 1] - fraction < locks[2 * i] - (1 - fraction);
          case UP -> true;
          case GUIDED -> best[i] > x;
        };
    double doubt = (isUp ? 1 - fraction : fraction) + random.nextDouble(0.1);
    return new Fixing(
        i, x, isUp, doubt + (rule == Preference.LOCKS ? locks[2 * i + (isUp ? 1 : 0)] : 0));
  }
}
