package org.cpra.verify.internal;

import java.util.List;

/** A condition on a few variables, which is known by the planes that support it. */
public interface Link {
  /** Its value, and then its arguments. */
  List<Integer> variables();

  /** At least Σ weights·variables on the present ranges; +∞ if nothing is known. */
  double most(double[] weights, Knowledge known);
}
