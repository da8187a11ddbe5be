package org.cpra.global.internal.bound;

import org.cpra.core.spi.Row;

/** An inequality that holds on a box, because it holds in each of a few cases. */
public sealed interface Lemma permits SplitLemma, ProbedLemma, BitProducts.Flower {
  /** It has no measure yet. */
  Row row();
}
