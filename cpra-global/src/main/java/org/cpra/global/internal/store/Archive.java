package org.cpra.global.internal.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.Checkpoint;
import org.cpra.io.InputException;
import org.cpra.io.text.Outputs;
import org.jspecify.annotations.Nullable;

/**
 * Where one run keeps its work: the steps of a proof, and with a checkpoint also its trees and what
 * it has learnt. The parts of a solver sign up by name, and are handed what earlier runs left
 * there.
 */
public final class Archive {
  // The time between saves is this share of the run so far, within those limits in seconds. Saving
  // and listening each take at most one part in so many.
  private static final double PAUSE_SHARE = 0.1;
  private static final double LEAST_PAUSE = 0.5;
  private static final double MOST_PAUSE = 120;
  private static final double THRIFT = 20;

  public final Journal journal;

  private final SolveContext context;
  private final Snapshot own;
  private final @Nullable Folder folder;
  private final int shard;
  private final boolean isResumed;
  private final Map<String, Consumer<Packer>> notes = new LinkedHashMap<>();
  private final Map<String, Consumer<Packer>> findings = new LinkedHashMap<>();
  private final Map<String, Consumer<Unpacker>> listeners = new HashMap<>();
  private final Map<String, List<byte[]>> unheard = new HashMap<>();
  private final List<Runnable> sweeps = new ArrayList<>();
  private double savedAt;
  private double saving;
  private double nextListen;
  private boolean isUrgent;

  /**
   * What a checkpoint is of.
   *
   * @param problem a digest
   * @param options those that change what a result means, by the names that a refusal gives them
   * @param hasRivals whether each tree covers the whole problem, so that the shares need only the
   *     best
   */
  public record Subject(String problem, Map<String, String> options, boolean hasRivals) {}

  private Archive(
      SolveContext context, Snapshot own, @Nullable Folder folder, int shard, boolean isResumed) {
    this.context = context;
    this.own = own;
    this.folder = folder;
    this.shard = shard;
    this.isResumed = isResumed;
    journal = new Journal(own.isRecording, folder == null ? null : folder.path);
  }

  /** One that ends with the run, but for the steps of its proof. */
  public static Archive fleeting(SolveContext context, boolean isRecording) {
    return new Archive(context, new Snapshot("", Map.of(), isRecording), null, 0, false);
  }

  /**
   * With what the folder holds, if there is one. Whoever began the search chose whether it has
   * steps.
   */
  public static Archive open(
      @Nullable Checkpoint checkpoint, Supplier<Subject> about, SolveContext context) {
    boolean wantsProof = context.options().proof();
    if (checkpoint == null) {
      return fleeting(context, wantsProof);
    }
    Subject subject = about.get();
    Snapshot fresh = new Snapshot(subject.problem, subject.options, wantsProof);
    try {
      Folder folder = new Folder(checkpoint, fresh, context);
      Optional<Snapshot> base = folder.base();
      Snapshot own = base.orElse(fresh);
      if (wantsProof && !own.isRecording) {
        throw new InputException(
            folder.path.toString(),
            "its search began without --proof, so its steps were not kept; a proof needs a new folder");
      }
      if (checkpoint.shards() > 0) {
        Shares.keep(checkpoint, base.orElseThrow(folder::withoutSearch), subject.hasRivals);
      }
      folder.mergeInto(own);
      Archive archive = new Archive(context, own, folder, checkpoint.shard(), base.isPresent());
      own.findings.forEach(archive::hear);
      folder.listen(archive::hear);
      return archive;
    } catch (IOException e) {
      throw Outputs.failure(checkpoint.folder(), e);
    }
  }

  public boolean isKept() {
    return folder != null;
  }

  public boolean isResumed() {
    return isResumed;
  }

  public boolean isShare() {
    return shard > 0;
  }

  /** That of the options, and another for each later run and share. */
  public long seed() {
    return context.options().seed()
        + (folder == null ? 0 : (((long) folder.joins << Integer.SIZE) + shard) * 1_000_003);
  }

