package org.cpra.verify.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.cpra.io.text.TextLines;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a proof, without comments. It can read ahead to where a case ends, so that another
 * thread may check that case. Nothing rests on its finding the right end.
 */
final class Lookahead {
  // What a line takes in memory beside its text.
  private static final int LINE_BYTES = 100;

  final String name;

  /** That of the line last looked at. */
  long number = 1;

  private final @Nullable TextLines source;
  private final Deque<Line> ahead = new ArrayDeque<>();
  // The first lines of the cases that have begun and not ended, innermost first.
  private final Deque<Line> unfinished = new ArrayDeque<>();
  private long bytes;
  private long depth;
  private boolean beginsCase;
  private boolean isContinued;

  private static final class Line {
    final String text;
    final long number;
    final long start;
    final long depth;

    /** Where the case that begins here ends, once that has been read. */
    long end = Long.MAX_VALUE;

    Line(String text, long number, long start, long depth) {
      this.text = text;
      this.number = number;
      this.start = start;
      this.depth = depth;
    }
  }

  Lookahead(String name, @Nullable TextLines source) {
    this.name = name;
    this.source = source;
  }

  /** The next line, which stays the next. */
  Optional<String> peek() {
    if (ahead.isEmpty() && !read()) {
      number = source == null ? number : Math.max(1, source.number());
      return Optional.empty();
    }
    number = ahead.element().number;
    return Optional.of(ahead.element().text);
  }

  String next() {
    Flaw.unless(peek().isPresent(), "the file ends before the proof does");
    return ahead.remove().text;
  }

  /** About the memory of all lines that have been taken. */
  long taken() {
    return ahead.isEmpty() ? bytes : ahead.element().start;
  }

  /** Takes out the case that begins with the next line, if its memory lies between those sizes. */
  Optional<Lookahead> takeCase(long least, long most) {
    if (peek().isEmpty()) {
      return Optional.empty();
    }
    Line first = ahead.element();
    boolean hasMore = true;
    while (hasMore && first.end == Long.MAX_VALUE && bytes - first.start < most) {
      hasMore = read();
    }
    if (first.end - first.start < least || first.end - first.start > most) {
      return Optional.empty();
    }
    Lookahead excerpt = new Lookahead(name, null);
    while (taken() < first.end) {
      excerpt.ahead.add(ahead.remove());
    }
    return Optional.of(excerpt);
  }

  private boolean read() {
    while (source != null && source.next()) {
      if (isContinued || !source.text().startsWith("#")) {
        add(new Line(source.text().strip(), source.number(), bytes, depth));
        return true;
      }
    }
    return false;
  }

  private void add(Line line) {
    ahead.add(line);
    bytes += LINE_BYTES + line.text.length();
    if (!isContinued) {
      if (beginsCase) {
        unfinished.push(line);
      }
      depth += line.text.equals("leaf") ? -1 : Refutation.branches(line.text) ? 1 : 0;
      beginsCase = depth != line.depth;
      while (!unfinished.isEmpty() && unfinished.element().depth > depth) {
        unfinished.pop().end = bytes;
      }
    }
    isContinued = line.text.endsWith("\\");
  }
}
