package org.cpra.global;

import java.nio.file.Path;

/**
 * A folder that keeps a search, so that a later run can go on with it, or many at once. The
 * manual's page on long searches has the details.
 *
 * @param folder is made if it is missing
 * @param shard the share of the open subproblems to work on, counted from 1; or 0 for a run that
 *     joins the shares and goes on with all
 * @param shards the number of shares; 0 likewise
 */
public record Checkpoint(Path folder, int shard, int shards) {
  /** Refuses a share that does not exist. */
  public Checkpoint {
    if (shard > shards || (shard < 1 && (shard != 0 || shards != 0))) {
      throw new IllegalArgumentException("there is no share " + shard + " of " + shards);
    }
  }

  /** For a run that begins the search, or joins its shares and goes on. */
  public Checkpoint(Path folder) {
    this(folder, 0, 0);
  }
}
