package org.cpra.global.internal.search;

import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.tree.TreeSearch;
import org.jspecify.annotations.Nullable;

/**
 * A box that is still to be searched.
 *
 * @param move the branch that made it, from a parent with that estimate; none if the estimate is
 *     its own
 */
record OpenNode(
    Scope.Place place,
    double bound,
    int depth,
    Relaxation relaxation,
    Pseudocosts.@Nullable Move move,
    double estimate)
    implements TreeSearch.Node {
  private static final double OVERHEAD = 400;
  private static final double CHANGE_BYTES = 36;

  /** The same box, to be solved once more. */
  OpenNode again(Relaxation by) {
    return new OpenNode(place, bound, depth + 1, by, null, estimate);
  }

  @Override
  public double bytes() {
    return OVERHEAD + CHANGE_BYTES * place.mark().lastChanges() + relaxation.bytes();
  }
}
