package org.cpra.snl.internal.statistics;

import java.util.List;
import org.cpra.snl.internal.model.Piece;
import org.cpra.snl.internal.model.RangeGraph;

/**
 * The size of the measurement errors, as the fit shows it.
 *
 * @param factor the variance factor that scales deviations; NaN if nothing tells it
 * @param cautious a variance factor for verdicts, larger where few spare links support the estimate
 * @param redundancy how many spare links there are
 */
public record NoiseEstimate(double factor, double cautious, int redundancy) {

  // With fewer spare links than this, verdicts do not trust an estimate below the stated sigmas.
  private static final int FEW_SPARE = 5;

  // An estimate from r spare links is widened by this over r², roughly as Student's t would have
  // it.
  private static final double SMALL_SAMPLE = 10;

  // Half the square of three standard deviations.
  private static final double THREE_SIGMA_COST = 4.5;

  // The resolution is three deviations, but kept within these shares of a typical range.
  private static final double FINEST = 1e-3;
  private static final double COARSEST = 0.3;

  // A poor fit is off by twice its sigmas, and by more than chance adds to a small chi-square.
  private static final double POOR_VARIANCE = 4;
  private static final double POOR_CHANCE = 16;

  /** {@code repeated} is the variance factor among repeats of the same link, or zero. */
  public static NoiseEstimate of(List<Piece> pieces, boolean hasSigma, double repeated) {
    double cost = 0;
    int redundancy = 0;
    for (Piece piece : pieces) {
      RangeGraph ranges = piece.ranges();
      int spare = ranges.redundancy();
      for (int node = 0; ranges.nodes > ranges.dim + 1 && node < ranges.free; node++) {
        spare += Math.max(0, ranges.dim - ranges.graph.degree(node));
      }
      if (spare > 0 && ranges.links() > ranges.dim) {
        cost += ranges.cost(piece.x());
        redundancy += spare;
      }
    }
    if (redundancy == 0) {
      double known = repeated > 0 ? repeated : hasSigma ? 1 : Double.NaN;
      return new NoiseEstimate(known, Double.isNaN(known) ? 0 : known, 0);
    }
    double factor = Math.max(2 * cost / redundancy, repeated);
    return new NoiseEstimate(
        factor,
        hasSigma && redundancy < FEW_SPARE
            ? Math.max(1, factor)
            : factor * (1 + SMALL_SAMPLE / (redundancy * (double) redundancy)),
        redundancy);
  }

  /** Another fit within this cost is as good: three standard deviations. */
  public double margin(RangeGraph ranges) {
    return THREE_SIGMA_COST * cautious
        + ranges.costOfStrain(RangeGraph.EXACT) / Math.max(1, ranges.links());
  }

  /** Positions closer than this are the same answer. */
  public double resolution(RangeGraph ranges) {
    double deviations = 0;
    for (double weight : ranges.weight) {
      deviations += Math.sqrt(cautious / weight);
    }
    return Math.max(
        FINEST * ranges.typical,
        Math.min(3 * deviations / ranges.links(), COARSEST * ranges.typical));
  }

  /**
   * Whether the ranges disagree by more than their sigmas allow, or without sigmas by that share.
   */
  public static boolean isPoorFit(
      RangeGraph ranges, double[] x, int redundancy, boolean hasSigma, double strain) {
    double cost = ranges.cost(x);
    return hasSigma
        ? 2 * cost > POOR_VARIANCE * Math.max(1, redundancy) + POOR_CHANCE
        : cost > ranges.costOfStrain(strain);
  }
}
