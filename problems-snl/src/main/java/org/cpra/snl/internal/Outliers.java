package org.cpra.snl.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;

/**
 * Decides which links of one piece to leave out. With many spare links it fits by the Cauchy loss
 * and drops what stands out; with few, a median says little, so it tries dropping each in turn.
 */
public final class Outliers {
  private static final int FEW_SPARE = 40;
  private static final int FEW_LINKS = 200;
  private static final int SEARCHED = 6;

  private static final double CAUCHY_WIDTH = 2.385;
  private static final double IMPOSSIBLE_DETOUR = 1.25;
  private static final double MUTED = 1e-10;

  private final Framework framework;
  private final int dim;
  private final boolean hasSigma;
  private final Run run;
  private final boolean[] dropped;
  private double[] x;

  private Outliers(Framework framework, double[] x, boolean hasSigma, Run run) {
    this.framework = framework;
    this.x = x.clone();
    this.hasSigma = hasSigma;
    this.run = run;
    dim = framework.dim;
    dropped = new boolean[framework.links()];
  }

  /** The links to drop, and the positions that fit the others. */
  public record Finding(boolean[] dropped, double[] x) {}

  /** Of {@code fixed}, only the fixed nodes' rows are read. */
  public static Finding find(Framework framework, double[] fixed, boolean hasSigma, Run run) {
    Outliers outliers = new Outliers(framework, fixed, hasSigma, run);
    if (isSmall(framework)) {
      outliers.dropOneByOne();
    } else {
      outliers.dropByCauchyLoss();
    }
    return new Finding(outliers.dropped, outliers.x);
  }

  static boolean isSmall(Framework framework) {
    return framework.redundancy() < FEW_SPARE && framework.links() < FEW_LINKS;
  }

  /**
   * One outlier can hide another, so it looks a few links ahead and keeps the last step that
   * counts.
   */
  private void dropOneByOne() {
    x = search(framework).solve(null);
    int redundancy = framework.redundancy();
    Finding accepted = new Finding(dropped.clone(), x);
    for (int spare = redundancy, doubtful = 0;
        spare >= 2 && doubtful <= Math.min(3, redundancy / 4) && !run.shouldStop();
        spare--) {
      double cost = muted(-1).cost(x);
      if (cost <= framework.costOfStrain(1e-7)) {
        break;
      }
      dropWorst();
      double rest = muted(-1).cost(x);
      // Student's test of the deleted residual, or plain sigmas if the rest agrees with them.
      double chance =
          Beta.regularizedBeta(Math.min(1, rest / cost), (spare - 1) / 2.0, 0.5) * dropped.length;
      doubtful =
          chance < (spare == redundancy ? 0.05 : 0.002)
                  || (hasSigma && 2 * (cost - rest) > 25 && 2 * rest < 4 * (spare - 1))
              ? 0
              : doubtful + 1;
      accepted = doubtful == 0 ? new Finding(dropped.clone(), x) : accepted;
    }
    System.arraycopy(accepted.dropped, 0, dropped, 0, dropped.length);
    x = accepted.x;
  }

  /** Drops the link without which the rest fits best. */
  private void dropWorst() {
    double[] refined = new double[dropped.length];
    Arrays.setAll(
        refined,
        e ->
            dropped[e]
                ? Double.POSITIVE_INFINITY
                : new Refiner(muted(e), run).refine(x.clone(), 1e-2, 8));
    double least = Double.POSITIVE_INFINITY;
    int worst = 0;
    double[] best = x;
    for (int link :
        IntStream.range(0, dropped.length)
            .filter(e -> !dropped[e])
            .boxed()
            .sorted(Comparator.comparingDouble(e -> refined[e]))
            .limit(SEARCHED)
            .toList()) {
      Framework without = muted(link);
      double[] y = search(without).improve(x);
      if (without.cost(y) < (1 - 1e-6) * least) {
        least = without.cost(y);
        worst = link;
        best = y;
      }
    }
    dropped[worst] = true;
    x = best;
  }

  private Framework muted(int also) {
    double[] weight = framework.weight.clone();
    for (int e = 0; e < weight.length; e++) {
      weight[e] *= dropped[e] || e == also ? MUTED : 1;
    }
    return framework.with(framework.distance, weight);
  }

  private Search search(Framework part) {
    return new Search(part, x, run);
  }

