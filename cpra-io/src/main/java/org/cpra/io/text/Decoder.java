package org.cpra.io.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Reads bytes as UTF-8, and as Windows-1252 where they are not. */
final class Decoder {
  /** Whether any were not. */
  boolean legacy;

  String text(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, StandardCharsets.UTF_8);
    if (text.indexOf('\ufffd') < 0) {
      return text;
    }
    legacy = true;
    return new String(bytes, from, to - from, Charset.forName("windows-1252"));
  }
}
