package org.cpra.core.internal;

import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;

/** A V that can tell how fast it grows along a path. The stock functions can. */
public interface Growth {
  /** A polynomial that, plus a constant, is at least V(ξ(t)) for all large t; if there is one. */
  Optional<PathPolynomial> above(PathPolynomial[] xi);

  /** Of any other V, only that it stays the same while its measures do. */
  static Optional<PathPolynomial> of(CanonicalFunction function, PathPolynomial[] xi) {
    if (function instanceof Growth growth) {
      return growth.above(xi);
    }
    return IntStream.range(0, xi.length)
            .allMatch(k -> function.role(k) != CanonicalFunction.Role.PENALTY || xi[k].trend() == 0)
        ? Optional.of(PathPolynomial.ZERO)
        : Optional.empty();
  }
}
