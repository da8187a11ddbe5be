package org.cpra.maxcut.internal.relaxation;

import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.cpra.core.Result;
import org.cpra.core.Start;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.heuristic.OneFlipSearch;
import org.cpra.maxcut.internal.model.WeightedGraph;

/** A vector for each vertex, from a relaxation's [x R]; their inner products are xxᵀ + 2L. */
public record Embedding(double[] rows, int width) {
  /** A vertex that the problem fixed gets the first unit vector. */
  public static Embedding of(Result result, int vertices) {
    double[] x = result.relaxedX();
    DenseMatrix r = result.lifting();
    int width = 1 + r.columns();
    double[] rows = new double[vertices * width];
    rows[(vertices - 1) * width] = 1;
    for (int i = 0; i < x.length; i++) {
      rows[i * width] = x[i];
      System.arraycopy(r.data(), i * r.columns(), rows, i * width + 1, r.columns());
    }
    return new Embedding(rows, width);
  }

  public double product(int i, int j) {
    return Vectors.dot(rows, i * width, rows, j * width, width);
  }

  public Start start(double[] sigma) {
    return Start.at(
        Vectors.columns(rows, width, 0, 1),
        sigma,
        new DenseMatrix(
            rows.length / width, width - 1, Vectors.columns(rows, width, 1, width - 1)));
  }

  /**
   * Goemans and Williamson's random hyperplanes, the first being x itself, each with local search.
   */
  public byte[] round(
      WeightedGraph weights, int hyperplanes, SplittableRandom random, BooleanSupplier stop) {
    OneFlipSearch flips = new OneFlipSearch(weights);
    byte[] best = new byte[0];
    double most = Double.NEGATIVE_INFINITY;
    double[] normal = new double[width];
    for (int t = 0; t == 0 || (t < hyperplanes && !stop.getAsBoolean()); t++) {
      byte[] spins = new byte[weights.vertices()];
      for (int c = 0; c < width; c++) {
        normal[c] =
            t == 0
                ? (c == 0 ? 1 : 0)
                : Math.sqrt(-2 * Math.log(1 - random.nextDouble()))
                    * Math.cos(2 * Math.PI * random.nextDouble());
      }
      for (int i = 0; i < spins.length; i++) {
        spins[i] = (byte) (Vectors.dot(rows, i * width, normal, 0, width) < 0 ? -1 : 1);
      }
      flips.descend(spins);
      double cut = weights.cut(spins);
      if (cut > most) {
        most = cut;
        best = spins;
      }
    }
    return best;
  }
}
