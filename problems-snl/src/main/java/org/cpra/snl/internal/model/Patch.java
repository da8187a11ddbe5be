package org.cpra.snl.internal.model;

import org.cpra.snl.internal.geometry.Geometry;

/** A part of a range graph, with its nodes' and links' numbers in the whole. */
public record Patch(RangeGraph ranges, int[] nodes, int[] links) {
  /** The part's positions, copied from the whole's. */
  public double[] get(double[] x) {
    return Geometry.rows(x, ranges.dim, nodes);
  }

  /** Writes the part's free positions back. */
  public void put(double[] local, double[] x) {
    int d = ranges.dim;
    for (int i = 0; i < ranges.free; i++) {
      System.arraycopy(local, i * d, x, nodes[i] * d, d);
    }
  }
}
