package org.cpra.linalg.sparse.internal;

/** A symmetric matrix known by its product, which overwrites {@code result}. */
@FunctionalInterface
public interface Symmetric {
  void apply(double[] vector, double[] result);
}
