package org.cpra.matrix.internal;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.Termination;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/**
 * A point (y, σ, W) of a {@link MomentProgram}, with each Y kept exact. Its potential is η log Δ −
 * Σ log det Y − Σ log det W, where Δ adds to the gap Σ Y•W the residuals r₁ = c + Aᵀσ − ∇Σ W•Y and
 * r₂ = ∇V* − Ay − e − z, each weighted so that it has the units of the objective.
 */
public final class MomentIterate extends PathIterate<MomentIterate, MomentSystem.Step> {
  // A missed constraint is priced at no less than this share of the first σ, even as σ vanishes.
  private static final double LEAST_PRICE = 1e-3;

  // The moments of a scaled problem grow so far only where the relaxation has no lower bound.
  private static final double FAR = 1e9;

  public final double[] y;
  public final double[] sigma;
  public final double[][][] w;

  /** Each cone's Y. */
  public final double[][][] moments;

  final Run run;
  final double[] z;
  final double[][][] factors;
  final double[] r1;
  final double[] r2;
  private final double gap;
  private final double barrier;
  private final double objective;
  private final double[] curvature;
  private final double price;

  /** What all iterates of a run share. */
  record Run(
      MomentProgram program,
      MomentMatrix matrix,
      Steering steering,
      int[] inequalities,
      double unit) {
    int degree() {
      return inequalities.length + program.cones().stream().mapToInt(cone -> cone.length).sum();
    }
  }

  /**
   * From multiples of I for Y and W, which need meet no equation; {@code reach} is the first. The
   * host lends its back end; the context has the limits.
   */
  public static PotentialReduction.Finish<MomentIterate> solve(
      MomentProgram program,
      Steering steering,
      double reach,
      SolveContext host,
      SolveContext context,
      int earlier) {
    double[] sigma = program.function().interior();
    double[] y = new double[program.cost().length];
    for (int[][] cone : program.cones()) {
      for (int a = 0; a < cone.length; a++) {
        if (cone[a][a] >= 0) {
          y[cone[a][a]] = reach;
        }
      }
    }
    double[] forces = program.dualResidual(new double[sigma.length], new double[0][][]);
    double unit = Vectors.maxAbs(forces) > 0 ? Vectors.maxAbs(forces) : 1;
    Run run =
        new Run(program, new MomentMatrix(program, host), steering, program.inequalities(), unit);
    double[] z = new double[sigma.length];
    for (int k : run.inequalities) {
      z[k] = reach;
      sigma[k] = unit * reach;
    }
    double[][][] w = new double[program.cones().size()][][];
    Arrays.setAll(w, c -> Blocks.identity(program.cones().get(c).length, unit * reach));
    var finish =
        steering.settled(
            steering.loop().resume(at(run, y, sigma, z, w).orElseThrow(), context, earlier));
    return Vectors.maxAbs(finish.point().y) < FAR || context.shouldStop()
        ? finish
        : new PotentialReduction.Finish<>(
            finish.point(),
            new Termination(
                Termination.Reason.NO_INTERIOR,
                "the relaxation has no lower bound: its moments grow without end"),
            finish.iterations(),
            finish.safeguardSteps());
  }

  private static Optional<MomentIterate> at(
      Run run, double[] y, double[] sigma, double[] z, double[][][] w) {
    double[][][] moments = new double[w.length][][];
    double[][][] factors = new double[w.length][][];
    double logs = 0;
    for (int c = 0; c < w.length; c++) {
      moments[c] = run.program.matrix(c, y, 1);
      Optional<double[][]> primal = Blocks.cholesky(moments[c]);
      Optional<double[][]> dual = Blocks.cholesky(w[c]);
      if (primal.isEmpty() || dual.isEmpty()) {
        return Optional.empty();
      }
      factors[c] = primal.get();
      logs += Blocks.logDeterminant(factors[c]) + Blocks.logDeterminant(dual.get());
    }
    for (int k : run.inequalities) {
      logs += Math.log(z[k]) + Math.log(sigma[k]);
    }
    return Double.isFinite(logs + run.program.function().conjugate(sigma))
        ? Optional.of(new MomentIterate(run, y, sigma, z, w, moments, factors, -logs))
        : Optional.empty();
  }

  private MomentIterate(
      Run run,
      double[] y,
      double[] sigma,
      double[] z,
      double[][][] w,
      double[][][] moments,
      double[][][] factors,
      double barrier) {
    super(run.steering, run.degree());
    this.run = run;
    this.y = y;
    this.sigma = sigma;
    this.z = z;
    this.w = w;
    this.moments = moments;
    this.factors = factors;
    this.barrier = barrier;
    MomentProgram program = run.program;
    CanonicalFunction function = program.function();
    double[] xi = Vectors.plus(program.times(y), 1, program.offsets());
    r1 = program.dualResidual(sigma, w);
    r2 = Vectors.plus(Vectors.plus(function.conjugateGradient(sigma), -1, xi), -1, z);
    double sum = Vectors.dot(z, sigma);
    for (int c = 0; c < w.length; c++) {
      sum += Blocks.inner(moments[c], w[c]);
    }
    gap = sum;
    objective = function.value(xi) + Vectors.dot(program.cost(), y) + program.constant();
    curvature = ScalarMatrices.diagonal(function.conjugateHessian(sigma));
    price =
        Math.max(LEAST_PRICE * run.unit, Arrays.stream(sigma).map(Math::abs).average().orElse(0));
  }

  @Override
  protected double gap() {
    return gap;
  }

  @Override
  protected double barrier() {
    return barrier;
  }

  @Override
  protected double distance(MomentIterate point) {
    double total = point.gap;
    for (int m = 0; m < y.length; m++) {
      total += (1 + Math.abs(y[m])) * Math.abs(point.r1[m]) / 2;
    }
    for (int k = 0; k < r2.length; k++) {
      total += worth(point.r2[k], curvature[k], price + Math.abs(sigma[k]));
    }
    return total;
  }

  @Override
  public double residual() {
    return distance(this);
  }

  @Override
  public double objective() {
    return objective;
  }

  @Override
  protected Optional<MomentSystem> linearize() {
    return MomentSystem.at(this);
  }

  @Override
  protected Optional<MomentIterate> moved(MomentSystem.Step step, double length) {
    double[][][] next = new double[w.length][][];
    Arrays.setAll(next, c -> Blocks.plus(w[c], length, step.w()[c]));
    return at(
        run,
        Vectors.plus(y, length, step.y()),
        Vectors.plus(sigma, length, step.sigma()),
        Vectors.plus(z, length, step.z()),
        next);
  }
}
