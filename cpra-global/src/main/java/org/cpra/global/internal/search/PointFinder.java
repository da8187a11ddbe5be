package org.cpra.global.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.Propagator;
import org.cpra.core.spi.Candidate;
import org.cpra.core.spi.Descent;
import org.cpra.global.Heuristic;
import org.cpra.global.SearchState;
import org.cpra.global.internal.lp.Workbench;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.Separation;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs heuristics for one thread, and checks what they propose against its own copy of the goal.
 */
final class PointFinder {
  // A descent that takes more steps is creeping.
  private static final int STEP_LIMIT = 200;
  // On a large problem a descent must not keep the relaxations waiting.
  private static final double DESCENT_WORK = 4e9;
  private static final int LEAST_STEPS = 60;
  // A step's arithmetic beside its factorization: for each coefficient, and in all.
  private static final double ENTRY_WORK = 300;
  private static final double STEP_WORK = 3e4;
  private static final double DEFINED = 0.9;
  // A point that uses more than this share of its tolerance is a start for a descent, and no
  // answer; unless it is a vertex of a linear program, which no descent would mend.
  private static final double CLEAN = 1e-3;

  final Blackboard board;
  final Box rootBox;
  final Ledger ledger;
  final List<double[]> found = new ArrayList<>();
  final Workbench bench = new Workbench();
  Goal goal;
  NearMiss nearest = NearMiss.NONE;

  /** The first feasible point that it has seen. */
  Optional<Candidate> first = Optional.empty();

  /** That of the present node, which completes a point of a linear program. */
  @Nullable Relaxation relaxation;

  private final Program program;
  private final Descent descent;
  private @Nullable Candidate lastDescent;

  PointFinder(Blackboard board, int slot, Box rootBox, Ledger ledger) {
    this.board = board;
    this.rootBox = rootBox;
    this.ledger = ledger;
    goal = board.goal;
    program = board.root.program;
    descent = board.descent(slot);
  }

  /** The steps that one descent can afford; none if they would be too few to be of use. */
  static int steps(Descent descent, Program program, int most) {
    double affordable = DESCENT_WORK / (entryWork(program) + descent.flops());
    return affordable < LEAST_STEPS ? 0 : (int) Math.min(most, affordable);
  }

  private static double entryWork(Program program) {
    // A definition is only evaluated, and takes no part in the factorization.
    return STEP_WORK
        + ENTRY_WORK
            * program.entries
            * (1 - DEFINED * program.lifts.definitions().cardinality() / program.measures.size());
  }

  /** Until a point closes the node. */
  void run(List<Heuristic> heuristics, NodeView node, SplittableRandom random) {
    for (Heuristic heuristic : heuristics) {
      if (!goal.isClosedBy(node.box().bound()) && !board.context.shouldStop()) {
        heuristic.propose(node, random).forEach(this::look);
      }
    }
    ledger.descending += node.point().work;
    found.clear();
  }

  /** Until there is a point, it remembers the relaxed one that came nearest. */
  void note(Relaxation.Solved solved) {
    if (!goal.hasPoint() && program.hasWhole() && solved.estimate() < Double.POSITIVE_INFINITY) {
      nearest = nearest.orNearer(NearMiss.of(solved.point()));
    }
  }

  /** For a solve that proves nothing, and that may give up where it cannot beat the best point. */
  Relaxation.Request guess(Separation cuts, boolean mustGain) {
    double enough = mustGain ? goal.enough() : Double.POSITIVE_INFINITY;
    return new Relaxation.Request(
        Relaxation.Effort.GUESS,
        rootBox.bound(),
        enough,
        mustGain ? goal.cutoff() : enough,
        cuts,
        bench);
  }

  /** Takes the point as it stands, if it is better. */
  void look(double[] proposal) {
    double[] x = Arrays.copyOf(proposal, program.variables);
    if (Double.isFinite(Vectors.maxAbs(x))) {
      Candidate candidate =
          lastDescent != null && Arrays.equals(x, lastDescent.x()) ? lastDescent : judge(x);
      goal =
          isClean(candidate) || !goal.hasPoint() || program.isDisjunctive()
              ? goal.offer(candidate, descent)
              : goal;
      if (Double.isFinite(candidate.objective())) {
        first = first.or(() -> Optional.of(candidate));
        found.add(candidate.x());
      }
    }
  }

  private Candidate judge(double[] x) {
    ledger.descending += entryWork(program);
    Candidate vertex = program.isDisjunctive() ? descent.rounded(x) : null;
    if (vertex != null && isClean(vertex)) {
      return vertex;
    }
    Candidate cleaned = descent.near(x);
    if (Double.isFinite(cleaned.objective()) && !program.bounds.isFinite()) {
      return cleaned;
    }
    // The descent distrusts a point far outside its own frame, but one that meets every row to
    // rounding is good anywhere.
    Candidate plain = descent.rounded(x);
    return isClean(plain)
            && !(cleaned.objective() <= plain.objective() + descent.test(plain).absolute())
        ? plain
        : cleaned;
  }

  private static boolean isClean(Candidate candidate) {
    return candidate.violation().stream().allMatch(miss -> miss.size() <= CLEAN * miss.tolerance());
  }

  /** A domain of its own, which no proof hears of. */
  final class Scratch implements SearchState.Sandbox, Domain.Cause {
    private final Domain domain = new Domain(program, rootBox);
    private final Propagator.Agenda agenda = board.root.propagator.new Agenda(domain);

    @Override
    public double lower(int variable) {
      return domain.lower(variable);
    }

    @Override
    public double upper(int variable) {
      return domain.upper(variable);
    }

    @Override
    public boolean narrow(int variable, double low, double high) {
      Domain.Mark before = domain.mark();
      domain.narrow(Objects.checkIndex(variable, domain.size()), low, high, this);
      ledger.descending += Ledger.TERM_WORK * agenda.propagate(Double.POSITIVE_INFINITY);
      if (!domain.isEmpty()) {
        return true;
      }
      domain.moveTo(before);
      agenda.restart(Double.POSITIVE_INFINITY);
      return false;
    }

    @Override
    public double[] descend(double[] start, boolean firm) {
      double[] x = domain.clip(Arrays.copyOf(start, domain.size()));
      if (program.isDisjunctive() && relaxation != null) {
        return IntStream.range(0, x.length).allMatch(domain::isFixed) ? x : complete(relaxation);
      }
      lastDescent = descent.near(relax(x, STEP_LIMIT, firm));
      return lastDescent.x();
    }

    /** Where a descent leads, before any rounding. */
    double[] relax(double[] start, int mostSteps, boolean firm) {
      double[] x = domain.clip(start);
      boolean[] held = new boolean[x.length];
      IntStream.range(0, x.length).forEach(i -> held[i] = domain.isFixed(i));
      int steps =
          IntStream.range(0, x.length).allMatch(domain::isFixed)
              ? 0
              : steps(descent, program, mostSteps);
      long before = descent.steps();
      double[] reached = steps > 0 ? descent.reach(x, held, steps, firm) : x;
      ledger.descending +=
          entryWork(program) + (descent.steps() - before) * (entryWork(program) + descent.flops());
      return reached;
    }

    private double[] complete(Relaxation linear) {
      Relaxation.Solved solved = linear.solve(domain, guess(Separation.NONE, true));
      ledger.descending += solved.work();
      return solved.point().x();
    }
  }
}
