package org.cpra.linalg.sparse;

/** A symmetric matrix known by its product, which overwrites {@code result}. */
@FunctionalInterface
public interface SymmetricOperator {

  /** Multiplies a vector. */
  void apply(double[] vector, double[] result);
}
