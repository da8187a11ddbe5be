package org.cpra.core;

import org.cpra.core.spi.Text;

/**
 * By how much a point misses one constraint.
 *
 * @param measure the constraint's measure; −1 for a variable that should be whole
 * @param variable that variable; −1 for a measure
 * @param size the miss, in the constraint's own units
 * @param tolerance the largest miss that counts as none, in the same units
 */
public record Violation(int measure, int variable, double size, double tolerance) {
  /** Whether the constraint counts as met. */
  public boolean isTolerated() {
    return size <= tolerance;
  }

  @Override
  public String toString() {
    return (measure < 0
            ? "variable " + variable + " misses a whole value"
            : "x misses constraint " + measure)
        + " by "
        + Text.brief(size)
        + " against "
        + Text.brief(tolerance);
  }
}
