package org.cpra.global.internal.search;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.cpra.core.Certificate;
import org.cpra.core.Proof;
import org.cpra.core.Result;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.Termination.Reason;
import org.cpra.core.UnboundedPath;
import org.cpra.core.Violation;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.spi.Candidate;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.linalg.DenseMatrix;

/**
 * The answer of a global search. Its σ and its relaxed point are those of the root's last solver.
 */
record GlobalResult(
    Status status,
    String message,
    Termination termination,
    String method,
    String backend,
    int iterations,
    double seconds,
    Candidate best,
    OptionalDouble bound,
    Optional<Certificate> certificate,
    Optional<Proof> proof,
    Result root,
    List<String> warnings)
    implements Result {
  /**
   * It states the proof's bound, unless only a certificate that no proof holds settles the problem.
   */
  static Result of(String name, Blackboard board, Optional<Termination> limit) {
    SolveContext context = board.context;
    double strongest = board.bound(true);
    double proved = board.isSettled() ? board.bound() : strongest;
    OptimalityTest.Gap gap = board.gap(proved);
    boolean isUnbounded = board.last.unboundedPath().isPresent();
    boolean hasVerdict = isUnbounded || proved == Double.POSITIVE_INFINITY;
    String advice = board.root.domain.isFinite() ? "" : "; bounds on the variables may help";
    Termination stuck =
        new Termination(
            Reason.NO_PROGRESS, "a node with an open gap cannot be split further" + advice);
    Termination termination =
        isUnbounded
            ? board.last.termination()
            : hasVerdict
                ? new Termination(
                    Reason.INFEASIBLE, "the problem is infeasible, as checked certificates prove")
                : limit.orElse(gap.termination(stuck));
    String finding =
        hasVerdict || termination.reason() == Reason.GAP_CLOSED
            ? ""
            : !board.goal.hasPoint()
                ? "; no feasible point was found"
                : Double.isFinite(proved) ? "; " + gap : "; no bound is proved";
    int nodes = (int) board.nodes();
    String backend = context.options().backend();
    if (nodes > 0 && !SolveContext.isAutomatic(backend)) {
      context.warn(
          "the nodes' relaxations ran on CPRA's own loops; "
              + backend
              + " served the descents and the root");
    }
    return new GlobalResult(
        gap.status(limit.isPresent() && !hasVerdict ? Status.LIMIT_REACHED : Status.STALLED),
        termination.message() + finding + (nodes > 0 ? ", after " + Text.count(nodes, "node") : ""),
        termination,
        name,
        context.backendName(),
        nodes,
        context.seconds(),
        isUnbounded ? board.root.descent.at(board.last.x()) : board.goal.best(),
        proved > Double.NEGATIVE_INFINITY ? OptionalDouble.of(proved) : OptionalDouble.empty(),
        board.root.certificate(board.goal).filter(proof -> proof.bound() <= strongest),
        board.root.transcript.proof(board.bound(), board.leader().map(tree -> tree.start)),
        board.last,
        context.warnings());
  }

  @Override
  public double objective() {
    return best.objective();
  }

  @Override
  public double[] x() {
    return best.x();
  }

  @Override
  public Optional<Violation> violation() {
    return best.violation();
  }

  @Override
  public double[] sigma() {
    return root.sigma();
  }

  @Override
  public double[] relaxedX() {
    return root.relaxedX();
  }

  @Override
  public DenseMatrix lifting() {
    return root.lifting();
  }

  @Override
  public Optional<UnboundedPath> unboundedPath() {
    return root.unboundedPath();
  }

  @Override
  public int safeguardSteps() {
    return 0;
  }

  @Override
  public String toString() {
    return Text.describe(this);
  }
}