  /** Signs up for a note that goes with the trees. Returns that of the last join. */
  public Optional<Unpacker> keep(String name, Consumer<Packer> note) {
    if (isKept() && !isShare()) {
      notes.put(name, note);
    }
    return note(name);
  }

  public Optional<Unpacker> note(String name) {
    return Optional.ofNullable(own.notes.get(name)).map(Unpacker::new);
  }

  /**
   * Signs up for a finding. The listener hears those of all other jobs, now and between batches.
   */
  public void share(String name, Consumer<Packer> finding, Consumer<Unpacker> listener) {
    if (isKept()) {
      findings.put(name, finding);
      listeners.put(name, listener);
      unheard.getOrDefault(name, List.of()).forEach(bytes -> hear(name, bytes));
      unheard.remove(name);
    }
  }

  private void hear(String name, byte[] finding) {
    Consumer<Unpacker> listener = listeners.get(name);
    if (listener == null) {
      unheard.computeIfAbsent(name, key -> new ArrayList<>()).add(finding);
    } else {
      listener.accept(new Unpacker(finding));
    }
  }

  /** There is a finding that other jobs should soon have. */
  public void hurry() {
    isUrgent = true;
  }

  public boolean hasTree(String name) {
    return own.trees.containsKey(name);
  }

  /** The tree of that name, or else the new one. The sweep runs before each save. */
  Region plant(String name, Region fresh, Runnable sweep) {
    if (!isKept()) {
      return fresh;
    }
    sweeps.add(sweep);
    if (isShare()) {
      fresh.become(Region.Standing.ELSEWHERE, List.of());
    }
    return own.trees.computeIfAbsent(name, key -> new Snapshot.Planted(journal.job, fresh)).top();
  }

  /** Does what is due. If that cannot be written, the search must end. */
  public Optional<Termination> attend() {
    double now = context.seconds();
    double pause = Math.max(LEAST_PAUSE, isUrgent ? 0 : Math.min(MOST_PAUSE, PAUSE_SHARE * now));
    try {
      if (folder != null && now >= nextListen) {
        folder.listen(this::hear);
        nextListen = now + Math.max(LEAST_PAUSE, THRIFT * (context.seconds() - now));
      }
      if (folder != null && now >= savedAt + Math.max(pause, THRIFT * saving)) {
        save(folder);
      }
      if (journal.isFull()) {
        journal.flush();
      }
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(new Termination(Termination.Reason.MEMORY_LIMIT, warn(e)));
    }
  }

  private String warn(IOException e) {
    String cause =
        String.valueOf(
            Outputs.failure(folder == null ? journal.place() : folder.path, e).getMessage());
    context.warn(
        cause
            + (folder == null
                ? "; the steps of a proof need room there, or where TMPDIR says"
                : "; what was saved before still holds"));
    return cause;
  }

  private void save(Folder target) throws IOException {
    double start = context.seconds();
    sweeps.forEach(Runnable::run);
    notes.forEach((name, note) -> own.notes.put(name, Packer.pack(note)));
    findings.forEach((name, finding) -> own.findings.put(name, Packer.pack(finding)));
    journal.flush();
    if (journal.written() > 0) {
      own.journals.put(journal.job, journal.written());
    }
    target.write(own, journal.job);
    savedAt = context.seconds();
    saving = savedAt - start;
    isUrgent = false;
  }

  /**
   * Saves for the last time. Returns that number of open subproblems, if a checkpoint now holds
   * them.
   */
  public OptionalLong close(long open) {
    try {
      if (folder != null) {
        save(folder);
        return OptionalLong.of(open);
      }
    } catch (IOException e) {
      warn(e);
    }
    return OptionalLong.empty();
  }

  /** Why a share ends that has nothing left to do. */
  public Optional<Termination> endOfShare() {
    return isShare()
        ? Optional.of(new Termination(Termination.Reason.SEARCH_ENDED, "its share is finished"))
        : Optional.empty();
  }
}
