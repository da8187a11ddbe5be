package org.cpra.global.internal.store;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.Checkpoint;
import org.cpra.io.InputException;

/**
 * One job's reading and writing in a checkpoint. A job writes only files of its own, each whole
 * before it gets its name, and a name never gets other content. So no job needs a lock.
 */
final class Folder {
  private static final String JOIN = "search-";
  private static final Pattern SNAPSHOT =
      Pattern.compile("(search-\\d{9}|share-\\d+-of-\\d+)-\\p{XDigit}{16}-\\d{9}");

  // The warm starts that are read may take this share of the usable heap.
  private static final double HINT_SHARE = 0.25;

  final Path path;

  /** The runs without a share that came before. */
  final int joins;

  private final Checkpoint checkpoint;
  private final Snapshot expected;
  private final SolveContext context;
  private final Set<String> seen = new HashSet<>();
  private final Set<String> heard = new HashSet<>();
  private final Map<Long, Long> lengths = new HashMap<>();
  private final List<String> obsolete = new ArrayList<>();
  private double hintRoom = HINT_SHARE * SolveContext.usableBytes();
  private int saves;

  /** The files must be of the same problem and options as that snapshot. */
  Folder(Checkpoint checkpoint, Snapshot expected, SolveContext context) throws IOException {
    this.checkpoint = checkpoint;
    this.expected = expected;
    this.context = context;
    path = checkpoint.folder();
    if (checkpoint.shards() == 0) {
      Files.createDirectories(path);
    } else if (!Files.isDirectory(path)) {
      throw withoutSearch();
    }
    if (!Files.isWritable(path)) {
      throw new InputException(path.toString(), "is read-only");
    }
    joins =
        names(JOIN).stream()
            .mapToInt(name -> Integer.parseInt(name.split("-", -1)[1]))
            .max()
            .orElse(0);
  }

  InputException withoutSearch() {
    return new InputException(
        path.toString(), "has no search to share; begin one by a run without --shard");
  }

  /** The snapshots that begin so, the latest join first. */
  private List<String> names(String prefix) throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.startsWith(prefix) && SNAPSHOT.matcher(name).matches())
          .sorted(Comparator.reverseOrder())
          .toList();
    }
  }

  /**
   * The next that has not been looked at. The folder is listed anew, as other jobs rename theirs.
   */
  private List<String> unseen(String prefix) throws IOException {
    return names(prefix).stream().filter(name -> !seen.contains(name)).toList();
  }

  /** The last join that is whole. */
  Optional<Snapshot> base() throws IOException {
    for (List<String> names = unseen(JOIN); !names.isEmpty(); names = unseen(JOIN)) {
      String name = names.get(0);
      Optional<Snapshot> found = read(name, false);
      if (found.isPresent()) {
        Snapshot base = found.get();
        base.absorbed.retainAll(new HashSet<>(names("")));
        seen.addAll(base.absorbed);
        heard.addAll(base.absorbed);
        // A journal may turn out to be damaged, and then any earlier file may be needed again.
        obsolete.addAll(base.isRecording || checkpoint.shards() > 0 ? Set.of() : base.absorbed);
        base.absorbed.add(name);
        return found;
      }
    }
    return Optional.empty();
  }

  /** Adds the work of other jobs; for a share, of those on the same share. */
  void mergeInto(Snapshot own) throws IOException {
    String prefix = checkpoint.shards() == 0 ? "" : label();
    // A file that has gone since the listing has a successor, which a second pass finds.
    for (int pass = 0; pass < 2; pass++) {
      for (String name : unseen(prefix)) {
        read(name, true).ifPresent(other -> merge(own, other, name));
      }
    }
  }

  private static void merge(Snapshot own, Snapshot other, String name) {
    own.absorbed.add(name);
    other.trees.forEach(
        (key, tree) -> {
          Snapshot.Planted mine = own.trees.get(key);
          if (mine != null && mine.job() == tree.job()) {
            mine.top().merge(tree.top());
            other.journals.forEach((job, length) -> own.journals.merge(job, length, Math::max));
          }
        });
  }

  private Optional<Snapshot> read(String name, boolean isNews) throws IOException {
    seen.add(name);
    try (Snapshot.Loader file = new Snapshot.Loader(path.resolve(name))) {
      Snapshot found = checked(file.head());
      for (Map.Entry<Long, Long> journal : found.journals.entrySet()) {
        if (!has(journal.getKey(), journal.getValue())) {
          return passOver(Journal.name(journal.getKey()), "is missing or cut short");
        }
      }
      file.trees(found, isNews, this::afford);
      return Optional.of(found);
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (EOFException e) {
      return passOver(name, "is cut short or damaged");
    }
  }

  private boolean has(long job, long length) {
    if (lengths.getOrDefault(job, 0L) < length) {
      lengths.put(job, path.resolve(Journal.name(job)).toFile().length());
    }
    return lengths.getOrDefault(job, 0L) >= length;
  }

  private Optional<Snapshot> passOver(String name, String fault) {
    context.warn(
        path.resolve(name) + " " + fault + ", so the work that rests on it does not count");
    return Optional.empty();
  }

  private Frozen afford(Frozen node) {
    hintRoom -= node.hint().length;
    return hintRoom < 0 ? node.withoutHint() : node;
  }

  private Snapshot checked(Snapshot found) {
    if (!found.problem.equals(expected.problem)) {
      throw new InputException(path.toString(), "holds the search of another problem");
    }
    found.options.forEach(
        (name, value) -> {
          String own = expected.options.getOrDefault(name, value);
          if (!own.equals(value)) {
            throw new InputException(
                path.toString(),
                "its search began with " + name + " " + value + ", and cannot go on with " + own);
          }
        });
    return found;
  }

  /** Passes on the findings in the files that are new since the last call. */
  void listen(BiConsumer<String, byte[]> listener) throws IOException {
    for (String name : names("")) {
      if (heard.add(name)) {
        findings(name).forEach(listener);
      }
    }
  }

  private Map<String, byte[]> findings(String name) throws IOException {
    try (Snapshot.Loader file = new Snapshot.Loader(path.resolve(name))) {
      return checked(file.head()).findings;
    } catch (NoSuchFileException | EOFException e) {
      return Map.of();
    }
  }

  private String label() {
    return checkpoint.shards() == 0
        ? String.format(Locale.ROOT, "%s%09d-", JOIN, joins + 1)
        : "share-" + checkpoint.shard() + "-of-" + checkpoint.shards() + "-";
  }

  /** It takes the place of the job's last one. */
  void write(Snapshot snapshot, long job) throws IOException {
    String stem = label() + HexFormat.of().toHexDigits(job);
    String name = String.format(Locale.ROOT, "%s-%09d", stem, ++saves);
    Path temporary = path.resolve(stem + ".tmp");
    try {
      try (FileOutputStream file = new FileOutputStream(temporary.toFile())) {
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(file, 1 << 16));
        snapshot.write(out, checkpoint.shards() == 0);
        out.flush();
        file.getFD().sync();
      }
      Files.move(temporary, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
    heard.add(name);
    for (String old : obsolete) {
      Files.deleteIfExists(path.resolve(old));
    }
    obsolete.clear();
    obsolete.add(name);
  }
}
