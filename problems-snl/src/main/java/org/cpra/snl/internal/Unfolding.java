package org.cpra.snl.internal;

import java.util.SplittableRandom;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Vectors;

/**
 * Lets a folded map turn over through extra coordinates, the columns R of the low-rank form, and
 * then squeezes them out by a growing penalty.
 */
final class Unfolding {
  private Unfolding() {}

  static void unfold(Framework framework, double[] x, int extra, SplittableRandom random, Run run) {
    int dim = framework.dim;
    int width = dim + extra;
    double[] lifted = Vectors.columns(x, dim, 0, width);
    for (int i = 0; i < framework.free * width; i++) {
      lifted[i] += i % width < dim ? 0 : 0.3 * framework.typical * random.nextDouble(-1, 1);
    }
    Refiner refiner = new Refiner(framework.unweighted(), width, false, run);
    for (double squeeze = 1e-4; squeeze < 1; squeeze *= 5) {
      refiner.squeeze(squeeze);
      refiner.refine(lifted, 3e-3, 6);
    }
    System.arraycopy(Vectors.columns(lifted, width, 0, dim), 0, x, 0, x.length);
  }
}
