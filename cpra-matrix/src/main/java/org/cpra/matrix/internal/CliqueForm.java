package org.cpra.matrix.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Quadratic;
import org.cpra.core.Termination;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * A problem's relaxation with a cone [I xᵀ; x X] on each clique of G₀'s pattern (Fukuda, Kojima,
 * Murota and Nakata, SIAM J. Optim. 11, 2001). A variable that enters only linearly is in none.
 */
public final class CliqueForm {
  // A larger cone's block would take more than a gigabyte.
  private static final int LARGEST = 100;

  // In doubles: a pair of moments in the Newton matrix, with its pattern and its factor.
  private static final double PAIR_MEMORY = 12;

  private static final double FAR_START = 1e3;

  private final CanonicalProblem problem;
  private final int copies;
  private final List<int[]> cliques;
  // The moments are x, and then these entries of X.
  private final Map<Long, Integer> products = new HashMap<>();

  private CliqueForm(CanonicalProblem problem, List<int[]> cliques) {
    this.problem = problem;
    this.cliques = cliques;
    copies = problem.copies();
  }

  /** Empty if it would not fit in memory. */
  public static Optional<CliqueForm> of(CanonicalProblem problem, CompiledProblem compiled) {
    BitSet curved = new BitSet();
    for (int i = 0; i < compiled.nodes(); i++) {
      curved.set(i, compiled.pattern().degree(i) > 0 || compiled.a().diagonal[i] != 0);
    }
    for (int k = 0; k < compiled.measures(); k++) {
      compiled.forEachEntry(k, (row, column, value) -> curved.set(compiled.support()[row]));
    }
    int d = problem.copies();
    return Chordal.cliques(
            compiled.pattern(), curved::get, LARGEST, size -> MomentProgram.flops(size + d))
        .filter(
            cliques ->
                SolveContext.fits(
                    cliques.stream()
                        .mapToDouble(clique -> PAIR_MEMORY * Math.pow(clique.length + d, 4) / 8)
                        .sum()))
        .map(cliques -> new CliqueForm(problem, cliques));
  }

  /** About the arithmetic in a step, but for what the rows add to the factorization. */
  public double flops() {
    return cliques.stream()
        .mapToDouble(clique -> MomentProgram.flops(clique.length + copies))
        .sum();
  }

  public PotentialReduction.Finish<PrimalDual> solve(Steering steering, SolveContext context) {
    MomentProgram program = program();
    var first = MomentIterate.solve(program, steering, 1, context, context, 0);
    // From a start that is smaller than the solution, the steps creep.
    boolean hasCrept = first.termination().reason() == Termination.Reason.NO_PROGRESS;
    var second =
        hasCrept
            ? MomentIterate.solve(
                program, steering, FAR_START, context, context, first.iterations())
            : first;
    var finish =
        second.point().residual() <= first.point().residual() ? second : second.with(first.point());
    double[] y = finish.point().y;
    double[] x = Arrays.copyOf(y, problem.variables());
    CompiledProblem.Entries spread =
        (i, j) -> y[product(i, j)] - Vectors.dot(x, i * copies, x, j * copies, copies);
    return new PotentialReduction.Finish<>(
        new PrimalDual(x, finish.point().sigma, Completion.of(x.length / copies, cliques, spread)),
        finish
            .termination()
            .withMessage(
                finish.termination().message() + ", on " + Text.count(cliques.size(), "clique")),
        finish.iterations(),
        finish.safeguardSteps());
  }

  private MomentProgram program() {
    List<int[][]> cones = cliques.stream().map(this::cone).toList();
    double[] cost = new double[problem.variables() + products.size()];
    Quadratic objective = problem.quadraticPart();
    objective.accept(new Terms((moment, value) -> cost[moment] += value));
    double[] offsets = new double[problem.function().size()];
    SparseMatrix.Builder rows = SparseMatrix.builder(offsets.length, cost.length);
    for (int k = 0; k < offsets.length; k++) {
      int row = k;
      Quadratic measure = problem.measure(k);
      measure.accept(new Terms((moment, value) -> rows.add(row, moment, value)));
      offsets[k] = measure.constant();
    }
    return new MomentProgram(
        cost, objective.constant(), rows.build(), offsets, problem.function(), cones);
  }

  private int[][] cone(int[] clique) {
    int[][] cone = new int[copies + clique.length][copies + clique.length];
    for (int a = 0; a < cone.length; a++) {
      for (int b = 0; b <= a; b++) {
        cone[a][b] =
            a < copies
                ? -1
                : b < copies
                    ? clique[a - copies] * copies + b
                    : product(clique[a - copies], clique[b - copies]);
        cone[b][a] = cone[a][b];
      }
    }
    return cone;
  }

  private int product(int i, int j) {
    return products.computeIfAbsent(
        (long) Math.min(i, j) * problem.variables() + Math.max(i, j),
        key -> problem.variables() + products.size());
  }

  private interface Sink {
    void add(int moment, double value);
  }

  /** Writes a quadratic in the moments. */
  private final class Terms implements Quadratic.Visitor {
    private final Sink sink;

    Terms(Sink sink) {
      this.sink = sink;
    }

    @Override
    public void c(int i, int j, double value) {
      if (value != 0) {
        sink.add(product(i, j), i == j ? value / 2 : value);
      }
    }

    @Override
    public void b(int i, double value) {
      sink.add(i, -value);
    }
  }
}
