package org.cpra.snl.internal;

import java.util.List;

/**
 * The size of the measurement errors, as the fit shows it.
 *
 * @param factor the variance factor that scales deviations; NaN if nothing tells it
 * @param cautious a variance factor for verdicts, larger where few spare links support the estimate
 * @param redundancy how many spare links there are
 */
public record Noise(double factor, double cautious, int redundancy) {
  /** {@code repeated} is the variance factor among repeats of the same link, or zero. */
  public static Noise of(List<Piece> pieces, boolean hasSigma, double repeated) {
    double cost = 0;
    int redundancy = 0;
    for (Piece piece : pieces) {
      Framework framework = piece.framework();
      int spare = framework.redundancy();
      for (int node = 0; framework.nodes > framework.dim + 1 && node < framework.free; node++) {
        spare += Math.max(0, framework.dim - framework.graph.degree(node));
      }
      if (spare > 0 && framework.links() > framework.dim) {
        cost += framework.cost(piece.x());
        redundancy += spare;
      }
    }
    if (redundancy == 0) {
      double known = repeated > 0 ? repeated : hasSigma ? 1 : Double.NaN;
      return new Noise(known, Double.isNaN(known) ? 0 : known, 0);
    }
    double factor = Math.max(2 * cost / redundancy, repeated);
    return new Noise(
        factor,
        hasSigma && redundancy < 5
            ? Math.max(1, factor)
            : factor * (1 + 10.0 / (redundancy * (double) redundancy)),
        redundancy);
  }

  /** Another fit within this cost is as good: three standard deviations. */
  double margin(Framework framework) {
    return 4.5 * cautious + framework.costOfStrain(1e-7) / Math.max(1, framework.links());
  }

  /** Positions closer than this are the same answer. */
  double resolution(Framework framework) {
    double deviations = 0;
    for (double weight : framework.weight) {
      deviations += Math.sqrt(cautious / weight);
    }
    return Math.max(
        1e-3 * framework.typical,
        Math.min(3 * deviations / framework.links(), 0.3 * framework.typical));
  }
}
