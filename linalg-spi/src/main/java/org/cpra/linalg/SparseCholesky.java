package org.cpra.linalg;

/** A library's own factorization of positive definite matrices with one sparse pattern. */
public interface SparseCholesky {
  /**
   * Factors the matrix with these values, in the order of the pattern's own.
   *
   * @return false, leaving no usable factor, unless it is finite and positive definite
   */
  boolean factor(double[] values);

  /**
   * Returns the last factored matrix's inverse times the vector. Several threads may call it at
   * once.
   */
  double[] solve(double[] vector);
}
