package org.cpra.snl.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.cpra.linalg.sparse.Vectors;

/** Each link's residual in units of a robust estimate of the noise. */
public final class Residuals {
  private final double[] scores;

  /** Without sigmas, a link must stand out both in length and as a share of its length. */
  public Residuals(Framework framework, double[] x, boolean hasSigma) {
    int m = framework.links();
    scores = new double[m];
    double[] floor = new double[m];
    for (int e = 0; e < m; e++) {
      scores[e] = Math.sqrt(framework.misfit(x, e));
      floor[e] = 1e-7 * framework.typical * Math.sqrt(framework.weight[e]);
    }
    // A fit absorbs part of the noise, the more so the fewer spare links there are.
    double spread = 1.4826 * Math.sqrt(m / Math.max(1.0, framework.redundancy()));
    double absolute = spread * sampleMedian(e -> scores[e]);
    double relative = spread * sampleMedian(e -> scores[e] / framework.distance[e]);
    for (int e = 0; e < m; e++) {
      scores[e] /=
          Math.max(
              floor[e], hasSigma ? absolute : Math.max(absolute, relative * framework.distance[e]));
    }
  }

  private double sampleMedian(IntToDoubleFunction value) {
    double[] sample = new double[Math.min(scores.length, 10_001)];
    Arrays.setAll(
        sample, t -> value.applyAsDouble((int) ((long) t * scores.length / sample.length)));
    return Vectors.median(sample);
  }

  public double score(int link) {
    return scores[link];
  }

  /** Beyond what chance gives among this many links. */
  public boolean isSuspect(int link) {
    return scores[link] > 4 && scores[link] > 1 + Math.sqrt(2 * Math.log(scores.length));
  }
}
