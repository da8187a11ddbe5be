package org.cpra.core.internal.program;

import java.util.BitSet;
import java.util.List;

/**
 * How a problem's further variables follow from the user's own, which come first.
 *
 * @param stated the number of the user's variables
 * @param written the number of measures that the user wrote, which come first
 * @param definitions the measures that tie further variables to earlier ones, in that order
 * @param isRelaxed whether the rows need the links, and are only a relaxation without them
 */
public record Lifts(
    int stated, int written, BitSet definitions, List<Link> links, boolean isRelaxed) {
  static Lifts none(int variables) {
    return new Lifts(variables, 0, new BitSet(), List.of(), false);
  }

  public boolean isEmpty() {
    return definitions.isEmpty() && links.isEmpty();
  }
}
