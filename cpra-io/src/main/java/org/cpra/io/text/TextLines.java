package org.cpra.io.text;

import org.cpra.io.InputException;

/** The lines of a text that are not blank, for a format that is no table. */
public final class TextLines {
  private final Source source;
  private final Lines lines;
  private final Decoder decoder = new Decoder();
  private String text = "";
  private boolean again;

  /** Before the first line. The caller closes the source. */
  public TextLines(Source source) {
    this(source, Limits.FILE_BYTES);
  }

  private TextLines(Source source, long mostBytes) {
    this.source = source;
    lines = new Lines(source, mostBytes);
  }

  /** The same without the limit on a file's size, for a reader that keeps little of it. */
  public static TextLines ofAnyLength(Source source) {
    return new TextLines(source, Long.MAX_VALUE);
  }

  /** Moves to the next line, and says whether there was one. */
  public boolean next() {
    if (again) {
      again = false;
      return true;
    }
    if (!lines.next()) {
      return false;
    }
    text =
        decoder
            .text(lines.bytes, lines.from, lines.to)
            .replace('\u00a0', ' ')
            .replace('\u2212', '-');
    return true;
  }

  /** Makes {@link #next} stay on this line once. */
  public void keep() {
    again = true;
  }

  /** The current line. */
  public String text() {
    return text;
  }

  /** Its number, counted from 1. */
  public long number() {
    return lines.number;
  }

  /** Whether any line so far was not UTF-8, and so was read as Windows-1252. */
  public boolean isLegacy() {
    return decoder.legacy;
  }

  /** What messages call the input. */
  public String name() {
    return source.name;
  }

  /** A fault on the current line. */
  public InputException fault(String cause) {
    return new InputException(source.name, Math.max(1, lines.number), cause);
  }
}
