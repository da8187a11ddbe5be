package org.cpra.io.text;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cpra.io.internal.Units;

/**
 * One line cut into trimmed fields, which point into its bytes. Empty ones at the end are dropped.
 */
final class Fields {
  /** The delimiter that stands for any run of spaces and tabs. */
  static final byte SPACES = ' ';

  byte[] bytes = new byte[0];
  int[] from = new int[8];
  int[] to = new int[8];
  int size;
  boolean openQuote;
  final Decoder decoder = new Decoder();
  private boolean[] quoted = new boolean[8];

  void split(byte[] line, int start, int end, byte delimiter) {
    bytes = line;
    size = 0;
    openQuote = false;
    int count = 0;
    for (int at = start; at <= end; at++) {
      while (at < end && isBlank(line[at]) && (line[at] != delimiter || delimiter == SPACES)) {
        at++;
      }
      if (count == from.length) {
        from = Arrays.copyOf(from, 2 * count);
        to = Arrays.copyOf(to, 2 * count);
        quoted = Arrays.copyOf(quoted, 2 * count);
      }
      int first = at;
      int close = at < end && line[at] == '"' ? closingQuote(at, end) : -1;
      at = fieldEnd(Math.max(at, close), end, delimiter);
      int last = at;
      if (at < end && line[at] == '#') {
        at = end;
      }
      while (last > first && isBlank(line[last - 1])) {
        last--;
      }
      quoted[count] = close > 0 && close == last - 1;
      from[count] = quoted[count] ? first + 1 : first;
      to[count] = quoted[count] ? close : last;
      if (to[count] > from[count++]) {
        size = count;
      }
    }
  }

  /**
   * The next delimiter, the start of a trailing " # comment", or the end. Where a field may hold
   * spaces, only a number can have a comment behind it.
   */
  private int fieldEnd(int start, int end, byte delimiter) {
    for (int at = start; at < end; at++) {
      byte b = bytes[at];
      if (b == delimiter
          || (b == '\t' && delimiter == SPACES)
          || (b == '#'
              && at > 0
              && isBlank(bytes[at - 1])
              && at + 1 < end
              && bytes[at + 1] == ' '
              && (",;|\t".indexOf(delimiter) < 0 || !isText(start, at)))) {
        return at;
      }
    }
    return end;
  }

  private boolean isText(int start, int end) {
    String before = new String(bytes, start, end - start, StandardCharsets.UTF_8).strip();
    return !before.isEmpty() && !before.equals("\"") && !Units.isQuantity(before);
  }

  private int closingQuote(int open, int end) {
    for (int at = open + 1; at < end; at++) {
      if (bytes[at] == '"') {
        if (at + 1 == end || bytes[at + 1] != '"') {
          return at;
        }
        at++;
      }
    }
    openQuote = true;
    return -1;
  }

  private static boolean isBlank(byte b) {
    return b >= 0 && b <= ' ';
  }

  /** The field's text; empty past the last field. */
  String text(int i) {
    if (i < 0 || i >= size) {
      return "";
    }
    String text = decoder.text(bytes, from[i], to[i]);
    if (text.length() != to[i] - from[i] || decoder.legacy) {
      text =
          Normalizer.normalize(text, Normalizer.Form.NFC)
              .replace('\u00a0', ' ')
              .replace('\u202f', ' ')
              .replace("\u200b", "")
              .strip();
    }
    return quoted[i] ? text.replace("\"\"", "\"") : text;
  }

  List<String> texts() {
    List<String> texts = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      texts.add(text(i));
    }
    return texts;
  }
}
