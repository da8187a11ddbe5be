package org.cpra.snl.internal;

/** A part of a framework, with its nodes' and links' numbers in the whole. */
public record Patch(Framework framework, int[] nodes, int[] links) {
  /** The part's positions, copied from the whole's. */
  public double[] get(double[] x) {
    return Geometry.rows(x, framework.dim, nodes);
  }

  /** Writes the part's free positions back. */
  public void put(double[] local, double[] x) {
    int d = framework.dim;
    for (int i = 0; i < framework.free; i++) {
      System.arraycopy(local, i * d, x, nodes[i] * d, d);
    }
  }
}
