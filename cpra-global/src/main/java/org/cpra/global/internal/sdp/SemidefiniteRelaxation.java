package org.cpra.global.internal.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.Separator;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.global.internal.model.Box;
import org.cpra.global.internal.model.Monomials;
import org.cpra.global.internal.model.Program;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.relaxation.Separation;
import org.cpra.linalg.sparse.Vectors;

/**
 * Bounds a node by the canonical dual itself, G(σ) ⪰ 0, with cuts as further measures (Anstreicher,
 * J. Global Optim. 43, 2009). It is far stronger than the linear relaxation on dense models, and a
 * node costs far more. The box must be finite.
 */
public final class SemidefiniteRelaxation implements Relaxation {
  // Steps between two looks at the bound and the cuts.
  private static final int STEPS_A_ROUND = 25;
  private static final double CUT_TOLERANCE = 1e-3;
  private static final int CUTS_A_VARIABLE = 4;
  // A node branches once the pace of its last rounds would not close it in so many times as many
  // more.
  private static final int WINDOW = 3;
  private static final int WINDOWS_AHEAD = 3;
  private static final int ROOT_WINDOW = 10;
  private static final int ROOT_WINDOWS_AHEAD = 10;
  // It waits, for so many windows, until its bound is within this share of the gap from the
  // relaxation's value.
  private static final double SETTLED = 0.3;
  private static final int PATIENCE = 6;
  private static final int MOST_ROUNDS = 400;
  private static final double CUT_BYTES = 120;

  private final Shared shared;
  private final Admm.State state;

  private record Shared(
      Program program,
      Monomials monomials,
      List<int[]> cliques,
      Separation separation,
      BooleanSupplier stop) {}

  private SemidefiniteRelaxation(Shared shared, Admm.State state) {
    this.shared = shared;
    this.state = state;
  }

  /** Empty where it cannot serve: without products or a finite box, or with too large a cone. */
  public static Optional<Relaxation> of(
      Program program, Box box, List<Separator> plugins, BooleanSupplier stop) {
    List<int[]> cliques = box.isFinite() ? Cliques.of(program, box) : List.of();
    if (cliques.isEmpty()) {
      return Optional.empty();
    }
    Monomials monomials = program.monomials.copy();
    cliques.forEach(
        clique ->
            Arrays.stream(clique)
                .forEach(i -> Arrays.stream(clique).forEach(j -> monomials.add(i, j))));
    double[] sigma = new double[program.rows.size()];
    program.penalties.forEach(
        term -> System.arraycopy(term.interior(), 0, sigma, term.first(), term.size()));
    return Optional.of(
        new SemidefiniteRelaxation(
            new Shared(
                program,
                monomials,
                cliques,
                new Separation(program, monomials, plugins, Integer.MAX_VALUE),
                stop),
            new Admm.State(
                new double[0],
                new double[0],
                Vectors.filled(program.variables, 1),
                List.of(),
                sigma,
                Map.of(),
                0)));
  }

  @Override
  public double rootWork() {
    return 2.0 * ROOT_WINDOW * STEPS_A_ROUND * Cliques.cost(shared.cliques);
  }

  @Override
  public boolean isCheap() {
    return false;
  }

  @Override
  public double bytes() {
    return CUT_BYTES * state.cuts().size()
        + Double.BYTES
            * state.blocks().stream()
                .mapToDouble(block -> Math.pow(block.variables().length + 2, 2))
                .sum();
  }

  @Override
  public Solved solve(Box box, Request request) {
    Admm admm =
        new Admm(
            new Frame(shared.program, box, new double[0]), shared.monomials, shared.cliques, state);
    admm.polyhedron.add(squaresOfBounds(box));
    boolean root = request.effort() == Effort.ROOT;
    int window = root ? ROOT_WINDOW : WINDOW;
    double[] history = new double[MOST_ROUNDS];
    Admm.Estimate best = admm.estimate();
    for (int round = 0;
        round < MOST_ROUNDS && best.value() < request.enough() && !shared.stop.getAsBoolean();
        round++) {
      if (round > 0) {
        renewCuts(admm, box);
      }
      admm.iterate(STEPS_A_ROUND, shared.stop);
      Admm.Estimate estimate = admm.estimate();
      best = estimate.value() > best.value() ? estimate : best;
      history[round] =
          round == 0 ? estimate.value() : Math.max(history[round - 1], estimate.value());
      double gap =
          Double.isFinite(request.enough())
              ? request.enough() - history[round]
              : Math.abs(history[round]);
      boolean tailing =
          round >= window
              && !((root ? ROOT_WINDOWS_AHEAD : WINDOWS_AHEAD)
                      * (history[round] - history[round - window])
                  > gap);
      boolean settled = Math.abs(admm.value() - estimate.value()) <= SETTLED * gap;
      if (tailing && (settled || round >= PATIENCE * window)) {
        break;
      }
    }
    Minorant proof = NodeChecker.check(admm.frame, shared.monomials, best.multipliers().get());
    proof.shrink(box, request.cutoff());
    return new Solved(
        proof,
        best.value(),
        admm.point(),
        new SemidefiniteRelaxation(shared, admm.state()),
        admm.work);
  }

  private void renewCuts(Admm admm, Box box) {
    RelaxedPoint point = admm.point();
    int most = CUTS_A_VARIABLE * shared.program.variables;
    List<Cut> cuts = squaresOfBounds(box);
    cuts.addAll(shared.separation.envelopes(point, CUT_TOLERANCE, false, 2 * most));
    cuts.addAll(shared.separation.further(point, CUT_TOLERANCE, most));
    admm.work += shared.separation.work();
    admm.replaceCuts(cuts);
  }

  /**
   * (x − l)(u − x) ≥ 0, which is an equality for a variable with two values. They give G(σ) its
   * interior.
   */
  private List<Cut> squaresOfBounds(Box box) {
    List<Cut> cuts = new ArrayList<>();
    for (int i = 0; i < box.size(); i++) {
      if (shared.monomials.find(i, i) != Monomials.NONE) {
        cuts.add(new Cut.Product(Fact.upper(i), Fact.lower(i)));
        if (box.isWhole(i) && box.width(i) == 1) {
          cuts.add(new Cut.Split(i, box.lower[i]));
        }
      }
    }
    return cuts;
  }
}
