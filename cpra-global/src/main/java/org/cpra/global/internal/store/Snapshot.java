package org.cpra.global.internal.store;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.cpra.io.InputException;

/** What one job knew at one time, as docs/long-searches.md lays it out in a file. */
final class Snapshot {
  private static final String MAGIC = "cpra-checkpoint ";
  private static final String VERSION = MAGIC + "1\n";

  private static final List<Region.Standing> STANDINGS = List.of(Region.Standing.values());

  // Every share reads the file of the last join, so the warm starts in a file are limited.
  private static final long MOST_HINTS = 1L << 28;

  /** The problem's digest. */
  final String problem;

  /** Those that change what a result means. */
  final Map<String, String> options;

  final boolean isRecording;

  /** The length that it needs of each job's journal. */
  final Map<Long, Long> journals = new TreeMap<>();

  /** The files whose work it has. */
  final Set<String> absorbed = new TreeSet<>();

  /** Those that hold only with its trees. */
  final Map<String, byte[]> notes = new TreeMap<>();

  /** Those that any job can use, such as a point. */
  final Map<String, byte[]> findings = new TreeMap<>();

  final Map<String, Planted> trees = new LinkedHashMap<>();

  /** A tree rests on the root of the job that began it, and merges with no other. */
  record Planted(long job, Region top) {}

  Snapshot(String problem, Map<String, String> options, boolean isRecording) {
    this.problem = problem;
    this.options = new TreeMap<>(options);
    this.isRecording = isRecording;
  }

  /** A share leaves out what the last join has. */
  void write(DataOutputStream file, boolean isWhole) throws IOException {
    file.writeBytes(VERSION);
    Records.write(Packer.pack(out -> writeHead(out, isWhole)), file);
    long room = MOST_HINTS;
    for (Planted tree : trees.values()) {
      for (Region part : tree.top.all(each -> isWhole || each.isNews)) {
        Region shown =
            isWhole || part.isNews ? part : new Region(Region.Standing.ELSEWHERE, part.bound);
        Optional<Frozen> node = Optional.ofNullable(shown.node).map(Supplier::get);
        room -= node.map(own -> own.hint().length).orElse(0);
        Optional<Frozen> kept = room < 0 ? node.map(Frozen::withoutHint) : node;
        Records.write(Packer.pack(out -> write(shown, kept, out)), file);
      }
    }
  }

  private void writeHead(Packer out, boolean isWhole) {
    out.text(problem)
        .list(options.entrySet(), entry -> out.text(entry.getKey()).text(entry.getValue()))
        .flag(isRecording)
        .list(journals.entrySet(), entry -> out.count(entry.getKey()).count(entry.getValue()))
        .list(isWhole ? absorbed : Set.<String>of(), out::text)
        .list(
            isWhole ? notes.keySet() : Set.<String>of(),
            name -> out.text(name).bytes(Objects.requireNonNull(notes.get(name))))
        .list(findings.entrySet(), entry -> out.text(entry.getKey()).bytes(entry.getValue()))
        .list(trees.entrySet(), entry -> out.text(entry.getKey()).count(entry.getValue().job));
  }

  private static void write(Region part, Optional<Frozen> node, Packer out) {
    out.index(STANDINGS.indexOf(part.state)).number(part.bound).count(part.nodes);
    part.writeAddress(out);
    out.index(part.parts.size()).optional(node, own -> out.bytes(own.place()).bytes(own.hint()));
  }

  /** Reads a file in two steps, as its head is often all that is wanted. */
  static final class Loader implements AutoCloseable {
    private final Path path;
    private final long size;
    private final DataInputStream file;

    Loader(Path path) throws IOException {
      this.path = path;
      size = Files.size(path);
      file = new DataInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16));
    }

    /** Its trees are still empty. */
    Snapshot head() throws IOException {
      String version = new String(file.readNBytes(VERSION.length()), StandardCharsets.US_ASCII);
      if (!version.equals(VERSION)) {
        if (version.matches(MAGIC + "\\d[\\d\\n]")) {
          throw new InputException(
              path.toString(), "only version 1 of the checkpoint format is known");
        }
        throw new EOFException();
      }
      Unpacker in = new Unpacker(Records.read(file, size));
      String problem = in.text();
      Map<String, String> options = new HashMap<>();
      in.each(() -> options.put(in.text(), in.text()));
      Snapshot head = new Snapshot(problem, options, in.flag());
      in.each(() -> head.journals.put(in.count(), in.count()));
      head.absorbed.addAll(in.list(in::text));
      in.each(() -> head.notes.put(in.text(), in.bytes()));
      in.each(() -> head.findings.put(in.text(), in.bytes()));
      in.each(() -> head.trees.put(in.text(), new Planted(in.count(), blank())));
      return head;
    }

    private static Region blank() {
      return new Region(Region.Standing.ELSEWHERE, Double.NEGATIVE_INFINITY);
    }

    /** Fills them. Each open node passes through the filter, which may drop its hint. */
    void trees(Snapshot head, boolean isNews, UnaryOperator<Frozen> filter) throws IOException {
      for (Planted tree : head.trees.values()) {
        Deque<Region> pending = new ArrayDeque<>(List.of(tree.top));
        while (!pending.isEmpty()) {
          Region part = pending.pop();
          Unpacker in = new Unpacker(Records.read(file, size));
          part.state = STANDINGS.get(in.index());
          part.bound = in.number();
          part.nodes = in.count();
          part.readAddress(in);
          part.parts = in.list(Loader::blank);
          part.isNews = isNews;
          in.optional(() -> filter.apply(new Frozen(in.bytes(), in.bytes())))
              .ifPresent(node -> part.node = () -> node);
          for (int t = part.parts.size() - 1; t >= 0; t--) {
            pending.push(part.parts.get(t));
          }
        }
      }
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
