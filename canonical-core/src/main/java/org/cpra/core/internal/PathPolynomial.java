package org.cpra.core.internal;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A polynomial in t with exact coefficients, the constant first. */
public record PathPolynomial(List<BigDecimal> terms) {
  public static final PathPolynomial ZERO = new PathPolynomial(List.of());

  public static PathPolynomial of(double... terms) {
    return new PathPolynomial(Arrays.stream(terms).mapToObj(BigDecimal::new).toList());
  }

  private BigDecimal term(int power) {
    return power < terms.size() ? terms.get(power) : BigDecimal.ZERO;
  }

  public PathPolynomial plus(PathPolynomial other) {
    return new PathPolynomial(
        IntStream.range(0, Math.max(terms.size(), other.terms.size()))
            .mapToObj(p -> term(p).add(other.term(p)))
            .toList());
  }

  public PathPolynomial times(double factor) {
    return times(of(factor));
  }

  public PathPolynomial times(PathPolynomial other) {
    return new PathPolynomial(
        IntStream.range(0, terms.size() + other.terms.size() - 1)
            .mapToObj(
                p ->
                    IntStream.rangeClosed(0, p)
                        .mapToObj(q -> term(q).multiply(other.term(p - q)))
                        .reduce(BigDecimal.ZERO, BigDecimal::add))
            .toList());
  }

  /** 1 or −1 if it tends to +∞ or −∞, and 0 if it is constant. */
  public int trend() {
    for (int p = terms.size() - 1; p > 0; p--) {
      if (terms.get(p).signum() != 0) {
        return terms.get(p).signum();
      }
    }
    return 0;
  }
}
