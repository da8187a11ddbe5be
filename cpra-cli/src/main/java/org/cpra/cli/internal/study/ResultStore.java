package org.cpra.cli.internal.study;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Outputs;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;

/**
 * A study's folder: {@code results.csv}, and a file for each shard. Rows are only ever appended.
 */
public final class ResultStore {
  private final Path folder;

  public ResultStore(Path folder) {
    this.folder = folder;
  }

  /** Every finished run in the folder, once. */
  public List<RunRow> rows() throws IOException {
    Map<String, RunRow> rows = new LinkedHashMap<>();
    if (!Files.isDirectory(folder)) {
      throw new InputException(folder.toString(), "no such folder");
    }
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file :
          files
              .filter(
                  path ->
                      String.valueOf(path.getFileName()).matches("results(-\\d+-of-\\d+)?\\.csv"))
              .sorted()
              .toList()) {
        read(file, row -> rows.putIfAbsent(row.text("run"), row));
      }
    }
    return List.copyOf(rows.values());
  }

  private static int wholeLines(byte[] bytes) {
    int length = bytes.length;
    while (length > 0 && bytes[length - 1] != '\n') {
      length--;
    }
    return length;
  }

  private static void read(Path file, Consumer<RunRow> rows) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    if (wholeLines(bytes) == 0
        && RunRow.HEADER.startsWith(new String(bytes, StandardCharsets.UTF_8))) {
      return;
    }
    try (Source source =
        new Source(Input.of(file.toString(), Arrays.copyOf(bytes, wholeLines(bytes))))) {
      Table table = new Table(source, 2, warning -> {});
      table.splitAt(',');
      int columns = RunRow.COLUMNS.size();
      if (!table.next()
          || !IntStream.range(0, table.size())
              .mapToObj(table::text)
              .toList()
              .equals(RunRow.COLUMNS)) {
        throw table.error("these are not the columns of a study's results");
      }
      while (table.next()) {
        Map<String, String> cells = new HashMap<>();
        if (table.size() != columns) {
          throw table.error(table.size() + " fields where " + columns + " are expected");
        }
        for (int c = 0; c < columns; c++) {
          cells.put(RunRow.COLUMNS.get(c), Csv.unguard(table.text(c)));
        }
        rows.accept(new RunRow(cells));
      }
    }
  }

  /** Appends to {@code results.csv} the runs of these folders that it lacks. */
  public void merge(List<Path> folders) throws IOException {
    List<RunRow> all = new ArrayList<>();
    for (Path other : folders) {
      all.addAll(new ResultStore(other).rows());
    }
    if (all.isEmpty()) {
      throw new InputException(folder.toString(), "there are no results to merge");
    }
    Set<String> present = new HashSet<>();
    Path file = file(1, 1);
    if (Files.exists(file)) {
      read(file, row -> present.add(row.text("run")));
    }
    try (Appender appender = new Appender(file)) {
      for (RunRow row : all) {
        if (present.add(row.text("run"))) {
          appender.append(row);
        }
      }
    }
  }

  private Path file(int shard, int shards) {
    return folder.resolve(
        shards == 1 ? "results.csv" : "results-" + shard + "-of-" + shards + ".csv");
  }

  /** The ids of the finished runs; the folder is made if it is new. */
  Set<String> finished() throws IOException {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw Outputs.failure(folder, e);
    }
    return rows().stream().map(row -> row.text("run")).collect(Collectors.toSet());
  }

  Appender open(int shard, int shards) throws IOException {
    return new Appender(file(shard, shards));
  }

  /** Holds a file's lock, and puts each row on the disk before going on. */
  static final class Appender implements AutoCloseable {
    private final FileChannel channel;

    private Appender(Path file) throws IOException {
      // Read first: closing any other handle on the file would give up the lock.
      byte[] bytes = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() == null || channel.size() != bytes.length) {
        channel.close();
        throw new InputException(file.toString(), "another process is writing it");
      }
      channel.truncate(wholeLines(bytes)).position(wholeLines(bytes));
      if (channel.size() == 0) {
        write(RunRow.HEADER);
      }
    }

    void append(RunRow row) {
      try {
        write(row.line());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private void write(String line) throws IOException {
      ByteBuffer bytes = StandardCharsets.UTF_8.encode(line);
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
      channel.force(false);
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
