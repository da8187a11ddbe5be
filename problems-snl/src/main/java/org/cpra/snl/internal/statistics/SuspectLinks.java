package org.cpra.snl.internal.statistics;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.snl.internal.model.NormalizedNetwork;
import org.cpra.snl.internal.model.Piece;
import org.cpra.snl.internal.model.Precision;
import org.cpra.snl.internal.model.RangeGraph;
import org.jspecify.annotations.Nullable;

/**
 * The links that fit much worse than the others, or have a wild reading among their repeats.
 *
 * @param set the links, for look-up
 * @param worstFirst the same in order
 * @param erratic those with a wild reading among their repeats
 * @param unresolved those that disagree and are still in the fit
 */
public record SuspectLinks(BitSet set, int[] worstFirst, int[] erratic, BitSet unresolved) {
  // So many suspects do not share one anchor by chance, however many good links it has.
  private static final int GATHERED = 5;

  // Without sigmas, a small piece is searched for a wild link once it is off by this share.
  private static final double NOTICEABLE_STRAIN = 0.01;

  /** Without sigmas, ranges that are off by this share are worse than a usable instrument's. */
  public static final double POOR_STRAIN = 0.05;

  /**
   * The pieces are those of the links that were kept. A robust fit passes the links that it
   * dropped, and their rivals.
   */
  public static SuspectLinks find(
      NormalizedNetwork normalized,
      List<Piece> pieces,
      double[] x,
      NoisePool noise,
      OutlierDetection.@Nullable Finding screened,
      SolveContext context) {
    Precision precision = normalized.precision;
    LinkResiduals residuals =
        new LinkResiduals(
            screened == null ? normalized.ranges : normalized.medians(),
            x,
            precision,
            noise.least());
    int[] kept =
        IntStream.range(0, normalized.ranges.links())
            .filter(e -> screened == null || !screened.dropped()[e])
            .toArray();
    BitSet unresolved = new BitSet();
    for (int e : kept) {
      unresolved.set(e, residuals.isSuspect(e) || (screened != null && screened.rivals().get(e)));
    }
    for (Piece piece : pieces) {
      RangeGraph part = piece.ranges();
      int[] links = RangeGraph.pick(kept, piece.patch().links());
      DoublePredicate isPoor =
          strain ->
              OutlierDetection.isSmall(part)
                  && (noise.of(piece).isWild()
                      || NoiseEstimate.isPoorFit(
                          part, piece.x(), part.redundancy(), precision.hasSigma(), strain));
      if (screened == null && isPoor.test(NOTICEABLE_STRAIN)) {
        testByDeletion(piece, precision, unresolved, context);
      }
      // One spare link shows that the ranges disagree, but not which.
      if (part.redundancy() == 1
          && part.free == 1
          && isPoor.test(POOR_STRAIN)
          && Arrays.stream(links).noneMatch(unresolved::get)) {
        Arrays.stream(links).forEach(unresolved::set);
      }
    }
    BitSet suspect = (BitSet) unresolved.clone();
    IntStream.range(0, normalized.ranges.links())
        .filter(e -> screened != null && screened.dropped()[e])
        .forEach(suspect::set);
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
        erratic,
        unresolved);
  }

  /**
   * The anchor or the two that most suspects have at one end, if those are most of their own links
   * too.
   */
  public int[] blamedAnchors(RangeGraph ranges) {
    Adjacency graph = ranges.graph;
    int[] counts = new int[worstFirst.length == 0 ? 0 : ranges.nodes];
    set.stream()
        .flatMap(e -> IntStream.of(graph.from[e], graph.to[e]))
        .forEach(node -> counts[node]++);
    int[] blamed =
        IntStream.range(ranges.free, counts.length)
            .filter(
                a ->
                    counts[a] >= 2
                        && (2 * counts[a] >= graph.degree(a)
                            || (counts[a] >= GATHERED && 4 * counts[a] >= 3 * worstFirst.length)))
            .boxed()
            .sorted(Comparator.comparingInt(a -> -counts[a]))
            .limit(2)
            .mapToInt(a -> a)
            .sorted()
            .toArray();
    int covered = Arrays.stream(blamed).map(a -> counts[a]).sum();
    return covered > 2 && 4 * covered >= 3 * worstFirst.length ? blamed : new int[0];
  }

  /** With few spare links, least squares spreads one wild reading over all of them. */
  private static void testByDeletion(
      Piece piece, Precision precision, BitSet suspect, SolveContext context) {
    OutlierDetection.Finding finding =
        OutlierDetection.find(piece.ranges(), piece.x(), precision, context);
    boolean[] wild = finding.dropped();
    boolean explained = IntStream.range(0, wild.length).anyMatch(e -> wild[e]);
    for (int e = 0; e < wild.length; e++) {
      int link = piece.patch().links()[e];
      suspect.set(
          link,
          explained
              ? wild[e] || finding.rivals().get(e)
              : suspect.get(link) || exceedsDetour(piece.ranges(), e));
    }
  }

  private static boolean exceedsDetour(RangeGraph part, int link) {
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
