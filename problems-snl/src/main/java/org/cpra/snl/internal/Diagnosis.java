package org.cpra.snl.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Text;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.snl.Verdict;
import org.jspecify.annotations.Nullable;

/** Finds the suspect links of a fit, and words the warnings about it. */
public record Diagnosis(Survey survey, double[] x, Run run) {
  private static final double POOR_STRAIN = 0.05;
  private static final int NAMED = 8;

  /** Worst first. A robust fit passes the links that it dropped. */
  public int[] suspects(List<Piece> pieces, boolean @Nullable [] dropped) {
    Framework framework = survey.framework;
    Residuals residuals = new Residuals(framework, x, survey.hasSigma);
    BitSet suspect = new BitSet();
    for (int e = 0; e < framework.links(); e++) {
      suspect.set(e, dropped == null ? residuals.isSuspect(e) : dropped[e]);
    }

    for (Piece piece : pieces) {
      Framework part = piece.framework();
      // With few spare links, least squares spreads one wild reading over all of them.
      if (dropped == null
          && Outliers.isSmall(part)
          && isPoor(part, part.cost(piece.x()), Math.max(1, part.redundancy()), POOR_STRAIN / 5)) {
        boolean[] wild = Outliers.find(part, piece.x(), survey.hasSigma, run).dropped();
        boolean explained = IntStream.range(0, wild.length).anyMatch(e -> wild[e]);
        for (int e = 0; e < wild.length; e++) {
          int link = piece.patch().links()[e];
          suspect.set(link, explained ? wild[e] : suspect.get(link) || closesNoTriangle(part, e));
        }
      }
    }
    int[] erratic = survey.erratic();
    Arrays.stream(erratic).forEach(suspect::set);
    if (erratic.length > 0) {
      run.warn(
          "a wild reading stands among the repeats of "
              + Text.count(erratic.length, "link")
              + ", first "
              + survey.ids[framework.graph.from[erratic[0]]]
              + " to "
              + survey.ids[framework.graph.to[erratic[0]]]);
    }
    return suspect.isEmpty()
        ? new int[0]
        : suspect.stream()
            .boxed()
            .sorted(Comparator.comparingDouble(e -> -residuals.score(e)))
            .mapToInt(e -> e)
            .toArray();
  }

  private static boolean closesNoTriangle(Framework part, int link) {
    Adjacency graph = part.graph;
    int i = graph.from[link];
    int j = graph.to[link];
    for (int a = graph.start[i]; a < graph.start[i + 1]; a++) {
      for (int b = graph.start[j]; b < graph.start[j + 1]; b++) {
        if (graph.neighbour[a] == graph.neighbour[b]
            && part.distance[link]
                > 1.25 * (part.distance[graph.edge[a]] + part.distance[graph.edge[b]])) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isPoor(Framework framework, double cost, int redundancy, double strain) {
    return survey.hasSigma
        ? 2 * cost > 4.0 * redundancy + 16
        : cost > framework.costOfStrain(strain);
  }

  /** {@code fitted} holds the links that the positions were fitted to. */
  public void warn(
      Assessment assessment, Noise noise, Framework fitted, int suspects, boolean robust) {
    int dim = fitted.dim;
    int rank = survey.anchorRank();
    double cost = fitted.cost(x);
    if (rank < 0) {
      run.warn(
          "there are no anchors, so this is the shape alone, in a frame with "
              + assessment.frame());
    } else if (rank < dim) {
      run.warn(
          (rank == 0
                  ? "the anchors are at one point"
                  : rank == 1 ? "the anchors lie on one line" : "the anchors lie in one plane")
              + ", so they fix the frame only up to "
              + (rank == dim - 1 ? "a mirror image" : "a rotation about it, and a mirror image"));
    }
    if (isPoor(fitted, cost, Math.max(1, noise.redundancy()), POOR_STRAIN)) {
      run.warn(
          "the ranges cannot all be true: "
              + (survey.hasSigma
                  ? "they are off by "
                      + Text.brief(Math.sqrt(2 * cost / Math.max(1, noise.redundancy())))
                      + " times their sigmas"
                  : "they are off by "
                      + Text.brief(100 * Math.sqrt(cost / fitted.costOfStrain(1)))
                      + "% of a typical range")
              + "; check for wild readings, the anchors' units, and the dimension");
    }
    if (suspects > 0) {
      run.warn(
          Text.count(suspects, "suspect link")
              + (robust
                  ? " discounted"
                  : ": the ranges cannot all be true, and a robust fit would discount what disagrees"));
    }
    for (Verdict verdict : List.of(Verdict.AMBIGUOUS, Verdict.UNDETERMINED)) {
      List<String> named = new ArrayList<>();
      int count = 0;
      for (int node = 0; node < fitted.free; node++) {
        if (assessment.verdict(node) == verdict && count++ < NAMED) {
          named.add(survey.ids[node]);
        }
      }
      if (count > 0) {
        run.warn(
            Text.count(count, "sensor")
                + " "
                + verdict.name().toLowerCase(Locale.ROOT)
                + ": "
                + String.join(", ", named)
                + (count > NAMED ? ", ..." : ""));
      }
    }
  }
}
