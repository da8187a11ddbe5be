package org.cpra.snl.internal.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.model.Patch;
import org.cpra.snl.internal.model.PatchCutter;
import org.cpra.snl.internal.model.RangeGraph;

/**
 * Ends the refinement of a large map. A few loose nodes creep on long after the rest have settled,
 * so between steps on the whole map they are refined by themselves, which costs next to nothing.
 */
record LooseNodes(RangeGraph ranges, SolveContext context) {
  // One node in this many counts as loose: those that the last step moved most against a neighbour.
  private static final int ONE_IN = 200;
  // Their neighbours go with them, up to this many times their number.
  private static final int WITH_NEIGHBOURS = 10;
  private static final int LOCAL_STEPS = 30;

  /** Moves x until a full step on the whole gains less than that share of the cost. */
  void finish(NewtonRefinement whole, double[] x, double tolerance, int most, StepBudget budget) {
    PatchCutter cutter = new PatchCutter(ranges);
    for (int k = 0; k < most && budget.left() > 0 && !context.shouldStop(); k++) {
      double[] before = x.clone();
      double cost = ranges.cost(x);
      double gain = cost - budget.refine(whole, x, tolerance, 1);
      int[] loose = loosest(Vectors.plus(x, -1, before));
      if (loose.length > 0) {
        Patch patch = cutter.cut(cutter.widen(loose, 1, WITH_NEIGHBOURS * loose.length));
        double[] local = patch.get(x);
        new NewtonRefinement(patch.ranges(), context).refine(local, tolerance, LOCAL_STEPS);
        patch.put(local, x);
      }
      if (gain <= tolerance * cost && !whole.wasCutShort()) {
        return;
      }
    }
  }

  private int[] loosest(double[] move) {
    double[] slip = new double[ranges.nodes];
    for (int e = 0; e < ranges.links(); e++) {
      double relative = ranges.length(move, e);
      slip[ranges.graph.from[e]] = Math.max(slip[ranges.graph.from[e]], relative);
      slip[ranges.graph.to[e]] = Math.max(slip[ranges.graph.to[e]], relative);
    }
    double[] sorted = Arrays.copyOf(slip, ranges.free);
    Arrays.sort(sorted);
    double least = sorted[ranges.free - 1 - ranges.free / ONE_IN];
    return IntStream.range(0, ranges.free).filter(node -> slip[node] > least).toArray();
  }
}
