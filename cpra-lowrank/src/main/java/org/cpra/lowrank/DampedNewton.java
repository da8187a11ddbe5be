package org.cpra.lowrank;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.internal.NormalPattern;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Structure;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Symbolic;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Newton steps by sparse factorization, damped until the Hessian is definite and the step good.
 *
 * <p>The damping is a multiple of G at an interior σ, where one is known. In a network that is a
 * Laplacian, which holds back the change in each link and lets the map bend as a whole.
 */
final class DampedNewton implements Descent {
  private static final double MOST_FLOPS = 2e11;
  private static final double MOST_PAIRS = 3e7;
  private static final double LEAST_DAMPING = 1e-14;
  private static final int CORRECTIONS = 3;

  private final NormalPattern normal;
  private final Symbolic symbolic;
  private final BlockMatrix metric;
  private final Run run;
  private @Nullable Ldlt factor;

  private int factorWidth;
  private double damping = 1e-3;

  private DampedNewton(Structure structure, Optional<double[]> interior, Run run) {
    this.run = run;
    normal = new NormalPattern(structure);
    symbolic = Symbolic.of(normal.pattern);
    metric = interior.map(structure::g).orElseGet(() -> new BlockMatrix(structure.pattern, 1));
    metric.addToDiagonal(interior.isPresent() ? 0 : 1);
  }

  /** Empty where the Hessian is not sparse, or the rows are constrained. */
  static Optional<DampedNewton> of(
      Landscape landscape, Landscape.Point start, Optional<double[]> interior) {
    Structure structure = landscape.structure();
    // A measure on many variables makes the Hessian dense, though its own data is not.
    boolean sparse =
        NormalPattern.pairs(structure)
            < Math.min(MOST_PAIRS, 1e4 + 4.0 * structure.entryValue.length);
    boolean suited =
        landscape.unitRows() == 0
            && sparse
            && ScalarMatrices.isDiagonal(landscape.curvature(start));
    return suited
        ? Optional.of(new DampedNewton(structure, interior, landscape.run()))
        : Optional.empty();
  }

  boolean affords(int width) {
    return symbolic.flops(width) < MOST_FLOPS && Run.fits(6 * symbolic.entries(width));
  }

  @Override
  public Landscape.Point step(Landscape landscape, Landscape.Point from) {
    int width = from.width();
    Structure structure = landscape.structure();
    if (factor == null || factorWidth != width) {
      factor = new Ldlt(symbolic, width, run.backend(30 * symbolic.flops(width)), run.threads());
      factorWidth = width;
    }
    double[] jacobian = structure.jacobian(from.y(), width);
    double[] curvature = ScalarMatrices.diagonal(landscape.curvature(from));
    BlockMatrix hessian = new BlockMatrix(normal.pattern, width);
    normal.addNormal(jacobian, width, new double[][] {curvature}, hessian);
    normal.addG(from.g(), 1, width, hessian, 0, 0);
    for (double added = 0; ; damping *= 3) {
      normal.addG(metric, damping - added, width, hessian, 0, 0);
      added = damping;
      if (factor.factor(hessian, run::shouldStop)) {
        break;
      }
      if (run.shouldStop() || damping > 1e100) {
        return from;
      }
    }
    double[] step = factor.solve(from.gradient());
    double predicted =
        (Vectors.dot(step, from.gradient())
                + damping * Vectors.dot(step, ScalarMatrices.times(metric, step, width)))
            / 2;
    Landscape.Point to = landscape.at(Vectors.plus(from.y(), -1, step), width);
    double[] promised = new double[curvature.length];
    Arrays.setAll(promised, k -> from.xi()[k] - structure.rowTimes(k, jacobian, width, step));
    for (int round = 0; round < CORRECTIONS; round++) {
      Landscape.Point corrected = correct(landscape, to, promised, jacobian, curvature, factor);
      double gain = to.value() - corrected.value();
      to = gain > 0 ? corrected : to;
      if (!(gain > 0.02 * predicted)) {
        break;
      }
    }
    double quality = Descent.quality(from, to, predicted);

    damping = Math.max(LEAST_DAMPING, damping * (quality > 0.75 ? 0.25 : quality > 0.25 ? 1 : 4));
    return quality > 0.01 ? to : from;
  }

  /**
   * A straight step leaves a curved valley, because Λ is quadratic. This pulls the measures back to
   * what the linear model promised, with the factorization at hand. It must use the Jacobian that
   * was factored: a newer one would push the soft modes.
   */
  private static Landscape.Point correct(
      Landscape landscape,
      Landscape.Point at,
      double[] promised,
      double[] jacobian,
      double[] curvature,
      Ldlt factor) {
    Structure structure = landscape.structure();
    double[] force = new double[at.y().length];
    double[] excess = new double[promised.length];
    Arrays.setAll(excess, k -> curvature[k] * (at.xi()[k] - promised[k]));
    structure.addTransposed(jacobian, at.width(), excess, force);
    return landscape.at(Vectors.plus(at.y(), -1, factor.solve(force)), at.width());
  }
}
