package org.cpra.global;

import java.util.List;

/** Proposes cuts. It is called on many threads at once, and must depend on its argument alone. */
@FunctionalInterface
public interface Separator {
  /** Cuts that the relaxed solution may violate. Those that it does violate are added. */
  List<Cut> separate(RelaxedNode node);

  /**
   * Whether its cuts are so short, and so quickly found, that a relaxation should ask for them in
   * every round and meet them closely. Any others have a share of the work.
   */
  default boolean isCheap() {
    return false;
  }
}
