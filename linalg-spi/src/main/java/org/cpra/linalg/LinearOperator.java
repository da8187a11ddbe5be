package org.cpra.linalg;

/** A matrix known by its products. Both methods overwrite {@code result}. */
public interface LinearOperator {

  /** Multiplies by the matrix. */
  void apply(double[] vector, double[] result);

  /** Multiplies by its transpose. */
  void applyTransposed(double[] vector, double[] result);
}
