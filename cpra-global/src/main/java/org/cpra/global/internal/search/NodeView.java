package org.cpra.global.internal.search;

import static org.cpra.core.spi.Row.NONE;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.global.BranchingRule.Branch;
import org.cpra.global.Formulation;
import org.cpra.global.RelaxedNode;
import org.cpra.global.SearchState;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.relaxation.Separation;
import org.jspecify.annotations.Nullable;

/**
 * A node as plug-ins see it.
 *
 * @param box the node's, which may have shrunk since the relaxation was solved
 * @param proof the node's bound, once it has been checked
 * @param reliability the node's choice among branches, once it has come to that
 */
record NodeView(
    Formulation formulation,
    PointFinder finder,
    RelaxedPoint point,
    Box box,
    int depth,
    @Nullable Minorant proof,
    @Nullable Reliability reliability)
    implements RelaxedNode, SearchState {
  static Separation separation(Strategy strategy, PointFinder finder, int depth) {
    return new Separation(
        strategy.plugins().separators(),
        point ->
            new NodeView(
                strategy.formulation(), finder, point, point.frame.box, depth, null, null));
  }

  @Override
  public double lower(int variable) {
    return box.lower(variable);
  }

  @Override
  public double upper(int variable) {
    return box.upper(variable);
  }

  @Override
  public double x(int variable) {
    return box.clip(variable, point.x(variable));
  }

  @Override
  public double product(int i, int j) {
    return point.product(i, j);
  }

  @Override
  public SearchState search() {
    return this;
  }

  @Override
  public Optional<double[]> best() {
    return Optional.of(finder.goal).filter(Goal::hasPoint).map(goal -> goal.best().x());
  }

  @Override
  public double target() {
    return finder.goal.enough();
  }

  @Override
  public double scaled(int i, int j) {
    return j == NONE && i != NONE ? point.ownY(i) : point.y(i, j);
  }

  @Override
  public double violation() {
    return point.blame().worst();
  }

  @Override
  public void charge(double operations) {
    point.work += operations > 0 ? operations : 0;
  }

  @Override
  public boolean mayDescend() {
    return (depth == 0 && !finder.ledger.isFrugal)
        || finder.ledger.mayDescend(finder.goal.hasPoint());
  }

  @Override
  public double[] sample(SplittableRandom random) {
    return point.draw(random);
  }

  @Override
  public List<double[]> found() {
    return List.copyOf(finder.found);
  }

  @Override
  public Sandbox sandbox() {
    return finder.new Scratch();
  }

  @Override
  public double blame(int variable) {
    return point.blame().shares()[variable];
  }

  @Override
  public boolean blocksBound(int variable) {
    return proof != null
        && !point.frame.program.isDisjunctive()
        && proof.bound() == Double.NEGATIVE_INFINITY
        && proof.isBlockedBy(variable)
        && !box.isFinite(variable)
        && !point.frame.program.follows(variable, box);
  }

  @Override
  public double share(int variable) {
    return Splits.share(box, finder.rootBox, variable);
  }

  @Override
  public Optional<Branch> split(int variable) {
    Program program = point.frame.program;
    boolean isIdle =
        program.isDisjunctive() && program.isCurved(variable) && !program.isWhole(variable);
    return isIdle || program.follows(variable, box) ? Optional.empty() : Splits.of(this, variable);
  }

  @Override
  public Optional<Branch> mostPromising(Map<Branch, Double> urgencies) {
    if (reliability == null) {
      throw new IllegalStateException("only a branching rule may try branches");
    }
    return reliability.choose(urgencies);
  }
}
