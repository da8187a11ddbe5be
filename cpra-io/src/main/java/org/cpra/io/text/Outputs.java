package org.cpra.io.text;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.cpra.io.InputException;

/** Writes files whole or not at all, and never over an input. */
public final class Outputs {
  private Outputs() {}

  /** Produces a file's text. */
  public interface Content {

    /** Writes it all, leaving the writer open. */
    void writeTo(Writer out) throws IOException;
  }

  /**
   * Refuses, before any work is done, outputs that cannot be written or would destroy a file in
   * use.
   */
  public static void check(List<Path> outputs, List<Path> inputs) {
    List<Path> taken = new ArrayList<>(inputs);
    for (Path output : outputs) {
      Path folder = output.toAbsolutePath().getParent();
      if (folder == null || Files.isDirectory(output)) {
        throw new InputException(output.toString(), "is a folder, not a file");
      }
      if (isDevice(output)) {
        continue;
      }
      if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
        throw new InputException(
            output.toString(), "its folder does not exist or cannot be written");
      }
      for (Path other : taken) {
        if (isSame(output, other)) {
          throw new InputException(
              output.toString(),
              "is also "
                  + (inputs.contains(other) ? "an input" : "another output")
                  + ", and will not be overwritten");
        }
      }
      taken.add(output);
    }
  }

  private static boolean isDevice(Path path) {
    return Files.exists(path) && !Files.isRegularFile(path);
  }

  private static boolean isSame(Path a, Path b) {
    try {
      return (Files.exists(a) && Files.exists(b))
          ? Files.isSameFile(a, b)
          : a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
    } catch (IOException e) {
      throw failure(a, e);
    }
  }

  /** Writes UTF-8 beside the target, then renames it into place. */
  public static void write(Path path, Content content) {
    try {
      if (isDevice(path)) {
        writeDirectly(path, content);
        return;
      }
      Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
      Path temporary =
          target.resolveSibling(
              ".cpra-" + Long.toHexString(new SplittableRandom().nextLong()) + ".tmp");
      try {
        writeDirectly(temporary, content);
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(temporary);
      }
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  private static void writeDirectly(Path path, Content content) throws IOException {
    try (Writer out = Files.newBufferedWriter(path)) {
      content.writeTo(out);
    }
  }

  /** A failed write, worded for the user. */
  public static InputException failure(Path path, IOException e) {
    return new InputException(path.toString(), "cannot be written: " + e.getMessage());
  }
}
