package org.cpra.snl;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.cpra.core.spi.Text;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.snl.internal.model.RangeGraph;
import org.cpra.snl.internal.rigidity.Assessment;
import org.cpra.snl.internal.statistics.NoiseEstimate;
import org.cpra.snl.internal.statistics.SuspectLinks;

/** Words what the user should know about a fit. */
record FitWarnings(
    FittedLinks links,
    double[] x,
    NoiseEstimate noise,
    String frame,
    Assessment assessment,
    SuspectLinks suspects) {
  // Without sigmas, ranges that are off by this share are worse than a usable instrument's.
  private static final double POOR_STRAIN = 0.05;

  // As many ids as fit on a line.
  private static final int NAMED = 8;

  List<String> all() {
    List<String> all = new ArrayList<>();
    wildRepeats().ifPresent(all::add);
    looseFrame().ifPresent(all::add);
    poorFit().ifPresent(all::add);
    suspectCount().ifPresent(all::add);
    sensorsThatAre(Verdict.AMBIGUOUS).ifPresent(all::add);
    sensorsThatAre(Verdict.UNDETERMINED).ifPresent(all::add);
    return all;
  }

  private Optional<String> wildRepeats() {
    int[] erratic = suspects.erratic();
    String[] ids = links.normalized().ids;
    Adjacency graph = links.normalized().ranges.graph;
    return erratic.length == 0
        ? Optional.empty()
        : Optional.of(
            "a wild reading stands among the repeats of "
                + Text.count(erratic.length, "link")
                + ", first "
                + ids[graph.from[erratic[0]]]
                + " to "
                + ids[graph.to[erratic[0]]]);
  }

  private Optional<String> looseFrame() {
    int dim = links.ranges().dim;
    int rank = links.normalized().anchorRank();
    if (rank < 0) {
      return Optional.of(
          "there are no anchors, so this is the shape alone, in a frame with " + frame);
    }
    return rank >= dim
        ? Optional.empty()
        : Optional.of(
            (rank == 0
                    ? "the anchors are at one point"
                    : rank == 1 ? "the anchors lie on one line" : "the anchors lie in one plane")
                + ", so they fix the frame only up to "
                + (rank == dim - 1 ? "a mirror image" : "a rotation about it, and a mirror image"));
  }

  private Optional<String> poorFit() {
    RangeGraph ranges = links.ranges();
    boolean hasSigma = links.normalized().hasSigma;
    if (!NoiseEstimate.isPoorFit(ranges, x, noise.redundancy(), hasSigma, POOR_STRAIN)) {
      return Optional.empty();
    }
    double cost = ranges.cost(x);
    return Optional.of(
        "the ranges cannot all be true: they are off by "
            + (hasSigma
                ? Text.brief(Math.sqrt(2 * cost / Math.max(1, noise.redundancy())))
                    + " times their sigmas"
                : Text.brief(100 * Math.sqrt(cost / ranges.costOfStrain(1)))
                    + "% of a typical range")
            + "; check for wild readings, the anchors' units, and the dimension");
  }

  private Optional<String> suspectCount() {
    int count = suspects.worstFirst().length;
    return count == 0
        ? Optional.empty()
        : Optional.of(
            Text.count(count, "suspect link")
                + (links.robust()
                    ? " discounted"
                    : ": the ranges cannot all be true, and a robust fit would discount what disagrees"));
  }

  private Optional<String> sensorsThatAre(Verdict verdict) {
    List<String> named = new ArrayList<>();
    int count = 0;
    for (int node = 0; node < links.ranges().free; node++) {
      if (assessment.verdict(node) == verdict && count++ < NAMED) {
        named.add(links.normalized().ids[node]);
      }
    }
    return count == 0
        ? Optional.empty()
        : Optional.of(
            Text.count(count, "sensor")
                + " "
                + verdict.name().toLowerCase(Locale.ROOT)
                + ": "
                + String.join(", ", named)
                + (count > NAMED ? ", ..." : ""));
  }
}
