package org.cpra.linalg;

import java.util.Optional;

/**
 * The arithmetic that CPRA asks of a linear algebra library.
 *
 * <p>A provider is listed in {@code META-INF/services/org.cpra.linalg.Backend}, is cheap to
 * construct, and may be called from several threads at once. Every matrix has at least one row and
 * one column. {@code BackendConformance}, in this module's test jar, checks the whole contract.
 */
public interface Backend {
  /** The name by which users choose it, in lower case. */
  String name();

  /** Whether it runs native code: slow to load, but worth it for heavy dense work. */
  default boolean isNative() {
    return false;
  }

  /** Loads what it needs, and returns the reason if it cannot run on this machine. */
  default Optional<String> load() {
    return Optional.empty();
  }

  /** C ← C + α op(A) op(B), where op transposes on request. */
  void multiplyAdd(
      double alpha,
      DenseMatrix a,
      boolean transposeA,
      DenseMatrix b,
      boolean transposeB,
      DenseMatrix c);

  /** C ← C + α A Aᵀ on the lower triangle. The upper triangle is left unspecified. */
  default void rankUpdate(double alpha, DenseMatrix a, DenseMatrix c) {
    multiplyAdd(alpha, a, false, a, true, c);
  }

  /**
   * Replaces a symmetric A, of which only the lower triangle is read, by the lower triangular L
   * with A = L Lᵀ.
   *
   * @return false, leaving A unspecified, unless A is finite and positive definite
   */
  boolean cholesky(DenseMatrix a);

  /** Replaces each row v of {@code rows} by L⁻¹v, or by L⁻ᵀv if {@code transposed}. */
  void solveTriangular(DenseMatrix lower, boolean transposed, DenseMatrix rows);

  /** Returns (L Lᵀ)⁻¹, with both triangles filled. */
  default DenseMatrix inverse(DenseMatrix lower) {
    DenseMatrix inverse = DenseMatrix.identity(lower.rows());
    solveTriangular(lower, false, inverse);
    solveTriangular(lower, true, inverse);
    inverse.mirrorLower();
    return inverse;
  }

  /** Prepares a sparse matrix for repeated products. */
  LinearOperator operator(SparseMatrix matrix);

  /**
   * The library's own sparse factorization, if it has one. It is used when the back end is chosen
   * by name; without it, CPRA's factorization hands the back end its dense fronts.
   *
   * @param pattern the lower triangle, diagonal included, already in a fill-reducing order
   */
  default Optional<SparseCholesky> sparseCholesky(SparseMatrix pattern) {
    return Optional.empty();
  }
}
