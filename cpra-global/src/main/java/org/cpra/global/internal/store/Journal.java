package org.cpra.global.internal.store;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.cpra.core.spi.SolveContext;
import org.cpra.io.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a proof, in the order in which one job found them. They are only ever appended: in
 * memory while they are few, and then to a file.
 */
public final class Journal {
  private static final double MOST_PENDING = 1 << 25;
  private static final double PENDING_SHARE = 0.05;

  /** It tells this job's files and records from those of any other. */
  final long job = new SplittableRandom().nextLong();

  private final boolean isRecording;
  private final @Nullable Path folder;
  private final Map<Long, byte[]> pending = new LinkedHashMap<>();
  private long length;
  private long written;

  // Without a folder. It has no name, so it goes with this object, or with the process.
  private @Nullable RandomAccessFile scratch;

  /** Unless it is recording, it only gives out addresses. */
  Journal(boolean isRecording, @Nullable Path folder) {
    this.isRecording = isRecording;
    this.folder = folder;
  }

  static String name(long job) {
    return "steps-" + HexFormat.of().toHexDigits(job);
  }

  public boolean isRecording() {
    return isRecording;
  }

  public Address append(byte[] content) {
    Address address = new Address(job, length);
    length += Records.HEAD + content.length;
    if (isRecording) {
      pending.put(address.offset(), content);
    }
    return address;
  }

  /** The bytes in its file. */
  long written() {
    return written;
  }

  /** Where it writes. */
  Path place() {
    return folder == null
        ? Path.of(System.getProperty("java.io.tmpdir"))
        : folder.resolve(name(job));
  }

  boolean isFull() {
    return isRecording
        && length - written > Math.min(MOST_PENDING, PENDING_SHARE * SolveContext.usableBytes());
  }

  /** If that fails, the records stay in memory. */
  void flush() throws IOException {
    if (pending.isEmpty()) {
      return;
    }
    if (folder == null) {
      scratch = scratch == null ? openScratch() : scratch;
      writeTo(scratch);
    } else {
      try (RandomAccessFile file = new RandomAccessFile(place().toFile(), "rw")) {
        writeTo(file);
        file.getFD().sync();
      }
    }
    written = length;
    pending.clear();
  }

  private static RandomAccessFile openScratch() throws IOException {
    Path path = Files.createTempFile("cpra-", ".steps");
    RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
    // Windows deletes no open file.
    if (!path.toFile().delete()) {
      path.toFile().deleteOnExit();
    }
    return file;
  }

  private void writeTo(RandomAccessFile file) throws IOException {
    file.seek(written);
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new FileOutputStream(file.getFD()), 1 << 16));
    for (byte[] content : pending.values()) {
      Records.write(content, out);
    }
    out.flush();
  }

  /** Reads the records of this job, and of the others in its folder. */
  public final class Access implements AutoCloseable {
    private @Nullable RandomAccessFile file;
    private long owner;

    public byte[] read(Address address) throws IOException {
      byte[] held = address.job() == job ? pending.get(address.offset()) : null;
      if (held != null) {
        return held;
      }
      if (folder == null) {
        return read(Objects.requireNonNull(scratch), address, place());
      }
      Path path = folder.resolve(name(address.job()));
      if (file == null || owner != address.job()) {
        close();
        file = new RandomAccessFile(path.toFile(), "r");
        owner = address.job();
      }
      return read(file, address, path);
    }

    private byte[] read(RandomAccessFile from, Address address, Path path) throws IOException {
      synchronized (pending) {
        try {
          from.seek(address.offset());
          return Records.read(from, from.length());
        } catch (EOFException e) {
          throw new InputException(
              path.toString(), "is damaged; delete it, and the next run does its work again");
        }
      }
    }

    @Override
    public void close() throws IOException {
      if (file != null) {
        file.close();
      }
    }
  }
}
