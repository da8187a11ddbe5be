package org.cpra.global.internal.sdp;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.bound.CuttingLoop;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.global.internal.relaxation.PackedCuts;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.cpra.linalg.sparse.Vectors;

/**
 * Bounds a node by the canonical dual itself, G(σ) ⪰ 0, with cuts as further measures (Anstreicher,
 * J. Global Optim. 43, 2009). It is far stronger than the linear relaxation on dense models, and a
 * node costs far more. The box must be finite.
 */
public record SemidefiniteRelaxation(
    Program program,
    Monomials monomials,
    List<int[]> cliques,
    Settings settings,
    SolveContext context,
    Admm.State state,
    boolean isInterior)
    implements Relaxation {
  // Steps between two looks at the bound and the cuts.
  private static final int STEPS_A_ROUND = 25;
  private static final int CUTS_A_VARIABLE = 4;
  private static final CuttingLoop NODE_LOOP = new CuttingLoop(400, 3, 3, 3);
  private static final CuttingLoop ROOT_LOOP = new CuttingLoop(400, 10, 10, 10);
  // A node waits, for so many windows, until its bound is within this share of the gap from the
  // relaxation's value.
  private static final double SETTLED = 0.3;
  private static final int PATIENCE = 6;
  // An interior solve is tried at up to this many times the work of the root's first-order steps,
  // times
  // their lag. It takes over in the whole tree if it closes that share of the gap that they have
  // left.
  private static final double TRIAL = 20;
  private static final double GAIN = 0.3;
  private static final CuttingLoop INTERIOR_LOOP = new CuttingLoop(6, 1, 1, 3);
  private static final double CUT_BYTES = 120;

  /** Empty where it cannot serve: without products or a finite box, or with too large a cone. */
  public static Optional<Relaxation> of(
      Program program, Box box, Settings settings, SolveContext context) {
    Monomials monomials = new Monomials(program);
    List<int[]> cliques = box.isFinite() ? Cliques.of(program, monomials, box) : List.of();
    cliques.forEach(monomials::addClique);
    double[] sigma = new double[program.measures.size()];
    program.penalties().forEach(term -> term.put(term.interior(), sigma));
    double[] ones = Vectors.filled(program.variables, 1);
    Admm.State first = new Admm.State(ones, ones, ones, List.of(), sigma, Map.of(), 0);
    return cliques.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new SemidefiniteRelaxation(
                program, monomials, cliques, settings, context, first, false));
  }

  @Override
  public double rootWork() {
    return 2.0 * ROOT_LOOP.window() * STEPS_A_ROUND * Cliques.cost(cliques);
  }

  @Override
  public boolean isCheap() {
    return false;
  }

  @Override
  public double bytes() {
    double entries =
        state.blocks().stream()
            .mapToDouble(block -> Math.pow(block.variables().length + 2, 2))
            .sum();
    return CUT_BYTES * state.cuts().size() + Double.BYTES * entries;
  }

  @Override
  public void pack(Packer out) {
    out.numbers(state.centre()).numbers(state.radius()).numbers(state.variances());
    out.list(
        state.blocks(),
        block -> pack(block.dual(), pack(block.primal(), out.indices(block.variables()))));
    out.list(
        state.cuts().entrySet(), cut -> PackedCuts.write(cut.getKey(), out).number(cut.getValue()));
    out.numbers(state.sigma()).number(state.rho()).flag(isInterior);
  }

  /** Only the lower triangle, as the matrix is symmetric. */
  private static Packer pack(double[][] matrix, Packer out) {
    out.index(matrix.length);
    for (int a = 0; a < matrix.length; a++) {
      for (int b = 0; b <= a; b++) {
        out.number(matrix[a][b]);
      }
    }
    return out;
  }

  private static double[][] unpackMatrix(Unpacker in) {
    int order = in.index();
    double[][] matrix = new double[order][order];
    for (int a = 0; a < order; a++) {
      for (int b = 0; b <= a; b++) {
        matrix[a][b] = in.number();
        matrix[b][a] = matrix[a][b];
      }
    }
    return matrix;
  }

  @Override
  public Relaxation unpack(Unpacker in) {
    double[] centre = in.numbers();
    double[] radius = in.numbers();
    double[] variances = in.numbers();
    List<Admm.Block> blocks =
        in.list(() -> new Admm.Block(in.indices(), unpackMatrix(in), unpackMatrix(in)));
    Map<Cut, Double> cuts = new LinkedHashMap<>();
    in.each(() -> cuts.put(PackedCuts.read(in), in.number()));
    Admm.State learnt =
        new Admm.State(centre, radius, variances, blocks, in.numbers(), cuts, in.number());
    return new SemidefiniteRelaxation(
        program, monomials, cliques, settings, context, learnt, in.flag());
  }

  @Override
  public Solved solve(Domain domain, Request request) {
    Admm admm = new Admm(new Frame(program, domain, new double[0]), monomials, cliques, state);
    admm.polyhedron.add(squaresOfBounds(domain));
    Iterations iterations = new Iterations(admm, request);
    iterations.run(isInterior);
    boolean staysInterior = isInterior;
    if (!isInterior
        && request.effort() == Effort.ROOT
        && settings.has("interior")
        && InteriorSolve.price(program, cliques) <= TRIAL * iterations.lag() * admm.work) {
      double before = iterations.best.value();
      double gap = iterations.gap();
      iterations.run(true);
      staysInterior = iterations.best.value() - before > GAIN * gap;
    }
    Minorant proof = NodeChecker.check(admm.frame, monomials, iterations.best.multipliers().get());
    proof.applyTo(domain, request.cutoff());
    Relaxation next =
        new SemidefiniteRelaxation(
            program, monomials, cliques, settings, context, admm.state(), staysInterior);
    return new Solved(
        proof, iterations.best.value(), admm.point(), next, admm.work, Optional.empty());
  }

  private final class Iterations implements CuttingLoop.Round {
    final Admm admm;
    final Request request;
    final CuttingLoop loop;
    Admm.Estimate best;
    double last;
    boolean isInside;

    Iterations(Admm admm, Request request) {
      this.admm = admm;
      this.request = request;
      loop = request.effort() == Effort.ROOT ? ROOT_LOOP : NODE_LOOP;
      best = admm.estimate();
    }

    void run(boolean fromInside) {
      isInside = fromInside;
      if (best.value() < request.enough()) {
        (isInside ? INTERIOR_LOOP : loop).run(this, request.enough(), context::shouldStop);
      }
    }

    double gap() {
      return Double.isFinite(request.enough())
          ? request.enough() - best.value()
          : Math.abs(best.value());
    }

    /** The share of the gap by which the bound trails its own point's value, or a known bound. */
    double lag() {
      return context.shouldStop()
          ? 0
          : Math.min(
              1,
              Math.max(Math.abs(admm.value() - best.value()), request.known() - best.value())
                  / gap());
    }

    @Override
    public double solve() {
      if (isInside) {
        admm.solveFromInside(request.enough() - Math.max(best.value(), request.known()), context);
      } else {
        admm.iterate(STEPS_A_ROUND, context::shouldStop);
      }
      Admm.Estimate estimate = admm.estimate();
      best = estimate.value() > best.value() ? estimate : best;
      last = estimate.value();
      return last;
    }

    @Override
    public boolean separate(int round, double gap) {
      RelaxedPoint point = admm.point();
      double tolerance = settings.get("cut-tolerance");
      int most = CUTS_A_VARIABLE * program.variables;
      List<Cut> cuts = squaresOfBounds(admm.frame.box);
      cuts.addAll(request.separation().find(point, true, tolerance, 2 * most));
      cuts.addAll(request.separation().find(point, false, tolerance, most));
      admm.work += point.work;
      admm.replaceCuts(cuts);
      return true;
    }

    @Override
    public boolean hasSettled(int round, double gap) {
      return isInside
          || Math.abs(admm.value() - last) <= SETTLED * gap
          || round >= PATIENCE * loop.window();
    }
  }

  /** (x − l)(u − x) ≥ 0, which is an equality for two values. They give G(σ) its interior. */
  private List<Cut> squaresOfBounds(Box box) {
    List<Cut> cuts = new ArrayList<>();
    for (int i = 0; i < box.size(); i++) {
      if (monomials.find(i, i) != NONE) {
        cuts.add(new Cut.Product(Fact.upper(i), Fact.lower(i)));
        if (program.isWhole(i) && box.width(i) == 1) {
          cuts.add(new Cut.Split(i, box.lower(i)));
        }
      }
    }
    return cuts;
  }
}