  private void dropByCauchyLoss() {
    dropDetours();
    for (int round = 0; round < 4 && !run.shouldStop(); round++) {
      boolean first = round == 0;
      List<Piece> pieces = Piece.split(framework.keeping(e -> !dropped[e]), x);
      Piece.forEach(
          pieces,
          run,
          piece -> {
            Search search = new Search(piece.framework(), piece.x(), run);
            piece.moveTo(first ? search.solve(null) : search.improve(piece.x()));
          });
      Piece.gather(pieces, x);
      reweight();
      relocateTorn();
      reweight();
      Residuals residuals = new Residuals(framework, x, hasSigma);
      boolean[] before = dropped.clone();
      for (int e = 0; e < dropped.length; e++) {
        dropped[e] = residuals.isSuspect(e);
      }
      if (Arrays.equals(before, dropped) || (round > 0 && framework.links() > 100_000)) {
        return;
      }
    }
  }

  /** Drops links that are much longer than a path of two others, while their ends keep enough. */
  private void dropDetours() {
    Adjacency graph = framework.graph;
    double[] direct = Vectors.filled(framework.nodes, Double.POSITIVE_INFINITY);
    int[] left = new int[framework.nodes];
    Arrays.setAll(left, i -> i < framework.free ? graph.degree(i) : Integer.MAX_VALUE);
    for (int node = 0; node < framework.nodes; node++) {
      for (int at = graph.start[node]; at < graph.start[node + 1]; at++) {
        direct[graph.neighbour[at]] = framework.distance[graph.edge[at]];
      }
      for (int at = graph.start[node]; at < graph.start[node + 1]; at++) {
        int other = graph.neighbour[at];
        int link = graph.edge[at];
        for (int next = graph.start[other];
            graph.degree(other) <= graph.degree(node)
                && !dropped[link]
                && next < graph.start[other + 1];
            next++) {
          if (direct[other]
                  > IMPOSSIBLE_DETOUR
                      * (direct[graph.neighbour[next]] + framework.distance[graph.edge[next]])
              && Math.min(left[node], left[other]) > dim) {
            dropped[link] = true;
            left[node]--;
            left[other]--;
          }
        }
      }
      for (int at = graph.start[node]; at < graph.start[node + 1]; at++) {
        direct[graph.neighbour[at]] = Double.POSITIVE_INFINITY;
      }
    }
  }

  private void reweight() {
    for (int round = 0; round < 5; round++) {
      Residuals residuals = new Residuals(framework, x, hasSigma);
      double[] weight = new double[dropped.length];
      Arrays.setAll(
          weight, e -> framework.weight[e] / (1 + Math.pow(residuals.score(e) / CAUCHY_WIDTH, 2)));
      new Refiner(framework.with(framework.distance, weight), run).refine(x, 1e-3, 2);
    }
  }

  /** A node that disagrees with many of its links tries the places that small sets of them give. */
  private void relocateTorn() {
    Residuals residuals = new Residuals(framework, x, hasSigma);
    Adjacency graph = framework.graph;
    Placer placer = new Placer(framework);
    SplittableRandom random = new SplittableRandom(run.options.seed());
    for (int node = 0; node < framework.free; node++) {
      int degree = graph.degree(node);
      int torn = 0;
      double variance = 0;
      for (int at = graph.start[node]; at < graph.start[node + 1]; at++) {
        int e = graph.edge[at];
        if (residuals.isSuspect(e)) {
          torn++;
          variance = framework.misfit(x, e) / Math.pow(residuals.score(e), 2);
        }
      }
      double least = cauchyCost(node, x, node, variance);
      for (int trial = 0; torn > 0 && 5 * torn >= degree && degree > dim && trial < 25; trial++) {
        int first = graph.start[node];
        int[] chosen =
            random
                .ints(0, degree)
                .distinct()
                .limit(dim)
                .map(t -> graph.neighbour[first + t])
                .sorted()
                .toArray();
        placer.gather(node, x, other -> Arrays.binarySearch(chosen, other) >= 0);
        for (Placer.Spot spot : placer.spots(2)) {
          double cost = cauchyCost(node, spot.at(), 0, variance);
          if (cost < least - 1) {
            least = cost;
            System.arraycopy(spot.at(), 0, x, node * dim, dim);
          }
        }
      }
    }
  }

  private double cauchyCost(int node, double[] y, int row, double variance) {
    Adjacency graph = framework.graph;
    double cost = 0;
    for (int at = graph.start[node]; variance > 0 && at < graph.start[node + 1]; at++) {
      int e = graph.edge[at];
      double residual =
          Math.sqrt(Geometry.squaredDistance(y, row, x, graph.neighbour[at], dim))
              - framework.distance[e];
      // An echo lengthens a range far more often than anything shortens it.
      cost +=
          Math.log1p(
              Math.min(
                  residual < 0 ? 25 : 100,
                  framework.weight[e]
                      * residual
                      * residual
                      / (variance * CAUCHY_WIDTH * CAUCHY_WIDTH)));
    }
    return cost;
  }
}
