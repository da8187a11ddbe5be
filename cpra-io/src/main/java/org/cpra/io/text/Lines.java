package org.cpra.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.cpra.io.InputException;

/** The lines of a source that are not blank, as bytes, whatever ends them. Nothing is copied. */
final class Lines {
  byte[] bytes = new byte[1 << 16];
  int from;
  int to;
  long number;

  private final Source source;
  private final InputStream stream;
  private final long mostBytes;
  private int next;
  private int filled;
  private long total;
  private boolean afterReturn;
  private boolean ended;

  Lines(Source source) {
    this(source, Limits.FILE_BYTES);
  }

  Lines(Source source, long mostBytes) {
    this.mostBytes = mostBytes;
    this.source = source;
    stream = source.text();
  }

  boolean next() {
    for (int idle = 0; idle <= Limits.IDLE_LINES; idle++) {
      if (!advance()) {
        return false;
      }
      // Files that were joined carry a byte-order mark in the middle.
      while (to - from >= 3
          && bytes[from] == (byte) 0xef
          && bytes[from + 1] == (byte) 0xbb
          && bytes[from + 2] == (byte) 0xbf) {
        from += 3;
      }
      for (int at = from; at < to; at++) {
        if (bytes[at] < 0 || bytes[at] > ' ') {
          return true;
        }
      }
    }
    throw new InputException(
        source.name, number, "more than " + Limits.IDLE_LINES + " blank lines in a row");
  }

  private boolean advance() {
    if (afterReturn && (next < filled || fill()) && bytes[next] == '\n') {
      next++;
    }
    int length = 0;
    do {
      int at = next + length;
      while (at < filled
          && (bytes[at] > '\r' || (bytes[at] != '\n' && bytes[at] != '\r' && bytes[at] != 0))) {
        at++;
      }
      length = at - next;
    } while (next + length == filled && fill());
    if (next == filled) {
      return false;
    }
    from = next;
    to = next + length;
    next = Math.min(filled, to + 1);
    afterReturn = to < filled && bytes[to] == '\r';
    number++;
    if (to < filled && bytes[to] == 0) {
      throw new InputException(source.name, number, "a zero byte: this is not a text file");
    }
    return true;
  }

  /** Moves the unread bytes to the front, and reads more behind them. */
  private boolean fill() {
    if (ended) {
      return false;
    }
    if (filled - next >= Limits.LINE_BYTES) {
      throw new InputException(
          source.name,
          number + 1,
          "the line is longer than the limit of " + Limits.LINE_BYTES + " bytes");
    }
    if (filled - next == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    System.arraycopy(bytes, next, bytes, 0, filled - next);
    filled -= next;
    next = 0;
    try {
      int count = stream.read(bytes, filled, bytes.length - filled);
      ended = count < 0;
      filled += Math.max(0, count);
      total += count;
    } catch (IOException e) {
      throw source.failure(e);
    }
    if (total > mostBytes) {
      throw new InputException(
          source.name, "the content is larger than the limit of " + mostBytes + " bytes");
    }
    return !ended;
  }
}
