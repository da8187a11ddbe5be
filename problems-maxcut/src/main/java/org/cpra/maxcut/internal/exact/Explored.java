package org.cpra.maxcut.internal.exact;

import org.cpra.global.internal.bound.Minorant;

/**
 * A node with its warm start, what was proved of it, the best cut that it gave, and the two
 * vertices to branch on.
 *
 * @param spins of the node's own vertices
 */
record Explored(Subproblem node, Minorant proof, byte[] spins, int kept, int gone) {
  /** On all its cuts. */
  double bound() {
    return Math.min(node.bound(), -proof.bound());
  }
}
