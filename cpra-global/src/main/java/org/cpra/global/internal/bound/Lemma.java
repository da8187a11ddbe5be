package org.cpra.global.internal.bound;

import org.cpra.core.spi.Row;

/** An inequality that holds on a box, because it holds on both sides of a split. */
public sealed interface Lemma permits SplitLemma, ProbedLemma, MonotoneLemma {
  /** It has no measure yet. */
  Row row();
}
