package org.cpra.lowrank;

import java.util.Optional;
import org.cpra.core.internal.NormalPattern;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.ScalarMatrices;
import org.cpra.core.internal.Structure;
import org.cpra.linalg.sparse.internal.BlockMatrix;
import org.cpra.linalg.sparse.internal.Ldlt;
import org.cpra.linalg.sparse.internal.Symbolic;
import org.cpra.linalg.sparse.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Newton steps by sparse factorization, damped until the Hessian is definite and the step good. */
final class DampedNewton implements Descent {
  private static final double MOST_FLOPS = 2e11;
  private static final double MOST_PAIRS = 3e7;
  private static final double LEAST_DAMPING = 1e-15;

  private final NormalPattern normal;
  private final Symbolic symbolic;
  private final Run run;
  private @Nullable Ldlt factor;
  private int factorWidth;
  private double damping = 1e-4;

  private DampedNewton(Structure structure, Run run) {
    this.run = run;
    normal = new NormalPattern(structure);
    symbolic = Symbolic.of(normal.pattern);
  }

  /** Empty where the Hessian is not sparse, or the rows are constrained. */
  static Optional<DampedNewton> of(Landscape landscape, Landscape.Point start) {
    Structure structure = landscape.structure();
    // A measure on many variables makes the Hessian dense, though its own data is not.
    boolean sparse =
        NormalPattern.pairs(structure)
            < Math.min(MOST_PAIRS, 1e4 + 4.0 * structure.entryValue.length);
    return landscape.unitRows() == 0
            && sparse
            && ScalarMatrices.isDiagonal(landscape.curvature(start))
        ? Optional.of(new DampedNewton(structure, landscape.run()))
        : Optional.empty();
  }

  boolean affords(int width) {
    return symbolic.flops(width) < MOST_FLOPS && Run.fits(6 * symbolic.entries(width));
  }

  @Override
  public Landscape.Point step(Landscape landscape, Landscape.Point from) {
    int width = from.width();
    if (factor == null || factorWidth != width) {
      factor = new Ldlt(symbolic, width, run.backend(30 * symbolic.flops(width)), run.threads());
      factorWidth = width;
    }
    BlockMatrix hessian = new BlockMatrix(normal.pattern, width);
    normal.addNormal(
        landscape.structure().jacobian(from.y(), width),
        width,
        new double[][] {ScalarMatrices.diagonal(landscape.curvature(from))},
        hessian);
    double[] scale = ScalarMatrices.rowSums(from.g());
    for (int i = 0; i < hessian.order(); i++) {
      scale[i / width] += hessian.diagonal[hessian.diagonalIndex(i)] / width;
    }
    normal.addG(from.g(), width, hessian, 0, 0);
    double[] diagonal = hessian.diagonal.clone();
    double least = 1e-12 * Vectors.maxAbs(scale) + 1e-100;
    for (; ; damping *= 4) {
      for (int i = 0; i < hessian.order(); i++) {
        hessian.diagonal[hessian.diagonalIndex(i)] =
            diagonal[hessian.diagonalIndex(i)] + damping * (scale[i / width] + least);
      }
      if (factor.factor(hessian, run::shouldStop)) {
        break;
      }
      if (run.shouldStop() || damping > 1e100) {
        return from;
      }
    }
    double[] step = factor.solve(from.gradient());
    double predicted = Vectors.dot(step, from.gradient()) / 2;
    for (int i = 0; i < step.length; i++) {
      predicted += damping * scale[i / width] * step[i] * step[i] / 2;
    }
    Landscape.Point to = landscape.at(Vectors.plus(from.y(), -1, step), width);
    double quality = Descent.quality(from, to, predicted);
    damping = Math.max(LEAST_DAMPING, damping * (quality > 0.75 ? 0.25 : quality > 0.25 ? 1 : 4));
    return quality > 0.01 ? to : from;
  }
}
