package org.cpra.cli.internal.shell;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of {@code --shard}. */
public record Shard(int index, int count) {
  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("(\\d{1,6})/(\\d{1,6})").matcher(text);
    int index = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
    int count = index == 0 ? 0 : Integer.parseInt(parts.group(2));
    if (index < 1 || index > count) {
      throw new UsageException("--shard takes i/n with i from 1 to n, not '" + text + "'");
    }
    return new Shard(index, count);
  }
}
