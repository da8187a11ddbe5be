package org.cpra.snl.internal.rigidity;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.Verdict;
import org.cpra.snl.internal.model.NormalizedNetwork;
import org.cpra.snl.internal.model.Patch;
import org.cpra.snl.internal.model.PatchCutter;
import org.cpra.snl.internal.model.Piece;
import org.cpra.snl.internal.model.RangeGraph;
import org.cpra.snl.internal.rigidity.Localizability.Doubt;
import org.cpra.snl.internal.statistics.Covariance;
import org.cpra.snl.internal.statistics.NoiseEstimate;
import org.jspecify.annotations.Nullable;

/** The verdicts and covariances of a whole network. */
public final class Assessment {
  private final NormalizedNetwork normalized;
  private final int dim;
  private final NoiseEstimate noise;
  private final SolveContext context;
  private final @Nullable Doubt[] doubts;
  private final double[] covariances;

  private Assessment(NormalizedNetwork normalized, NoiseEstimate noise, SolveContext context) {
    this.normalized = normalized;
    this.noise = noise;
    this.context = context;
    dim = normalized.ranges.dim;
    doubts = new Doubt[normalized.ranges.free];
    covariances = Vectors.filled(doubts.length * dim * dim, Double.NaN);
  }

  /** Positions that are not finished are not judged. */
  public static Assessment of(
      NormalizedNetwork normalized,
      Framing framing,
      NoiseEstimate noise,
      boolean finished,
      SolveContext context) {
    Assessment assessment = new Assessment(normalized, noise, context);
    if (!finished) {
      Arrays.fill(
          assessment.doubts,
          new Doubt(Verdict.UNDETERMINED, "the solver stopped before it converged"));
      return assessment;
    }
    framing.main().ifPresent(piece -> assessment.assessShape(piece, framing.datum()));
    framing.adrift().forEach(piece -> assessment.markAdrift(piece, framing.main().isPresent()));
    Piece.forEach(framing.anchored(), context, assessment::assessAnchored);
    return assessment;
  }

  private void assessAnchored(Piece piece) {
    judge(piece.patch().nodes(), piece.ranges(), piece.x());
    measure(piece, new int[0]);
  }

  /** Without anchors, the datum nodes stand in for them. */
  private void assessShape(Piece piece, int[] datum) {
    Set<Integer> fixed = Arrays.stream(datum).boxed().collect(Collectors.toSet());
    Patch rest =
        new PatchCutter(piece.ranges())
            .cut(
                IntStream.range(0, piece.ranges().nodes)
                    .filter(node -> !fixed.contains(node))
                    .toArray());
    if (rest.ranges().free > 0) {
      judge(
          RangeGraph.pick(piece.patch().nodes(), rest.nodes()), rest.ranges(), rest.get(piece.x()));
    }
    measure(piece, datum);
  }

  private void markAdrift(Piece piece, boolean noAnchors) {
    Doubt doubt =
        new Doubt(
            Verdict.UNDETERMINED,
            piece.ranges().links() == 0
                ? "it has no usable range"
                : "no range ties its piece of "
                    + piece.ranges().free
                    + " nodes to "
                    + (noAnchors ? "the largest piece" : "an anchor")
                    + ", so only the piece's shape is shown");
    for (int node : piece.patch().nodes()) {
      doubts[node] = doubt;
    }
  }

  private void judge(int[] nodes, RangeGraph ranges, double[] x) {
    @Nullable Doubt[] found =
        Localizability.assess(ranges, x, noise, node -> normalized.ids[nodes[node]], context);
    for (int i = 0; i < ranges.free; i++) {
      doubts[nodes[i]] = found[i];
    }
  }

  private void measure(Piece piece, int[] datum) {
    if (Double.isNaN(noise.factor())) {
      return;
    }
    double[] blocks = Covariance.of(piece.ranges(), piece.x(), datum, noise.factor(), context);
    int size = dim * dim;
    for (int i = 0; i < piece.ranges().free; i++) {
      int node = piece.patch().nodes()[i];
      if (verdict(node) != Verdict.UNDETERMINED) {
        System.arraycopy(blocks, i * size, covariances, node * size, size);
      }
    }
  }

  public Verdict verdict(int sensor) {
    Doubt doubt = doubts[sensor];
    return doubt == null ? Verdict.LOCATED : doubt.verdict();
  }

  public String reason(int sensor) {
    Doubt doubt = doubts[sensor];
    return doubt == null ? "" : doubt.reason();
  }

  /** In the user's axes and units. */
  public double[][] covariance(int sensor) {
    return normalized.frame.covarianceToWorld(covariances, sensor);
  }
}
