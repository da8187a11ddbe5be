package org.cpra.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where text comes from: a file, standard input or memory, gzipped or not. UTF-8, UTF-16 and UTF-32
 * are recognized; other bytes are read as Windows-1252, with a warning, unless an encoding is
 * named.
 */
public final class Input {
  private interface Opener {
    InputStream open() throws IOException;
  }

  private final String name;
  private final Opener opener;
  private final @Nullable Charset encoding;

  private Input(String name, Opener opener, @Nullable Charset encoding) {
    this.name = name;
    this.opener = opener;
    this.encoding = encoding;
  }

  /** A file; the path {@code -} is standard input. */
  public static Input of(Path path) {
    return path.toString().equals("-")
        ? new Input("standard input", () -> System.in, null)
        : new Input(path.toString(), () -> Files.newInputStream(path), null);
  }

  /** Bytes in memory, under a name for messages. */
  public static Input of(String name, byte[] content) {
    byte[] copy = content.clone();
    return new Input(name, () -> new ByteArrayInputStream(copy), null);
  }

  /** The same input in a known encoding. A byte-order mark still has the last word. */
  public Input withEncoding(Charset charset) {
    return new Input(name, opener, charset);
  }

  /** What messages call it. */
  public String name() {
    return name;
  }

  /** The encoding, if one was named. */
  public Optional<Charset> encoding() {
    return Optional.ofNullable(encoding);
  }

  /** Opens the raw bytes. */
  public InputStream open() throws IOException {
    return opener.open();
  }
}
