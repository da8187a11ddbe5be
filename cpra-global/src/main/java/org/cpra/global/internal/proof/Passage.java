package org.cpra.global.internal.proof;

import org.jspecify.annotations.Nullable;

/** Some lines of a proof. The two sides of a branch share the steps that came before it. */
final class Passage {
  private static final int OWN_BYTES = 100;

  final String text;

  /** What it proves of the objective on its box. */
  final double bound;

  /** Whether later steps rest on it; otherwise it matters only for its bound. */
  final boolean isNeeded;

  /** What follows. After a branch, that is its lower side. */
  @Nullable Passage next;

  /** The upper side of a branch. */
  @Nullable Passage other;

  boolean isUpperSide;
  private @Nullable Passage previous;

  Passage(@Nullable Passage previous, String text, double bound, boolean isNeeded) {
    this.previous = previous;
    this.text = text;
    this.bound = bound;
    this.isNeeded = isNeeded;
  }

  /** Links it and those before it into the tree, and returns the memory that the new ones take. */
  double commit() {
    double bytes = 0;
    for (Passage step = this; step.previous != null; ) {
      Passage before = step.previous;
      before.next = step.isUpperSide ? before.next : step;
      before.other = step.isUpperSide ? step : before.other;
      step.previous = null;
      bytes += OWN_BYTES + step.text.length();
      step = before;
    }
    return bytes;
  }
}
