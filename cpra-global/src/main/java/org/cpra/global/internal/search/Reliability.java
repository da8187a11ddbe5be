package org.cpra.global.internal.search;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpra.core.internal.program.Domain;
import org.cpra.global.BranchingRule.Branch;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.RelaxedPoint;

/**
 * Makes one node's children. It chooses among branches by their pseudocosts, and tries those whose
 * pseudocosts are not yet known (Achterberg, Koch and Martin's reliability branching).
 */
final class Reliability {
  // Gains below this share of the gap are as good as none, so that urgency decides.
  private static final double NO_GAIN = 0.02;
  private static final double NO_INTEGER_GAIN = 1e-4;
  // How fractional a variable is only breaks ties.
  private static final double TIE_BREAK = 0.1;
  // A dive rounds up from this fraction on: a variable that is switched on decides more than one
  // switched off.
  private static final double ROUND_UP = 0.3;

  private final Dive dive;
  private final OpenNode parent;
  private final RelaxedPoint point;
  private final Domain domain;
  private final Map<Branch, List<OpenNode>> tried = new HashMap<>();

  private record Option(
      Branch branch, double urgency, Pseudocosts.Move down, Pseudocosts.Move up) {}

  /** The dive's domain stands at the parent, and is left there. */
  Reliability(Dive dive, OpenNode parent, RelaxedPoint point) {
    this.dive = dive;
    this.parent = parent;
    this.point = point;
    domain = dive.scope.domain;
  }

  Optional<Branch> choose(Map<Branch, Double> urgencies) {
    Settings settings = dive.finder.board.settings;
    List<Option> options =
        urgencies.entrySet().stream()
            .filter(entry -> domain.canBranch(entry.getKey().variable(), entry.getKey().at()))
            .map(entry -> option(entry.getKey(), entry.getValue()))
            .sorted(
                Comparator.comparingDouble(this::expected)
                    .reversed()
                    .thenComparingInt(option -> option.branch.variable())
                    .thenComparingDouble(option -> option.branch.at()))
            .limit(parent.relaxation().isCheap() ? Math.max(1, settings.count("probes")) : 1)
            .toList();
    Optional<Branch> best = Optional.empty();
    double most = Double.NEGATIVE_INFINITY;
    for (Option option : options) {
      double score = expected(option);
      int seen =
          Math.min(
              dive.pseudocosts.observations(option.down), dive.pseudocosts.observations(option.up));
      if (options.size() > 1
          && !dive.finder.board.context.shouldStop()
          && seen < settings.count("reliable")) {
        List<OpenNode> sides = List.of(child(option, false, true), child(option, true, true));
        tried.put(option.branch, sides);
        if (sides.stream().anyMatch(side -> dive.finder.goal.isClosedBy(side.bound()))) {
          return Optional.of(option.branch);
        }
        score =
            score(
                option,
                sides.get(0).estimate() - parent.estimate(),
                sides.get(1).estimate() - parent.estimate());
      }
      if (best.isEmpty() || score > most) {
        most = score;
        best = Optional.of(option.branch);
      }
    }
    return best;
  }

  /** With the one to dive into first. */
  List<OpenNode> children(Branch branch) {
    Option option = option(branch, 1);
    List<OpenNode> sides =
        tried.computeIfAbsent(
            branch, key -> List.of(child(option, false, false), child(option, true, false)));
    boolean upFirst =
        option.down.integer()
            ? option.down.unit() > ROUND_UP
            : point.x(branch.variable()) > branch.at();
    return upFirst ? List.of(sides.get(1), sides.get(0)) : sides;
  }

  /** A branch at a whole variable's fractional value moves it by that fraction. */
  private Option option(Branch branch, double urgency) {
    int i = branch.variable();
    double fraction = branch.at() - Math.floor(branch.at());
    boolean integer = point.frame.program.isWhole(i) && branch.at() == point.x(i) && fraction > 0;
    double share = Splits.share(domain, dive.finder.rootBox, i);
    return new Option(
        branch,
        urgency,
        new Pseudocosts.Move(i, integer, 0, integer ? fraction : share),
        new Pseudocosts.Move(i, integer, 1, integer ? 1 - fraction : share));
  }

  /** A first-order method's gains are too noisy to rank spatial branches by. */
  private double expected(Option option) {
    return parent.relaxation().isCheap() || option.down.integer()
        ? score(option, dive.pseudocosts.gain(option.down), dive.pseudocosts.gain(option.up))
        : option.urgency;
  }

  private double score(Option option, double down, double up) {
    Goal goal = dive.finder.goal;
    boolean integer = option.down.integer();
    double gap = goal.hasPoint() ? goal.cutoff() - parent.estimate() : Math.abs(parent.estimate());
    double least = Double.isFinite(gap) ? (integer ? NO_INTEGER_GAIN : NO_GAIN) * gap : 1;
    least = Math.max(least, Math.sqrt(Double.MIN_NORMAL));
    return Math.max(down, least)
        * Math.max(up, least)
        * Math.pow(option.urgency, integer ? TIE_BREAK : 1);
  }

  /** One side, propagated. After a quick solve, it has an estimate of its own. */
  private OpenNode child(Option option, boolean isUpper, boolean probes) {
    Pseudocosts.Move move = isUpper ? option.up : option.down;
    domain.branch(option.branch.variable(), option.branch.at(), isUpper);
    dive.propagate();
    Relaxation relaxation = parent.relaxation();
    double estimate = probes ? dive.finder.goal.cutoff() : parent.estimate();
    if (probes && !domain.isEmpty()) {
      Relaxation.Solved solved =
          dive.solve(parent.relaxation(), Relaxation.Effort.PROBE, parent.bound(), parent.depth());
      dive.finder.ledger.relaxing += solved.work();
      estimate = Math.min(estimate, solved.estimate());
      relaxation = solved.next();
      dive.propagate();
    }
    if (probes) {
      dive.pseudocosts.observe(move, estimate - parent.estimate());
    }
    OpenNode child =
        new OpenNode(
            dive.scope.place(),
            dive.bound(parent.bound()),
            parent.depth() + 1,
            relaxation,
            probes ? null : move,
            estimate);
    dive.scope.moveTo(parent.place());
    return child;
  }
}
