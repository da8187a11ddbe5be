package org.cpra.maxcut.internal.exact;

import org.cpra.global.internal.store.Region;

/** How a summand's bound was reached, which is all that its lemma needs. */
sealed interface Case {
  /** By its multipliers, or by the signs of its weights. */
  record Relaxed() implements Case {}

  /** Every cut was tried. */
  record Enumerated(double most) implements Case {}

  /** By the signs of the weights, in the two cases of its first two vertices. */
  record Paired() implements Case {}

  /** By a tree, unless its multipliers do better. */
  record Searched(double bound, Region steps) implements Case {}
}
