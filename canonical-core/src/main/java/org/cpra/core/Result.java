package org.cpra.core;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Vectors;

/** A solver's answer to a canonical problem. Arrays are returned as copies. */
public interface Result extends Outcome {
  /** The best point found, after rounding; {@link #objective} is P there. */
  double[] x();

  /** The last dual iterate. The σ that proves the bound is in the {@link #certificate}. */
  double[] sigma();

  /** The last primal iterate, before rounding: the x of the relaxation's pair (x, L). */
  double[] relaxedX();

  /** R with 2L = RRᵀ, one row for each row of G₀. It has no columns in the linear algorithm. */
  DenseMatrix lifting();

  /** The multiplier L of the constraint G(σ) ⪰ 0, formed densely from {@link #lifting}. */
  default DenseMatrix l() {
    DenseMatrix r = lifting();
    int width = r.columns();
    DenseMatrix l = new DenseMatrix(r.rows(), r.rows());
    Arrays.setAll(
        l.data(),
        at ->
            Vectors.dot(r.data(), at / r.rows() * width, r.data(), at % r.rows() * width, width)
                / 2);
    return l;
  }

  /** The strongest certificate that was checked. That of an infeasible problem has the bound +∞. */
  Optional<Certificate> certificate();

  /** The constraint that {@link #x} misses most, as {@link Duality#violation} finds it. */
  default Optional<Violation> violation() {
    return Optional.empty();
  }

  /** The checked path, where the termination says that the problem is unbounded. */
  default Optional<UnboundedPath> unboundedPath() {
    return Optional.empty();
  }

  /** How many steps the safeguard took in place of the method's own direction. */
  int safeguardSteps();

  @Override
  default OptionalDouble bound() {
    Optional<Certificate> certificate = certificate();
    return certificate.isPresent()
        ? OptionalDouble.of(certificate.get().bound())
        : OptionalDouble.empty();
  }
}
