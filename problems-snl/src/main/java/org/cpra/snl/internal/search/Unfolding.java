package org.cpra.snl.internal.search;

import java.util.SplittableRandom;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.model.RangeGraph;

/**
 * Lets a folded map turn over through extra coordinates, the columns R of the low-rank form, and
 * then squeezes them out by a growing penalty, as molecular embedding does in four dimensions
 * (Crippen and Havel, <i>Distance Geometry and Molecular Conformation</i>, 1988). It costs up to 36
 * Newton steps in the larger space.
 */
final class Unfolding {

  // The first extra coordinates, as a share of a typical range: enough to leave the saddle at zero.
  private static final double LIFT = 0.3;

  // The penalty, as a share of a node's stiffness, starts too weak to hinder a turn.
  private static final double FIRST_SQUEEZE = 1e-4;
  private static final double SQUEEZE_GROWTH = 5;

  // Each stage only has to follow the path of minima.
  private static final double STAGE_TOLERANCE = 3e-3;
  private static final int STAGE_STEPS = 6;

  private Unfolding() {}

  static void unfold(
      RangeGraph ranges, double[] x, int extra, SplittableRandom random, SolveContext context) {
    int dim = ranges.dim;
    int width = dim + extra;
    double[] lifted = Vectors.columns(x, dim, 0, width);
    for (int i = 0; i < ranges.free * width; i++) {
      lifted[i] += i % width < dim ? 0 : LIFT * ranges.typical * random.nextDouble(-1, 1);
    }
    NewtonRefinement refinement = new NewtonRefinement(ranges.unweighted(), width, false, context);
    for (double squeeze = FIRST_SQUEEZE; squeeze < 1; squeeze *= SQUEEZE_GROWTH) {
      refinement.squeeze(squeeze);
      refinement.refine(lifted, STAGE_TOLERANCE, STAGE_STEPS);
    }
    System.arraycopy(Vectors.columns(lifted, width, 0, dim), 0, x, 0, x.length);
  }
}
