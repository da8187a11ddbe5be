package org.cpra.linalg.sparse;

import java.util.function.BooleanSupplier;

/** A factorization of symmetric matrices with one pattern. */
public interface Factorization {
  /**
   * Returns false, leaving no usable factor, if a pivot lacks its sign or {@code stop} ended it
   * early.
   */
  boolean factor(BlockMatrix matrix, BooleanSupplier stop);

  /** The same, to the end. */
  default boolean factor(BlockMatrix matrix) {
    return factor(matrix, () -> false);
  }

  /** Returns A⁻¹ times the vector. */
  double[] solve(double[] vector);
}
