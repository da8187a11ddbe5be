package org.cpra.cli.internal.solve;

import java.nio.file.Path;
import java.util.Optional;
import org.cpra.cli.internal.shell.Shard;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.global.Checkpoint;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a search that outlasts one run. */
public final class CheckpointFlags {
  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description = "Keep the search in this folder, and go on from it.")
  @Nullable Path folder;

  @Option(
      names = "--shard",
      paramLabel = "i/n",
      description =
          "Work on that share of the checkpoint's subproblems. A run without it joins them.")
  @Nullable String shard;

  public Optional<Checkpoint> checkpoint() {
    if (folder == null) {
      if (shard != null) {
        throw new UsageException("--shard needs --checkpoint");
      }
      return Optional.empty();
    }
    Shard share = shard == null ? new Shard(0, 0) : Shard.parse(shard);
    return Optional.of(new Checkpoint(folder, share.index(), share.count()));
  }
}
