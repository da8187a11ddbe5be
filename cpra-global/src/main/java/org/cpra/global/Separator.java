package org.cpra.global;

import java.util.List;

/** Proposes cuts. It is called on many threads at once, and must depend on its argument alone. */
@FunctionalInterface
public interface Separator {
  /** Cuts that the relaxed solution may violate. Those that it does violate are added. */
  List<Cut> separate(RelaxedNode node);
}
