package org.cpra.snl.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.Verdict;
import org.cpra.snl.internal.Trust.Doubt;
import org.jspecify.annotations.Nullable;

/**
 * The verdicts and covariances of a whole network, and the frame of the pieces that lack anchors.
 */
public final class Assessment {
  private final Survey survey;
  private final int dim;
  private final Noise noise;
  private final Run run;
  private final @Nullable Doubt[] doubts;
  private final double[] covariances;
  private String frame = "the anchors'";

  /** Moves pieces without anchors into their stated frames. Unfinished positions are not judged. */
  public Assessment(Survey survey, List<Piece> pieces, Noise noise, boolean finished, Run run) {
    this.survey = survey;
    this.noise = noise;
    this.run = run;
    dim = survey.framework.dim;
    int sensors = survey.framework.free;
    doubts = new Doubt[sensors];
    covariances = Vectors.filled(sensors * dim * dim, Double.NaN);
    List<Piece> loose = new ArrayList<>();
    List<Piece> anchored = new ArrayList<>();
    for (Piece piece : pieces) {
      (piece.isAnchored() ? anchored : loose).add(piece);
    }
    if (!loose.isEmpty()) {
      arrange(loose, sensors == survey.framework.nodes, finished);
    }
    if (finished) {
      Piece.forEach(
          anchored,
          run,
          piece -> {
            judge(piece.patch().nodes(), piece.framework(), piece.x());
            measure(piece, new int[0]);
          });
    } else {
      Arrays.fill(
          doubts, new Doubt(Verdict.UNDETERMINED, "the solver stopped before it converged"));
    }
  }

  /**
   * Puts each piece in its own frame, side by side along x. With no anchors, the largest is judged.
   */
  private void arrange(List<Piece> loose, boolean noAnchors, boolean finished) {
    loose.sort(Comparator.comparingInt(piece -> -piece.framework().free));
    double edge = noAnchors ? Double.NaN : 1.5;
    for (Piece piece : loose) {
      Framework framework = piece.framework();
      double[] x = piece.x();
      int[] nodes = piece.patch().nodes();
      int[] datum =
          framework.links() == 0 ? new int[] {0} : new Bodies(framework, x, noise).datum();
      int[] defining =
          IntStream.concat(Arrays.stream(datum), IntStream.range(0, framework.nodes)).toArray();
      piece.moveTo(Frame.through(Geometry.rows(x, dim, defining), dim).toLocal(x));
      DoubleSummaryStatistics span =
          Arrays.stream(Vectors.columns(x, dim, 0, 1)).summaryStatistics();
      boolean main = Double.isNaN(edge);
      double shift = main ? 0.5 : edge - span.getMin();
      for (int i = 0; i < x.length; i++) {
        x[i] += i % dim == 0 ? shift : 0.5;
      }
      edge = shift + span.getMax() + survey.framework.typical;
      if (main) {
        describeFrame(Framework.pick(nodes, datum));
      }
      if (main && finished) {
        Set<Integer> fixed = Arrays.stream(datum).boxed().collect(Collectors.toSet());
        Patch rest =
            new Patches(framework)
                .cut(
                    IntStream.range(0, framework.nodes)
                        .filter(node -> !fixed.contains(node))
                        .toArray());
        if (rest.framework().free > 0) {
          judge(Framework.pick(nodes, rest.nodes()), rest.framework(), rest.get(x));
        }
        measure(piece, datum);
      } else {
        Doubt doubt =
            new Doubt(
                Verdict.UNDETERMINED,
                framework.links() == 0
                    ? "it has no usable range"
                    : "no range ties its piece of "
                        + framework.free
                        + " nodes to "
                        + (noAnchors ? "the largest piece" : "an anchor")
                        + ", so only the piece's shape is shown");
        for (int node : nodes) {
          doubts[node] = doubt;
        }
      }
    }
  }

  private void describeFrame(int[] datum) {
    String[] roles = {
      " at the origin",
      " on the positive x axis",
      dim == 2 ? " at positive y" : " in the xy plane at positive y",
      " at positive z"
    };
    frame =
        IntStream.range(0, datum.length)
            .mapToObj(t -> survey.ids[datum[t]] + roles[t])
            .collect(Collectors.joining(", "));
  }

  private void judge(int[] nodes, Framework framework, double[] x) {
    @Nullable Doubt[] found =
        Trust.assess(framework, x, noise, node -> survey.ids[nodes[node]], run);
    for (int i = 0; i < framework.free; i++) {
      doubts[nodes[i]] = found[i];
    }
  }

  private void measure(Piece piece, int[] datum) {
    if (Double.isNaN(noise.factor())) {
      return;
    }
    double[] blocks = Covariance.of(piece.framework(), piece.x(), datum, noise.factor(), run);
    int size = dim * dim;
    for (int i = 0; i < piece.framework().free; i++) {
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
    return survey.frame.covarianceToWorld(covariances, sensor);
  }

  /** Words that complete "the frame is". */
  public String frame() {
    return frame;
  }
}
