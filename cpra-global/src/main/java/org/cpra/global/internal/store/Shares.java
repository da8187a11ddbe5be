package org.cpra.global.internal.store;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.cpra.global.Checkpoint;

/** Deals out the open nodes of a join. Every job deals alike, so none has to ask another. */
final class Shares {
  private Shares() {}

  /** Leaves only that share's nodes open. */
  static void keep(Checkpoint checkpoint, Snapshot join, boolean hasRivals) {
    List<Region> trees = join.trees.values().stream().map(Snapshot.Planted::top).toList();
    Stream<Region> searched =
        hasRivals
            ? trees.stream().max(Comparator.comparingDouble(Region::leastBound)).stream()
            : trees.stream();
    // A lower bound promises more work, so they go back and forth, like picks for teams.
    List<Region> open =
        searched
            .flatMap(
                tree ->
                    tree.all(Region.Standing.OPEN)
                        .sorted(Comparator.comparingDouble(part -> part.bound)))
            .toList();
    Set<Region> own = new HashSet<>();
    int shards = checkpoint.shards();
    for (int t = 0; t < open.size(); t++) {
      if ((t / shards % 2 == 0 ? 1 + t % shards : shards - t % shards) == checkpoint.shard()) {
        own.add(open.get(t));
      }
    }
    for (Region tree : trees) {
      tree.all(Region.Standing.OPEN)
          .filter(part -> !own.contains(part))
          .forEach(part -> part.become(Region.Standing.ELSEWHERE, List.of()));
    }
  }
}
