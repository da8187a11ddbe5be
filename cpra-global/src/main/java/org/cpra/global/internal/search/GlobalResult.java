package org.cpra.global.internal.search;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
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
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.global.internal.proof.Transcript;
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
    OptionalLong openSubproblems,
    PrimalDual root,
    Optional<UnboundedPath> unboundedPath,
    List<String> warnings)
    implements Result {
  /**
   * It states the proof's bound, unless only a certificate that no proof holds settles or bounds
   * the problem.
   */
  static Result of(String name, Blackboard board, Optional<Termination> limit) {
    SolveContext context = board.context;
    double strongest = board.bound(true);
    double held = board.bound(false);
    double proved =
        held == Double.NEGATIVE_INFINITY || (board.isClosedBy(strongest) && !board.isClosedBy(held))
            ? strongest
            : held;
    OptimalityTest.Gap gap = board.gap(proved);
    boolean isUnbounded = board.path.isPresent();
    boolean hasVerdict = isUnbounded || proved == Double.POSITIVE_INFINITY;
    String advice = board.root.domain.isFinite() ? "" : "; bounds on the variables may help";
    Termination stuck =
        new Termination(
            Reason.NO_PROGRESS, "a node with an open gap cannot be split further" + advice);
    Termination termination =
        isUnbounded
            ? new Termination(
                Reason.UNBOUNDED, "the problem is unbounded, as a checked path proves")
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
          "the nodes' simplex and first-order steps ran on CPRA's own loops; "
              + backend
              + " served the descents and the interior methods");
    }
    Candidate best =
        board.path.map(path -> board.root.descent.at(path.at(0))).orElse(board.goal.best());
    OptionalDouble bound =
        proved > Double.NEGATIVE_INFINITY ? OptionalDouble.of(proved) : OptionalDouble.empty();
    OptionalLong open =
        board.archive.close(
            board.isSettled() || limit.isEmpty() ? 0 : board.leader().map(Tree::open).orElse(1L));
    Transcript transcript = board.root.transcript;
    Optional<Proof> proof =
        transcript
            .proofOf(
                transcript.proof(held, board.leader().map(Tree::steps)),
                best.x(),
                Double.isFinite(best.objective()),
                board.path)
            .filter(steps -> context.options().proof());
    context.requireProof(proof, bound, board.problem.negligibleGap());
    return new GlobalResult(
        gap.status(limit.isPresent() && !hasVerdict ? Status.LIMIT_REACHED : Status.STALLED),
        termination.message()
            + finding
            + (nodes > 0 ? ", after " + Text.count(nodes, "node") : "")
            + (board.allNodes() > nodes
                ? "; all runs have had " + Text.count(board.allNodes(), "node")
                : ""),
        termination,
        name,
        context.backendName(),
        nodes,
        context.seconds(),
        best,
        bound,
        board
            .root
            .certificate(board.goal)
            .filter(found -> found.bound() <= strongest)
            .map(found -> found.bound() <= proved ? found : new Stated(proved, found.sigma())),
        proof,
        open,
        board.last,
        board.path,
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
    return root.sigma().clone();
  }

  @Override
  public double[] relaxedX() {
    return root.x().clone();
  }

  @Override
  public DenseMatrix lifting() {
    return root.lifting().copy();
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
