package org.cpra.snl.internal.statistics;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.model.RangeGraph;

/** Each link's residual in units of a robust estimate of the noise. */
public final class LinkResiduals {

  // A normal variable's deviation over its median absolute value.
  private static final double MAD_TO_DEVIATION = 1.4826;

  // A median of this many links is good to about a percent.
  private static final int SAMPLE = 10_001;

  // However few links there are, a suspect must be this many deviations off.
  private static final double LEAST_SUSPECT = 4;

  private final double[] scores;

  /** Without sigmas, a link must stand out both in length and as a share of its length. */
  public LinkResiduals(RangeGraph ranges, double[] x, boolean hasSigma) {
    int m = ranges.links();
    scores = new double[m];
    double[] floor = new double[m];
    for (int e = 0; e < m; e++) {
      scores[e] = Math.sqrt(ranges.misfit(x, e));
      floor[e] = RangeGraph.EXACT * ranges.typical * Math.sqrt(ranges.weight[e]);
    }
    // A fit absorbs part of the noise, the more so the fewer spare links there are.
    double spread = MAD_TO_DEVIATION * Math.sqrt(m / Math.max(1.0, ranges.redundancy()));
    double absolute = spread * sampleMedian(e -> scores[e]);
    double relative = spread * sampleMedian(e -> scores[e] / ranges.distance[e]);
    for (int e = 0; e < m; e++) {
      scores[e] /=
          Math.max(
              floor[e], hasSigma ? absolute : Math.max(absolute, relative * ranges.distance[e]));
    }
  }

  private double sampleMedian(IntToDoubleFunction value) {
    double[] sample = new double[Math.min(scores.length, SAMPLE)];
    Arrays.setAll(
        sample, t -> value.applyAsDouble((int) ((long) t * scores.length / sample.length)));
    return Vectors.median(sample);
  }

  public double score(int link) {
    return scores[link];
  }

  /** Beyond what chance gives among this many links. */
  public boolean isSuspect(int link) {
    return scores[link] > LEAST_SUSPECT
        && scores[link] > 1 + Math.sqrt(2 * Math.log(scores.length));
  }
}
