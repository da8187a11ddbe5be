package org.cpra.linalg;

/** A matrix known by its products. Both methods overwrite {@code result}. */
public interface LinearOperator {
  void apply(double[] vector, double[] result);

  void applyTransposed(double[] vector, double[] result);
}
