package org.cpra.snl.internal.canonical;

import java.util.Arrays;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.geometry.Geometry;
import org.cpra.snl.internal.model.Patch;
import org.cpra.snl.internal.model.Piece;
import org.cpra.snl.internal.model.RangeGraph;

/** A relaxation's points [x R], which have more coordinates than the network. */
public final class LiftedPositions {

  // R's columns come longest first, and later ones hardly turn the principal axes.
  private static final int MOST_COLUMNS = 30;

  private final DenseMatrix extra;
  private final int[] row;

  /** R has a row for each free node of the patch, which is part of a whole of that many nodes. */
  public LiftedPositions(Patch patch, DenseMatrix extra, int nodes) {
    this.extra = extra;
    row = new int[nodes];
    Arrays.fill(row, -1);
    for (int i = 0; i < extra.rows(); i++) {
      row[patch.nodes()[i]] = i;
    }
  }

  /**
   * Projects a piece on its own principal axes, and lays that over its anchors. Plain x will not
   * do: it shrinks toward the anchors, and is all zero without them.
   */
  public double[] flatten(Piece piece) {
    RangeGraph ranges = piece.ranges();
    int dim = ranges.dim;
    int width = dim + Math.min(extra.columns(), MOST_COLUMNS);
    double[] y = Vectors.columns(piece.x(), dim, 0, width);
    for (int i = 0; i < ranges.free; i++) {
      int own = row[piece.patch().nodes()[i]];
      if (own >= 0) {
        System.arraycopy(extra.data(), own * extra.columns(), y, i * width + dim, width - dim);
      }
    }
    double[][] axes = Geometry.Spread.of(y, ranges.nodes, width).axes().vectors();
    double[] x = new double[piece.x().length];
    Arrays.setAll(x, at -> Vectors.dot(axes[at % dim], 0, y, at / dim * width, width));
    int[] anchors = ranges.fixedNodes();
    Geometry.align(x, dim, anchors, Geometry.rows(piece.x(), dim, anchors), 0);
    System.arraycopy(piece.x(), ranges.free * dim, x, ranges.free * dim, anchors.length * dim);
    return x;
  }
}
