package org.cpra.snl.internal.statistics;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.snl.internal.model.NormalizedNetwork;
import org.cpra.snl.internal.model.Piece;
import org.cpra.snl.internal.model.RangeGraph;
import org.jspecify.annotations.Nullable;

/**
 * The links that fit much worse than the others, or have a wild reading among their repeats.
 *
 * @param set the links, for look-up
 * @param worstFirst the same in order
 * @param erratic those with a wild reading among their repeats
 */
public record SuspectLinks(BitSet set, int[] worstFirst, int[] erratic) {
  // Without sigmas, a small piece is searched for a wild link once it is off by this share.
  private static final double NOTICEABLE_STRAIN = 0.01;

  /** A robust fit passes the links that it dropped. */
  public static SuspectLinks find(
      NormalizedNetwork normalized,
      List<Piece> pieces,
      double[] x,
      boolean @Nullable [] dropped,
      SolveContext context) {
    LinkResiduals residuals = new LinkResiduals(normalized.ranges, x, normalized.hasSigma);
    BitSet suspect = new BitSet();
    for (int e = 0; e < normalized.ranges.links(); e++) {
      suspect.set(e, dropped == null ? residuals.isSuspect(e) : dropped[e]);
    }
    for (Piece piece : pieces) {
      RangeGraph part = piece.ranges();
      if (dropped == null
          && OutlierDetection.isSmall(part)
          && NoiseEstimate.isPoorFit(
              part, piece.x(), part.redundancy(), normalized.hasSigma, NOTICEABLE_STRAIN)) {
        testByDeletion(piece, normalized.hasSigma, suspect, context);
      }
    }
    int[] erratic = normalized.erratic();
    Arrays.stream(erratic).forEach(suspect::set);
    return new SuspectLinks(
        suspect,
        suspect.isEmpty()
            ? new int[0]
            : suspect.stream()
                .boxed()
                .sorted(Comparator.comparingDouble(e -> -residuals.score(e)))
                .mapToInt(e -> e)
                .toArray(),
        erratic);
  }

  /** With few spare links, least squares spreads one wild reading over all of them. */
  private static void testByDeletion(
      Piece piece, boolean hasSigma, BitSet suspect, SolveContext context) {
    boolean[] wild = OutlierDetection.find(piece.ranges(), piece.x(), hasSigma, context).dropped();
    boolean explained = IntStream.range(0, wild.length).anyMatch(e -> wild[e]);
    for (int e = 0; e < wild.length; e++) {
      int link = piece.patch().links()[e];
      suspect.set(
          link, explained ? wild[e] : suspect.get(link) || closesNoTriangle(piece.ranges(), e));
    }
  }

  private static boolean closesNoTriangle(RangeGraph part, int link) {
    Adjacency graph = part.graph;
    int i = graph.from[link];
    int j = graph.to[link];
    for (int a = graph.start[i]; a < graph.start[i + 1]; a++) {
      for (int b = graph.start[j]; b < graph.start[j + 1]; b++) {
        if (graph.neighbour[a] == graph.neighbour[b]
            && part.distance[link]
                > OutlierDetection.IMPOSSIBLE_DETOUR
                    * (part.distance[graph.edge[a]] + part.distance[graph.edge[b]])) {
          return true;
        }
      }
    }
    return false;
  }
}
